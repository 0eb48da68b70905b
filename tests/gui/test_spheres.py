import os

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QApplication

from grassview import Metric, binocular_code, chordal_distance, least_squared_distance
from grassview.gui.spheres import paint_gl
from grassview.render.spheres.shapes import subspace_colours

SHIFT = Qt.KeyboardModifier.ShiftModifier


def marks(user, side=0):
    stage = user.view.figure
    stage.repaint()
    return stage.sketches[side].marks


def test_opengl_is_used_exactly_where_it_works(user):
    user.pixels(user.view.figure)
    if os.getenv("GRASSVIEW_EXPECT_GL") or QApplication.platformName() == "offscreen":
        assert paint_gl.uses_gl() == bool(os.getenv("GRASSVIEW_EXPECT_GL"))
    else:
        pytest.skip("whether this display has OpenGL is not known")


def test_a_line_is_a_pair_of_one_colour_with_the_far_one_dimmed(user):
    for key in ("caps", "contacts", "labels"):
        user.press(key)
    pixels, dots = user.pixels(user.view.figure), marks(user)
    near = int(dots.depths.argmax())
    far = (near + 16) % 32
    colour = 255 * subspace_colours(16)[dots.owners[near], :3]
    x, y = dots.places[near].astype(int)
    assert dots.owners[far] == dots.owners[near]
    assert np.abs(pixels[y, x] - colour).max() < 16
    x, y = dots.places[far].astype(int)
    assert 15 < np.abs(pixels[y, x] - 255).max() < np.abs(colour - 255).max() / 2


def test_both_painters_draw_the_same_picture_and_a_gl_failure_is_survived(user, monkeypatch):
    first = user.pixels(user.view.figure)
    backend = paint_gl._backend()
    monkeypatch.setattr(backend, "painter", backend.painter)
    monkeypatch.setattr(paint_gl.GLPainter, "image", lambda *_: 1 / 0)
    second = user.pixels(user.view.figure)
    assert not paint_gl.uses_gl()
    assert np.abs(first - second).mean() < 4 < np.abs(first - 255).mean()


@pytest.mark.parametrize("key", ["caps", "contacts", "diameters", "hull", "labels", "axes"])
def test_each_toggle_changes_the_picture(user, key):
    before = user.pixels(user.view.figure)
    user.press(key)
    assert (np.abs(user.pixels(user.view.figure) - before).max(axis=2) > 12).sum() > 200


def test_orbit_and_zoom_by_mouse_and_keys(user, qtbot):
    stage, before, packing = user.view.figure, marks(user).places, user.document.packing
    user.drag(stage, (20, 20), (120, 40))
    assert np.abs(marks(user).places - before).max() > 30
    radius = stage.sketches[0].radius
    at, nothing = QPointF(50, 50), (Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier)
    QApplication.sendEvent(
        stage, QWheelEvent(at, at, QPoint(), QPoint(0, 240), *nothing, Qt.ScrollPhase.NoScrollPhase, False)
    )
    before = marks(user).places
    assert stage.sketches[0].radius > 1.2 * radius
    qtbot.keyClick(stage, Qt.Key.Key_Left)
    assert np.abs(marks(user).places - before).max() > 10
    assert user.document.packing is packing


@pytest.mark.parametrize("n", [1, 2])
def test_dragging_moves_one_subspace_and_the_optimizer_resumes_from_there(user, n):
    user.bench.editing.open_cell(3, n, 6, Metric.CHORDAL)
    user.wait()
    before, dots = user.document.packing, marks(user)
    dot = int(dots.depths.argmax())
    target = dots.places[dot] + (45, 30)
    user.drag(user.view.figure, dots.places[dot], target - 10, target)
    after, now = user.document.packing, marks(user)
    assert [chordal_distance(*pair) > 1e-9 for pair in zip(before, after, strict=True)] == [
        k == dots.owners[dot] for k in range(6)
    ]
    assert np.linalg.norm(now.places - target, axis=1).min() < 1
    assert least_squared_distance(after) < 0.75
    user.bench.searching.configure(seconds=0)
    user.press("improve")
    user.wait()
    assert least_squared_distance(user.document.packing) == pytest.approx(0.8, abs=1e-12)
    for expected in (after, before):
        user.press("undo")
        assert user.document.packing is expected
    user.press("redo")
    assert user.document.packing is after


def test_the_keyboard_selects_and_moves_a_line(user, qtbot):
    before = user.document.packing
    user.press("select-next")
    qtbot.keyClick(user.view.figure, Qt.Key.Key_Up, SHIFT)
    qtbot.keyClick(user.view.figure, Qt.Key.Key_Right, SHIFT)
    assert 0.01 < chordal_distance(before[0], user.document.packing[0]) < 0.1


def test_each_of_six_coincident_points_can_be_picked_on_both_spheres(user):
    user.construction("octahedral-18")
    for side in (0, 1):
        dots = marks(user, side)
        for dot in np.flatnonzero(dots.depths > 0):
            user.drag(user.view.figure, dots.places[dot])
            assert user.document.selection == (dots.owners[dot],)
        assert set(dots.owners[dots.depths > 0]) == set(range(18))


