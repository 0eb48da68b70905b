from itertools import pairwise

import numpy as np
import pytest
from numpy.testing import assert_allclose

from grassview.base.errors import InputError
from grassview.geometry.angles import chordal_distance
from grassview.geometry.packing import Packing
from grassview.tour.manual import drag_axis
from grassview.tour.path import TourPath
from grassview.tour.targets import grand_targets, little_targets, local_targets, packed_targets, still_targets

TARGETS = {
    "random": grand_targets(6, 7),
    "right angles": little_targets(5),
    "normals": packed_targets(Packing.random(3, 1, 6, seed=0)),
    "repeats": grand_targets(4, 3)[[0, 0, 1, 1, 2, 0]],
    "local": local_targets(np.eye(2, 5), count=4),
    "lines": grand_targets(4, 5, d=1),
    "3-spaces": grand_targets(7, 5, d=3),
    "triples of axes": little_targets(5, 3),
}


@pytest.mark.parametrize("planes", TARGETS.values(), ids=TARGETS)
def test_a_lap_visits_every_plane_at_even_speed_without_spin(planes):
    path = TourPath(planes)
    frames, step = path.lap(4000), path.length / 4000
    assert_allclose(frames[0], planes[0], atol=1e-14)
    assert np.abs(frames @ frames.mT - np.eye(path.d)).max() < 1e-12
    assert max(map(chordal_distance, path.frames(path.marks), planes)) < 1e-12
    moves = np.linalg.norm(np.diff(frames, axis=0), axis=(1, 2))
    assert moves.max() <= step * (1 + 1e-9)
    assert np.count_nonzero(moves < step * 0.9999) <= len(planes)
    overlaps = frames[1:] @ frames[:-1].mT
    assert np.count_nonzero(np.abs(overlaps - overlaps.mT).max(axis=(1, 2)) > 1e-12) <= len(planes)
    assert_allclose(path.frames(path.length), path.holonomy @ planes[0], atol=1e-12)


@pytest.mark.parametrize("d", [1, 2, 3])
def test_loops_close_whether_or_not_a_lap_mirrors(d):
    paths = [TourPath(grand_targets(d + 2, 6, seed, d)) for seed in range(8)]
    paths += [TourPath(little_targets(m, d)) for m in (4, 5, 6)]
    assert {path.mirrored for path in paths} == {False, True}
    for path in paths:
        frames = path.loop(np.arange(1000) / 1000)
        moves = np.linalg.norm(frames - np.roll(frames, 1, axis=0), axis=(1, 2))
        assert moves.max() < 1.1 * np.median(moves)


def test_two_columns_stand_still():
    for planes in (still_targets(), grand_targets(2), little_targets(2), local_targets(np.eye(2))):
        path = TourPath(planes)
        assert path.still and not path.mirrored
        assert_allclose(path.loop([0, 0.3]), [np.eye(2)] * 2, atol=1e-14)


def test_targets():
    pairs = [set(np.flatnonzero(plane.any(axis=0))) for plane in little_targets(6)]
    assert len({frozenset(pair) for pair in pairs}) == 15
    assert all(a & b for a, b in pairwise(pairs))
    assert TourPath(local_targets(np.eye(2, 5), 0.3, 4)).length == pytest.approx(8 * 0.3)
    lines = Packing.random(3, 1, 5, seed=0)
    assert np.abs(packed_targets(lines) @ lines.bases.mT).max() < 1e-14
    with pytest.raises(InputError, match=r"G\(5,1\)"):
        packed_targets(Packing.random(5, 1, 5))
    with pytest.raises(InputError, match="needs planes"):
        TourPath(np.eye(3))


@pytest.mark.parametrize("start", [grand_targets(5, 1)[0], np.eye(2, 5), grand_targets(3, 1)[0]])
@pytest.mark.parametrize("point", [(0.3, -0.5), (0, 0), (3, 4)])
def test_a_dragged_axis_lands_on_the_point(start, point):
    frame = drag_axis(start, 1, point)
    assert_allclose(frame @ frame.T, np.eye(2), atol=1e-12)
    assert_allclose(frame[:, 1], np.divide(point, max(1, np.hypot(*point))), atol=2e-4)
    assert_allclose(drag_axis(start, 2, start[:, 2]), start, atol=1e-12)


def test_dragging_leaves_other_columns_off_and_only_turns_a_still():
    on = np.array([True, True, False, True])
    assert not drag_axis(np.eye(2, 4), 0, (0.2, 0.2), on)[:, 2].any()
    assert_allclose(drag_axis(np.eye(2), 0, (0, 0.5)), [[0, -1], [1, 0]])
