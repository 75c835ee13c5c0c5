// What is too numerous for SVG goes on canvases: the shaded roads, and the dots over them.

const Sheets = (() => {
  const MARGIN = 0.15;  // Painted beyond each edge, so that a short drag shows no blank.
  const STEPS = 16;  // Of colour. The roads of one step share a stroke.
  const RAMPS = {
    probability: [[160, 168, 176], [226, 178, 60], [196, 106, 0]],
    figure: [[160, 168, 176], [178, 132, 214], [134, 36, 186]],
    none: [[150, 158, 166], [150, 158, 166], [150, 158, 166]],
  };
  const DARK_RAMPS = { ...RAMPS, figure: [[96, 104, 114], [158, 110, 204], [236, 178, 255]] };  // More is brighter.
  // By rank: freeways, main roads and the rest. Width says what a road is, and colour its figure.
  const LOOKS = [{ width: 2.8, alpha: 1 }, { width: 1.25, alpha: 0.9 }, { width: 0.6, alpha: 0.7 }];
  const ALIKE = { width: 2, alpha: 0.9 }, ALIKE_AND_MANY = { width: 1, alpha: 0.9 };
  const BARRED_DASHES = [1.5, 2.5];  // As in map.css.
  let map, roadSheet, dotSheet, nodes, ranks, looks, painted;

  function start(leafletMap, backdrop) {
    map = leafletMap;
    // Leaflet scales an overlay's element during a zoom, whatever kind of element it is.
    const sheet = (pane) => L.svgOverlay(element("canvas", pane), [[0, 0], [0, 0]], { pane });
    [roadSheet, dotSheet] = [sheet("roads"), sheet("dots")];
    [nodes, ranks] = [backdrop.nodes.map(flat), backdrop.ranks];
    looks = new Set(ranks).size > 1 ? LOOKS : LOOKS.map(() => (ranks.length > 1500 ? ALIKE_AND_MANY : ALIKE));
  }

  const density = () => (matchMedia("print").matches ? 3 : window.devicePixelRatio);

  // Lays a sheet over the map as it now stands, and returns its blank pen and its view.
  function fresh(sheet) {
    const margin = map.getSize().multiplyBy(MARGIN).round(), size = map.getSize().add(margin).add(margin);
    const corner = map.getPixelBounds().min.subtract(margin), canvas = sheet.addTo(map).getElement();
    sheet.setBounds(L.latLngBounds(map.unproject(corner), map.unproject(corner.add(size))));
    // Blanked by its size. Chromium prints a canvas by replaying it, where clearing would wipe the land too.
    [canvas.width, canvas.height] = [size.x * density(), size.y * density()];
    const pen = canvas.getContext("2d");
    pen.scale(density(), density());
    return [pen, { ...viewOf(map), left: corner.x, top: corner.y, width: size.x, height: size.y }];
  }

  function colour(ramp, share) {
    const stops = (isDark() ? DARK_RAMPS : RAMPS)[ramp];
    const [from, to, part] = share < 0.5 ? [stops[0], stops[1], 2 * share] : [stops[1], stops[2], 2 * share - 1];
    return `rgb(${from.map((channel, at) => Math.round(channel + part * (to[at] - channel)))})`;
  }

  function paintRoads(pen, view, { shading, closed, barred, bands, lines }) {
    const groups = new Map(), shut = [];
    for (const road of Roads.within(view)) {
      const share = shading.ramp === "none" ? 0.5 : (shading.values[road] / shading.top) ** shading.bend;
      const step = closed.has(road) || !(share >= 0) ? -1 : Math.round(STEPS * Math.min(share, 1));
      if (barred.has(road)) shut.push(road);
      else file(groups, 100 * (2 - ranks[road]) + step + 1, road);  // In the order of painting.
    }
    // Thinner from afar, where roads run together, and wider among streets.
    const zoom = Math.log2(view.scale), closer = Math.max(0.6, Math.min(1, zoom / 4 - 0.7)) + Math.max(0, zoom - 13) / 3;
    const stroke = (roads, style, width, alpha) => {
      Object.assign(pen, { strokeStyle: style, lineWidth: closer * width, globalAlpha: alpha, lineJoin: "bevel" });
      // Crossings make a long path slow to fill, so it is stroked in parts.
      for (let from = 0; from < roads.length; from += 50) {
        pen.beginPath();
        roads.slice(from, from + 50).forEach((road) => Roads.trace(pen, road, view));
        pen.stroke();
      }
    };
    // Behind routes, the roads keep quiet, unless their colours are what the page is about.
    const behind = bands.length + lines.length > 0 && shading.ramp !== "figure";
    const loudness = behind ? (shading.ramp === "none" || isDark() ? 0.55 : 0.75) : 1;
    for (const [key, roads] of [...groups].sort(([a], [b]) => a - b)) {
      const { width, alpha } = looks[ranks[roads[0]]], step = (key % 100) - 1;
      if (step < 0) stroke(roads, colour("none", 0), Math.min(width, 1), 0.3);
      else stroke(roads, colour(shading.ramp, step / STEPS), width, loudness * alpha);
    }
    pen.setLineDash(BARRED_DASHES);
    stroke(shut, getComputedStyle(document.body).getPropertyValue("--soft"), 2, 1);
    pen.setLineDash([]);
    pen.fillStyle = "#7b858f";
    nodes.forEach(({ x, y }) => dot(pen, onScreen(view, x, y), 1.6).fill());
  }

  function paintDots(pen, view, { dots }) {
    const theme = getComputedStyle(document.body);
    const radius = dots.reduce((sum, { places }) => sum + places.length, 0) > 2000 ? 2 : 3;
    dots.forEach(({ places, style }) => {
      pen.fillStyle = pen.strokeStyle = theme.getPropertyValue(`--${style}`);
      Object.assign(pen, { globalAlpha: 0.75, lineWidth: 1.4 });
      // Rings against discs, so that the two differ without colour.
      places.forEach(({ x, y }) => dot(pen, onScreen(view, x, y), radius)[style === "unmatched" ? "stroke" : "fill"]());
    });
  }

  function dot(pen, [x, y], radius) {
    pen.beginPath();
    pen.arc(x, y, radius, 0, 2 * Math.PI);
    return pen;
  }

  function paint(shown) {
    if (!map.getSize().x) return;  // The map is hidden.
    // Most sliders leave the roads' colours as they were.
    const state = JSON.stringify([viewOf(map), density(), isDark(), shown.roadsLook]);
    if (state !== painted) paintRoads(...fresh(roadSheet), shown);
    painted = state;
    if (shown.dots.length) paintDots(...fresh(dotSheet), shown);
    else dotSheet.remove();
  }

  // The ranks that the legend must explain, each with its look.
  const keys = () => (looks === LOOKS ? [...new Set(ranks)].sort().map((rank) => ({ rank, ...LOOKS[rank] })) : []);

  return { start, paint, paintRoads, paintDots, colour, keys };
})();