def test_hovering_picks_out_one_link_and_selection_shows_everywhere(user):
    user.construction("prism-10")
    stage, dots = user.view.figure, marks(user)
    dot = int(dots.depths.argmax())
    diagram = np.s_[:, stage.width() // 2 - 40 : stage.width() // 2 + 40]
    strong = (user.pixels(stage)[diagram].min(axis=2) < 150).sum()
    user.hover(stage, dots.places[dot])
    assert user.document.hover == dots.owners[dot]
    assert 0 < (user.pixels(stage)[diagram].min(axis=2) < 150).sum() < strong / 2
    user.drag(stage, dots.places[dot])
    assert user.side.values["Subspace"].text() == str(dots.owners[dot] + 1)


def test_cameras_link_or_move_apart(user):
    user.construction("prism-10")
    for linked in (True, False):
        right = marks(user, 1).places
        user.drag(user.view.figure, (8, 8), (60, 30))
        assert np.allclose(marks(user, 1).places, right) != linked
        user.press("linked")


def test_dragging_a_left_point_leaves_the_right_code_alone(user):
    user.construction("icosahedral-6")
    (left, right), dots = binocular_code(user.document.packing), marks(user)
    dot = int(dots.depths.argmax())
    user.drag(user.view.figure, dots.places[dot], dots.places[dot] + 30)
    new_left, new_right = binocular_code(user.document.packing)
    assert np.allclose(new_right, right)
    assert (np.abs(new_left - left).max(axis=1) > 1e-9).sum() == 1


def test_swap_flip_and_solve(user):
    user.construction("icosahedral-6")
    dots = marks(user)
    first, second = np.argsort(-dots.depths)[:2]
    user.drag(user.view.figure, dots.places[first])
    user.drag(user.view.figure, dots.places[second], modifiers=SHIFT)
    for key in ("swap", "flip"):
        before = user.document.packing
        user.press(key)
        user.wait()
        assert user.document.packing != before and user.document.measured.value < 1.1
    user.press("solve")
    user.wait()
    assert user.document.measured.value == pytest.approx(6 / 5)
    assert "proved" in user.document.title


def link_middle(user, plane):
    user.view.figure.repaint()
    return user.view.figure.diagram.links[plane, 2]


def test_a_link_is_hovered_selected_and_dragged_to_swap_partners(user):
    user.construction("icosahedral-6")
    canvas, (left, right) = user.view.figure, binocular_code(user.document.packing)
    user.hover(canvas, link_middle(user, 4))
    assert user.document.hover == 4
    user.drag(canvas, link_middle(user, 2))
    assert user.document.selection == (2,)
    before = user.document.packing
    user.drag(canvas, link_middle(user, 2), (5, 5))
    user.wait()
    assert user.document.packing is before
    user.drag(canvas, link_middle(user, 2), canvas.diagram.links[5, -1])
    user.wait()
    new_left, new_right = binocular_code(user.document.packing)
    assert np.allclose(new_left, left) and np.allclose(new_right, right[[0, 1, 5, 3, 4, 2]])


def test_six_planes_show_a_pentagon_that_becomes_a_star(user):
    user.construction("icosahedral-6")
    user.view.figure.repaint()
    windings = []
    for sketch in user.view.figure.sketches:
        ring, depths = sketch.project(sketch.scene.strokes[-1].paths[0])
        turns = np.unwrap(np.arctan2(*(ring - ring[:-1].mean(axis=0)).T))
        windings.append(
            (len(ring) - 1, round(abs(turns[-1] - turns[0]) / (2 * np.pi)), bool(depths.min() > 0))
        )
    assert windings == [(5, 1, True), (5, 2, True)]
    assert "63°" in user.view.figure.sketches[0].scene.caption
    assert "117°" in user.view.figure.sketches[1].scene.caption


def test_partners_share_a_colour_that_follows_the_left_point_or_the_orbit(user):
    user.construction("cube-octahedral-50")
    user.wait(lambda: user.document.structure)

    def colours():
        user.view.figure.repaint()
        left, right = (sketch.scene.dots[0] for sketch in user.view.figure.sketches)
        assert np.array_equal(left.colours, right.colours)
        return left.points, left.colours

    points, by_position = colours()
    apart = np.linalg.norm(points[:, None] - points, axis=2)
    unlike = np.linalg.norm(by_position[:, None] - by_position, axis=2)
    assert (unlike <= 2 * apart + 1e-9).all() and unlike[apart > 0.5].min() > 0.05
    user.press("by_orbit")
    by_orbit = colours()[1]
    orbits = user.document.structure.groups.symmetry.orbits
    assert len(np.unique(by_orbit, axis=0)) == len(orbits) > 1
    assert all(len(np.unique(by_orbit[list(orbit)], axis=0)) == 1 for orbit in orbits)


def test_free_points_are_shown_beside_the_lines(user):
    user.bench.editing.open_cell(3, 1, 4, Metric.CHORDAL)
    user.press("free")
    user.wait(
        lambda: (
            user.document.free_points
            and user.document.free_points[0].shape == (8, 3)
            and user.document.free_points[1] > 74.858
        )
    )
    user.view.figure.repaint()
    assert [sketch.scene.caption for sketch in user.view.figure.sketches] == [
        "4 lines: 70.5288°",
        "8 free points: 74.8585°",
    ]


def test_free_points_follow_a_quick_undo(user):
    user.press("free")
    user.bench.editing.open_cell(3, 1, 3, Metric.CHORDAL)
    user.wait(lambda: user.document.packing.N == 3 and user.document.structure)
    user.document.edit(user.document.packing.take([0, 1]), "removal")
    user.document.travel(-1)
    user.wait(lambda: user.document.free_points)
    assert len(user.document.free_points[0]) == 6
