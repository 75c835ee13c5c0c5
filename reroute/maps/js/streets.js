// Street names, each along a straight stretch of its street.

const Streets = (() => {
  const FROM_ZOOM = [13, 13, 14.6];  // By rank.
  const STRAY = 3.5;  // Pixels that a street may bend away from its name.
  const MOST_TRIES = 14;
  const SAME_GAP = 320;
  const ASIDE = 17;  // Pixels from a route to the name of its street.
  let names, ranks, geographic;

  function start(_, backdrop) {
    ({ streets: names, ranks, geographic } = backdrop);
  }

  function piecesOf(roads, view) {
    return roads.flatMap((road) => {
      const corners = Roads.pixels(road, view).map((corner) => L.point(corner));
      return corners.slice(1).map((to, at) => ({ from: corners[at], to, length: to.distanceTo(corners[at]) }));
    });
  }

  // Points under a name that is centred on a piece, or none if the street leaves it.
  function pointsUnder({ from, to, length }, width, pieces) {
    const middle = from.add(to).divideBy(2), way = to.subtract(from).divideBy(to.x < from.x ? -length : length);
    const count = 2 * Math.ceil(width / 16), at = (step) => middle.add(way.multiplyBy(width * (step / count - 0.5)));
    const follows = (point) => pieces.some((piece) => L.LineUtil.pointToSegmentDistance(point, piece.from, piece.to) < STRAY);
    if (![0, count, count / 4, (3 * count) / 4].map(at).every(follows)) return undefined;
    return { way, points: Array.from({ length: count + 1 }, (_, step) => at(step)) };
  }

  function write(scene, text, pieces, width) {
    const written = [], middle = ({ from, to }) => from.add(to).divideBy(2);
    const open = pieces.filter((piece) => piece.length && scene.room.isFree(around([middle(piece).x, middle(piece).y], 0)));
    for (const piece of open.sort((a, b) => b.length - a.length).slice(0, MOST_TRIES)) {
      const under = written.every((other) => other.distanceTo(middle(piece)) > SAME_GAP) && pointsUnder(piece, width, pieces);
      if (!under) continue;
      const { way, points } = under, onRoute = points.every(({ x, y }) => !scene.routes.isFree(around([x, y], 0)));
      const spots = (onRoute ? [-ASIDE, ASIDE] : [0])
        .map((aside) => points.map(({ x, y }) => [x - aside * way.y, y + aside * way.x]))
        .find((some) => some.every((spot) => scene.room.isFree(around(spot, 5)) && scene.routes.isFree(around(spot, 4))));
      if (!spots) continue;
      spots.forEach((spot) => scene.room.take(around(spot, 6)));
      written.push(middle(piece));
      const [x, y] = spots[(spots.length - 1) / 2];
      const look = `transform: translate(-50%, -50%) rotate(${Math.atan2(way.y, way.x).toFixed(3)}rad)`;
      scene.placed.push({ x, y, text, style: "street", look });
    }
  }

  // The routes' own streets first, then the larger ones.
  function place(scene, routed, widthOf) {
    const zoom = Math.log2(scene.view.scale), streets = new Map();
    if (!geographic || zoom < FROM_ZOOM[0]) return;
    const rank = (road) => (routed.has(road) ? -1 : ranks[road]);
    const named = Roads.within(scene.view).filter((road) => names[road] && zoom >= FROM_ZOOM[Math.max(rank(road), 0)]);
    named.sort((a, b) => rank(a) - rank(b)).forEach((road) => file(streets, names[road], road));
    streets.forEach((roads, name) => write(scene, name, piecesOf(roads, scene.view), widthOf(name)));
  }

  return { start, place };
})();
