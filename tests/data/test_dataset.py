import numpy as np
import pytest

from grassview.base.errors import InputError
from grassview.data.dataset import prepare
from grassview.data.table import Column, Table
from grassview.files.tables import as_table
from grassview.tour import dataset


def table_of(array, *more):
    return Table(
        "t", (*(Column(f"x{i + 1}", "measurement", v) for i, v in enumerate(np.transpose(array))), *more)
    )


@pytest.fixture
def data(rng):
    return rng.standard_normal((200, 4)) @ rng.standard_normal((4, 4)) + 5


def test_scalings(data):
    centred = data - data.mean(axis=0)
    for scaling, unit in (
        ("standardise", data.std(axis=0, ddof=1)),
        ("range", np.ptp(data, axis=0)),
        ("none", 1),
    ):
        points = prepare(table_of(data), scaling=scaling).points
        assert (points.dtype, points.flags.c_contiguous) == (np.float32, True)
        assert np.allclose(points, centred / unit, atol=1e-5)
    sphered = prepare(table_of(data), scaling="sphere")
    assert np.allclose(np.cov(sphered.points.T), np.eye(4), atol=1e-5)
    assert sphered.names == ("x1", "x2", "x3", "x4")


@pytest.mark.parametrize(("factor", "offset"), [(1, 1e9), (1e300, 0), (1e-300, 0)])
def test_large_offsets_and_extreme_units_lose_nothing(data, factor, offset):
    assert np.allclose(
        prepare(table_of(data * factor + offset)).points, prepare(table_of(data)).points, atol=1e-5
    )


def test_rows_are_dropped_on_the_toured_columns_only_or_imputed(data):
    data[3, 0] = data[5, 3] = np.nan
    dropped = prepare(table_of(data), columns=["x2", "x1", "x3"])
    assert (dropped.names, sorted(set(range(200)) - set(dropped.rows))) == (("x2", "x1", "x3"), [3])
    assert "dropped 1 of 200 rows" in dropped.notes[0]
    imputed = prepare(table_of(data), missing="impute")
    assert (len(imputed.rows), imputed.points[3, 0]) == (200, 0)
    assert "2 missing values in 2 rows" in imputed.notes[0]


def test_constant_columns_are_set_aside_and_two_columns_stand_still(data):
    data[:, 1:3] = 0.1
    result = prepare(table_of(data))
    assert result.names == ("x1", "x4")
    assert result.notes[0].startswith("x2, x3: set aside")
    assert "stands still" in result.notes[1]


@pytest.mark.parametrize("widest", [2, 2000])
@pytest.mark.parametrize("count", [3, 8])
def test_principal_components(rng, monkeypatch, widest, count):
    monkeypatch.setattr(dataset, "_WIDEST_COVARIANCE", widest)
    data = rng.standard_normal((50, 12)) * np.arange(1, 13)
    left, singular, _ = np.linalg.svd(data - data.mean(axis=0), full_matrices=False)
    result = prepare(table_of(data), scaling="none", components=count)
    assert (result.names[-1], result.loadings.shape) == (f"PC{count}", (12, count))
    assert np.allclose(np.abs(result.points), np.abs(left * singular)[:, :count], atol=1e-4)


def test_sphering_dependent_columns_drops_a_dimension(data):
    data[:, 3] = data[:, 0] + data[:, 1]
    result = prepare(table_of(data), scaling="sphere")
    assert np.allclose(np.cov(result.points.T), np.eye(3), atol=1e-5)
    assert "span only 3 dimensions" in result.notes[1]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"columns": ["x1"]}, "at least two"),
        ({"columns": ["x1", "x1"]}, "twice"),
        ({"columns": ["x1", "kinds"]}, "did you mean 'kind'"),
        ({"columns": ["x1", "kind"]}, "holds text"),
        ({"scaling": "log"}, "unknown scaling"),
        ({"components": 1}, "at least two"),
    ],
)
def test_refusals(data, options, message):
    with pytest.raises(InputError, match=message):
        prepare(table_of(data, Column("kind", "label", np.zeros(200), ("a",))), **options)


def test_colourings():
    table = table_of(
        [[0, 1], [5, 3], [np.nan, 0], [10, 2]],
        Column("year", "label", np.array([2009, np.nan, 2008, 2007])),
        Column("species", "label", np.array([2, -1, 1, 0]), ("a", "b", "c")),
    )
    result = prepare(table)
    species, year, scale = map(result.colouring, ("species", "year", "x1"))
    assert (species.categories, species.codes.tolist()) == (("a", "c"), [1, 255, 0])
    assert (year.categories, year.codes.tolist()) == (("2007", "2009"), [1, 255, 0])
    assert (scale.limits, scale.codes.tolist()) == ((0, 10), [0, 127, 254])
    assert result.default_colour == "species"


def test_roles_change_in_a_copy(data):
    table = table_of(data)
    assert table.with_roles({"x2": "ignored"}).names("measurement") == ("x1", "x3", "x4")
    assert len(table.names("measurement")) == 4
    with pytest.raises(ValueError, match="read-only"):
        table.columns[0].values[0] = 1


@pytest.mark.parametrize("settings", [{}, {"scaling": "range"}, {"scaling": "sphere"}, {"components": 2}])
def test_new_rows_get_the_same_centre_and_scale(rng, settings):
    array = rng.standard_normal((30, 4)) * [1, 50, 0, 3] + 7
    dataset = prepare(as_table(array), **settings)
    for rows in (array[:3], array[:3, [0, 1, 3]], as_table(array[:3])):
        assert np.allclose(dataset.transform(rows), dataset.points[:3], atol=1e-5)
    with pytest.raises(InputError, match="3 columns V1, V2, V4"):
        dataset.transform(array[:, :2])


def test_a_new_row_with_a_gap():
    table = as_table({"a": [1.0, 2.5, 4.0], "b": [2.0, 4.5, 1.0]})
    assert np.isnan(prepare(table).transform([4, np.nan])).all()
    assert prepare(table, missing="impute").transform([4, np.nan]).tolist() == [[1, 0]]


def test_a_label_for_each_row_or_for_each_point():
    dataset = prepare(as_table({"a": [1.0, np.nan, 4.0, 2.5], "b": [2.0, 4.5, 1.0, 7.0]}))
    for values in (["c10", None, "c2", np.nan], ["c10", "c2", ""]):
        column = dataset.with_label("mine", values).table.column("mine")
        assert (column.levels, column.values.tolist()) == (("c2", "c10"), [1, -1, 0, -1])
    with pytest.raises(InputError, match="2 values, but data has 4 rows"):
        dataset.with_label("mine", [1, 2])
    with pytest.raises(InputError, match="another name"):
        dataset.with_label("a", [1, 2, 3])
