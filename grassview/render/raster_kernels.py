"""The rasteriser's inner loops. Unsigned indices spare numba its test for negative ones.

Each pixel has four float32 sums: Σ w·red, Σ w·green, Σ w·blue and Σ w, where w is the share of the pixel
that a point covers. Sums do not depend on the order of the rows. Pixels are flagged as touched in runs
of `RUN`, so that empty parts of the picture cost almost nothing.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic
from numpy.typing import NDArray

from grassview.base.arrays import Bools, Floats
from grassview.base.jit import kernel, part_of_kernel
from grassview.data.colouring import Codes

Singles = NDArray[np.float32]
Pixels = NDArray[np.uint32]

RUN = 32
PHASES = 8
_BLOCK = 1024
# The sums outgrow the near caches, so each pixel is asked for this many points before it is needed.
_AHEAD = 48
u64, f32 = np.uint64, np.float32


@intrinsic
def _add(_context: Any, sums: Any, pixel: Any, colours: Any, code: Any, weight: Any) -> Any:
    """sums[pixel, :] += weight * colours[code, :] as one vector operation, which numba would not find."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        four = ir.VectorType(ir.FloatType(), 4)

        def entry(at: int) -> Any:
            data = context.make_array(signature.args[at])(context, builder, values[at]).data
            return builder.gep(builder.bitcast(data, four.as_pointer()), [values[at + 1]])

        weights = ir.Constant(four, None)
        for lane in range(4):
            weights = builder.insert_element(weights, values[4], ir.IntType(32)(lane))
        target, share = entry(0), builder.fmul(builder.load(entry(2), align=4), weights)
        builder.store(builder.fadd(builder.load(target, align=4), share), target, align=4)

    return types.void(sums, types.uint64, colours, types.uint64, types.float32), generate


