"""The public Tour."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import polars as pl
import pytest
from numpy.testing import assert_allclose

from grassview.base.errors import InputError
from grassview.geometry import Packing
from grassview.touring.tour import Tour


@pytest.fixture
def data(rng):
    return rng.normal(size=(80, 5)) * [1, 10, 100, 1, 1] + 7


@pytest.mark.parametrize("form", ["array", "pandas", "polars", "path"])
def test_every_form_of_data_gives_the_same_tour(data, tmp_path, form):
    frame = pd.DataFrame(data, columns=list("abcde"))
    frame.to_csv(tmp_path / "data.csv", index=False)
    given = {"array": data, "pandas": frame, "polars": pl.DataFrame(data), "path": tmp_path / "data.csv"}[
        form
    ]
    tour = Tour(given, columns=[4, 1, 2], planes=6)
    scaled = (data - data.mean(axis=0)) / data.std(axis=0, ddof=1)
    assert_allclose(tour.points, scaled[:, [4, 1, 2]], atol=1e-6)
    assert_allclose(tour.project(given), tour.points @ tour.planes[0].T, atol=1e-6)


@pytest.mark.parametrize("options", [{"columns": [3, 0, 1, 2, 4]}, {"scaling": "sphere"}, {"components": 3}])
def test_new_rows_get_the_same_centre_and_scale(data, options):
    tour = Tour(data, color=np.arange(80) % 2, **options)
    frame = tour.frames(7)[3]
    assert_allclose(tour.project(data[10:13], frame), tour.project(frame=frame)[10:13], atol=1e-5)
    assert_allclose(tour.project(data.mean(axis=0)), [[0, 0]], atol=1e-12)


def test_the_selection_counts_the_rows_of_the_data_and_is_exported_as_a_class(data, tmp_path):
    data[2, 1] = np.nan
    tour = Tour(data)
    assert "dropped 1 of 80 rows" in repr(tour)
    tour.selection = np.arange(80) < 4
    assert tour.selection.tolist() == [0, 1, 3]
    tour.name_selection("first")
    tour.selection = [3, -1]
    tour.name_selection("second")
    tour.frame = [[0, 0, 2, 0, 0], [0, 0, 0, 1, 0]]
    tour.save(tmp_path / "rows.csv")
    rows = pl.read_csv(tmp_path / "rows.csv")
    assert rows["selection"].to_list()[:4] == ["first", "first", "second", None]
    assert rows.filter(selected=1)["row"].to_list() == [4, 80]
    assert_allclose(rows["x"], tour.points[:, 2])


def test_planes_as_a_count_a_packing_an_array_or_a_file(data, tmp_path):
    packing = Packing.random(5, 2, 7, seed=0)
    ordered = Tour(data, planes=packing)
    assert ordered.path.length < Tour(data, planes=packing.bases).path.length
    assert np.array_equal(Tour(data, planes=packing.bases).planes, packing.bases)
    ordered.save(tmp_path / "path.rds")
    assert_allclose(Tour(data, planes=tmp_path / "path.rds").planes, ordered.planes)
    assert [len(Tour(data, kind=kind).planes) for kind in ("packed", "grand", "local")] == [50, 100, 40]


def test_lda_takes_classes_that_are_not_the_colour(rng):
    classes = np.arange(1200) % 300
    data = rng.normal(size=(1200, 4))
    data[:, 3] += 30 * rng.normal(size=300)[classes]
    tour = Tour(
        data, kind="guided", index="lda", dimension=1, classes=classes, color=data[:, 0] > 0, planes=6
    )
    assert abs(tour.frame[0, 3]) > 0.99


def test_an_anndata_with_its_umap_beside(rng):
    entries = {
        name: rng.normal(size=(40, width)) for name, width in (("X_pca", 6), ("X_scvi", 5), ("X_umap", 2))
    }
    obs = pd.DataFrame({"type": list("ab" * 20)}, index=[f"cell{k}" for k in range(40)])
    cells = SimpleNamespace(X=None, obs=obs, obsm=entries, var_names=[], shape=(40, 0))
    tour = Tour(cells, sheet="X_scvi", color="type", beside="X_umap")
    assert tour.points.shape == (40, 5)
    assert_allclose(tour.project(cells), tour.project(), atol=1e-6)
    assert np.corrcoef(tour._state.shown.side.points[:, 1], entries["X_umap"][:, 1])[0, 1] > 0.9999


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"color": [1, 2]}, "has 2 values, but data has 80 rows"),
        ({"dimension": 4}, "dimension 1, 2 or 3"),
        ({"dimension": 3, "columns": [0, 1]}, "at least 3 columns"),
        ({"dimension": 1, "hold": 0}, "none can be held"),
        ({"planes": Packing.random(4, 2, 5, seed=0)}, "but 5 columns are toured"),
        ({"planes": np.eye(3, 5)[None]}, r"G\(5,3\)"),
        ({"color": ["u", "v"] * 40, "palette": ["reddish"]}, "not a colour"),
        ({"lines": [[0, 80]]}, "not among the table's 80"),
        ({"beside": "umap"}, "two columns"),
        ({"kind": "guided", "index": "best"}, "unknown index"),
    ],
)
def test_mistakes_are_named_at_once(data, options, message):
    with pytest.raises(InputError, match=message):
        Tour(data, **options)
