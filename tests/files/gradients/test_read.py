import gzip
from pathlib import Path

import numpy as np
import pytest

from grassview.base.errors import InputError
from grassview.files.gradients import Likeness, SeveralSets, likeness_of_file, read_gradients
from grassview.files.packings import AmbiguousShape, read_packing
from grassview.geometry import min_angle_deg

FIXTURES = Path(__file__).parent / "fixtures"
ICOSAHEDRON = np.loadtxt(FIXTURES / "ico.b")[1:, :3]


def text_of(rows, separator=" "):
    return "".join(separator.join(map(str, row)) + "\n" for row in np.asarray(rows).tolist())


def fixture(name):
    return (FIXTURES / name).read_text()


@pytest.fixture
def read(tmp_path):
    def run(name, content, **options):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return read_gradients(tmp_path / name, **options)

    return run


@pytest.mark.parametrize(
    ("name", "description", "flag"),
    [
        ("ico.bvec", "6 at b = 1000 and 1 at b = 0", None),
        ("ico.bval", "6 at b = 1000 and 1 at b = 0", None),
        ("ico.b", "6 at b = 1000 and 1 at b = 0", None),
        ("ico_pe.txt", "6 at b = 1000 and 1 at b = 0", None),
        ("dti_vectors_input.txt", "6 at b = 1000 and 1 at b = 0", None),
        ("ico_nan.bvec", "6 directions and 1 at b = 0", "--bval"),
        ("ico_azel.txt", "6 directions", "--b-values"),
        ("two_shells_caruyer.txt", "3 in shell 1 and 6 in shell 2", "--b-values 1000,2000"),
        ("two_shells.dvs", "3 at 0.5 b_max, 6 at b_max and 1 at b = 0", "--b-max"),
    ],
)
def test_each_format_gives_its_shells_and_says_what_it_lacks(name, description, flag):
    table = read_gradients(FIXTURES / name)
    assert table.describe() == description
    assert np.allclose(table.directions[-6:], ICOSAHEDRON, atol=1e-6)
    assert flag in table.notes[-1] if flag else not table.notes


@pytest.mark.parametrize("renamed", [False, True])
@pytest.mark.parametrize("path", sorted(FIXTURES.iterdir()), ids=lambda path: path.name)
def test_as_a_packing_it_is_lines_in_space_or_a_question(path, renamed, tmp_path):
    name = path.name
    if renamed and name != "ico.bval":
        path = tmp_path / "download.txt"
        path.write_text(fixture(name))
    if name == "tensor99.dat":
        with pytest.raises(InputError, match=r"2 sets.*--set"):
            read_packing(path)
    elif name == "ico_azel.txt" or (renamed and name == "ico_nan.bvec"):
        with pytest.raises(AmbiguousShape, match="--shape 3 1 6"):
            read_packing(path)
        assert min_angle_deg(read_packing(path, (3, 1, 6))) == pytest.approx(63.4349, abs=1e-3)
    else:
        lines = read_packing(path)
        count, angle = (9, 31.7175) if name.startswith("two") else (6, 63.4349)
        assert (lines.space, min_angle_deg(lines)) == ((3, 1, count), pytest.approx(angle, abs=1e-3))
    assert likeness_of_file(path) is not Likeness.NONE


def test_packings_and_data_are_no_gradient_tables(tmp_path, rng):
    for rows in (ICOSAHEDRON, rng.uniform(1, 900, (20, 4)), rng.normal(size=(3, 9)), np.eye(4)):
        (tmp_path / "a.txt").write_text(text_of(rows))
        assert likeness_of_file(tmp_path / "a.txt") is Likeness.NONE
    np.save(tmp_path / "a.npy", np.zeros((40, 3)))
    assert likeness_of_file(tmp_path / "a.npy") is Likeness.NONE


@pytest.mark.parametrize(
    "change",
    [
        lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: text.replace("\n", "\r"),
        lambda text: text.encode("utf-16"),
        lambda text: "# a comment, 1 2 3\n\n" + text.replace(" ", "\t").replace("\n", " \n\n"),
        lambda text: text.replace(".", ","),
        lambda text: text.upper().rstrip(),
        lambda text: gzip.compress(text.encode()),
    ],
)
@pytest.mark.parametrize("name", ["ico.b", "two_shells.dvs", "ico_nan.bvec", "dti_vectors_input.txt"])
def test_ways_of_saving_change_nothing(read, name, change):
    assert read(name, change(fixture(name))) == read_gradients(FIXTURES / name)


@pytest.mark.parametrize("title", ["DTI 32", "64dir", "HARDI_b1000", "x y z b"])
def test_a_philips_name_is_skipped(read, title):
    assert len(read("a.txt", fixture("dti_vectors_input.txt").replace("Ico", title))) == 7


@pytest.mark.parametrize(
    ("vec", "val"), [("bvecs", "bvals"), ("A.BVEC", "A.BVAL"), ("a_bvec.txt", "a_bval.txt")]
)
def test_the_bval_is_found_and_may_be_a_column_that_scatters(read, tmp_path, vec, val):
    b_values = [5, 987, 1003, 995, 2010, 1990, 2000]
    (tmp_path / val).write_text(text_of(np.c_[b_values]))
    table = read(vec, fixture("ico_nan.bvec"))
    assert table.b_values.tolist() == b_values
    assert table.describe() == "3 at b = 995, 3 at b = 2000 and 1 at b = 0"
    assert read("other.txt", fixture("ico.bvec"), bval=tmp_path / val) == table
    assert not read(vec, fixture("ico.bvec"), b0_threshold=1).is_b0.any()


