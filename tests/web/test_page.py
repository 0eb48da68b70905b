"""The page, in a real browser."""

import base64
import json
import re

import numpy as np
import pytest
from numpy.testing import assert_allclose

from grassview.render.raster import Rasteriser
from grassview.touring.tour import Tour
from grassview.web import payload

ATTACK = "</script><img src=x onerror='window.broken=1'><!--"


@pytest.fixture
def data(rng):
    points = rng.normal(size=(300, 5))
    points[:100, 0] += 4
    return points


def saved(tour, folder):
    tour.save(folder / "tour.html")
    return folder / "tour.html"


def content_of(path):
    return json.loads(re.search(r'application/json">(.*?)</script>', path.read_text(encoding="utf-8"))[1])


def places(page, tour, plot="plot"):
    """Where Python would draw each row, in pixels from the middle of the page's canvas."""
    size = page.get(f"[player.{plot}.canvas.width, player.{plot}.canvas.height]")
    scene, frame = tour._state.shown.scene, np.array(page.get("player.head.frame"))
    if plot == "side":
        scene, frame = scene.beside(tour._state.shown.side.points), np.eye(2)
    return np.column_stack(Rasteriser().places(scene, frame, size)) - np.divide(size, 2)


def test_it_moves_and_asks_for_nothing(page, data, tmp_path):
    path = saved(Tour(data), tmp_path)
    page.open(path)
    first = page.get("player.plot.canvas.toDataURL()")
    page.wait("player.head.distance > 0.2")
    assert page.get("player.plot.canvas.toDataURL()") != first
    events = [json.loads(entry["message"])["message"] for entry in page.browser.get_log("performance")]
    asked = {e["params"]["request"]["url"] for e in events if e["method"] == "Network.requestWillBeSent"}
    assert {url for url in asked if not url.startswith("data:")} == {path.as_uri()}


@pytest.mark.parametrize(
    "options",
    [{}, {"dimension": 1}, {"dimension": 3}, {"kind": "little", "hold": 1}, {"kind": "little", "sage": True}],
    ids=str,
)
def test_frames_and_places_equal_pythons(page, data, tmp_path, options):
    tour = Tour(data, planes=8, **options)
    page.open(saved(tour, tmp_path)).pause()
    distances = np.r_[np.linspace(0, tour.path.length, 60, endpoint=False), tour.path.marks]
    seek = "return arguments[0].map(at => (player.head.seek(at), player.head.frame))"
    assert_allclose(page.run(seek, distances.tolist()), tour.path.frames(distances), atol=1e-9, rtol=0)
    page.run("player.head.seek(0); player.head.advance(player.head.path.length + 0.7); player.redraw()")
    assert_allclose(page.get("player.head.frame"), tour.path.holonomy @ tour.path.frames(0.7), atol=1e-9)
    page.settle()
    size = page.get("[player.plot.canvas.width, player.plot.canvas.height]")
    drawn = np.transpose(page.get("[[...player.plot.xs], [...player.plot.ys]]")) - np.divide(size, 2)
    assert_allclose(drawn, places(page, tour), atol=0.02)


@pytest.mark.parametrize("plot", ["plot", "side"])
def test_a_lasso_selects_the_rows_within_it_but_no_hidden_ones(page, data, tmp_path, plot):
    classes = np.arange(300) % 3
    tour = Tour(data, color=classes, beside=(0, 1))
    page.open(saved(tour, tmp_path)).pause()
    page.find(".classes button[title='2']").click()
    page.drag(f"canvas.{plot}", [(-90, -80), (90, -80), (90, 0), (0, 0), (0, 80), (-90, 80)])
    x, y = places(page, tour, plot).T

    def within(margin):
        box = (np.abs(x) < 90 + margin) & (np.abs(y) < 80 + margin)
        return box & ((x < margin) | (y < margin)) & (classes != 2)

    selected = np.array(page.get("[...player.rows.selected]"), bool)
    assert within(-1.5).sum() > 15 and selected[within(-1.5)].all() and not selected[~within(1.5)].any()
    assert f"{selected.sum()} selected" in page.find(".status").text


