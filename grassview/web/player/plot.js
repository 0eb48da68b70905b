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
    const { zoom, extent, stretch } = this.view;
    const along = (side) => (zoom * Math.min(side, stretch * Math.min(width, height))) / (2 * extent);
    return [along(width), -along(height)];
  }

  get origin() {
    const [across, down] = this.scales;
    const [x, y] = this.view.centre;
    return [this.canvas.width / 2 - x * across, this.canvas.height / 2 - y * down];
  }

  get camera() {
    const { yaw, pitch } = this.view;
    const turn = [[Math.cos(yaw), 0, Math.sin(yaw)], [0, 1, 0], [-Math.sin(yaw), 0, Math.cos(yaw)]];
    const tip = [[1, 0, 0], [0, Math.cos(pitch), -Math.sin(pitch)], [0, Math.sin(pitch), Math.cos(pitch)]];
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
    const m = axes[0].length;
    const [right, up, near] = [0, 1, 2].map((i) => Float64Array.from(axes[i] ?? Array(m).fill(0)));
    const [across, down] = this.scales;
    const [x0, y0] = this.origin;
    const { height } = this.canvas;
    for (let row = 0; row < xs.length; row++) {
      let [x, y, z, square] = [0, 0, 0, 0];
      for (let j = 0; j < m; j++) {
        const value = points[row * m + j];
        x += value * right[j];
        y += value * up[j];
        z += value * near[j];
        square += value * value;
      }
      if (hidden[codes[row]]) layerOf[row] = HIDDEN;
      else if (slice && square - x * x - y * y - z * z >= slice * slice) layerOf[row] = OUT_OF_SLICE;
      else if (selectedCount && !selected[row]) layerOf[row] = UNSELECTED;
      else if (!depth) layerOf[row] = FRONT;
      else layerOf[row] = FRONT + clamp(((z / depth.reach + 1) * depth.slabs) / 2, 0, depth.slabs - 1);
      const spread = sage ? sageFactor(x * x + y * y, sage) : 1;
      xs[row] = x0 + x * spread * across;
      ys[row] = densities ? densities.levels[row] * height : y0 + y * spread * down;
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
    if (!canvas.width || !canvas.height) return;
    if (this.raster?.image.width !== canvas.width || this.raster.image.height !== canvas.height) {
      this.raster = new Raster(canvas.width, canvas.height);
    }
    this.axes = look.depth ? multiply(this.camera, frame) : frame;
    this.project();
    this.raster.clear(rows.theme.background);
    for (const { layer, size, opacity, strength } of this.layers()) {
      // One-pixel points stay single on dense screens, and are made more opaque to make up for it.
      const single = size <= 1;
      this.raster.splat(this.xs, this.ys, rows.codes, rows.theme.inks, this.layerOf, layer, single ? 1 : size * ratio);
      this.raster.resolve(single ? 1 / (1 + (1 / opacity - 1) / ratio ** 2) : opacity, strength, rows.theme.pileInk);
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

/** Give a canvas one pixel for each of the screen's, up to two to a CSS pixel, and return that ratio. */
function fitToScreen(canvas) {
  const ratio = Math.min(devicePixelRatio, 2);
  const width = Math.round(canvas.clientWidth * ratio);
  const height = Math.round(canvas.clientHeight * ratio);
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  return ratio;
}

/** What the sage transform multiplies a point by, from its squared distance to the centre. */
function sageFactor(square, { radius, dimension, disc }) {
  const inside = 1 - Math.max(1 - square / radius ** 2, 0) ** (dimension / 2);
  return square > 0 ? disc * Math.sqrt(inside / square) : 0;
}
