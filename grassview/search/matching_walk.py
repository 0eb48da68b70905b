"""A local search for matchings, which gives the integer program a level worth testing."""

from grassview.base.arrays import Floats, Ints
from grassview.base.jit import kernel


@kernel
def _tally(
    left: Floats, right: Floats, level: float, k: int, partner: int, weight: int, clashes: Ints
) -> None:
    """Add `weight` to clashes[i, c] wherever matching i with c would come too close to plane k."""
    for i in range(len(left)):
        if i != k and abs(left[i, k]) > level:
            for c in range(len(right)):
                clashes[i, c] += weight * (left[i, k] * right[partner, c] > level)


@kernel
def walk(left: Floats, right: Floats, level: float, partners: Ints, draws: Floats, work: Ints) -> bool:
    """Tabu search by swaps and flips of `partners`, in place. True once no product exceeds `level`.

    `left` (N, N) and `right` (2N, 2N) are inner products, and partner c + N is the negative of c. There
    is a step for each of the uniform `draws`, and `work` is (2, N, 2N) zeros.
    """
    N = len(left)
    clashes, barred_until = work[0], work[1]
    for k in range(N):
        _tally(left, right, level, k, partners[k], 1, clashes)
    for step in range(len(draws)):
        best, solved, jitter = 1e9, True, draws[step]
        one = other = to_one = to_other = -1
        for i in range(N):
            a = partners[i]
            if clashes[i, a] == 0:
                continue
            solved = False
            for choice in range(4 * N):
                k = choice >> 2
                b, cosine = partners[k], left[i, k]
                c = b if choice & 1 else (b + N if b < N else b - N)
                d = a if choice & 2 else (a + N if a < N else a - N)
                # With k = i the one move is the flip.
                if (k == i and choice & 3) or barred_until[i, c] > step or barred_until[k, d] > step:
                    continue
                change = clashes[i, c] - clashes[i, a]
                if k != i:
                    change += clashes[k, d] - clashes[k, b]
                    change += int(cosine * right[c, d] > level) + int(cosine * right[a, b] > level)
                    change -= int(cosine * right[c, b] > level) + int(cosine * right[a, d] > level)
                if change < best:
                    jitter = (jitter * 9301.5 + 0.2113) % 1.0
                    if change + jitter < best:
                        best, one, to_one, other, to_other = change + jitter, i, c, k, d
        if solved:
            return True
        for turn in range(2 if one >= 0 else 0):
            i, c = (other, to_other) if turn else (one, to_one)
            barred_until[i, partners[i]] = step + 3 + int(draws[step] * (5 + N // 2))
            _tally(left, right, level, i, partners[i], -1, clashes)
            _tally(left, right, level, i, c, 1, clashes)
            partners[i] = c
    return False
