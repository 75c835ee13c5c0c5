// Where the network's roads lie. Flat arrays, as a Leaflet layer for each road is too slow.

const Roads = (() => {
  const DEGREE = 1e5;
  let degrees, start, xs, ys, boxes, extra = [];

  function load(backdrop) {
    degrees = unpackArray(Int32Array, backdrop.points);
    start = unpackArray(Int32Array, backdrop.start);
    [xs, ys] = [new Float64Array(degrees.length / 2), new Float64Array(degrees.length / 2)];
    for (let at = 0; at < xs.length; at++) ({ x: xs[at], y: ys[at] } = flat(point(at)));
    boxes = new Float64Array(4 * count());
    for (let road = 0; road < count(); road++) {
      let [west, north, east, south] = [Infinity, Infinity, -Infinity, -Infinity];
      for (let at = start[road]; at < start[road + 1]; at++) {
        west = Math.min(west, xs[at]);
        east = Math.max(east, xs[at]);
        north = Math.min(north, ys[at]);
        south = Math.max(south, ys[at]);
      }
      boxes.set([west, north, east, south], 4 * road);
    }
  }

  const count = () => start.length - 1;
  const point = (at) => [degrees[2 * at] / DEGREE, degrees[2 * at + 1] / DEGREE];
  const points = (from, to) => Array.from({ length: to - from }, (_, at) => point(from + at));
  const everyPoint = () => points(0, xs.length);

  // The roads that the backdrop leaves out come with the overlay, and are numbered on from its own.
  const extend = (lines) => { extra = lines; };
  const line = (road) => extra[road - count()] || points(start[road], start[road + 1]);

  // The roads that may show in a view.
  function within(view) {
    const [west, north] = [view.left / view.scale, view.top / view.scale];
    const [east, south] = [west + view.width / view.scale, north + view.height / view.scale];
    const found = [];
    for (let at = 0; at < boxes.length; at += 4) {
      if (boxes[at] <= east && boxes[at + 1] <= south && boxes[at + 2] >= west && boxes[at + 3] >= north) {
        found.push(at / 4);
      }
    }
    return found;
  }

  // Adds a road to a canvas's path, without the bends that are too small to see.
  function trace(pen, road, { scale, left, top }) {
    const last = start[road + 1] - 1, least = 1.5 / scale;
    let drawn = start[road];
    pen.moveTo(xs[drawn] * scale - left, ys[drawn] * scale - top);
    for (let at = drawn + 1; at <= last; at++) {
      if (at < last && Math.abs(xs[at] - xs[drawn]) + Math.abs(ys[at] - ys[drawn]) < least) continue;
      pen.lineTo(xs[at] * scale - left, ys[at] * scale - top);
      drawn = at;
    }
  }

  function pixels(road, view) {
    if (road >= count()) return line(road).map(flat).map(({ x, y }) => onScreen(view, x, y));
    const found = [];
    for (let at = start[road]; at < start[road + 1]; at++) found.push(onScreen(view, xs[at], ys[at]));
    return found;
  }

  // Each road within `reach` pixels of a point on the screen, with its distance.
  function near(view, { x, y }, reach) {
    const around = { ...view, left: view.left + x - reach, top: view.top + y - reach, width: 2 * reach, height: 2 * reach };
    const distance = (road) => {
      const corners = pixels(road, view).map((corner) => L.point(corner));
      const to = (corner, at) => L.LineUtil.pointToSegmentDistance(L.point(x, y), corners[at], corner);
      return corners.slice(1).reduce((least, corner, at) => Math.min(least, to(corner, at)), Infinity);
    };
    return within(around).map((road) => ({ road, away: distance(road) })).filter(({ away }) => away <= reach);
  }

  return { load, extend, everyPoint, line, within, trace, pixels, near };
})();