def test_a_set_is_chosen_by_size_or_place_and_padding_is_none(read):
    with pytest.raises(SeveralSets, match=r"2 sets, of 6, 10 rows.*--set 10") as caught:
        read_gradients(FIXTURES / "tensor99.dat")
    assert caught.value.sizes == (6, 10)
    siemens = read_gradients(FIXTURES / "two_shells.dvs")
    assert read_gradients(FIXTURES / "tensor99.dat", set=10) == siemens
    assert read_gradients(FIXTURES / "tensor99.dat", set=2) == siemens
    padded = "2\n0 0 0\n0 0 0\n6\n" + text_of(ICOSAHEDRON) + "3\n" + "0 0 0\n" * 3
    assert read("tensor7.dat", padded).describe() == "6 at b_max"
    twice = fixture("two_shells.dvs") + fixture("two_shells.dvs").replace("none", "unity")
    with pytest.raises(SeveralSets, match="by its place"):
        read("a.dvs", twice, set=10)
    assert read("a.dvs", twice, set=2).describe() == "9 at b_max and 1 at b = 0"


def test_rounded_lengths_give_round_b_values(read):
    b_values = np.array([500, 1000, 1000, 2000, 3000, 3000])
    rows = (ICOSAHEDRON * np.sqrt(b_values / 3000)[:, None]).round(4)
    assert read("tensor1.dat", "6\n" + text_of(rows), b_max=3000).b_values.tolist() == b_values.tolist()


def test_lengths_beside_b_values_are_pointed_out(read):
    rows = np.c_[ICOSAHEDRON * np.c_[[1, 1, 1, 0.5, 0.5, 0.5]], [2000] * 6]
    assert "--scale-b" in read("a.b", text_of(rows)).notes[0]
    assert read("a.b", text_of(rows), scale_b=True).describe() == "3 at b = 500 and 3 at b = 2000"
    assert read("a.txt", text_of(rows[:, :3])).describe() == "3 at 0.25 b_max and 3 at b_max"
    assert read("a.txt", text_of(rows[:, :3]), format="xyz").describe() == "6 directions"


def test_other_orders_of_the_columns(read):
    rows = np.c_[ICOSAHEDRON, [1000] * 6]
    table = read("a.txt", text_of(rows))
    assert read("a.txt", text_of(rows.T)) == read("a.txt", text_of(np.roll(rows, 1, axis=1))) == table
    assert read("a.txt", text_of(np.c_[range(6), ICOSAHEDRON])).describe() == "6 directions"
    assert len(read("a.txt", text_of(np.c_[[0, 0, 0, 1, 1, 1], ICOSAHEDRON])).weighted) == 6


def test_a_bvec_that_begins_with_the_axes_is_not_three_rows_with_b_values(read):
    assert len(read("a.txt", text_of(np.c_[np.eye(3), [0.6, 0.8, 0]]))) == 4
    assert "--from xyz" in read("a.bvec", "0.6 0.8 0\n-0.8 0.6 0\n0 0 1\n").notes[0]


def test_a_trace_image_is_in_no_shell(read):
    table = read("a.b", fixture("ico.b") + "0 0 0 1000\n")
    assert (len(table), table.describe()) == (8, "6 at b = 1000 and 1 at b = 0")
    assert "no direction" in table.notes[0]


@pytest.mark.parametrize(
    ("name", "content", "options", "message"),
    [
        ("a.b", "1 0 0 1000\n0 1 0\n0 0 1 1000\n", {}, "line 2 has 3 numbers"),
        ("a.b", "1 0 0 1000\n0 1 0 -1000\n", {}, "row 2 has a negative b-value"),
        ("a.b", "1 0 0 1000\n0 nan 0 1000\n", {}, "row 2 of the vectors holds nan"),
        ("a.b", "0 0 0 0\n0 0 0 0\n", {}, "no row has both"),
        ("a.b", "1 0 0 1000\n", {"format": "azel"}, "does not fit --from azel"),
        ("a.b", "1 0 0 1000\n", {"b_values": [1, 2]}, "1 shell, but --b-values gives 2"),
        ("a.bval", "0 1000\n", {}, r"no a\.bvec"),
        ("a.txt", "90 45\n10 170\n", {}, "radians"),
        ("a.txt", "5 6 7 8 9\n1 2 3 4 5\n", {}, "no directions in a known layout"),
        ("a.dat", "3\n1 0 0\n0 1 0\n", {}, "line 1 announces 3 directions, but 2 follow"),
        ("a.dat", fixture("tensor99.dat"), {"set": 7}, "--set 7 is none of them"),
        ("a.dvs", "[directions=2]\nVector[0] = (1,0,0)\n", {}, "announces 2 directions, but 1 follow"),
        ("a.dvs", "[directions=1]\nVector[1] = (1,0,0)\n", {}, r"Vector\[0\] is due"),
        ("a.dvs", "[directions=1]\nVector[0] = (1,0)\n", {}, "line 2 does not have three"),
        ("a.dvs", "[directions=1]\nVector[0] = (1,0,\n", {}, "line 2 is not of the form"),
        ("a.dvs", "Vector[0] = (1,0,0)\n", {}, "before any"),
    ],
)
def test_a_fault_is_named(read, name, content, options, message):
    with pytest.raises(InputError, match=message):
        read(name, content, **options)


def test_a_bval_of_another_length_is_refused(read, tmp_path):
    (tmp_path / "a.bval").write_text("0 1000 1000")
    with pytest.raises(InputError, match=r"a\.bval: it has 3 b-values for 7 vectors"):
        read("a.bvec", fixture("ico.bvec"))