def test_stepping_scrubbing_zooming_and_orbiting(page, data, tmp_path):
    tour = Tour(data, dimension=3, planes=6)
    page.open(saved(tour, tmp_path)).pause()
    page.find(".scrubber").click()
    page.settle()
    middle = page.get("player.head.distance")
    assert middle == pytest.approx(tour.path.length / 2, rel=0.02)
    page.find("[title^='Next']").click()
    page.settle()
    assert page.get("player.head.distance") == pytest.approx(tour.path.marks[tour.path.marks > middle][0])
    yaw = page.get("player.plot.view.yaw")
    page.drag("canvas.plot", [(0, 0), (75, 0)])
    assert page.get("player.plot.view.yaw") == pytest.approx(yaw + 0.5)
    page.mouse().scroll_to_element(page.find(".plot")).send_keys("++").perform()
    assert page.get("player.plot.view.zoom") == 1.25**2


def test_a_frame_drawn_while_hidden_leaves_the_picture(page, data, tmp_path):
    page.open(saved(Tour(data), tmp_path)).pause()
    before = page.get("player.plot.canvas.toDataURL()")
    page.run("document.body.hidden = true; player.paint(0); document.body.hidden = false")
    assert page.get("player.plot.canvas.toDataURL()") == before


def test_the_users_text_stays_text(page, rng, tmp_path):
    columns = {ATTACK: 1000 + rng.normal(size=60), "b": rng.normal(size=60), "c": rng.normal(size=60)}
    tour = Tour(columns, color=[f"{ATTACK}{k % 30}" for k in range(60)])
    page.open(saved(tour, tmp_path)).pause()
    at = places(page, tour)
    apart = np.linalg.norm(at[:, None] - at, axis=2) + 1e9 * np.eye(60)
    row = int(np.where(np.abs(at).max(axis=1) < 200, apart.min(axis=1), 0).argmax())
    page.mouse().move_to_element_with_offset(page.find(".plot"), *at[row].round().tolist()).perform()
    lines = page.find(".card").text.splitlines()
    assert lines[:2] == [f"Row {row + 1}", f"color: {ATTACK}{row % 30}"]
    assert float(lines[2].removeprefix(f"{ATTACK}: ")) == pytest.approx(columns[ATTACK][row], abs=1e-3)
    page.find("[type=search]").send_keys("--17")
    assert page.find(".classes").text == f"{ATTACK}17"
    assert page.get("[window.broken, document.images.length]") == [None, 0]


def test_it_carries_only_what_it_shows(cli, data, tmp_path):
    rows = [",".join([*map(str, row), f"patient-{k}", "uv"[k % 2]]) for k, row in enumerate(data)]
    (tmp_path / "data.csv").write_text("\n".join(["a,b,c,d,salary,name,kind", *rows]))
    path = tmp_path / "out.html"
    words = ("tour", tmp_path / "data.csv", "--columns", "a,b,c,d", "-o", path)
    assert "300 rows of these columns and no others: a, b, c, d, kind\n" in cli(*words).err
    assert "salary" not in path.read_text(encoding="utf-8") and "patient" not in path.read_text(
        encoding="utf-8"
    )
    content = content_of(path)
    assert len(content["path"]["legs"]) == 20
    assert len(base64.b64decode(content["plot"]["points"]["bytes"])) == 300 * 4 * 4
    assert "kind, name\n" in cli(*words, "--hover", "name").err and "patient-7" in path.read_text(
        encoding="utf-8"
    )


def test_a_large_table_is_sampled_and_the_page_says_so(page, data, tmp_path, monkeypatch):
    monkeypatch.setattr(payload, "MAX_ROWS", 100)
    tour = Tour(data, lines="order")
    page.open(saved(tour, tmp_path))
    assert "sample of 100 of the 300 rows" in page.find(".notes").text
    numbers = np.array(page.get("[...player.rows.numbers]"))
    assert np.array_equal(
        np.reshape(page.get("[...player.tour.plot.points]"), (100, 5)), tour.points[numbers]
    )
    assert (np.diff(numbers[np.reshape(page.get("[...player.rows.lines]"), (-1, 2))]) == 1).all()
