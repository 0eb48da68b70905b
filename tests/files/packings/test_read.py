import gzip
import json
from pathlib import Path

import numpy as np
import pytest
from scipy.io import savemat

from grassview.base.errors import InputError
from grassview.files.packings import AmbiguousShape, read_packing, read_packing_record
from grassview.geometry.packing import Packing

VERSION_1 = Path(__file__).parent.parent / "fixtures" / "packing_v1.json"
PLANES = Packing.random(4, 2, 5, seed=1)
LINES = Packing.random(3, 1, 7, seed=2)


def text_of(packing, separator):
    return "".join(
        separator.join(map(repr, row)) + "\n" for row in packing.bases.reshape(-1, packing.m).tolist()
    )


@pytest.fixture
def read(tmp_path):
    def run(name, content, shape=None):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return read_packing(tmp_path / name, shape)

    return run


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("grassc.4.2.5.txt", text_of(PLANES, "\n")),
        ("grassc.4.2.5 (1).txt", text_of(PLANES, "\n").replace("\n", "\r\n")),
        ("Copy of 4-2-5.txt", "\ufeff# a comment, 1 2 3\n" + text_of(PLANES, ",")),
        ("4-2-5.txt", text_of(PLANES, ", ").encode("utf-16")),
        ("4-2-5.txt.gz", gzip.compress(text_of(PLANES, ",").encode(), mtime=0)),
        ("4-2-5.csv", text_of(PLANES, ";").replace(".", ",")),
        ("grassc.4.2.5.txt", text_of(PLANES, "\n").replace(".", ",")),
        ("2024-3-15.txt", text_of(PLANES, ",")),
        ("flat.txt", text_of(PLANES, "\n")),
        ("9-9-9.txt", "# (m,n,N)=(4,2,5)\n" + text_of(PLANES, " ")),
        (
            "blocks.txt",
            "\n".join("\n".join(" ".join(map(repr, r)) for r in b) + "\n" for b in PLANES.bases.tolist()),
        ),
        ("list.json", json.dumps(PLANES.bases.tolist())),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 30 else "",
)
def test_every_way_of_saving_planes_gives_the_same_digits(read, name, content):
    assert read(name, content) == PLANES


@pytest.mark.parametrize("head", ["", "x y z\n", "7\n", "% directions\n"])
def test_vectors_are_lines(read, head):
    assert read("directions.txt", head + text_of(LINES, "\t")) == LINES


def test_gradient_tables_by_column_and_with_b_values(read):
    assert read("bvecs", "\n".join(" ".join(map(repr, row)) for row in LINES.bases[:, 0].T.tolist())) == LINES
    with_b = text_of(LINES, " ").replace("\n", " 1000\n")
    assert read("grad.b", with_b) == read("grad.txt", with_b) == read("grad.b", with_b, (3, 1, 7)) == LINES
    assert read("grad.txt", with_b, (4, 1, 7)).space == (4, 1, 7)


def test_a_small_fourth_column_may_be_a_coordinate(read):
    with_b = text_of(LINES, " ").replace("\n", " 2\n")
    with pytest.raises(AmbiguousShape) as caught:
        read("grad.txt", with_b)
    assert caught.value.candidates == ((3, 1, 7), (4, 1, 7))
    assert read("grad.txt", with_b, (3, 1, 7)) == LINES


def test_a_shape_drops_no_coordinate(read):
    with pytest.raises(InputError, match="4 coordinates"):
        read("lines.txt", text_of(Packing.random(4, 1, 7, seed=3), " "), (3, 1, 7))
    numbered = "".join(f"{1 + row % 2} {line}\n" for row, line in enumerate(text_of(LINES, " ").splitlines()))
    assert read("shells.txt", numbered, (3, 1, 7)) == LINES


def test_a_row_of_zeros_is_a_mistake_unless_the_shape_leaves_it_out(read):
    with pytest.raises(InputError, match=r"line 1 is zero.*--shape 3 1 7"):
        read("a.txt", "0 0 0\n" + text_of(LINES, " "))
    assert read("a.txt", "0 0 0\n" + text_of(LINES, " "), (3, 1, 7)) == LINES


@pytest.mark.parametrize(
    ("content", "space"), [("0.6 0.8\n1 0\n", (2, 1, 2)), ("1 2\n1 0\n3 1\n", (2, 1, 3))]
)
def test_unit_or_whole_pairs_are_lines_in_the_plane_and_no_angles(read, content, space):
    assert read("a.txt", content).space == space


