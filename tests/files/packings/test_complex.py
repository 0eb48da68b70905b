import json
import re
from pathlib import Path

import numpy as np
import pytest
from scipy.io import loadmat, savemat

import grassview as gv
from grassview.files.kinds import Kind, file_kinds
from grassview.files.packings import PackingRecord, read_packing_record
from grassview.files.sessions import Session, read_session, write_session

FIXTURES = Path(__file__).parent.parent / "fixtures"
LINES = gv.Packing.random(3, 1, 7, seed=2, field="complex")
PLANES = gv.Packing.random(4, 2, 5, seed=1, field="complex")
# Both orders of its axes would be a packing.
SQUARE = gv.Packing(np.fft.fft(np.eye(4)))


@pytest.mark.parametrize("packing", [LINES, PLANES, SQUARE, gv.Packing(np.eye(3), "complex")], ids=repr)
@pytest.mark.parametrize("name", ["a.json", "a.npy", "a.mat", "a.txt", "{}-{}-{}.txt", "grassc.{}.{}.{}.txt"])
def test_round_trips_lose_no_digit_and_keep_the_field(tmp_path, packing, name):
    path = tmp_path / name.format(*packing.space)
    gv.write_packing(path, packing)
    assert gv.read_packing(path) == gv.read_packing(path, packing.space, field="complex") == packing
    assert file_kinds(path) == (Kind.PACKING,)
    with pytest.raises(gv.InputError, match=r"in C\^., not a real packing"):
        gv.read_packing(path, field="real")


@pytest.mark.parametrize(("name", "field"), [("a.txt", None), ("3x7_a.txt", "complex")])
def test_the_limit_on_text_counts_a_complex_coordinate_once(tmp_path, monkeypatch, name, field):
    gv.write_packing(tmp_path / name, LINES)
    monkeypatch.setattr("grassview.files.numbers.MAX_COORDINATES", LINES.bases.size)
    assert gv.read_packing(tmp_path / name, field=field) == LINES
    monkeypatch.setattr("grassview.files.numbers.MAX_COORDINATES", LINES.bases.size - 2)
    with pytest.raises(gv.InputError, match="limit of 19 coordinates"):
        gv.read_packing(tmp_path / name, field=field)


def test_what_is_written_is_what_the_other_programs_read(tmp_path):
    for name, packing in (("3x7_a.txt", LINES), ("a.npy", PLANES), ("a.mat", PLANES)):
        gv.write_packing(tmp_path / name, packing, metric="geodesic", seed=5)
    real, imaginary = np.reshape(
        [float(line) for line in (tmp_path / "3x7_a.txt").read_text().splitlines()], (2, 7, 3)
    )
    assert np.array_equal(real + 1j * imaginary, LINES.bases[:, 0])
    assert np.load(tmp_path / "a.npy").dtype == np.complex128
    assert np.array_equal(loadmat(tmp_path / "a.mat")["Cbest"][:, 1, 3], PLANES[3][1])
    assert read_packing_record(tmp_path / "a.mat") == PackingRecord(PLANES, "geodesic", 5)


@pytest.mark.parametrize(
    ("name", "space", "value"), [("Cbest2x1x6", (2, 1, 6), 0.5), ("Cbest4x2x6", (4, 2, 6), 1)]
)
def test_grassbox_files(name, space, value):
    packing = gv.read_packing(FIXTURES / f"{name}.mat")
    assert (packing.space, packing.field) == (space, "complex")
    assert gv.least_squared_distance(packing) == pytest.approx(value)


@pytest.mark.parametrize("order", [np.asarray, np.transpose])
def test_another_programs_stack_in_either_order(tmp_path, order):
    savemat(tmp_path / "a.mat", {"codebook": order(PLANES.bases)})
    assert gv.read_packing(tmp_path / "a.mat") == PLANES


def _flat(path):
    np.savetxt(path, np.ravel([LINES.bases.real, LINES.bases.imag]), "%.17g")


@pytest.mark.parametrize(
    ("name", "write"),
    [
        ("3x7_a.txt", _flat),
        ("renamed.txt", _flat),
        ("rows.npy", lambda path: np.save(path, LINES.bases[:, 0])),
        ("columns.mat", lambda path: savemat(path, {"F": LINES.bases[:, 0].T})),
    ],
)
def test_lines_that_the_first_release_read_stay_real_planes_unless_asked(tmp_path, caplog, name, write):
    write(path := tmp_path / name)
    assert (
        gv.read_packing(path, field="complex") == gv.read_packing(path, (3, 1, 7), field="complex") == LINES
    )
    planes = gv.read_packing(path, field="real")
    assert not caplog.text
    assert (planes.space, planes.field) == ((6, 2, 7), "real")
    assert gv.least_squared_distance(planes) == pytest.approx(2 * gv.least_squared_distance(LINES))
    assert gv.read_packing(path) == planes
    assert f"coherence {gv.largest_correlation(LINES):.8f}" in caplog.text
    assert "--field complex" in caplog.text


