// What is drawn with a pen: densities, lines between rows, the floor, the marks at the edge, and the dial.

const MISSING_CODE = 255;

const inkOf = (rows, code) => `rgb(${rows.theme.inks.subarray(3 * code, 3 * code + 3).join()})`;

function strokePath(pen, corners, colour, alpha, width) {
  pen.beginPath();
  for (const [x, y] of corners) pen.lineTo(x, y);
  Object.assign(pen, { strokeStyle: colour, globalAlpha: alpha, lineWidth: width });
  pen.stroke();
}

function drawFloor(pen, plot) {
  const { camera, origin, scales } = plot;
  const toPixel = (point) => [0, 1].map((i) => origin[i] + scales[i] * dot(camera[i], point));
  for (const ends of plot.look.depth.floor) {
    strokePath(pen, ends.map(toPixel), inkOf(plot.rows, MISSING_CODE), 0.3, plot.ratio);
  }
}

function drawLines(pen, { xs, ys, layerOf, rows, ratio }) {
  const { lines, lineOpacity, codes } = rows;
  for (let k = 0; k < lines.length; k += 2) {
    const [a, b] = [lines[k], lines[k + 1]];
    const layer = Math.min(layerOf[a], layerOf[b]);
    if (layer === HIDDEN) continue;
    const alpha = lineOpacity * (layer === UNSELECTED ? 0.25 : 1);
    const width = ratio * (lines.length < 1000 ? 1.5 : 1);
    strokePath(
      pen,
      [
        [xs[a], ys[a]],
        [xs[b], ys[b]],
      ],
      inkOf(rows, codes[a]),
      alpha,
      width,
    );
  }
}

/** An arrowhead at the edge for the rows beyond it, at most one to a pixel. */
function drawEdgeMarks(pen, { xs, ys, layerOf, rows, ratio, canvas: { width, height } }) {
  const marked = new Map();
  for (let row = 0; row < xs.length; row++) {
    const beyond = xs[row] < 0 || xs[row] > width || ys[row] < 0 || ys[row] > height;
    if (!beyond || layerOf[row] === HIDDEN) continue;
    marked.set(
      Math.round(clamp(ys[row], 0, height)) * (width + 1) + Math.round(clamp(xs[row], 0, width)),
      row,
    );
  }
  const alpha = clamp(8 / Math.sqrt(marked.size), 0.12, 0.9);
  for (const row of marked.values()) {
    const [x, y] = [clamp(xs[row], 0, width), clamp(ys[row], 0, height)];
    const [right, down] = y === ys[row] ? [Math.sign(xs[row] - x), 0] : [0, Math.sign(ys[row] - y)];
    const at = (back, aside) => [
      x + ratio * (aside * down - back * right),
      y + ratio * (aside * right - back * down),
    ];
    strokePath(pen, [at(6.4, -4), at(1.6, 0), at(6.4, 4)], inkOf(rows, rows.codes[row]), alpha, 1.5 * ratio);
  }
}

/** The counts in each bin, smoothed by a Gaussian whose standard deviation is `bandwidth` bins. */
function smooth(counts, bandwidth) {
  const reach = Math.ceil(4 * bandwidth);
  const area = bandwidth * Math.sqrt(2 * Math.PI);
  const weights = Array.from(
    { length: 2 * reach + 1 },
    (_, k) => Math.exp(-0.5 * ((k - reach) / bandwidth) ** 2) / area,
  );
  return Array.from(counts, (_, bin) =>
    weights.reduce((sum, weight, k) => sum + weight * (counts[bin + k - reach] ?? 0), 0),
  );
}

