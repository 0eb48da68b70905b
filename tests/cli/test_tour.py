"""The `cycle` and `tour` commands."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from PIL import Image

from grassview.files.tour_paths import read_tour_path
from grassview.geometry.packing import Packing
from grassview.geometry.pairs import least_squared_distance
from grassview.tour.cycle import shortest_cycle
from grassview.tour.path import TourPath


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch, rng):
    monkeypatch.chdir(tmp_path)
    points = rng.normal(size=(60, 4))
    points[:, 3] += 20 * (np.arange(60) % 2)
    lines = [",".join([*map(str, row), "uv"[k % 2]]) for k, row in enumerate(points)]
    (tmp_path / "data.csv").write_text("\n".join(["a,b,c,d,kind", *lines]))
    np.save("planes.npy", Packing.random(4, 2, 8, seed=0))
    np.save("lines.npy", Packing.random(3, 1, 5, seed=0))
    return tmp_path


def tour(cli, *words):
    finished = cli("tour", "data.csv", *words)
    assert (finished.status, finished.out) == (0, ""), finished.err
    return np.load(words[-1]) if words[-1].endswith(".npy") else finished.err


def test_cycle_reorders_without_changing_a_digit(cli):
    facts = cli("cycle", "planes.npy", "-o", "out.npy", "--json").json
    assert facts["proven"] and facts["order"][0] == 1
    assert np.array_equal(np.load("out.npy"), np.load("planes.npy")[np.subtract(facts["order"], 1)])
    assert "proven shortest" in cli("cycle", "planes.npy", "--metric", "geodesic", "-o", "out.npy").err
    assert "no Hamiltonian cycle" in cli("cycle", "planes.npy", "--contact", "-o", "out.npy").refusal


@pytest.mark.parametrize(("columns", "N", "value"), [("a,b,c,d", 10, 10 / 9), ("a,b,c", 6, 0.8)])
def test_the_planes_are_packed_and_in_cycle_order(cli, columns, N, value):
    packing = Packing(tour(cli, "--columns", columns, "--planes", N, "-o", "out.npy"))
    assert packing.space == (len(columns.split(",")), 2, N)
    assert least_squared_distance(packing) == pytest.approx(value, abs=1e-7)
    steps = np.sqrt(2 - np.square(packing.bases @ np.roll(packing.bases, 1, axis=0).mT).sum(axis=(1, 2)))
    assert steps.sum() == pytest.approx(shortest_cycle(packing).length)


def test_frames_are_one_lap_from_the_first_plane(cli):
    planes = tour(cli, "--packing", "planes.npy", "-o", "out.npy")
    frames = tour(cli, "--packing", "planes.npy", "--frames", 50, "-o", "out.npy")
    assert_allclose(frames, TourPath(planes).lap(50))
    assert_allclose(frames[0], planes[0], atol=1e-14)


@pytest.mark.parametrize(
    ("words", "shape"),
    [
        ("--kind little", (6, 2, 4)),
        ("--kind local --planes 6", (6, 2, 4)),
        ("--columns a,b", (1, 2, 2)),
        ("--dimension 1", (20, 1, 4)),
        ("--dimension 3 --planes 6 --frames 9", (9, 3, 4)),
        ("--dimension 3 --columns a,b,c", (1, 3, 3)),
        ("--dimension 1 --columns a,b --planes 5", (5, 1, 2)),
        ("--dimension 1 --kind local --planes 5", (5, 1, 4)),
        ("--columns a,b --frames 3", (3, 2, 2)),
        ("--columns a,b,c --packing lines.npy", (5, 2, 3)),
    ],
)
def test_kinds_and_widths(cli, words, shape):
    assert tour(cli, *words.split(), "-o", "out.npy").shape == shape


@pytest.mark.parametrize("d", [1, 2, 3])
def test_a_saved_path_plays_again(cli, d):
    tour(cli, "--kind", "grand", "--seed", 3, "--dimension", d, "-o", "path.rds")
    planes = tour(cli, "--path", "path.rds", "-o", "out.npy")
    assert np.array_equal(planes, read_tour_path("path.rds", dimension=d))
    assert np.array_equal(tour(cli, "--path", "out.npy", "-o", "again.npy"), planes)


def test_the_flags_of_the_picture_reach_it(cli, folder):
    (folder / "edges.csv").write_text("from,to\n1,2\n2,60\n")
    tour(cli, "--lines", "edges.csv", "--palette", "v=#123456", "--hold", "b", "--sage", "-o", "out.svg")
    text = (folder / "out.svg").read_text(encoding="utf-8")
    assert "fill: #123456" in text and text.count("stroke: #123456") == text.count("stroke: #0072b2") == 1
    for d, header in [(1, "row,x,kind"), (3, "row,x,y,z,kind")]:
        tour(cli, "--dimension", d, "-o", "out.pdf")
        tour(cli, "--dimension", d, "-o", "out.csv")
        assert (folder / "out.csv").read_text().startswith(header)


def test_every_flag_takes_the_names_of_columns_as_the_header_spells_them(cli, folder):
    data = folder / "data.csv"
    data.write_text(data.read_text().replace("a,", "a  b,", 1))
    names = "a  b,\r\nc"
    tour(cli, "--columns", names, "--hover", names, "--beside", names, "-o", "out.html")


def test_a_guided_tour_ends_on_the_separating_view(cli):
    frames = tour(cli, "--kind", "guided", "--index", "lda", "--packing", "planes.npy", "-o", "out.npy")
    assert np.linalg.norm(frames[-1][:, 3]) > 0.99


def test_movies_stills_and_rows(cli, folder):
    tour(cli, "--kind", "little", "--color", "a", "--frames", 5, "--size", 100, "-o", "out.gif")
    with Image.open("out.gif") as image:
        assert (image.n_frames, image.height) == (5, 100)
    tour(cli, "--kind", "little", "--view", 2, "--slice", 1, "-o", "out.svg")
    assert ">kind<" in (folder / "out.svg").read_text(encoding="utf-8")
    tour(cli, "--kind", "little", "-o", "out.csv")
    assert (folder / "out.csv").read_text().startswith("row,x,y,kind,selected\n1,")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("-o out.avi", "the suffix of a tour"),
        ("-o absent/out.npy", "does not exist"),
        ("-o data.csv", "it is the table being toured"),
        ("--planes 1 -o out.npy", "at least 2"),
        ("--color knid -o out.gif", "did you mean 'kind'"),
        ("--kind grand --contact -o out.npy", "--contact does not go with --kind grand"),
        ("--packing lines.npy -o out.npy", "planes in R^3, but 4 columns"),
        ("--kind little --view 7 -o out.png", "no plane 7"),
        ("--kind guided --index best -o out.png", "unknown index"),
        ("--frames 3 -o out.png", "--frames does not go"),
        ("--beside a,b -o out.png", "--beside does not go"),
        ("--beside a,kind -o out.html", "'kind' holds text"),
        ("--hold kind -o out.npy", "not an axis of the tour"),
        ("--lines knid -o out.png", "did you mean 'kind'"),
        ("--palette a -o out.png", "does not hold colours"),
        ("--dimension 1 --sage -o out.png", "--sage does not go"),
        ("--size 9 -o out.png", "between 64 and 4096"),
        ("--opacity 2 -o out.png", "at most 1"),
        ("--fps 60 -o out.gif", "1 to 50 frames a second"),
        ("--frames 999999999 -o out.gif", "100,000 frames"),
        ("--frames 999999999 -o out.npy", "above the limit"),
    ],
)
def test_mistakes_get_one_line_and_leave_no_file(cli, folder, words, message):
    before = set(folder.iterdir())
    assert message in cli("tour", "data.csv", *words.split()).refusal
    assert set(folder.iterdir()) == before