@pytest.mark.parametrize("name", ["a.json", "a.npy", "a.txt", "grassc.3.1.6.txt"])
def test_a_real_file_can_be_taken_as_complex(tmp_path, name):
    lines = gv.construct("icosahedron")
    gv.write_packing(tmp_path / name, lines)
    assert gv.read_packing(tmp_path / name, field="complex") == gv.Packing(lines, "complex")


def test_json_is_version_2_only_where_it_must_be(tmp_path):
    record = read_packing_record(FIXTURES / "packing_v2.json")
    assert record == PackingRecord(
        gv.Packing([[1, 0], [0.6, 0.8j], [0.6j, 0.8]]), "geodesic", 7, "three complex lines"
    )
    for packing, version in ((LINES, 2), (gv.construct("cube"), 1)):
        gv.write_packing(tmp_path / "a.json", packing)
        content = json.loads((tmp_path / "a.json").read_text())
        assert (content["version"], content["field"]) == (version, packing.field)


@pytest.mark.parametrize("name", ["packing_v1.json", "packing_v2.json"])
@pytest.mark.parametrize("form", ["```json\n{}```\n", "// pasted\n{}"])
def test_wrapped_json_is_not_taken_for_plain_vectors(tmp_path, name, form):
    (tmp_path / name).write_text(form.format((FIXTURES / name).read_text()))
    assert read_packing_record(tmp_path / name) == read_packing_record(FIXTURES / name)


def test_a_session_keeps_the_field(tmp_path):
    write_session(tmp_path / "a.grassview", Session(PackingRecord(PLANES)))
    assert read_session(tmp_path / "a.grassview").record.packing == PLANES


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("2x2_a.txt", "1\n0\n0\n1\n", "4 numbers, but 2 lines in C^2 need 8"),
        ("2x2_a.txt", "1\n0\n0\n0\n0\n1\n0\n0\n", "subspace 2 has rank 0"),
        ("a.txt", "# (m,n,N)=(2,1,2) complex\n1\n0\n0\n1\n", "4 numbers, but 2 lines in C^2 need 8"),
        (
            "a.json",
            '{"format": "grassview-packing", "version": 2, "field": "complex", "bases": [[1, 0]]}',
            "(N, n, m, 2)",
        ),
        (
            "a.json",
            '{"format": "grassview-packing", "version": 2, "field": "octonion", "bases": []}',
            "unknown field",
        ),
    ],
)
def test_faults_are_named(tmp_path, name, content, message):
    (tmp_path / name).write_text(content)
    with pytest.raises(gv.InputError, match=re.escape(message)):
        gv.read_packing(tmp_path / name, field="complex")


def test_text_that_would_be_misread_is_not_written(tmp_path):
    with pytest.raises(gv.InputError, match=r"the name says 5 lines in C.4, not 5 planes"):
        gv.write_packing(tmp_path / "4x5_a.txt", PLANES)
    with pytest.raises(gv.InputError, match="cohn layout is real"):
        gv.write_packing(tmp_path / "a.txt", LINES, layout="cohn")
    assert not list(tmp_path.iterdir())


def test_info_judges_complex_lines_by_the_complex_board(cli):
    done = cli("info", FIXTURES / "2x6_mub.txt", "--json")
    assert [done.json[key] for key in ("m", "n", "N", "field")] == [4, 2, 6, "real"]
    assert (done.json["dc2"], done.json["coherence"]) == pytest.approx((1, 0.5**0.5))
    assert "proved optimal" in done.json["standing"] and "is optimal" in done.json["verdict"]
    assert "--field complex" in done.err
    done = cli("info", FIXTURES / "2x6_mub.txt", "--field", "complex", "--symmetry", "--prove", "--json")
    assert [done.json[key] for key in ("m", "n", "field", "rattlers", "proved")] == [2, 1, "complex", 0, True]
    assert (done.json["dc2"], done.json["bound"]) == pytest.approx((0.5, 0.5))
    assert done.err == "note: the automorphism group is found for real packings only\n"
