// Shares of trips, towns and route numbers. Each goes where it hides nothing, or is left out.

const Labels = (() => {
  const FONTS = { city: "12px", landmark: "700 12px", street: "10.5px", shield: "600 10px", share: "700 11px" };  // As in map.css.
  const HEIGHT = 14;
  const MOST_SHARES = 5;
  const BUSY = 0.3;  // A share of trips.
  const SHIELD_ZOOMS = [7.3, 8.5, 10];  // By rank. From here on, roads that no plan takes get their numbers too.
  const [GAP, SAME_GAP] = [60, 220];  // In pixels.
  const SHORTEST_SIGNED = 16;  // Pixels. A shield on a shorter road would seem to be its neighbour's.
  // Pixels from a place to its label. The more it matters, the further off it may stand, to clear a route.
  const NEAR = [4, 10], FURTHER = [...NEAR, 17, 24], FURTHEST = [...FURTHER, 32, 42, 54, 68], OFF_ROUTE = [11, 16];
  const ANGLES = [0, 4, 1, 5, 2, 6, 7, 3].map((eighth) => (eighth * Math.PI) / 4);
  const ruler = document.createElement("canvas").getContext("2d"), widths = new Map();
  let map, towns, signs, ranks, schematic, standing = new Map();

  function start(leafletMap, backdrop) {
    map = leafletMap;
    towns = (backdrop.towns || []).map((town) => ({ ...flat(town), name: town[2], zoom: town[3] }));
    ({ signs, ranks, labelNodes: schematic } = backdrop);
  }

  // What is on the screen already. `answers` is `routes` less the bans.
  function sceneOf({ strokes, marks }) {
    const view = viewOf(map), blank = () => new Room(view.width, view.height);
    const scene = { view, room: blank(), controls: blank(), routes: blank(), answers: blank(), placed: [] };
    const frame = map.getContainer().getBoundingClientRect();
    document.querySelectorAll(".leaflet-control").forEach((part) => {
      const { left, top, right, bottom } = part.getBoundingClientRect();
      const box = [left - frame.left, top - frame.top, right - frame.left, bottom - frame.top];
      scene.room.take(grown(box, 2));
      scene.controls.take(box);
    });
    const take = (room, { roads, width }) => roads.forEach((road) => room.takeLine(Roads.pixels(road, view), width));
    const isBan = ({ className }) => className.endsWith("banned");
    strokes.filter((stroke) => !isBan(stroke)).forEach((stroke) => take(scene.answers, stroke));
    scene.routes.cells.set(scene.answers.cells);
    strokes.filter(isBan).forEach((stroke) => take(scene.routes, stroke));
    if (schematic || marks.some(({ style }) => style === "figures")) {
      take((scene.roads = blank()), { roads: Roads.within(view), width: 4 });
    }
    return scene;
  }

  function place(shown) {
    const scene = sceneOf(shown), tiled = map.getContainer().classList.contains("tiled");
    Marks.place(scene, shown.marks);
    shown.landmarks.forEach((at) => placeTown(scene, { ...flat(at), name: at[2] }, "landmark", FURTHEST));
    placeShares(scene, shown);
    if (!tiled) placeTowns(scene);  // Tiles have their own names.
    placeShields(scene, shown);
    if (!tiled) Streets.place(scene, shown.routed, (name) => sizeOf(name, "street")[0]);
    show(scene);
  }

  function sizeOf(text, style) {
    const kind = style.split(" ")[0], key = `${kind} ${text}`;
    if (!widths.has(key)) {
      ruler.font = `${FONTS[kind]} system-ui, sans-serif`;
      widths.set(key, ruler.measureText(text).width + (["shield", "share"].includes(kind) ? 10 : 2));
    }
    return [widths.get(key), HEIGHT];
  }

  function put(scene, box, text, style) {
    if (!scene.routes.isFree(box) || !scene.room.isFree(box)) return false;
    scene.room.take(grown(box, 1.5));
    scene.placed.push({ x: (box[0] + box[2]) / 2, y: (box[1] + box[3]) / 2, text, style });
    return true;
  }

  function putBeside(scene, spot, text, style, gaps) {
    const size = sizeOf(text, style);
    return gaps.some((gap) => ANGLES.some((angle) => {
      const stand = beside(spot, size, gap, angle), { box, tip } = stand;
      if (scene.room.crossed(stand) || !put(scene, box, text, style)) return false;
      if (!NEAR.includes(gap)) {
        const look = `width: ${gap + 2}px; rotate: ${angle}rad`;
        scene.placed.push({ x: spot[0], y: spot[1], text: "", style: "leader", look });
        scene.room.takeLine([spot, tip], 1);
      }
      return true;
    }));
  }

  // Labels one of the spots along a road that is far from `others`, and further from those that say the same.
  function putAlong(scene, road, shortest, text, others, putAt) {
    const isApart = ([x, y]) =>
      others.every((other) => Math.hypot(other.x - x, other.y - y) > (other.text === text ? SAME_GAP : GAP));
    const spot = spotsAlong(Roads.pixels(road, scene.view), shortest)
      .find((each) => scene.room.isFree(around(each, 1)) && isApart(each) && putAt(each));
    if (spot) others.push({ x: spot[0], y: spot[1], text });
  }

  function placeShares(scene, { callouts, bands }) {
    if (!callouts.length) return;
    // A quiet road's share must not point into a busy road's band, whose share it would seem to be.
    const { roads, values } = bands.at(-1), busy = new Set(roads.filter((_, at) => values[at] >= BUSY));
    const covered = new Room(scene.view.width, scene.view.height), shares = [];
    busy.forEach((road) => covered.takeLine(Roads.pixels(road, scene.view), 15));
    for (const { road, text, style } of callouts) {
      if (shares.length === MOST_SHARES) break;
      putAlong(scene, road, 2, text, shares, (spot) =>
        (busy.has(road) || covered.isFree(around(spot, 0))) && putBeside(scene, spot, text, `share ${style}`, OFF_ROUTE));
    }
  }

  function placeTowns(scene) {
    const zoom = map.getZoom(), written = new Set(scene.placed.map(({ text }) => text));
    for (const town of towns) {
      if (town.zoom > zoom) break;
      if (!written.has(town.name)) placeTown(scene, town, "city", zoom - town.zoom > 0.4 ? FURTHER : NEAR);
    }
  }

  function placeTown(scene, town, kind, gaps) {
    const spot = onScreen(scene.view, town.x, town.y), dot = around(spot, 2);
    if (!scene.controls.isFree(dot)) return;  // The town itself is out of sight.
    const dotted = scene.room.isFree(dot);
    if (putBeside(scene, spot, town.name, kind, gaps) && dotted) {
      scene.room.take(dot);
      scene.placed.push({ x: spot[0], y: spot[1], text: "", style: "town" });
    }
  }

  function placeShields(scene, { routed, strokes }) {
    const zoom = map.getZoom(), shields = [];
    const wide = new Set(strokes.flatMap(({ roads, width }) => (width >= 4 ? roads : [])));
    const wanted = (road) => signs[road] && (routed.has(road) || zoom >= SHIELD_ZOOMS[ranks[road]]);
    const rank = (road) => (routed.has(road) ? 0 : 3) + (signs[road].startsWith("I-") ? 0 : 1 + ranks[road]);
    for (const road of Roads.within(scene.view).filter(wanted).sort((a, b) => rank(a) - rank(b))) {
      const text = signs[road], style = text.startsWith("I-") ? "shield interstate" : "shield";
      const half = sizeOf(text, style)[0] / 2;
      putAlong(scene, road, SHORTEST_SIGNED, text, shields, ([x, y]) => (routed.has(road) || wide.has(road)
        ? putBeside(scene, [x, y], text, style, OFF_ROUTE)
        : put(scene, [x - half, y - HEIGHT / 2, x + half, y + HEIGHT / 2], text, style)));
    }
  }

  // Most labels stay where they were when a slider moves, and those are left alone.
  function show({ placed }) {
    const before = standing;
    standing = new Map();
    for (const { x, y, text, style, look = "" } of placed) {
      const at = map.containerPointToLayerPoint([x, y]).round(), key = `${at} ${style} ${look} ${text}`;
      if (standing.has(key)) continue;
      const span = before.get(key) || element("span", style, text, map.getPane("names"));
      if (!before.delete(key)) span.style.cssText = `left: ${at.x}px; top: ${at.y}px; ${look}`;
      standing.set(key, span);
    }
    before.forEach((span) => span.remove());
  }

  return { start, place, clear: () => show({ placed: [] }) };
})();
