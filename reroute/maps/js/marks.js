// What a page writes on the map. A mark stands beside its place, on a leader, wherever it hides least.

const Marks = (() => {
  const GAPS = [9, 14, 20, 28, 38, 50, 66, 86, 110, 140, 175];  // Pixels from the place.
  const ANGLES = Array.from({ length: 16 }, (_, at) => ((at - 4) * Math.PI) / 8);  // From straight up.
  const COSTS = { mark: 40, route: 8, road: 1.5 };  // Of hiding one cell, against one pixel of leader.
  const MOST_SPOTS = 5;
  const MOST_ROOMY = 15;  // With more nodes, their rings are small, or they would cover the roads.
  const sizes = new Map();
  let map, pane, nodes;

  function start(leafletMap, backdrop) {
    [map, pane] = [leafletMap, leafletMap.getPane("marks")];
    pane.classList.add("mark");
    pane.classList.toggle("crowded", backdrop.nodes.length > MOST_ROOMY);
    nodes = backdrop.labelNodes ? backdrop.nodes.map((at) => ({ at, text: at[2], style: "node" })) : [];
  }

  // A line never ends inside an amount such as "5 h 42 min".
  const unbroken = (text) => text.replace(/(\d) h /g, "$1\u00a0h\u00a0").replace(/(\d) min/g, "$1\u00a0min");

  // All are measured before any is moved, which takes one layout.
  function made(marks) {
    const spans = marks.map(({ text, style }) => element("span", style, unbroken(text), pane));
    return marks.map((mark, at) => {
      const span = spans[at], key = `${map.getSize().x} ${mark.style} ${mark.text}`;
      if (!sizes.has(key)) sizes.set(key, [span.offsetWidth, span.offsetHeight]);
      return { ...mark, span, size: sizes.get(key) };
    });
  }

  function spotsOf({ at, road }, { view, controls }) {
    if (at) return [onScreen(view, flat(at).x, flat(at).y)];
    const all = spotsAlong(Roads.pixels(road, view), 0, 14);
    const seen = all.filter((spot) => controls.isFree(around(spot, 1)));
    return (seen.length ? seen : all).slice(0, MOST_SPOTS);
  }

  function cheapest(scene, spots, size) {
    let best = { cost: Infinity };
    for (const gap of GAPS) {
      for (const [order, spot] of spots.entries()) {
        for (const angle of ANGLES) {
          let cost = gap + 3 * order + 2 * Math.sin(angle) + 2;
          if (cost >= best.cost) continue;
          const stand = beside(spot, size, gap, angle);
          cost += COSTS.mark * scene.room.taken(stand.box, (best.cost - cost) / COSTS.mark);
          if (cost >= best.cost) continue;
          cost += COSTS.route * scene.routes.taken(stand.box) + COSTS.road * (scene.roads?.taken(stand.box) ?? 0);
          cost += COSTS.mark * scene.room.crossed(stand) + COSTS.route * scene.routes.crossed(stand);
          if (cost < best.cost) best = { ...stand, cost };
        }
      }
    }
    return best;
  }

  function moveTo(span, point) {
    const { x, y } = map.containerPointToLayerPoint(point);
    span.style.cssText += `left: ${x.toFixed(1)}px; top: ${y.toFixed(1)}px`;
  }

  function stand(scene, { span }, box) {
    moveTo(span, [(box[0] + box[2]) / 2, (box[1] + box[3]) / 2]);
    scene.room.take(grown(box, 1));
  }

  function placeBeside(scene, mark, spots) {
    const inSight = scene.controls.isFree(around(spots[0], 1));
    const best = inSight ? cheapest(scene, spots, mark.size) : beside(spots[0], mark.size, GAPS[1], ANGLES[0]);
    // A place out of sight gets no mark at the edge, where it would seem to be in sight.
    mark.span.classList.toggle("unseen", !inSight);
    if (!inSight) return moveTo(mark.span, best.tip);
    stand(scene, mark, best.box);
    // A node's own ring already marks the place.
    const skip = mark.at && nodes.length ? (nodes.length > MOST_ROOMY ? 6 : 9) : 0, leader = element("i", `tie to-${mark.style.split(" ")[0]}`, "", pane);
    leader.classList.toggle("bare", skip > 0);
    leader.style.cssText = `width: ${best.gap - skip + 4}px; rotate: ${best.angle}rad;`;
    moveTo(leader, [best.from[0] + skip * Math.cos(best.angle), best.from[1] + skip * Math.sin(best.angle)]);
    scene.room.takeLine([best.from, best.tip], 1);
  }

  // A ban's sign only repeats its line, so it gives way.
  function placeSign(scene, mark, [spot]) {
    const box = around(spot, mark.size[0] / 2);
    if (scene.room.isFree(box) && scene.answers.isFree(box)) stand(scene, mark, box);
    else mark.span.remove();
  }

  function place(scene, marks) {
    clear();
    const all = made([...nodes, ...marks]).map((mark) => ({ ...mark, spots: spotsOf(mark, scene) }));
    const kind = (style) => all.filter((mark) => mark.style === style);
    for (const node of kind("node")) {
      const [[x, y]] = node.spots, [across, down] = node.size.map((side) => side / 2);
      stand(scene, node, [x - across, y - down, x + across, y + down]);
    }
    const tied = all.filter(({ style }) => !["node", "no-entry"].includes(style));
    tied.forEach(({ spots }) => scene.routes.take(around(spots[0], 3)));
    // A wide mark goes last: it is the easiest to follow along a long leader.
    tied.sort((a, b) => (b.style === "end") - (a.style === "end") || a.style.startsWith("reason") - b.style.startsWith("reason"));
    tied.forEach((mark) => placeBeside(scene, mark, mark.spots));
    kind("no-entry").forEach((mark) => placeSign(scene, mark, mark.spots));
  }

  const clear = () => pane.replaceChildren();

  return { start, place, clear };
})();
