// Draws points as render/raster.py does: a pixel takes the mean colour of the points on it.

const PHASES = 4;
// Pixels are flagged as touched in runs of 2 ** RUN_BITS, so that empty parts of the picture cost little.
const RUN_BITS = 3;
const stampsBySize = new Map();

/** The share of each pixel that a disc covers, for each of PHASES × PHASES places within a pixel. */
function stampsOf(diameter) {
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
    this.touched = new Uint8Array(((width * height) >> RUN_BITS) + 1);
    // For each pixel, the sums of red, green, blue and 1, weighted by how much of it each point covers.
    this.sums = new Float32Array((4 * this.touched.length) << RUN_BITS);
  }

  clear([red, green, blue]) {
    const [opaque] = new Uint32Array(Uint8Array.of(red, green, blue, 255).buffer);
    new Uint32Array(this.image.data.buffer).fill(opaque);
  }

  add(pixel, inks, code, weight) {
    const { sums } = this;
    this.touched[pixel >> RUN_BITS] = 1;
    sums[4 * pixel] += weight * inks[3 * code];
    sums[4 * pixel + 1] += weight * inks[3 * code + 1];
    sums[4 * pixel + 2] += weight * inks[3 * code + 2];
    sums[4 * pixel + 3] += weight;
  }

  /** Add the rows that are in `layer`, one pixel each. `inks` holds red, green and blue for each code. */
  addDots({ xs, ys, layerOf }, layer, codes, inks) {
    const { width, height } = this.image;
    for (let row = 0; row < xs.length; row++) {
      const x = xs[row];
      const y = ys[row];
      if (layerOf[row] === layer && x >= 0 && y >= 0 && x < width && y < height) {
        this.add((y | 0) * width + (x | 0), inks, codes[row], 1);
      }
    }
  }

  addDiscs({ xs, ys, layerOf }, layer, codes, inks, diameter) {
    const { width, height } = this.image;
    const { side, cover } = stampsOf(diameter);
    for (let row = 0; row < xs.length; row++) {
      const x = xs[row] + (side - 1) / 2;
      const y = ys[row] + (side - 1) / 2;
      if (!(layerOf[row] === layer && x >= 0 && y >= 0 && x < width + side && y < height + side)) continue;
      const left = (x | 0) - side + 1;
      const top = (y | 0) - side + 1;
      const phase = (((y * PHASES) | 0) % PHASES) * PHASES + (((x * PHASES) | 0) % PHASES);
      for (let line = Math.max(top, 0); line < Math.min(top + side, height); line++) {
        for (let column = Math.max(left, 0); column < Math.min(left + side, width); column++) {
          this.add(
            line * width + column,
            inks,
            codes[row],
            cover[(phase * side + line - top) * side + column - left],
          );
        }
      }
    }
  }

  /** Lay the sums over the image and clear them. A deep pile moves towards the grey `pileInk`. */
  resolve(opacity, strength, pileInk) {
    const { sums, touched } = this;
    const pixels = this.image.data;
    const thin = (1 - opacity) / opacity;
    for (let run = touched.indexOf(1); run >= 0; run = touched.indexOf(1, run + 1)) {
      for (let at = (4 * run) << RUN_BITS; at < (4 * run + 4) << RUN_BITS; at += 4) {
        const weight = sums[at + 3];
        if (weight === 0) continue;
        const piled = weight > 1 ? weight : 1;
        const alpha = (strength * weight) / (piled + thin);
        const shade = weight > 1 ? 0.7 - 5.6 / (Math.sqrt(weight) + 7) : 0;
        const own = (alpha * (1 - shade)) / weight;
        const inked = alpha * shade * pileInk + 0.5;
        pixels[at] = (own * sums[at] + inked + (1 - alpha) * pixels[at]) | 0;
        pixels[at + 1] = (own * sums[at + 1] + inked + (1 - alpha) * pixels[at + 1]) | 0;
        pixels[at + 2] = (own * sums[at + 2] + inked + (1 - alpha) * pixels[at + 2]) | 0;
        sums[at] = sums[at + 1] = sums[at + 2] = sums[at + 3] = 0;
      }
    }
    touched.fill(0);
  }
}
