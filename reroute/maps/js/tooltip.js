// What the pointer is on: a junction's name, or a road's use and figures.

const Tooltip = (() => {
  const KM_PER_MILE = 1.609344;
  const [ROAD_REACH, NODE_REACH] = [8, 4];  // In pixels.
  let map, backdrop, tip, nodes, shown;

  function start(leafletMap, contents) {
    [map, backdrop, tip] = [leafletMap, contents, L.tooltip({ opacity: 0.95 })];
    nodes = backdrop.nodes.map(flat);
    map.on("mousemove", follow).on("mouseout movestart", close);
  }

  function show(contents) {
    shown = contents;
    close();  // It may be out of date, and hides what has changed.
  }

  function close() {
    tip.remove();
    map.getContainer().classList.remove("pointing");
  }

  function follow({ containerPoint, latlng, originalEvent }) {
    const free = shown && !originalEvent.buttons && !originalEvent.target.closest(".leaflet-control");
    const lines = free && describe(containerPoint);
    if (!lines) return close();
    const box = element("div");
    lines.filter(Boolean).forEach((line, at) => element(at ? "div" : "b", "", line, box));
    tip.setLatLng(latlng).setContent(box).addTo(map);
    map.getContainer().classList.add("pointing");
  }

  function describe(pointer) {
    const view = viewOf(map);
    const node = nodes.findIndex(({ x, y }) => pointer.distanceTo(onScreen(view, x, y)) <= NODE_REACH);
    if (node >= 0) return [backdrop.nodes[node][2]];
    // Of two roads drawn on one line, such as the directions of a street, the used one is meant.
    const rank = ({ road, away }) => away - (shown.routed.has(road) || shown.bands.some(({ roads }) => roads.includes(road)) ? 0.5 : 0);
    const [nearest] = Roads.near(view, pointer, ROAD_REACH).sort((a, b) => rank(a) - rank(b));
    return nearest && roadLines(nearest.road);
  }

  function roadLines(road) {
    const of = (column) => shown.figures[column]?.[road] ?? NaN;
    const name = backdrop.names[road] + (backdrop.oneway[road] === "1" ? " (one way)" : "");
    if (shown.barred.has(road)) return [name, "Closed to this truck", shown.notes[road]];
    if (shown.closed.has(road)) return [name, "Closed", shown.notes[road]];
    const { title, values, column } = shown.shading, incidents = of("incidents");
    return [
      name,
      ...shown.bands.map((band) => traffic(band, band.values[band.roads.indexOf(road)])),
      shown.notes[road],
      column === "shade" && values[road] >= 0 && `${title}: ${figure(values[road], 2)}`,
      `Blockage probability ${chance(of("p"), (p) => figure(p, 2))}`,
      of("warning") > 0 && `Chance of a warning ${chance(of("warning"), (p) => `${figure(100 * p, 2)}%`)}`,
      incidents >= 0 && `${figure(incidents, incidents < 10 ? 2 : 7)} incident${incidents === 1 ? "" : "s"} in the log`,
      `${time(of("time"))} if clear, ${time(of("blocked"))} if blocked`,
      of("km") > 0 && distance(of("km"), of("time")),
      of("people") >= 0 && `About ${figure(Math.round(of("people")), 2)} people nearby`,
    ];
  }

  function traffic({ title, unit }, value) {
    if (value === undefined) return "";
    if (unit) return `${title}: ${figure(value, 3)} ${unit}`;
    const share = value < 0.005 ? "under 1%" : value >= 0.995 && value < 1 ? "over 99%" : `${Math.round(100 * value)}%`;
    return `${title}: ${share} of trips enter it`;
  }

  // Rounding must not make a road look certain to be blocked.
  const chance = (p, write) => (p > 0.99 && p < 1 ? `over ${write(0.99)}` : write(p));

  function time(value) {
    const minutes = Math.round(value), inMinutes = shown.timeUnit === "min";
    if (inMinutes && value >= 90) return `${Math.floor(minutes / 60)} h ${String(minutes % 60).padStart(2, "0")} min`;
    return `${figure(value, inMinutes ? 2 : 3)} ${shown.timeUnit}`;
  }

  function distance(km, minutes) {
    const [length, unit, speedUnit] = shown.units === "us" ? [km / KM_PER_MILE, "mi", "mph"] : [km, "km", "km/h"];
    const timed = shown.timeUnit === "min" && minutes > 0;
    const speed = timed ? ` at ${Math.round((60 * length) / minutes)} ${speedUnit}` : "";
    return `${figure(length, length < 100 ? 2 : 3)} ${unit}${speed}`;
  }

  return { start, show };
})();
