from dataclasses import replace

import numpy as np
import pytest

from grassview.base.errors import InputError
from grassview.directions.table import GradientTable
from grassview.files.gradients import read_gradients, write_gradients
from grassview.geometry import Packing

B_VALUES = np.array([0, 1000, 2995.5, 987, 0, 3000, 1003, 5, 0, 300])
VECTORS = Packing.random(3, 1, 10, seed=4).bases[:, 0] * (B_VALUES > 0)[:, None]
TABLE = GradientTable(VECTORS, B_VALUES)


@pytest.mark.parametrize("name", ["a.b", "a.txt", "a.bvec", "a.bval", "bvecs", "dti_vectors_input.txt"])
def test_a_round_trip_keeps_every_digit(tmp_path, name):
    write_gradients(tmp_path / name, TABLE)
    assert read_gradients(tmp_path / name) == TABLE


@pytest.mark.parametrize("name", ["a.dvs", "tensor12.dat", "a.dat"])
def test_lengths_give_back_the_b_values(tmp_path, name):
    assert "set b = 3000" in write_gradients(tmp_path / name, TABLE)[0]
    back = read_gradients(tmp_path / name)
    assert back.b_values.tolist() == B_VALUES.tolist()
    assert np.allclose(back.vectors, VECTORS, rtol=0, atol=1e-10)


def test_the_scanners_layouts(tmp_path):
    table = GradientTable([[0, 0, 0], [0, -1, 0], [0.6, 0, 0.8]], [0, 500, 2000], coordinate_system="prs")
    write_gradients(tmp_path / "a.dvs", table)
    write_gradients(tmp_path / "a.dat", table)
    assert (tmp_path / "a.dvs").read_text().splitlines()[1:6] == [
        "[directions=3]",
        "CoordinateSystem = prs",
        "Normalisation = none",
        "Vector[0] = ( 0.000000000000, 0.000000000000, 0.000000000000 )",
        "Vector[1] = ( 0.000000000000, -0.500000000000, 0.000000000000 )",
    ]
    assert read_gradients(tmp_path / "a.dvs") == table
    assert (tmp_path / "a.dat").read_text().splitlines()[1] == "3"
    assert np.loadtxt(tmp_path / "a.dat", skiprows=2).tolist() == [[0, 0, 0], [0, -0.5, 0], [0.6, 0, 0.8]]


def test_philips_gets_a_direction_of_its_own_for_each_b0_row(tmp_path):
    vectors = np.where(B_VALUES[:, None] == 0, [0, 0, 1], VECTORS)
    for table in (TABLE, replace(TABLE, vectors=vectors)):
        write_gradients(tmp_path / "a.txt", table, format="philips")
        unweighted = np.loadtxt(tmp_path / "a.txt")[B_VALUES == 0, :3]
        assert np.allclose(np.linalg.norm(unweighted, axis=1), 1, atol=1e-5)
        assert len(np.unique(unweighted, axis=0)) == 3
    assert unweighted[0].tolist() == [0, 0, 1]


def test_phase_encoding_is_kept_or_its_loss_is_told(tmp_path):
    table = replace(TABLE, extra=np.c_[np.arange(10) % 2 + 1])
    assert not write_gradients(tmp_path / "a.b", table)
    assert read_gradients(tmp_path / "a.b") == table
    assert "phase-encoding" in write_gradients(tmp_path / "a.bvec", table)[0]


@pytest.mark.parametrize("numbers", [[1] * 4, [1, 2, 2, 1]])
def test_text_needs_no_b_values(tmp_path, numbers):
    table = GradientTable(VECTORS[[1, 2, 3, 5]], numbers, "unknown")
    write_gradients(tmp_path / "a.txt", table)
    assert read_gradients(tmp_path / "a.txt") == table


@pytest.mark.parametrize(
    ("name", "table", "message"),
    [
        ("a.json", TABLE, "is named .b or"),
        ("a.b.gz", TABLE, "is named .b or"),
        ("dti_vectors_input.txt", TABLE.take([1, 0, 2]), "begins with a b = 0 row"),
        ("a.b", GradientTable(np.eye(3), [0.5, 1, 1], "relative"), "--b-max"),
        ("a.bvec", GradientTable(np.eye(3), [1, 1, 1], "unknown"), "--b-values"),
        ("a.dvs", GradientTable(np.eye(3), [1, 2, 2], "unknown"), "--b-values"),
    ],
)
def test_what_cannot_be_written_leaves_no_file(tmp_path, name, table, message):
    with pytest.raises(InputError, match=message):
        write_gradients(tmp_path / name, table)
    assert not list(tmp_path.iterdir())


def test_half_of_a_pair_is_never_written(tmp_path):
    (tmp_path / "a.bval").mkdir()
    with pytest.raises(InputError, match="folder"):
        write_gradients(tmp_path / "a.bvec", TABLE)
    assert not (tmp_path / "a.bvec").exists()
