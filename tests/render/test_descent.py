from itertools import pairwise

import numpy as np
import pytest
from PIL import Image

from grassview import Metric, Packing, Search, atlas_packing, least_squared_distance
from grassview.render.descent.director import Director
from grassview.render.descent.movie import write_search_movie
from grassview.render.descent.timeline import MOST_SPEED, Motion


def last_snapshot(*cell, starts=3, field="real"):
    *_, last = Search(*cell, field=field, starts=starts, jobs=1, watch="first")
    return last


@pytest.mark.parametrize("cell", [(3, 1, 16), (3, 1, 100), (4, 2, 50), (5, 3, 12)])
def test_a_descent_takes_two_or_three_seconds_through_real_iterates_and_never_jumps(cell):
    last = last_snapshot(*cell, starts=1)
    director = Director(atlas_packing(*cell))
    director.descend([(each.step, each.value, each.packing) for each in last.descent], ended=True)
    director.finish(last.best, last.best_value)
    timeline = director.timeline
    moments = [timeline.at(time) for time in np.arange(0, timeline.duration + 0.02, 0.02)]
    assert 2 <= 0.02 * sum(each.motion is Motion.DESCENT for each in moments) <= 3
    moves = [
        np.linalg.norm(b.packing.bases - a.packing.bases, axis=(1, 2)).max() for a, b in pairwise(moments)
    ]
    assert max(moves) <= 1.3 * MOST_SPEED * 0.02
    values, time, seen = {each.step: each.value for each in last.descent}, timeline.descent_begins, 0
    while (moment := timeline.at(time := timeline.next_keyframe(time))).motion is Motion.DESCENT:
        assert least_squared_distance(moment.packing) == pytest.approx(values[moment.step], abs=1e-9)
        seen += 1
    assert seen > 10 and least_squared_distance(moments[-1].packing) == pytest.approx(last.best_value)


def test_only_a_gain_is_glided_to_and_only_after_the_descent():
    poor, good = Packing.random(3, 1, 9, 0), atlas_packing(3, 1, 9)
    director = Director(poor)
    assert director.offer(good, 0.5) is None
    director.descend([(0, 0.1, poor)], ended=True)
    assert director.offer(good, 0.1 + 1e-9) is None
    before = director.timeline.duration
    assert least_squared_distance(director.offer(good, 0.5)) == pytest.approx(least_squared_distance(good))
    assert director.timeline.at(before + 0.1).caption == "Glide to a better result"
    assert director.timeline.at(director.timeline.duration).caption == "The best so far"


@pytest.mark.parametrize(
    ("cell", "field"),
    [((4, 2, 6), "real"), ((6, 2, 8), "real"), ((2, 1, 7), "complex"), ((3, 1, 8), "complex")],
)
def test_a_movie_changes_little_from_frame_to_frame(cell, field, tmp_path, monkeypatch):
    monkeypatch.setattr("grassview.render.descent.timeline.DESCENT_SECONDS", 0.5)
    write_search_movie(tmp_path / "descent.gif", last_snapshot(*cell, field=field), Metric.CHORDAL)
    movie, frames = Image.open(tmp_path / "descent.gif"), []
    for place in range(movie.n_frames):
        movie.seek(place)
        frames.append(np.asarray(movie.convert("RGB").reduce(8), int))
    steps = [np.abs(after - before).mean() for before, after in pairwise(frames)]
    assert len(frames) > 15 and 0 < np.median(steps[:15]) < np.abs(frames[-1] - frames[0]).mean() / 2
