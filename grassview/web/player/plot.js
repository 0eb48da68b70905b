// A canvas that shows rows through a frame. Places are in the canvas's own pixels.

const [HIDDEN, OUT_OF_SLICE, UNSELECTED, FRONT] = [0, 1, 2, 3];

class Plot {
  /** `look` has the points and how to draw them. `rows` has what all plots share: colours and selection. */
  constructor(canvas, look, rows) {
    this.canvas = canvas;
    this.look = look;
    this.rows = rows;
    this.view = { ...look.view };
    this.xs = new Float32Array(rows.count);
    this.ys = new Float32Array(rows.count);
    this.layerOf = new Uint8Array(rows.count);
    this.lasso = [];
  }

  /** Pixels to a unit of the data, rightwards and downwards. */
  get scales() {
    const { width, height } = this.canvas;
    const { zoom, extent, reach, stretch } = this.view;
    const room = Math.max(width, height) / reach;
    const shorter = (zoom * Math.min(width, height, room)) / (2 * extent);
    const longer = Math.min(stretch * shorter, (zoom * room) / (2 * extent));
    return width >= height ? [longer, -shorter] : [shorter, -longer];
  }

  get origin() {
    const [across, down] = this.scales;
    const [x, y] = this.view.centre;
    return [this.canvas.width / 2 - x * across, this.canvas.height / 2 - y * down];
  }

  get camera() {
    const { yaw, pitch } = this.view;
    const turn = [
      [Math.cos(yaw), 0, Math.sin(yaw)],
      [0, 1, 0],
      [-Math.sin(yaw), 0, Math.cos(yaw)],
    ];
    const tip = [
      [1, 0, 0],
      [0, Math.cos(pitch), -Math.sin(pitch)],
      [0, Math.sin(pitch), Math.cos(pitch)],
    ];
    return multiply(tip, turn);
  }

  pan(right, down) {
    const scales = this.scales;
    this.view.centre = [right, down].map((shift, i) => this.view.centre[i] - shift / scales[i]);
  }

  /** Magnify about a pixel, which keeps showing the same point. */
  zoom(factor, [x, y] = [this.canvas.width / 2, this.canvas.height / 2]) {
    const zoom = clamp(this.view.zoom * factor, 0.05, 20000);
    const growth = zoom / this.view.zoom - 1;
    this.view.zoom = zoom;
    this.pan(growth * (this.canvas.width / 2 - x), growth * (this.canvas.height / 2 - y));
  }

  orbit(right, down) {
    this.view.yaw += right;
    this.view.pitch = clamp(this.view.pitch + down, -Math.PI / 2, Math.PI / 2);
  }

  /** Work out each row's pixel and layer. */
  project() {
    const { xs, ys, layerOf, axes } = this;
    const { points, sage, slice, densities, depth } = this.look;
    const { codes, hidden, selected, selectedCount } = this.rows;
    const [across, down] = this.scales;
    const [x0, y0] = this.origin;
    const { height } = this.canvas;
    const zs = (this.zs ??= new Float32Array(xs.length));
    const squares = slice && (this.squares ??= squaredLengths(points, xs.length));
    projectOn(points, axes[0], axes[1], xs, ys);
    if (depth) projectOn(points, axes[2], axes[2], zs, zs);
    for (let row = 0; row < xs.length; row++) {
      const square = xs[row] * xs[row] + ys[row] * ys[row];
      if (hidden[codes[row]]) layerOf[row] = HIDDEN;
      else if (slice && squares[row] - square - zs[row] ** 2 >= slice ** 2) layerOf[row] = OUT_OF_SLICE;
      else if (selectedCount && !selected[row]) layerOf[row] = UNSELECTED;
      else if (!depth) layerOf[row] = FRONT;
      else layerOf[row] = FRONT + clamp(((zs[row] / depth.reach + 1) * depth.slabs) / 2, 0, depth.slabs - 1);
      const spread = sage ? sageFactor(square, sage) : 1;
      xs[row] = x0 + xs[row] * spread * across;
      ys[row] = densities ? densities.levels[row] * height : y0 + ys[row] * spread * down;
    }
  }

  /** How each layer is drawn, from the back. Nearer slabs of a 3-D cloud are larger and stronger. */
  layers() {
    const { slice, depth } = this.look;
    const { selectedCount } = this.rows;
    let { pointSize: size, opacity } = this.look;
    const layers = [];
    if (slice) {
      layers.push({ layer: OUT_OF_SLICE, size: Math.max(size / 2.5, 1), opacity, strength: 0.28 });
      opacity **= 0.5;
    }
    if (selectedCount) {
      layers.push({ layer: UNSELECTED, size, opacity, strength: 0.22 });
      opacity **= 0.3;
      if (selectedCount < 5000) size = Math.max(1.15 * size, 3);
    }
    if (!depth) return [...layers, { layer: FRONT, size, opacity, strength: 1 }];
    for (let slab = 0; slab < depth.slabs; slab++) {
      const nearness = slab / (depth.slabs - 1);
      const scaled = size > 1 ? size * (0.6 + 0.8 * nearness) : 1;
      layers.push({ layer: FRONT + slab, size: scaled, opacity, strength: 0.35 + 0.65 * nearness });
    }
    return layers;
  }