@intrinsic
def _prefetch(_context: Any, sums: Any, pixel: Any) -> Any:
    """Start fetching sums[pixel, :] into the cache. Any address is harmless."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        data, whole = context.make_array(signature.args[0])(context, builder, values[0]).data, ir.IntType(32)
        entry = builder.gep(data, [builder.mul(values[1], values[1].type(4))])
        address = builder.bitcast(entry, ir.IntType(8).as_pointer())
        form = ir.FunctionType(ir.VoidType(), [address.type, whole, whole, whole])
        prefetch = builder.module.declare_intrinsic("llvm.prefetch", [address.type], form)
        builder.call(prefetch, [address, whole(1), whole(3), whole(1)])

    return types.void(sums, types.uint64), generate


@kernel
def project(points: Singles, axes: Singles, x0: float, y0: float, xs: Singles, ys: Singles) -> None:
    """xs = x0 + points·axes[0] and ys = y0 + points·axes[1], four rows at a time to share the loads."""
    rows, m = points.shape
    for first in range(0, rows, 4):
        a, b = u64(first), u64(min(first + 1, rows - 1))
        c, d = u64(min(first + 2, rows - 1)), u64(min(first + 3, rows - 1))
        xa = xb = xc = xd = f32(x0)
        ya = yb = yc = yd = f32(y0)
        for j in range(u64(m)):
            right, down = axes[0, j], axes[1, j]
            xa, ya = xa + points[a, j] * right, ya + points[a, j] * down
            xb, yb = xb + points[b, j] * right, yb + points[b, j] * down
            xc, yc = xc + points[c, j] * right, yc + points[c, j] * down
            xd, yd = xd + points[d, j] * right, yd + points[d, j] * down
        xs[a], xs[b], xs[c], xs[d] = xa, xb, xc, xd
        ys[a], ys[b], ys[c], ys[d] = ya, yb, yc, yd


@kernel
def splat(
    xs: Singles,
    ys: Singles,
    codes: Codes,
    colours: Singles,
    chosen: Bools,
    stamps: Singles,
    sums: Singles,
    touched: Bools,
    width: int,
) -> None:
    """Add the `chosen` rows (all, if that is empty) to the sums, each as the stamp of its subpixel phase."""
    height, stride, side = len(touched), u64(touched.shape[1] * RUN), stamps.shape[2]
    reach = f32((side - 1) / 2)
    flags, everyone = touched.reshape(-1), len(chosen) == 0
    wanted, visible = np.empty(_BLOCK + 1, np.uint64), np.empty(_BLOCK, np.bool_)
    places = np.zeros(_BLOCK + _AHEAD, np.uint64)
    for low in range(0, len(xs), _BLOCK):
        # Rows are listed without a branch, which a scattered selection would mispredict half the time.
        size, count = u64(min(_BLOCK, len(xs) - low)), u64(0)
        for k in range(size):
            x, y = xs[u64(low) + k], ys[u64(low) + k]
            visible[k] = (x >= -reach) & (x < f32(width) + reach) & (y >= -reach) & (y < f32(height) + reach)
        if not everyone:
            for k in range(size):
                visible[k] &= chosen[u64(low) + k]
        for k in range(size):
            wanted[count] = u64(low) + k
            count += u64(visible[k])
        if side == 1:
            for k in range(count):
                row = wanted[k]
                places[k] = u64(np.int32(ys[row])) * stride + u64(np.int32(xs[row]))
                flags[places[k] // u64(RUN)] = True
            for k in range(count):
                _prefetch(sums, places[k + u64(_AHEAD)])
                _add(sums, places[k], colours, codes[wanted[k]], f32(1))
            continue
        for k in range(count):
            row = wanted[k]
            code = codes[row]
            across = int((xs[row] + reach) * f32(PHASES))
            down = int((ys[row] + reach) * f32(PHASES))
            left, top = across // PHASES - side + 1, down // PHASES - side + 1
            phase_x, phase_y = u64(across % PHASES), u64(down % PHASES)
            first, last = u64(max(left, 0)), u64(min(left + side, width))
            for line in range(max(top, 0), min(top + side, height)):
                start = u64(line) * stride
                for column in range(first, last):
                    weight = stamps[phase_y, phase_x, u64(line - top), column - u64(left)]
                    _add(sums, start + column, colours, code, weight)
                for run in range((start + first) // u64(RUN), (start + last + u64(RUN - 1)) // u64(RUN)):
                    flags[run] = True


@kernel
def splat_dots(
    xs: Singles, ys: Singles, codes: Codes, colours: Singles, sums: Singles, touched: Bools, width: int
) -> None:
    """`splat` for the commonest large case: every row, at one pixel each.

    A row out of view adds nothing to the first pixel, which is quicker than leaving it out.
    """
    height = len(touched)
    stride = np.int32(touched.shape[1] * RUN)
    flags = touched.reshape(-1)
    places = np.zeros(4 * _BLOCK + _AHEAD, np.uint32)
    weights = np.empty(4 * _BLOCK, np.float32)
    for low in range(0, len(xs), 4 * _BLOCK):
        x = xs[low : low + 4 * _BLOCK]
        y = ys[low : low + 4 * _BLOCK]
        code = codes[low : low + 4 * _BLOCK]
        for k in range(u64(len(x))):
            visible = (x[k] >= 0) & (x[k] < f32(width)) & (y[k] >= 0) & (y[k] < f32(height))
            places[k] = np.int32(y[k] if visible else f32(0)) * stride + np.int32(x[k] if visible else f32(0))
            weights[k] = f32(visible)
        for k in range(u64(len(x))):
            _prefetch(sums, u64(places[k + u64(_AHEAD)]))
            _add(sums, u64(places[k]), colours, code[k], weights[k])
            flags[u64(places[k]) // u64(RUN)] = True


@kernel
def _blend(
    sums: Singles, pixels: NDArray[np.uint32], opacity: float, strength: float, ink: float, depth: float
) -> None:
    thin, one = f32((1 - opacity) / opacity), f32(1)
    for k in range(len(pixels)):
        weight = sums[4 * k + 3]
        piled = max(weight, one)
        root = np.sqrt(piled)
        alpha = f32(strength) * weight / (piled + thin)
        shade = f32(depth) * (root - one) / (root + f32(7))
        own = alpha * (one - shade) / max(weight, f32(1e-6))
        inked, kept, under = alpha * shade * f32(ink) + f32(0.5), one - alpha, pixels[k]
        red = np.int32(own * sums[4 * k] + inked + kept * f32(np.int32((under >> 16) & 255)))
        green = np.int32(own * sums[4 * k + 1] + inked + kept * f32(np.int32((under >> 8) & 255)))
        blue = np.int32(own * sums[4 * k + 2] + inked + kept * f32(np.int32(under & 255)))
        pixels[k] = (
            0xFF000000 | (np.minimum(red, 255) << 16) | (np.minimum(green, 255) << 8) | np.minimum(blue, 255)
        )
    for k in range(len(sums)):
        sums[k] = 0


@kernel
def resolve(
    sums: Singles,
    touched: Bools,
    pixels: NDArray[np.uint32],
    opacity: float,
    strength: float,
    ink: float,
    depth: float,
) -> None:
    """Lay the sums over `pixels` and clear them.

    A pixel takes the mean colour of its w points, with alpha w / (w + 1/opacity − 1), which nears 1 only
    slowly. Beyond that it moves towards the grey `ink`, by up to `depth`, as √w grows.
    """
    height, runs = touched.shape
    for line in range(height):
        run = 0
        while run < runs:
            first = run
            while run < runs and touched[line, run]:
                touched[line, run] = False
                run += 1
            if run > first:
                stretch = sums[4 * RUN * (line * runs + first) : 4 * RUN * (line * runs + run)]
                _blend(stretch, pixels[line, RUN * first : RUN * run], opacity, strength, ink, depth)
            run += 1


@kernel
def gather_outside(
    xs: Singles,
    ys: Singles,
    codes: Codes,
    colours: Singles,
    chosen: Bools,
    width: int,
    height: int,
    rim: Singles,
) -> None:
    """Add the colour of each chosen row beyond the picture to `rim[edge, place]`, at the nearest pixel.

    The edges are the left, right, top and bottom. Most runs of rows have none, which one vector test shows.
    """
    right, bottom = f32(width), f32(height)
    everyone = len(chosen) == 0
    sums = rim.reshape(-1)
    for low in range(0, len(xs), 64):
        first, last = u64(low), u64(min(low + 64, len(xs)))
        beyond = np.int32(0)
        for row in range(first, last):
            beyond |= np.int32((xs[row] < 0) | (xs[row] > right) | (ys[row] < 0) | (ys[row] > bottom))
        if not beyond:
            continue
        for row in range(first, last):
            x, y = xs[row], ys[row]
            upright = (y < 0) | (y > bottom)
            if (upright | (x < 0) | (x > right)) and (everyone or chosen[row]):
                edge = 2 + (y > 0) if upright else int(x > 0)
                along = min(max(x, f32(0)), right - 1) if upright else min(y, bottom - 1)
                # The index is clipped again as an integer, since a NaN may pass the tests above.
                place = min(max(int(along), 0), rim.shape[1] - 1)
                _add(sums, u64(edge * rim.shape[1] + place), colours, codes[row], f32(1))


@part_of_kernel
def _over(under: int, colour: Singles, alpha: float) -> int:
    kept = 1 - alpha
    red = int(alpha * colour[0] + kept * ((under >> 16) & 255) + 0.5)
    green = int(alpha * colour[1] + kept * ((under >> 8) & 255) + 0.5)
    blue = int(alpha * colour[2] + kept * (under & 255) + 0.5)
    return 0xFF000000 | (red << 16) | (green << 8) | blue


@kernel
def stroke(pixels: Pixels, ends: Floats, colours: Singles, alphas: Floats, width: float) -> None:
    """Smooth lines between finite (K, 2, 2) ends. Each is walked along the axis that it runs more along."""
    for k in range(len(ends)):
        steep = int(abs(ends[k, 1, 1] - ends[k, 0, 1]) > abs(ends[k, 1, 0] - ends[k, 0, 0]))
        start, end = ends[k, 0, steep], ends[k, 1, steep]
        if start == end:
            continue
        slope = (ends[k, 1, 1 - steep] - ends[k, 0, 1 - steep]) / (end - start)
        slant = np.sqrt(1 + slope * slope)
        reach = (width + 1) / 2 * slant
        length, breadth = pixels.shape[1 - steep], pixels.shape[steep]
        first = int(min(max(min(start, end) + 0.5, 0), length))
        last = int(min(max(max(start, end) + 0.5, 0), length))
        colour = colours[k]
        for along in range(first, last):
            middle = ends[k, 0, 1 - steep] + slope * (along + 0.5 - start)
            near = int(min(max(middle - reach + 0.5, 0), breadth))
            far = int(min(max(middle + reach + 0.5, 0), breadth))
            for across in range(near, far):
                cover = min(max((reach - abs(across + 0.5 - middle)) / slant, 0), 1)
                line, column = (along, across) if steep else (across, along)
                pixels[line, column] = _over(pixels[line, column], colour, cover * alphas[k])


@kernel
def fill_below(pixels: Pixels, tops: Floats, bottom: int, colour: Singles, alpha: float) -> None:
    """Tint each column from its entry of `tops` down to the line `bottom`."""
    for line in range(max(int(tops.min()), 0), min(bottom, len(pixels))):
        for column in range(pixels.shape[1]):
            if line + 0.5 > tops[column]:
                pixels[line, column] = _over(pixels[line, column], colour, alpha)


@kernel
def within(points: Singles, frame: Singles, thickness: float, inside: Bools) -> None:
    """Whether ‖p‖² − ‖Fp‖² < thickness², for each row p. The frame has three rows, of which some may be 0."""
    for row in range(len(points)):
        x = y = z = square = f32(0)
        for j in range(points.shape[1]):
            value = points[row, j]
            x += value * frame[0, j]
            y += value * frame[1, j]
            z += value * frame[2, j]
            square += value * value
        inside[row] = square - x * x - y * y - z * z < thickness * thickness


@kernel
def enclosed(xs: Singles, ys: Singles, corners: Floats, inside: Bools) -> None:
    """Whether a polygon winds round each point. Blocks stay in the cache while all its edges pass."""
    winding = np.empty(_BLOCK, np.int32)
    for low in range(0, len(xs), _BLOCK):
        x, y = xs[low : low + _BLOCK], ys[low : low + _BLOCK]
        winding[:] = 0
        for edge in range(len(corners)):
            x0, y0 = f32(corners[edge - 1, 0]), f32(corners[edge - 1, 1])
            x1, y1 = f32(corners[edge, 0]), f32(corners[edge, 1])
            for k in range(len(x)):
                side = (x1 - x0) * (y[k] - y0) - (y1 - y0) * (x[k] - x0)
                up, down = (y0 <= y[k]) & (y[k] < y1) & (side > 0), (y1 <= y[k]) & (y[k] < y0) & (side < 0)
                winding[k] += np.int32(up) - np.int32(down)
        for k in range(len(x)):
            inside[low + k] = winding[k] != 0
