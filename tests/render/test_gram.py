import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.stats import unitary_group

import grassview as gv
from grassview.render.gram import gram_shares
from grassview.render.palette import LIGHT_BACKGROUND, appearance, phase_colours


@pytest.mark.parametrize("words", [("sic", 3), ("unbiased-bases", 3), ("witting",)])
def test_the_picture_ignores_phases_and_unitary_maps(words, rng):
    lines = gv.construct(*words, field="complex")
    phases = np.exp(1j * rng.uniform(0, 7, (lines.N, 1, 1)))
    other = gv.Packing(phases * lines.bases @ unitary_group.rvs(lines.m, random_state=rng))
    assert_allclose(gram_shares(other), gram_shares(lines), atol=1e-12)
    assert_allclose(
        np.abs(gram_shares(lines))[0, 1:] * gv.largest_correlation(lines),
        np.abs(lines.bases[1:, 0] @ lines[0][0].conj()),
        atol=1e-12,
    )


def test_phases_differ_in_hue_alone_and_zero_is_the_background():
    seen = appearance(phase_colours(np.exp(2j * np.pi * np.arange(12) / 12), LIGHT_BACKGROUND))[0]
    assert np.ptp(seen[:, 0]) < 0.01
    assert np.diff(np.unwrap(np.arctan2(seen[:, 2], seen[:, 1]))) == pytest.approx([np.pi / 6] * 11, abs=0.05)
    assert phase_colours(np.zeros(1), LIGHT_BACKGROUND)[0] == LIGHT_BACKGROUND