/** A curve for each class, and over those a curve for its selected rows. */
function drawDensities(pen, { xs, layerOf, rows, look, view, ratio, canvas: { width, height } }) {
  const { codes, curveOf, bins, bandwidth, gain, baseline, knee, fill } = look.densities;
  const pressed = (share) =>
    share < knee ? share : knee + (1 - knee) * Math.tanh((share - knee) / (1 - knee));
  for (const onlySelected of rows.selectedCount ? [false, true] : [false]) {
    const strength = rows.selectedCount && !onlySelected ? 0.3 : 1;
    const counts = codes.map(() => new Float32Array(bins));
    for (let row = 0; row < xs.length; row++) {
      const bin = Math.floor((xs[row] / width) * bins);
      const counted = layerOf[row] !== HIDDEN && (!onlySelected || rows.selected[row]);
      if (counted && bin >= 0 && bin < bins) counts[curveOf[row]][bin]++;
    }
    codes.forEach((code, curve) => {
      if (!counts[curve].some(Boolean)) return;
      const heights = smooth(counts[curve], bandwidth).map((count) => pressed(count * gain * view.zoom));
      const outline = heights.map((share, bin) => [
        ((bin + 0.5) * width) / bins,
        height * baseline * (1 - 0.97 * share),
      ]);
      strokePath(pen, outline, inkOf(rows, code), strength, 1.8 * ratio);
      pen.lineTo(width, height * baseline);
      pen.lineTo(0, height * baseline);
      Object.assign(pen, { fillStyle: inkOf(rows, code), globalAlpha: fill * strength });
      pen.fill();
    });
  }
}

const DIAL_RADIUS = 56;
const DIAL_LINE = 13;

/** Each column's axis as the picture shows it. The longest are named, in a stack on each side. */
function drawDial(canvas, axes, names, colour) {
  const ratio = fitToScreen(canvas);
  const pen = canvas.getContext("2d");
  pen.reset();
  pen.setTransform(ratio, 0, 0, ratio, canvas.width / 2, canvas.height / 2);
  Object.assign(pen, { font: "11px system-ui, sans-serif", textBaseline: "middle", fillStyle: colour });
  const bars = axes.length === 1;
  const spokes = names.map((name, j) => {
    const x = DIAL_RADIUS * axes[0][j];
    const y = DIAL_RADIUS * (bars ? (2 * j + 1) / names.length - 1 : -axes[1][j]);
    const length = bars ? Math.abs(x) : Math.hypot(x, y);
    const labelY = bars ? y : (y / (length || 1)) * (DIAL_RADIUS + 8);
    return { name, x, y, length, labelY, side: bars || x < 0 ? -1 : 1 };
  });
  const named = spokes.toSorted((a, b) => b.length - a.length).slice(0, 8);
  Object.assign(pen, { strokeStyle: colour, globalAlpha: 0.25 });
  pen.roundRect(-DIAL_RADIUS, -DIAL_RADIUS, 2 * DIAL_RADIUS, 2 * DIAL_RADIUS, bars ? 0 : DIAL_RADIUS);
  pen.stroke();
  for (const spoke of spokes) {
    const ends = [
      [0, bars ? spoke.y : 0],
      [spoke.x, spoke.y],
    ];
    strokePath(pen, ends, colour, named.includes(spoke) ? 0.9 : 0.25, bars ? 3 : 1.4);
  }
  for (const side of [-1, 1]) {
    const stack = named.filter((spoke) => spoke.side === side).sort((a, b) => a.labelY - b.labelY);
    let y = -Infinity;
    stack.forEach((spoke, k) => {
      const lowest = DIAL_RADIUS + DIAL_LINE * (k + 2 - stack.length);
      y = Math.min(Math.max(spoke.labelY, y + DIAL_LINE), lowest);
      const rim = bars ? DIAL_RADIUS : Math.sqrt(Math.max(DIAL_RADIUS ** 2 - (Math.abs(y) - 7) ** 2, 0));
      strokePath(
        pen,
        [
          [spoke.x, spoke.y],
          [side * (rim + 4), y],
        ],
        colour,
        0.15,
        1,
      );
      Object.assign(pen, { textAlign: side > 0 ? "left" : "right", globalAlpha: 0.9 });
      pen.fillText(spoke.name, side * (rim + 6), y, canvas.width / ratio / 2 - rim - 8);
    });
  }
}
