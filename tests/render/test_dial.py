import itertools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grassview.render.dial import dial_layout, nearest_spoke
from grassview.render.names import short_names
from grassview.tour.targets import grand_targets


@pytest.mark.parametrize("m", [3, 8, 60])
def test_labels_never_overlap_one_another_or_the_dial(m):
    parallel = np.array([np.full(m, m**-0.5), np.eye(m)[0] * 1e-3])
    for frame in (*grand_targets(m, 40), parallel, parallel[::-1]):
        spokes = dial_layout(frame, 60, 14)
        named = [spoke for spoke in spokes if spoke.anchor]
        assert named == spokes[-min(m, 8) :]
        for a, b in itertools.combinations(named, 2):
            assert a.rightwards != b.rightwards or abs(a.anchor[1] - b.anchor[1]) >= 14 - 1e-9
        for spoke in named:
            x, y = spoke.anchor
            assert (x > 0) == spoke.rightwards and abs(x) <= 66 and abs(y) + 7 <= 81 + 1e-9
            assert np.hypot(x, max(abs(y) - 7, 0)) > 60


def test_up_is_up_and_a_spoke_can_be_picked():
    spokes = dial_layout(np.eye(2, 3), 50, 12)
    assert {spoke.column: spoke.tip for spoke in spokes} == {0: (50, 0), 1: (0, -50)}
    assert [nearest_spoke(spokes, at) for at in [(3, -48), (45, 2), (-40, 0)]] == [1, 0, None]
    assert nearest_spoke([], (0, 0)) is None


def test_similar_names_keep_the_words_that_differ():
    parts = list(itertools.product(("left", "right"), ("mean", "stdev", "peak"), map(str, range(10, 20))))
    labels = short_names([f"{a}_sensor_reading_{b}_channel_{c}_calibrated" for a, b, c in parts])
    assert all(word in label for words, label in zip(parts, labels, strict=True) for word in words)
    assert short_names(["mass", "<b>x</b>", "two\nlines"]) == ["mass", "<b>x</b>", "two lines"]
    assert [label[-1] for label in short_names(["a" * 40 + "b", "a" * 40 + "c"])] == ["b", "c"]


@settings(derandomize=True, deadline=None, database=None)
@given(st.lists(st.text("ab_1 #…é\n", max_size=30), max_size=12), st.sampled_from(["", "common_prefix_" * 2]))
def test_labels_are_always_short_and_distinct(names, prefix):
    labels = short_names([prefix + name for name in names], 12)
    assert len(set(labels)) == len(names) and all(len(label) <= 12 for label in labels)
