// Draws points as render/raster.py does: a pixel takes the mean colour of the points on it.

const PHASES = 4;
const stampsBySize = new Map();

/** The share of each pixel that a disc covers, for each of PHASES × PHASES places within a pixel. */
function stampsOf(diameter) {
  if (diameter <= 1) return { side: 1, cover: new Float32Array(PHASES * PHASES).fill(1) };
  if (!stampsBySize.has(diameter)) {
    const side = Math.ceil(diameter + 1);
    const offset = (pixel, phase) => pixel - side / 2 + 1 - (phase + 0.5) / PHASES;
    const cover = Float32Array.from({ length: (PHASES * side) ** 2 }, (_, k) => {
      const phase = Math.floor(k / side ** 2);
      const across = offset(k % side, phase % PHASES);
      const down = offset(Math.floor(k / side) % side, Math.floor(phase / PHASES));
      return clamp(diameter / 2 + 0.5 - Math.hypot(across, down), 0, 1);
    });
    stampsBySize.set(diameter, { side, cover });
  }
  return stampsBySize.get(diameter);
}

class Raster {
  constructor(width, height) {
    this.image = new ImageData(width, height);
    // For each pixel, the sums of red, green, blue and 1, weighted by how much of it each point covers.
    this.sums = new Float32Array(4 * width * height);
    this.touched = new Int32Array(width * height);
    this.touchedCount = 0;
  }

  clear([red, green, blue]) {
    const [opaque] = new Uint32Array(Uint8Array.of(red, green, blue, 255).buffer);
    new Uint32Array(this.image.data.buffer).fill(opaque);
  }

  /** Add the rows that are in `layer` to the sums. `inks` holds red, green and blue for each code. */
  splat(xs, ys, codes, inks, layerOf, layer, diameter) {
    const { width, height } = this.image;
    const { sums, touched } = this;
    const { side, cover } = stampsOf(diameter);
    const reach = (side - 1) / 2;
    let count = this.touchedCount;
    for (let row = 0; row < xs.length; row++) {
      if (layerOf[row] !== layer) continue;
      const x = xs[row] + reach;
      const y = ys[row] + reach;
      if (!(x >= 0 && y >= 0 && x < width + side - 1 && y < height + side - 1)) continue;
      const left = (x | 0) - side + 1;
      const top = (y | 0) - side + 1;
      const phase = (((y * PHASES) | 0) % PHASES) * PHASES + (((x * PHASES) | 0) % PHASES);
      const ink = 3 * codes[row];
      for (let line = Math.max(top, 0); line < Math.min(top + side, height); line++) {
        for (let column = Math.max(left, 0); column < Math.min(left + side, width); column++) {
          const weight = cover[(phase * side + line - top) * side + column - left];
          if (weight === 0) continue;
          const at = 4 * (line * width + column);
          if (sums[at + 3] === 0) touched[count++] = at;
          sums[at] += weight * inks[ink];
          sums[at + 1] += weight * inks[ink + 1];
          sums[at + 2] += weight * inks[ink + 2];
          sums[at + 3] += weight;
        }
      }
    }
    this.touchedCount = count;
  }

  /** Lay the sums over the image and clear them. A deep pile moves towards the grey `pileInk`. */
  resolve(opacity, strength, pileInk) {
    const { sums, touched } = this;
    const pixels = this.image.data;
    const thin = (1 - opacity) / opacity;
    for (let k = 0; k < this.touchedCount; k++) {
      const at = touched[k];
      const weight = sums[at + 3];
      const piled = Math.max(weight, 1);
      const alpha = (strength * weight) / (piled + thin);
      const root = Math.sqrt(piled);
      const shade = (0.7 * (root - 1)) / (root + 7);
      const own = (alpha * (1 - shade)) / weight;
      for (let channel = at; channel < at + 3; channel++) {
        pixels[channel] = own * sums[channel] + alpha * shade * pileInk + (1 - alpha) * pixels[channel];
        sums[channel] = 0;
      }
      sums[at + 3] = 0;
    }
    this.touchedCount = 0;
  }
}
