// What the other parts share. Users' text only ever goes into `textContent`.

const latLng = (point) => [point[1], point[0]];
const figure = (value, digits) => value.toLocaleString("en", { maximumSignificantDigits: digits });

// The reverse of packing.py.
const unpack = (packed) => JSON.parse(atob(packed));
function unpackArray(Kind, packed) {
  const text = atob(packed), bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return new Kind(bytes.buffer);
}

function unpackPoints(packed) {
  const degrees = unpackArray(Float32Array, packed);
  return Array.from({ length: degrees.length / 2 }, (_, at) => [degrees[2 * at], degrees[2 * at + 1]]);
}

function element(tag, className, text, parent) {
  const made = L.DomUtil.create(tag, className, parent);
  made.textContent = text || "";
  return made;
}

// One more button beside the zoom's.
function addButton(map, className, title, act) {
  const button = element("a", className, "", map.zoomControl.getContainer());
  Object.assign(button, { href: "#", title, role: "button", ariaLabel: title });
  L.DomEvent.disableClickPropagation(button).on(button, "click", (event) => {
    L.DomEvent.preventDefault(event);
    act();
  });
}

const isDark = () => document.body.classList.contains("dark");

// Adds a value to the list that a Map holds under a key.
const file = (lists, key, value) => (lists.get(key) || lists.set(key, []).get(key)).push(value);

// A place is projected once, to its pixel at zoom 0. On screen it is then at x * scale - left.
const flat = (point) => L.CRS.EPSG3857.latLngToPoint(L.latLng(point[1], point[0]), 0);
function viewOf(map) {
  const corner = map.getPixelBounds().min, size = map.getSize();
  return { scale: 2 ** map.getZoom(), left: corner.x, top: corner.y, width: size.x, height: size.y };
}
const onScreen = (view, x, y) => [x * view.scale - view.left, y * view.scale - view.top];

// Points along a line of pixels, from its middle outwards. A line under `shortest` has none.
function spotsAlong(corners, shortest, apart = 25) {
  const lengths = corners.slice(1).map(([x, y], at) => Math.hypot(x - corners[at][0], y - corners[at][1]));
  const whole = lengths.reduce((sum, length) => sum + length, 0), spots = [];
  if (whole < shortest) return spots;
  const each = Math.min(Math.floor((0.35 * whole) / apart), 40), gap = each && (0.35 * whole) / each;
  for (let step = 0; step <= 2 * each; step++) {
    let left = whole / 2 + (step % 2 ? -1 : 1) * Math.ceil(step / 2) * gap, at = 0;
    while (left > lengths[at]) left -= lengths[at++];
    spots.push(corners[at].map((from, axis) => from + (corners[at + 1][axis] - from) * (left / lengths[at] || 0)));
  }
  return spots;
}
