import numpy as np
import pytest
import rdata
from scipy.io import savemat

from grassview.base.errors import InputError
from grassview.files.kinds import file_kinds
from grassview.files.packings import write_packing
from grassview.files.tour_paths import write_tour_path
from grassview.geometry.packing import Packing


@pytest.mark.parametrize(
    ("name", "text", "kinds"),
    [
        ("a.grassview", "PK", ("session",)),
        ("grassc.2.1.2 (1).txt", "1\n0\nnan\n1\n", ("packing",)),
        ("2-1-2.txt", "1,0\n1,1\n", ("packing",)),
        ("a.txt", "1 0\n0.6 0.8\n", ("packing", "table")),
        ("a.txt", "1 1 1\n1 -1 1\n", ("table", "packing")),
        ("a.csv", "x,y\n1,5\n2,7\n", ("table",)),
        ("a.csv", "1.5,2,oak\n3,4,elm\n", ("table",)),
        ("a.csv", "1.5,2\n" * 20_000, ("table",)),
    ],
    ids=range(8),
)
def test_text(tmp_path, name, text, kinds):
    (tmp_path / name).write_text(text)
    assert file_kinds(tmp_path / name) == kinds


@pytest.mark.parametrize("suffix", [".json", ".npy", ".mat", ".txt", ".csv"])
@pytest.mark.parametrize("count", [5, 2000])
def test_what_grassview_saves_is_first_a_packing(tmp_path, suffix, count):
    write_packing(tmp_path / f"a{suffix}", Packing.random(4, 2, count, seed=0))
    assert file_kinds(tmp_path / f"a{suffix}")[0] == "packing"


def test_arrays_and_r_files(tmp_path, rng):
    path = Packing.random(6, 2, 9, seed=0).bases.T.copy()
    for array, kind in ((rng.standard_normal((5000, 4)), "table"), (path, "tour path")):
        np.save(tmp_path / "a.npy", array)
        rdata.write_rds(tmp_path / "a.rds", array)
        assert file_kinds(tmp_path / "a.npy")[0] == file_kinds(tmp_path / "a.rds")[0] == kind


@pytest.mark.parametrize("suffix", [".rda", ".rds", ".npy"])
@pytest.mark.parametrize("d", [1, 2, 3])
def test_a_saved_path_of_any_dimension_is_first_a_tour_path(tmp_path, suffix, d):
    write_tour_path(tmp_path / f"a{suffix}", Packing.random(6, d, 9, seed=0).bases)
    assert file_kinds(tmp_path / f"a{suffix}")[0] == "tour path"


def test_a_missing_file_or_a_folder(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        file_kinds(tmp_path / "a.csv")
    with pytest.raises(InputError, match="folder"):
        file_kinds(tmp_path)


def test_mat_json_and_npz_files_may_be_tables(tmp_path, rng):
    data = rng.standard_normal((50, 4))
    savemat(tmp_path / "a.mat", {"X": data})
    savemat(tmp_path / "b.mat", {"X": data[:9], "y": np.arange(9)})
    np.savez(tmp_path / "a.npz", X=data, y=np.arange(50))
    (tmp_path / "a.json").write_text('{"a": [1, 2], "b": [3, 4]}')
    for name in ("a.mat", "b.mat", "a.npz", "a.json"):
        assert file_kinds(tmp_path / name) == ("table",)
    savemat(tmp_path / "a.mat", {"lines": Packing.random(3, 1, 50, seed=0).bases[:, 0]})
    assert file_kinds(tmp_path / "a.mat") == ("packing",)
