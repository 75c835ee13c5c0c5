// Which parts of the screen are taken, on a coarse grid. A box is [left, top, right, bottom].

class Room {
  static CELL = 3;

  constructor(width, height) {
    [this.columns, this.rows] = [Math.floor(width / Room.CELL), Math.floor(height / Room.CELL)];
    this.cells = new Uint8Array(this.columns * this.rows);
    this.screen = L.bounds([0, 0], [width, height]);
  }

  take([left, top, right, bottom]) {
    const { CELL } = Room, { cells, columns } = this;
    const from = Math.max(Math.floor(left / CELL), 0), to = Math.min(Math.floor(right / CELL), columns - 1);
    const last = Math.min(Math.floor(bottom / CELL), this.rows - 1);
    for (let row = Math.max(Math.floor(top / CELL), 0); row <= last; row++) {
      for (let column = from; column <= to; column++) cells[row * columns + column] = 1;
    }
  }

  takeLine(corners, width) {
    const half = width / 2;
    for (let at = 1; at < corners.length; at++) {
      const piece = L.LineUtil.clipSegment(L.point(corners[at - 1]), L.point(corners[at]), this.screen);
      if (!piece) continue;
      const [from, to] = piece, steps = Math.ceil(from.distanceTo(to) / Room.CELL) || 1;
      for (let step = 0; step <= steps; step++) {
        const x = from.x + ((to.x - from.x) * step) / steps, y = from.y + ((to.y - from.y) * step) / steps;
        this.take([x - half, y - half, x + half, y + half]);
      }
    }
  }

  // How many of a box's cells are taken or off the screen, counted no further than `most`.
  taken([left, top, right, bottom], most = Infinity) {
    const { CELL } = Room, { cells, columns, rows } = this;
    const from = Math.floor(left / CELL), to = Math.floor(right / CELL), last = Math.floor(bottom / CELL);
    let count = 0;
    for (let row = Math.floor(top / CELL); row <= last && count < most; row++) {
      for (let column = from; column <= to; column++) {
        count += row < 0 || row >= rows || column < 0 || column >= columns ? 1 : cells[row * columns + column];
      }
    }
    return count;
  }

  // How many taken cells a leader crosses, once it is clear of its own place.
  crossed({ from: [x, y], gap, angle }) {
    let count = 0;
    for (let along = 14; along < gap; along += 4) {
      count += this.taken(around([x + along * Math.cos(angle), y + along * Math.sin(angle)], 0));
    }
    return count;
  }

  isFree(box) {
    return !this.taken(box, 1);
  }
}

const around = ([x, y], half) => [x - half, y - half, x + half, y + half];
const grown = ([left, top, right, bottom], by) => [left - by, top - by, right + by, bottom + by];

// A box of a size that stands `gap` pixels from a point, towards an angle, and the leader's end on it.
function beside([x, y], [width, height], gap, angle) {
  const across = Math.cos(angle), down = Math.sin(angle), lean = (part) => Math.max(-1, Math.min(1, 1.5 * part));
  const tip = [x + gap * across, y + gap * down];
  const left = tip[0] + (lean(across) - 1) * (width / 2), top = tip[1] + (lean(down) - 1) * (height / 2);
  return { box: [left, top, left + width, top + height], tip, from: [x, y], gap, angle };
}