def test_fortran_numbers_and_rows_that_are_not_unit(read):
    packing = read("grassc.2.1.3.txt", "1\n.1-100\n.3D+01\n.4E+01\n0\n-2.\n")
    assert np.allclose(packing.bases[:, 0], [[1, 0], [0.6, 0.8], [0, -1]])


@pytest.mark.parametrize("name", ["2x3_mub (2).txt", "renamed.txt"])
def test_complex_lines_become_real_planes(read, rng, name):
    z = rng.standard_normal((3, 2)) + 1j * rng.standard_normal((3, 2))
    z /= np.linalg.norm(z, axis=1, keepdims=True)
    planes = read(name, "\n".join(map(repr, np.ravel([z.real, z.imag]).tolist())))
    assert planes.space == (4, 2, 3)
    assert np.sum((planes[0] @ planes[1].T) ** 2) == pytest.approx(2 * abs(np.vdot(z[0], z[1])) ** 2)


def test_an_ambiguous_shape_lists_its_candidates(read):
    roots = "1 1 0 0\n1 -1 0 0\n0 0 1 1\n0 0 1 -1\n".replace("1", str(0.5**0.5))
    assert read("roots.txt", roots).space == (4, 1, 4)
    with pytest.raises(AmbiguousShape, match=r"roots.csv.*--shape 4 2 2") as caught:
        read("roots.csv", roots.replace(" ", ","))
    assert caught.value.candidates == ((4, 2, 2), (4, 1, 4))
    assert read("roots.csv", roots.replace(" ", ","), [4, 2, 2]).space == (4, 2, 2)


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("grassc.3.1.2.txt", "1\n0\n0\n0\n1\n", "5 numbers, but 2 lines in R.3 need 6"),
        ("2x2_a.txt", "1\n0\n0\n", "3 numbers, but 2 lines in C.2 need 8"),
        ("a.txt", "1 0 0\n0 1\n0 0 1\n", "line 2 has 2 numbers"),
        ("a.txt", "1 0 0\n\n0 nan 1\n", "line 3 is NaN"),
        ("a.txt", "1 0 0\n0 1e999 1\n", "line 2 is infinite"),
        ("a.txt", "1 0 0\n0 one 1\n", "'one' on line 2"),
        ("a.csv", "1,0,0\n#DIV/0!,1,0\n0,0,1\n", "line 2 is not a number"),
        ("a.csv", "1,0,0\n(0.6),0.8,0\n", "line 2 is ambiguous"),
        ("a.csv", "1,0,0\n0,,1\n", "missing between two separators on line 2"),
        (
            "3-2-2.txt",
            "#\n1,0,0\n0,1,0\n1,1,0\n2,2,0\n",
            r"subspace 2 has rank 1, not 2 \(it starts on line 4",
        ),
        ("3-1-4.txt", "1,0,0,0\n0,1,0,0\n", "8 numbers, but 4 lines"),
        ("a.txt", "", "empty"),
        ("a.txt", "only words\n", "no numbers"),
        ("a.json", '{"bases": []}', "not a packing"),
        ("a.mat", b"MATLAB 7.3 MAT-file", "save with -v7"),
    ],
)
def test_a_fault_is_named_with_its_place(read, name, content, message):
    with pytest.raises(InputError, match=message):
        read(name, content)


def test_matlab_stacks_of_columns(tmp_path):
    savemat(tmp_path / "a.mat", {"U": PLANES.bases.T, "note": "m by n by N"}, do_compression=True)
    assert read_packing(tmp_path / "a.mat") == PLANES


def test_a_shape_that_contradicts_the_file_is_refused(tmp_path):
    np.save(tmp_path / "a.npy", PLANES.bases)
    with pytest.raises(InputError, match=r"5 planes in R.4, not 10 lines"):
        read_packing(tmp_path / "a.npy", (4, 1, 10))


def test_version_1_opens_and_a_newer_version_is_explained(read):
    record = read_packing_record(VERSION_1)
    assert (record.metric, record.seed, record.origin) == ("geodesic", 7, "three isoclinic planes")
    assert record.packing[2].tolist() == [[0.6, 0, 0.8, 0], [0, 0.6, 0, 0.8]]
    with pytest.raises(InputError, match=r"newer grassview .format version 3"):
        read("a.json", VERSION_1.read_text().replace('"version": 1', '"version": 3'))


def test_the_version_1_mat_file_opens_with_its_metric_seed_and_origin():
    assert read_packing_record(VERSION_1.with_suffix(".mat")) == read_packing_record(VERSION_1)
