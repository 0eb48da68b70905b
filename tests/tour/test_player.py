import json

import numpy as np
import pytest
from numpy.testing import assert_allclose

from grassview.base.errors import InputError
from grassview.geometry.angles import chordal_distance
from grassview.tour.path import TourPath
from grassview.tour.player import Player
from grassview.tour.targets import grand_targets, still_targets, widen

STEP = 0.05


@pytest.fixture
def player():
    return Player(TourPath(grand_targets(5, 6)))


def run(player, distance):
    """Advance in small steps, none of which may move the picture by more than its length."""
    for _ in range(round(distance / STEP)):
        before = player.frame
        assert np.linalg.norm(player.advance(STEP) - before) <= STEP + 1e-8
    assert_allclose(player.frame @ player.frame.T, np.eye(2), atol=1e-10)


def test_laps_join_without_a_jump(player):
    path = player.path
    run(player, 30)
    laps, rest = divmod(30, path.length)
    assert (player.laps, player.covered) == (laps, path.length) and laps >= 2
    assert_allclose(
        player.frame, np.linalg.matrix_power(path.holonomy, int(laps)) @ path.frames(rest), atol=1e-9
    )


def test_steps_stop_on_planes_and_wrap_round(player):
    run(player, 0.5)
    for counts, plane in [((1,), 1), ((1, 1), 3), ((-1, -1, -1, -1), 5), ((1,), 0)]:
        for count in counts:
            player.step(count)
        run(player, 3)
        assert (player.plane, player.at_plane, player.moving) == (plane, True, False)
        assert chordal_distance(player.frame, player.path.planes[plane]) < 1e-12
    for distance, count, plane in [(player.path.marks[2] + 0.1, -1, 2), (player.path.length, 1, 1)]:
        player.seek(distance)
        player.step(count)
        assert player.plane == plane


def test_a_repeated_plane_does_not_trap_a_step():
    player = Player(TourPath(grand_targets(4, 3)[[0, 1, 1, 2]]), playing=False)
    for count, target in [(1, 1), (-1, 0), (1, 1), (1, 3)]:
        player.step(count)
        run(player, 3)
        assert chordal_distance(player.frame, player.path.planes[target]) < 1e-12


def test_seeking_the_present_place_changes_nothing(player):
    run(player, 15)
    before = player.frame
    assert_allclose(player.seek(player.distance), before, atol=1e-12)


def test_a_better_packing_is_adopted_at_the_next_plane(player):
    old, new = player.path, TourPath(grand_targets(5, 9, seed=1))
    run(player, 0.3)
    player.adopt(new)
    player.advance(old.marks[1] - 0.3 - 0.01)
    assert player.path is old
    run(player, 3)
    assert player.path is new and player.on_path and player.pending is None


def test_columns_fade_out_and_in(player):
    full, on = player.path, np.array([True, False, True, True, False])
    player.playing = False
    player.switch(TourPath(widen(grand_targets(3, 5), on)))
    run(player, 2.5)
    assert not player.moving and np.abs(player.frame[:, ~on]).max() < 1e-12
    player.playing = True
    player.switch(TourPath(widen(still_targets(), np.arange(5) > 2)))
    run(player, 3)
    assert not player.moving and np.abs(player.frame[:, :3]).max() < 1e-12
    player.switch(full)
    run(player, 3)
    assert player.on_path and np.abs(player.frame).max(axis=0).min() > 1e-3


def test_any_sequence_of_actions_moves_smoothly(player, rng):
    actions = [
        lambda: player.step(int(rng.choice([-1, 1]))),
        lambda: player.glide_to(grand_targets(5, 2, rng)),
        lambda: player.glide_to_plane(int(rng.integers(9))),
        lambda: player.adopt(TourPath(grand_targets(5, int(rng.integers(1, 5)), rng))),
        lambda: player.switch(TourPath(grand_targets(5, int(rng.integers(1, 5)), rng))),
        lambda: player.drag(2, rng.normal(size=2)),
        lambda: player.seek(rng.random() * 9),
        lambda: player.restore(player.state()),
    ]
    for _ in range(250):
        actions[rng.integers(len(actions))]()
        player.playing |= rng.random() < 0.6
        run(player, rng.random() * 2)
        assert 0 <= player.plane < len(player.path)


def test_a_position_survives_json(player):
    run(player, 14)
    copy = Player(player.path, playing=False)
    copy.restore(json.loads(json.dumps(player.state())))
    assert_allclose(copy.advance(5), player.advance(5), atol=1e-12)
    for damage in ({"frame": "x"}, {"frame": np.eye(2).tolist()}, {"distance": float("nan")}, {"laps": None}):
        with pytest.raises(InputError, match="saved tour position"):
            copy.restore(player.state() | damage)


def test_a_stall_does_not_make_the_tour_leap(player):
    player.tick(30)
    assert player.distance == pytest.approx(0.1 * player.speed)
