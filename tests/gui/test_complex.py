from pathlib import Path

import numpy as np
import pytest

import grassview as gv
from grassview.geometry.bloch import bloch_points

FIXTURES = Path(__file__).parent.parent / "files" / "fixtures"


def switch(user, field):
    box = user.window.header.field_box
    user.qtbot.keyClicks(box, field[0])
    user.wait()
    assert user.document.packing.field == box.currentText() == field


def tabs(user):
    bar = user.window.views.tabs
    return [bar.tabText(place) for place in range(bar.count()) if bar.tabRect(place).width()]


def test_the_switch_takes_the_views_the_gallery_and_the_atlas_along(user):
    assert "Gram" not in tabs(user)
    switch(user, "complex")
    assert (user.document.packing.space, user.document.view) == ((3, 1, 16), "gram")
    assert tabs(user) == ["Lines", "Gram", "Distances", "Embedding", "Atlas", "Gallery"]
    assert "coherence" in user.side.sentence.text()
    assert user.side.values["Group"].text() == "found for real packings only"
    assert not any(user.bench.actions[key].isEnabled() for key in ("tidy", "free", "axes"))
    user.press("view-gallery")
    user.wait()
    user.view.open_button.click()
    user.wait()
    assert (user.document.packing, user.document.view) == (gv.construct("sic"), "lines")
    user.choose(4, 2, 6)
    assert (user.document.packing.field, user.document.view) == ("complex", "distances")
    user.press("view-atlas")
    user.wait()
    assert user.view.model.field == "complex"
    switch(user, "real")
    assert (user.view.model.field, user.view.model.n) == ("real", 2)


def test_complex_lines_open_on_the_bloch_sphere_and_can_be_dragged(user, tmp_path):
    user.open(FIXTURES / "2x6_mub.txt")
    before = user.document.packing
    assert (before.describe(), user.document.view) == ("6 lines in C^2", "lines")
    assert "best possible" in user.side.sentence.text()
    canvas = user.view.figure
    user.pixels(canvas)
    (sketch,) = canvas.sketches
    assert np.sort(sketch.marks.points @ sketch.marks.points[0]) == pytest.approx(
        [-1, 0, 0, 0, 0, 1], abs=1e-9
    )
    dot = sketch.marks.depths.argmax()
    target = sketch.centre + np.array([30, 20])
    user.drag(canvas, sketch.marks.places[dot], target)
    after = user.document.packing
    assert sketch.project(bloch_points(after[dot][0]))[0] == pytest.approx(target)
    assert np.array_equal(np.delete(after, dot, 0), np.delete(before, dot, 0))
    for key, name in (("save-packing", "a.txt"), ("save-as", "a.grassview")):
        user.save(key, tmp_path / name)
        user.construction("prism-10")
        user.open(tmp_path / name)
        assert user.document.packing == after


def test_the_gram_matrix_shows_phases_and_selects_pairs(user):
    user.bench.editing.open_construction("conference", field=gv.geometry.Field.COMPLEX)
    user.wait()
    grid = user.view.figure
    square = grid.square()

    def place(i, j, within=0.5):
        return square.left() + (j + within) * square.width() / 8, square.top() + (
            i + within
        ) * square.width() / 8

    pixels = user.pixels(grid)
    colours = {tuple(pixels[int(y), int(x)]) for x, y in (place(i, j, 0.15) for i, j in np.ndindex(8, 8))}
    # The diagonal, the first row and column, and the phases i and −i.
    assert len(colours) == 4
    user.drag(grid, place(2, 5))
    assert set(user.document.selection) == {2, 5}


def test_a_complex_search_ends_on_the_tetrahedron(user):
    switch(user, "complex")
    user.choose(2, 1, 4)
    user.press("randomize")
    user.wait()
    user.press("optimize")
    user.wait(lambda: user.document.title == "Search result")
    assert gv.least_squared_distance(user.document.packing) == pytest.approx(2 / 3)
    assert "54.74" in user.side.convergence.legend.text()


def test_a_tour_does_not_follow_a_complex_packing(user, penguins):
    route = penguins.route
    switch(user, "complex")
    assert user.document.packing.space == route.packing.space
    assert user.document.touring.current.route is route
