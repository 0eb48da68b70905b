"""The Tour menu."""

from grassview.gui.actions.action import Action, Entry, option
from grassview.gui.model.tour import DIMENSION_TITLES
from grassview.gui.workbench import Workbench


def _touring(bench: Workbench) -> bool:
    return bench.document.touring.current is not None


def _moving(bench: Workbench) -> bool:
    return _touring(bench) and not bench.touring.tour.route.path.still


def _playing(bench: Workbench) -> bool:
    return _moving(bench) and bench.touring.tour.player.playing


def _flat(bench: Workbench) -> bool:
    """Whether the tour shows points in a plane or in space, and not densities."""
    return _touring(bench) and bench.touring.tour.plan.dimension > 1


def _has_selection(bench: Workbench) -> bool:
    return _touring(bench) and bench.touring.tour.scene.selected is not None


def _dimension(dimension: int) -> Action:
    return Action(
        f"dimension-{dimension}",
        f"&{DIMENSION_TITLES[dimension]}",
        lambda bench: bench.touring.routing.set_dimension(dimension),
        enabled=_touring,
        checked=lambda bench: _touring(bench) and bench.touring.tour.plan.dimension == dimension,
    )


def _export(what: str, text: str) -> Action:
    enabled = _moving if what == "movie" else _touring
    return Action(f"export-{what}", text, lambda bench: bench.tour_exports.export(what), enabled=enabled)


def clear_tour_selection(bench: Workbench) -> bool:
    """What Esc does in the tour. True if it only put a tool down, so that the selection should stay."""
    if bench.document.view != "tour" or not _touring(bench):
        return False
    if bench.tour_keys.put_down():
        return True
    bench.touring.restyle(selected=None)
    return False


def tour_menu() -> list[Entry]:
    # fmt: off
    return [
        Action("play", lambda b: "&Pause" if _playing(b) else "&Play",
               lambda b: b.touring.play(not _playing(b)), "Play or pause the tour.", "P", _moving),
        Action("previous-plane", "Pre&vious plane", lambda b: b.touring.step(-1), "", ",", _moving,
               short="‹"),
        Action("next-plane", "&Next plane", lambda b: b.touring.step(1), "", ".", _moving, short="›"),
        Action("refine", "&Refine", lambda b: b.pursuit.refine(),
               "Climb the index from this view, as a guided tour.", "R", _moving),
        option("ranked", "Ran&k the planes", "Sort the thumbnails by the index.", "Rank", _touring),
        Action("slice", "&Slice", lambda b: b.touring.styling.toggle_slice(),
               "Show only the rows near the plane through the centre.",
               "", _touring, lambda b: _touring(b) and b.touring.tour.scene.slice is not None),
        ("More ways to &look", [
            *map(_dimension, DIMENSION_TITLES),
            None,
            Action("sage", "&Spread the centre", lambda b: b.touring.styling.toggle_sage(),
                   "The sage transform: magnify the middle, where data of many columns piles up.",
                   "", _flat, lambda b: _touring(b) and b.touring.tour.scene.sage is not None),
            Action("stretch", "&Fill the width", lambda b: b.touring.styling.toggle_stretch(),
                   "Stretch the picture to its canvas. Circles then show as ellipses.",
                   "", _flat, lambda b: _flat(b) and b.touring.tour.scene.view.stretch > 1),
            Action("open-lines", "&Lines from a file…", lambda b: b.tour_keys.open_lines(),
                   "Join the pairs of rows that a table lists, counted from 1.", enabled=_flat),
        ]),
        Action("review", "&Columns…", lambda b: b.tables.review(),
               "Correct the columns' roles, or read the file another way.", enabled=_touring),
        None,
        Action("brush", "Brus&h rows", lambda b: b.tour_keys.toggle_brush(),
               "Select and read rows with the keys.", "B", _touring,
               lambda b: _touring(b) and b.touring.tour.brushing),
        Action("next-axis", "Steer the next a&xis", lambda b: b.tour_keys.next_axis(),
               "Move an axis of the dial with the keys.", "A", _touring),
        Action("choose-class", "Hi&de or show a class…", lambda b: b.tour_keys.toggle_class(), "", "H",
               _touring),
        Action("colour-class", "Colo&ur a class…", lambda b: b.tour_keys.colour_class(), enabled=_touring),
        Action("name-selection", "N&ame the selection…", lambda b: b.tour_keys.name_selection(),
               "Make the selected rows a class of the label “selection”, which is exported with the rows.",
               enabled=_has_selection, short="Name the selection…"),
        None,
        Action("copy-basis", "Copy &basis", lambda b: b.tour_exports.copy_basis(),
               "Copy this view's weights with the column names.", "Ctrl+Shift+C", _touring),
        _export("page", "Export &web page…"),
        _export("rows", "Export projected r&ows…"),
        _export("still", "Export st&ill…"),
        _export("movie", "Export &movie…"),
        _export("path", "Export pa&th…"),
    ]
    # fmt: on
