import numpy as np
import pytest

from grassview.base.errors import InputError
from grassview.catalog.samples import SAMPLES, sample_table
from grassview.data.dataset import prepare


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample.name)
def test_every_sample_can_be_toured_and_is_always_the_same(sample):
    points = prepare(sample.table()).points
    assert points.shape[1] >= 3
    assert np.array_equal(points, prepare(sample_table(sample.name)).points)


def test_penguins():
    dataset = prepare(sample_table("penguins"))
    assert (dataset.points.shape, dataset.default_colour) == ((342, 4), "species")
    assert dataset.table.column("body_mass_g").mean == pytest.approx(4201.754386)


def test_randu_lies_on_15_planes():
    x, y, z = (column.values for column in sample_table("randu").columns)
    assert set(9 * x - 6 * y + z) == set(range(-5, 10))


def test_an_unknown_sample():
    with pytest.raises(InputError, match="choose from penguins"):
        sample_table("iris")
