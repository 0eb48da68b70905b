"""Lines between rows, and the plot beside the tour."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from grassview.base.errors import InputError
from grassview.catalog.samples import sample_table
from grassview.data.dataset import prepare
from grassview.data.lines import lines_between
from grassview.data.side_plot import side_plot
from grassview.data.table import Column, Table, label_column

DATASET = prepare(
    Table(
        "t",
        (
            Column("a", "measurement", [0, 1, np.nan, 3, 4]),
            Column("b", "measurement", [5, 1, 2, 7, 3]),
            label_column("who", list("uvuuv")),
            label_column("day", [f"2024-03-0{day}" for day in (5, 4, 3, 1, 2)]),
            label_column("height", [0, 500, 0, np.nan, 1000]),
        ),
    )
)


@pytest.mark.parametrize(
    ("rule", "rows"),
    [
        ("order", [[0, 1], [1, 3], [3, 4]]),
        ("who", [[0, 3], [1, 4]]),
        ("day", [[3, 4], [4, 1], [1, 0]]),
        ("b", [[1, 4], [4, 0], [0, 3]]),
        ([[0, 2], [4, 3]], [[4, 3]]),
    ],
)
def test_lines_join_the_right_rows_though_one_is_dropped(rule, rows):
    assert DATASET.rows[lines_between(DATASET, rule)].tolist() == rows


def test_the_4_cube_has_its_32_edges():
    cube = prepare(sample_table("4-cube"))
    first, second = cube.points[lines_between(cube, "nearest").T]
    assert np.count_nonzero(first != second, axis=1).tolist() == [1] * 32


def test_the_side_plot_keeps_the_shape_of_a_map_and_stretches_unlike_columns():
    assert_allclose(np.ptp(side_plot(DATASET, "a", "b").points, axis=0), [4 / 3, 2])
    assert_allclose(side_plot(DATASET, "day", "height").points, [[1, -1], [0.5, 0], [-1, np.nan], [-0.5, 1]])
    with pytest.raises(InputError, match="'who' holds text"):
        side_plot(DATASET, "a", "who")
