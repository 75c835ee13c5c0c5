// Draws what base.py and overlay.py describe. Users' text only ever goes into `textContent`.
var RerouteMap = (function () {
  "use strict";

  const RAMPS = {
    probability: [[160, 168, 176], [226, 178, 60], [196, 106, 0]],
    population: [[160, 168, 176], [178, 132, 214], [134, 36, 186]],
    none: [[150, 158, 166], [150, 158, 166], [150, 158, 166]],
  };
  const CITY_ZOOMS = [0, 0, 6.9, 8];  // By rank: the zoom from which a city is labelled.
  const CASED = ["wait", "reroute", "escape"];
  const SVG = "http://www.w3.org/2000/svg";
  let map, roads, legend, shown, framedEnds, focused = "[]";

  const unpack = (packed) => JSON.parse(atob(packed));
  const latLng = (point) => [point[1], point[0]];
  const figure = (value) => value.toLocaleString("en", { maximumSignificantDigits: 4 });

  function element(tag, className, text, parent) {
    const made = L.DomUtil.create(tag, className, parent);
    made.textContent = text || "";
    return made;
  }

  function label(point, text, style, pane) {
    const icon = L.divIcon({ html: element("span", style, text), className: "mark", iconSize: [0, 0] });
    return L.marker(latLng(point), { icon, pane, interactive: false, keyboard: false });
  }

  function start(leafletMap, packed) {
    const backdrop = REROUTE_BACKDROP;
    map = leafletMap;
    map.attributionControl.setPrefix(false);
    map.getContainer().classList.toggle("regional", Boolean(backdrop.outlines));
    const panes = { land: 150, roads: 380, names: 450 };
    Object.entries(panes).forEach(([name, order]) => { map.createPane(name).style.zIndex = order; });
    if (backdrop.outlines) addRegion(backdrop);
    if (unpack(packed).tiles) addTiles();
    addNetwork(backdrop);
    addControls();
    followTheme();
    map.on("click", (event) => {
      // Leaflet would report the dot under the pointer, which need not be the nearest.
      const { lat, lng } = map.mouseEventToLatLng(event.originalEvent);
      // Python needs the zoom to judge a near miss. The noise makes a repeated click a new value.
      event.latlng = L.latLng(lat, lng, map.getZoom() + Math.random() / 1000);
    });
  }

  function addRegion(backdrop) {
    L.geoJSON(backdrop.outlines, { pane: "land", interactive: false, className: "state" }).addTo(map);
    map.attributionControl.addAttribution("Data: US DOT, Census Bureau, GeoNames, © OpenStreetMap contributors");
    const cities = backdrop.cities.map((city) => label(city, city[2], "city", "names"));
    map.on("zoomend", () => cities.forEach((marker, at) => {
      if (map.getZoom() >= CITY_ZOOMS[backdrop.cities[at][3]]) marker.addTo(map);
      else marker.remove();
    }));
  }

  function addTiles() {
    const tiles = L.tileLayer("https://tile.openstreetmap.org/{z}/{x}/{y}.png", { maxZoom: 19 });
    tiles.once("tileload", () => {
      map.getContainer().classList.add("tiled");
      map.attributionControl.addAttribution("Tiles © OpenStreetMap contributors");
    });
    map.once("moveend", () => tiles.addTo(map));  // Not before the first framing: that view is never seen.
  }

  function addNetwork(backdrop) {
    const renderer = L.canvas({ pane: "roads", tolerance: 5 });
    roads = backdrop.shapes.map((shape, at) =>
      L.polyline(shape.map(latLng), { renderer, weight: 1 })
        .bindTooltip(() => roadTooltip(at), { sticky: true })
        .addTo(map));
    backdrop.nodes.forEach((node) => {
      if (backdrop.labelNodes) label(node, node[2], "node", "markerPane").addTo(map);
      L.circleMarker(latLng(node), { renderer, radius: 1.6, stroke: false, fillColor: "#7b858f", fillOpacity: 0.9 })
        .bindTooltip(() => element("b", "", node[2]))
        .addTo(map);
    });
  }

  function roadTooltip(at) {
    const box = element("div");
    element("b", "", REROUTE_BACKDROP.names[at] + (REROUTE_BACKDROP.oneway[at] ? " (one way)" : ""), box);
    if (shown.closed.has(at)) return element("div", "", "Closed", box).parentNode;
    element("div", "", `Blockage probability ${figure(shown.p[at])}`, box);
    element("div", "", `${figure(shown.time[at])} ${shown.unit} clear, ${figure(shown.blocked[at])} blocked`, box);
    if (shown.people) element("div", "", `About ${figure(shown.people[at])} people nearby`, box);
    return box;
  }

  function addControls() {
    const legendControl = L.control({ position: "bottomright" });
    legend = element("div", "legend");
    L.DomEvent.disableClickPropagation(legend);
    legendControl.onAdd = () => legend;
    legendControl.addTo(map);
    const frameControl = L.control({ position: "topleft" });
    frameControl.onAdd = () => {
      const bar = element("div", "leaflet-bar");
      const button = element("a", "reframe", "", bar);
      Object.assign(button, { href: "#", title: "Show the whole trip", role: "button" });
      L.DomEvent.disableClickPropagation(bar).on(button, "click", (event) => {
        L.DomEvent.preventDefault(event);
        frame();
      });
      return bar;
    };
    frameControl.addTo(map);
  }

  function followTheme() {
    const update = () => {
      const [red, , , alpha] = getComputedStyle(document.body).backgroundColor.match(/[\d.]+/g);
      document.body.classList.toggle("dark", alpha !== "0" && red < 100);
    };
    update();
    window.addEventListener("message", () => setTimeout(update));  // Streamlit sends its theme.
  }

  function draw(group, packed) {
    shown = unpack(packed);
    shown.closed = new Set(shown.closed);
    const scale = shade();
    shown.storms.forEach((storm) =>
      L.circle(latLng(storm.at), { radius: storm.metres, className: "storm", interactive: false }).addTo(group));
    shown.lines.forEach((line) => {
      const styles = CASED.includes(line.style) ? [`casing ${line.style}-casing`] : [];
      styles.concat(`line ${line.style}`).forEach((className) =>
        L.polyline(line.points.map(latLng), { className, interactive: false }).addTo(group));
    });
    shown.marks.forEach((mark) => label(mark.at, mark.text, mark.style, "shadowPane").addTo(group));
    fillLegend(scale);
    keepInView();
  }

  // Colours the roads, and returns the legend's title and its two ends.
  function shade() {
    const byPeople = shown.shading === "population";
    const values = byPeople ? shown.people : shown.p;
    const highest = values.reduce((most, value) => Math.max(most, value), 0);
    // A fixed scale while it fits, so that moving a slider changes the picture.
    const top = byPeople ? Math.max(highest, 1) : highest <= 0.5 ? 0.5 : 1;
    const thin = roads.length > 1500 ? 0.6 : 1;
    // People range from nearly even to a thousandfold, so their scale bends to put the median road low.
    const median = Float64Array.from(values).sort()[values.length >> 1] / top;
    const bend = byPeople && median < 1 ? Math.min(3, Math.max(0.3, Math.log(0.3) / Math.log(median))) : 1;
    roads.forEach((road, at) => {
      road.closeTooltip();  // It may be out of date, and hides what has changed.
      let share = (values[at] / top) ** bend;
      if (shown.shading === "none") share = 0.5;
      const opacity = shown.closed.has(at) ? 0.15 : 1;
      road.setStyle({ color: colour(share), weight: thin * (1.1 + (byPeople ? 3 : 1.8) * share), opacity });
    });
    return [byPeople ? "People nearby" : "Blockage probability", "0", figure(top)];
  }

  function colour(share) {
    const ramp = RAMPS[shown.shading];
    const [from, to, part] = share < 0.5 ? [ramp[0], ramp[1], 2 * share] : [ramp[1], ramp[2], 2 * share - 1];
    return `rgb(${from.map((channel, at) => Math.round(channel + part * (to[at] - channel)))})`;
  }

  function fillLegend([title, low, high]) {
    legend.replaceChildren();
    shown.legend.forEach(([style, text]) => {
      const row = element("div", "", "", legend);
      const sample = row.appendChild(document.createElementNS(SVG, "svg"));
      const line = sample.appendChild(document.createElementNS(SVG, "path"));
      line.setAttribute("d", "M5 8H33");
      line.setAttribute("class", `sample ${style}`);
      element("span", "", text, row);
    });
    if (shown.shading !== "none") {
      element("div", "", title, legend);
      const row = element("div", "", low, legend);
      element("i", "", "", row).style.background = `linear-gradient(90deg, ${[0, 0.5, 1].map(colour)})`;
      element("span", "", high, row);
    }
    if (shown.note) element("div", "note", shown.note, legend);
  }

  function tripPoints() {
    const backdrop = REROUTE_BACKDROP;
    const whole = backdrop.labelNodes || shown.ends.length === 0;
    const points = whole ? backdrop.shapes.flat() : shown.lines.flatMap((line) => line.points);
    return points.concat(shown.ends);
  }

  function frame() {
    map.invalidateSize();
    const points = tripPoints();
    const bounds = L.latLngBounds(points.map(latLng));
    const fit = (room) =>
      map.fitBounds(bounds, { paddingTopLeft: [55, 50], paddingBottomRight: room, maxZoom: 16, animate: false });
    fit([45, 40]);
    const [beside, above] = [[legend.offsetWidth + 45, 30], [40, legend.offsetHeight + 35]];
    const corner = map.getSize().subtract([beside[0], above[1]]);
    const hidden = (point) => {
      const { x, y } = map.latLngToContainerPoint(latLng(point));
      return x > corner.x && y > corner.y;
    };
    if (points.some(hidden)) {  // By the legend.
      const zoomWith = (room) => map.getBoundsZoom(bounds, false, L.point(room).add([55, 50]));
      fit(zoomWith(beside) > zoomWith(above) ? beside : above);
    }
  }

  // Sliders never move the view. A new trip does, unless it already shows well.
  function keepInView() {
    const ends = JSON.stringify(shown.ends);
    const first = framedEnds === undefined;
    if (ends !== framedEnds) {
      const bounds = L.latLngBounds(tripPoints().map(latLng));
      const tiny = map.getBoundsZoom(bounds) > map.getZoom() + 2.5;
      if (first || tiny || !map.getBounds().contains(bounds)) frame();
      if (first) requestAnimationFrame(frame);  // The styles that size the map may load late.
      framedEnds = ends;
    }
    const focus = JSON.stringify(shown.focus);
    if (focus !== focused && shown.focus.length && !first) {
      const bounds = L.latLngBounds(shown.focus.map(latLng));
      if (!map.getBounds().intersects(bounds)) map.panTo(bounds.getCenter());
      window.frameElement?.scrollIntoView({ block: "nearest", behavior: "smooth" });
    }
    focused = focus;
  }

  return { start, draw };
})();
