// The map as a PNG for a slide: what is on the screen, less the buttons, and several times as sharp.

const Picture = (() => {
  const LEAST_WIDTH = 2400;  // Pixels.
  const UNDER_THE_ROADS = ".leaflet-land-pane, .leaflet-water-pane";

  // The browser draws HTML into a canvas only as part of an SVG image, which must hold its own styles.
  async function imageOf(part, { x: width, y: height }, scale) {
    const body = element("body", `${document.body.className} picture`);
    body.style.cssText = `width: ${width}px; height: ${height}px; transform: scale(${scale}); transform-origin: 0 0`;
    element("style", "", STYLE, body);
    body.append(part);
    // XML forbids control characters, which a user's names may hold.
    const page = new XMLSerializer().serializeToString(body).replace(/[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, "");
    const size = `width="${width * scale}" height="${height * scale}"`, image = new Image();
    const svg = `<svg xmlns="http://www.w3.org/2000/svg" ${size}><foreignObject ${size}>${page}</foreignObject></svg>`;
    image.src = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(svg)}`;
    await image.decode();
    return image;
  }

  function copyOf(map, without) {
    const copy = map.getContainer().cloneNode(true);
    copy.querySelectorAll(`canvas, img, .leaflet-bar, .leaflet-tooltip, ${without}`).forEach((part) => part.remove());
    return copy;
  }

  function heading(title, width) {
    const [first, ...rest] = title.split("\n"), box = element("div", "heading", rest.join("\n"), document.body);
    box.prepend(element("b", "", first));
    box.style.width = `${width}px`;
    const height = title ? box.offsetHeight : 0;
    box.remove();
    return { box, height };
  }

  function drawTiles(pen, map) {
    const frame = map.getContainer().getBoundingClientRect(), pane = map.getPane("tilePane");
    pen.filter = getComputedStyle(pane).filter;
    pane.querySelectorAll("img.leaflet-tile-loaded").forEach((tile) => {
      const { left, top, width, height } = tile.getBoundingClientRect();
      if (tile.naturalWidth) pen.drawImage(tile, left - frame.left, top - frame.top, width + 0.3, height + 0.3);
    });
    pen.filter = "none";
  }

  async function save(map, shown) {
    const size = map.getSize(), view = viewOf(map), scale = Math.max(2, Math.ceil(LEAST_WIDTH / size.x));
    const head = heading(shown.title, size.x), upper = copyOf(map, UNDER_THE_ROADS);
    upper.style.background = "none";
    const lower = copyOf(map, `.leaflet-control, .leaflet-map-pane > :not(${UNDER_THE_ROADS})`);
    const [title, under, over] = await Promise.all([head.box, lower, upper].map((part) => imageOf(part, size, scale)));
    const canvas = Object.assign(element("canvas"), { width: size.x * scale, height: (size.y + head.height) * scale });
    const pen = canvas.getContext("2d");
    pen.scale(scale, scale);
    pen.drawImage(title, 0, 0, size.x, size.y);
    pen.translate(0, head.height);
    pen.clip(new Path2D(`M0 0H${size.x}V${size.y}H0Z`));
    pen.drawImage(under, 0, 0, size.x, size.y);
    drawTiles(pen, map);
    Sheets.paintRoads(pen, view, shown);
    Sheets.paintDots(pen, view, shown);
    pen.globalAlpha = 1;
    pen.drawImage(over, 0, 0, size.x, size.y);
    const href = URL.createObjectURL(await new Promise((resolve) => canvas.toBlob(resolve)));
    Object.assign(element("a"), { href, download: "reroute-map.png" }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }

  return { save };
})();
