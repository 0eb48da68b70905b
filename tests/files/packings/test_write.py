import numpy as np
import pytest

from grassview.base.errors import InputError
from grassview.files.packings import check_packing_output, read_packing, read_packing_record, write_packing
from grassview.geometry.packing import Packing

PLANES = Packing.random(4, 2, 5, seed=1)
PACKINGS = [PLANES, Packing.random(3, 1, 7, seed=2), Packing(np.eye(4)), Packing(np.eye(4).reshape(2, 2, 4))]


@pytest.mark.parametrize("packing", PACKINGS)
@pytest.mark.parametrize("name", ["a.json", "a.NPY", "a.mat", "a.txt", "5-1-9.csv", "grassc.{}.{}.{}.txt"])
def test_round_trips_lose_no_digit(tmp_path, packing, name):
    path = tmp_path / name.format(*packing.space)
    write_packing(path, packing)
    assert read_packing(path) == packing


@pytest.mark.parametrize("suffix", [".json", ".mat"])
def test_metric_seed_and_origin_are_kept(tmp_path, suffix):
    write_packing(tmp_path / f"a{suffix}", PLANES, metric="max-angle", seed=2**70, origin="d_c² search")
    record = read_packing_record(tmp_path / f"a{suffix}")
    assert (record.metric, record.seed, record.origin) == ("max-angle", 2**70, "d_c² search")


@pytest.mark.parametrize(
    ("layout", "text"),
    [("sloane", "1.0\n0.0\n0.6\n0.8\n"), ("cohn", "1.0,0.0\n0.6,0.8\n"), ("vectors", "1.0 0.0\n0.6 0.8\n")],
)
def test_text_layouts(tmp_path, layout, text):
    write_packing(tmp_path / "a.txt", Packing([[1, 0], [0.6, 0.8]]), layout=layout)
    assert (tmp_path / "a.txt").read_bytes() == text.encode()


@pytest.mark.parametrize(
    ("name", "layout", "message"),
    [
        ("a.png", None, "suffix"),
        ("a.npy", "cohn", "only to text"),
        ("a.txt", "vectors", "holds lines"),
        ("grassc.5.2.4.txt", None, "the name says"),
        ("nowhere/a.txt", None, "does not exist"),
    ],
)
def test_refusals_come_early_and_leave_nothing(tmp_path, name, layout, message):
    with pytest.raises(InputError, match=message):
        check_packing_output(tmp_path / name, layout, PLANES.space)
    with pytest.raises(InputError, match=message):
        write_packing(tmp_path / name, PLANES, layout=layout)
    assert not list(tmp_path.iterdir())