  draw(frame) {
    const { canvas, rows, look } = this;
    const ratio = (this.ratio = fitToScreen(canvas));
    if (this.raster?.image.width !== canvas.width || this.raster.image.height !== canvas.height) {
      this.raster = new Raster(canvas.width, canvas.height);
    }
    this.axes = look.depth ? multiply(this.camera, frame) : frame;
    this.project();
    this.raster.clear(rows.theme.background);
    for (const { layer, size, opacity, strength } of this.layers()) {
      if (size > 1) this.raster.addDiscs(this, layer, rows.codes, rows.theme.inks, size * ratio);
      else this.raster.addDots(this, layer, rows.codes, rows.theme.inks);
      // One-pixel points stay single on dense screens, and are made more opaque to make up for it.
      const alpha = size > 1 ? opacity : 1 / (1 + (1 / opacity - 1) / ratio ** 2);
      this.raster.resolve(alpha, strength, rows.theme.pileInk);
    }
    const pen = canvas.getContext("2d");
    pen.putImageData(this.raster.image, 0, 0);
    if (look.depth) drawFloor(pen, this);
    if (look.densities) drawDensities(pen, this);
    else if (rows.lines) drawLines(pen, this);
    drawEdgeMarks(pen, this);
    strokePath(pen, [...this.lasso, ...this.lasso.slice(0, 1)], rows.theme.text, 0.8, 1.5 * ratio);
  }

  /** Whether the lasso winds round a row that can be seen. */
  encloses(row) {
    if (this.layerOf[row] < UNSELECTED) return false;
    const [x, y] = [this.xs[row], this.ys[row]];
    let winding = 0;
    let from = this.lasso.at(-1);
    for (const to of this.lasso) {
      if (from[1] <= y !== to[1] <= y) {
        const crossing = from[0] + ((y - from[1]) * (to[0] - from[0])) / (to[1] - from[1]);
        if (crossing > x) winding += to[1] > from[1] ? 1 : -1;
      }
      from = to;
    }
    return winding !== 0;
  }

  /** The row under a pixel, or -1. A row beyond the picture is found at its mark on the edge. */
  rowAt([x, y]) {
    const { width, height } = this.canvas;
    let least = ((6 + this.look.pointSize / 2) * this.ratio) ** 2;
    let nearest = -1;
    for (let row = 0; row < this.xs.length; row++) {
      const apart = (clamp(this.xs[row], 0, width) - x) ** 2 + (clamp(this.ys[row], 0, height) - y) ** 2;
      if (apart < least && this.layerOf[row] >= UNSELECTED) [least, nearest] = [apart, row];
    }
    return nearest;
  }
}

/** Write each point's coordinates along two axes. Without a second axis its coordinates are 0. */
function projectOn(points, firstAxis, secondAxis, firsts, seconds) {
  const m = firstAxis.length;
  const first = Float64Array.from(firstAxis);
  const second = new Float64Array(secondAxis ?? m);
  for (let row = 0, at = 0; row < firsts.length; row++) {
    let x = 0;
    let y = 0;
    for (let j = 0; j < m; j++, at++) {
      x += points[at] * first[j];
      y += points[at] * second[j];
    }
    firsts[row] = x;
    seconds[row] = y;
  }
}

function squaredLengths(points, count) {
  const m = points.length / count;
  const pointAt = (row) => points.subarray(row * m, (row + 1) * m);
  return Float32Array.from({ length: count }, (_, row) => dot(pointAt(row), pointAt(row)));
}

/** Give a canvas one pixel for each of the screen's, up to two to a CSS pixel, and return that ratio. */
function fitToScreen(canvas) {
  const ratio = Math.min(devicePixelRatio, 2);
  const width = Math.round(canvas.clientWidth * ratio);
  const height = Math.round(canvas.clientHeight * ratio);
  // JupyterLab hides a canvas for less than a frame to change its theme, and no observer hears of its return.
  const hidden = !width || !height;
  if (!hidden && (canvas.width !== width || canvas.height !== height))
    Object.assign(canvas, { width, height });
  return ratio;
}

/** What the sage transform multiplies a point by, from its squared distance to the centre. */
function sageFactor(square, { radius, dimension, disc }) {
  const inside = 1 - Math.max(1 - square / radius ** 2, 0) ** (dimension / 2);
  return square > 0 ? disc * Math.sqrt(inside / square) : 0;
}
