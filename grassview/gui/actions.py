"""Everything that the user can do, as one table. The menus and all the buttons are made from it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Protocol

from PySide6.QtGui import QGuiApplication, QKeySequence

from grassview.catalog.samples import SAMPLES
from grassview.gui.dialogs import reading
from grassview.gui.dialogs.match_codes import MatchCodes
from grassview.gui.model.document import of_planes_in_four
from grassview.gui.views.tabs import TABS
from grassview.gui.workbench import Command, Workbench
from grassview.render.scene import default_slice

Key = QKeySequence.StandardKey
Test = Callable[[Workbench], bool]


@dataclass(frozen=True)
class Action:
    """`short` is the text on a button. With `checked` it is a toggle, and `text` may depend on the state."""

    key: str
    text: str | Callable[[Workbench], str]
    run: Command
    tip: str = ""
    shortcut: str | Key = ""
    enabled: Test = lambda _: True
    checked: Test | None = None
    short: str = ""


class Frame(Protocol):
    """What the window itself does."""

    theme_choice: str

    def close(self) -> bool: ...
    def choose_theme(self, choice: str) -> None: ...
    def export_view(self) -> None: ...
    def export_convergence(self) -> None: ...
    def can_export(self) -> bool: ...
    def panel_shown(self, side: str) -> bool: ...
    def toggle_panel(self, side: str) -> None: ...
    def enter_panel(self, side: str) -> None: ...


def _touring(bench: Workbench) -> bool:
    return bench.document.tour is not None


def _moving(bench: Workbench) -> bool:
    return bench.document.tour is not None and not bench.document.tour.route.path.still


def _playing(bench: Workbench) -> bool:
    return _moving(bench) and bench.touring.tour.player.playing


def _planes(bench: Workbench) -> bool:
    return of_planes_in_four(bench.document)


def _flat(bench: Workbench) -> bool:
    return bench.document.packing.m <= 3


def _on_sphere(bench: Workbench) -> bool:
    return bench.document.packing.m == 3


def _has_generators(bench: Workbench) -> bool:
    structure = bench.document.structure
    return bool(structure and structure.symmetry and structure.symmetry.order)


def _option(key: str, text: str, tip: str, short: str = "", enabled: Test = lambda _: True) -> Action:
    def toggle(bench: Workbench) -> None:
        bench.document.set_option(key, not bench.document.options[key])

    return Action(key, text, toggle, tip, "", enabled, lambda bench: bench.document.options[key], short)


def _undo_text(bench: Workbench) -> str:
    history = bench.document.history
    return f"&Undo {history.current.change}" if history.can_undo else "&Undo"


def _reset_view(bench: Workbench) -> None:
    bench.document.reset_cameras()
    if _touring(bench):
        bench.touring.restyle(view=bench.touring.tour.scene.view.reset())


def _clear_selection(bench: Workbench) -> None:
    if bench.document.view == "tour" and _touring(bench):
        if bench.tour_keys.put_down():
            return
        bench.touring.restyle(selected=None)
    bench.document.select()


def _toggle_slice(bench: Workbench) -> None:
    scene = bench.touring.tour.scene
    bench.touring.restyle(slice=None if scene.slice else default_slice(scene.points))


def _cancel(bench: Workbench) -> None:
    for task in bench.tasks.labelled:
        bench.tasks.cancel(task.key)


def _show_view(key: str, bench: Workbench) -> None:
    bench.document.view_wanted.emit(key)


def _open_sample(name: str, bench: Workbench) -> None:
    bench.opening.sample(name)


def _export_tour(what: str, text: str) -> Action:
    return Action(
        f"export-{what}",
        text,
        lambda b: b.saving.export_tour(what),
        enabled=_moving if what == "movie" else _touring,
    )


# A menu holds actions, None for a separator, and (title, entries) for a submenu.
Entry = Action | None | tuple[str, list]


def menus(frame: Frame) -> dict[str, list[Entry]]:
    def theme(choice: str) -> Action:
        return Action(
            f"theme-{choice}",
            f"&{choice.capitalize()}",
            lambda _: frame.choose_theme(choice),
            checked=lambda _: frame.theme_choice == choice,
        )

    def panel(side: str) -> Action:
        return Action(
            f"panel-{side}",
            f"&{side.capitalize()}",
            lambda _: frame.toggle_panel(side),
            checked=lambda _: frame.panel_shown(side),
        )

    # fmt: off
    return {
        "&File": [
            Action("open", "&Open…", lambda b: b.opening.browse(), shortcut=Key.Open),
            ("Open &recent", []),
            ("Open sa&mple", [
                Action(f"sample-{each.name}", each.title, partial(_open_sample, each.name), each.description)
                for each in SAMPLES
            ]),
            None,
            Action("save", "&Save session", lambda b: b.saving.save_session(), shortcut=Key.Save),
            Action("save-as", "Save session &as…", lambda b: b.saving.save_session(ask=True),
                   shortcut="Ctrl+Shift+S"),
            Action("save-packing", "Save &packing…", lambda b: b.saving.save_packing(),
                   shortcut="Ctrl+Shift+P"),
            None,
            Action("export-view", "&Export this view…", lambda _: frame.export_view(), shortcut="Ctrl+E",
                   enabled=lambda _: frame.can_export()),
            Action("export-convergence", "Export &convergence plots…", lambda _: frame.export_convergence()),
            None,
            Action("quit", "&Quit", lambda _: frame.close(), shortcut="Ctrl+Q"),
        ],
        "&Edit": [
            Action("undo", _undo_text, lambda b: b.document.travel(-1), shortcut=Key.Undo,
                   enabled=lambda b: b.document.history.can_undo or b.searching.running),
            Action("redo", "&Redo", lambda b: b.document.travel(1), shortcut=Key.Redo,
                   enabled=lambda b: b.document.history.can_redo),
            None,
            Action("paste", "&Paste a table", lambda b: b.opening.paste(QGuiApplication.clipboard().text()),
                   shortcut=Key.Paste),
            None,
            Action("select-next", "Select &next subspace", lambda b: b.document.select_next(1), shortcut="]"),
            Action("select-previous", "Select pre&vious subspace", lambda b: b.document.select_next(-1),
                   shortcut="["),
            Action("select-second", "Move the &second selection on", lambda b: b.document.select_second(),
                   shortcut="}", enabled=lambda b: bool(b.document.selection)),
            Action("deselect", "&Clear selection", _clear_selection, shortcut="Esc"),
            None,
            Action("cancel", "Cancel &background work", _cancel, shortcut="Ctrl+.", short="Cancel",
                   enabled=lambda b: bool(b.tasks.labelled)),
        ],
        "&Packing": [
            Action("insert", "&Insert at the deepest hole", lambda b: b.editing.insert(),
                   "Add a subspace where there is most room.", "Ins", short="Insert"),
            Action("remove", "&Remove one", lambda b: b.editing.remove(),
                   "Remove the selected subspace, or else the most crowded.", "Del",
                   lambda b: b.document.packing.N > 2, short="Remove"),
            Action("randomize", "Ra&ndomize", lambda b: b.editing.randomize()),
            Action("complement", "Take c&omplements", lambda b: b.editing.complement()),
            None,
            Action("tidy", "&Tidy", lambda b: b.editing.tidy(),
                   "Turn the packing to a natural frame, with simple coordinates.", "Ctrl+T"),
            Action("centre", "Centre the r&attlers", lambda b: b.editing.centre_rattlers()),
            Action("generators", "&Group…", reading.show_generators,
                   "The generators and orbits of the automorphism group.", enabled=_has_generators),
            Action("certificate", "&Certify…", reading.show_certificate,
                   "A lower bound on the least distance, in exact arithmetic."),
            None,
            Action("match", "&Match two codes…", lambda b: MatchCodes(b).open()),
            Action("swap", "S&wap partners", lambda b: b.editing.swap_partners(),
                   "The two selected planes exchange their right points.", "Ctrl+Shift+X",
                   lambda b: _planes(b) and len(b.document.selection) == 2),
            Action("flip", "&Flip sign", lambda b: b.editing.flip_sign(),
                   "The selected plane's (ℓ, r) becomes (ℓ, −r).", "Ctrl+Shift+F",
                   lambda b: _planes(b) and bool(b.document.selection)),
            Action("solve", lambda b: "&Stop matching" if b.editing.matching else "&Solve matching",
                   lambda b: b.editing.stop() if b.editing.matching else b.editing.solve_matching(),
                   "Keep both codes, and find the best way to pair their points.", enabled=_planes),
        ],
        "&Search": [
            Action("optimize", lambda b: "&Stop" if b.searching.running else "&Optimize",
                   lambda b: b.searching.start_or_stop(),
                   "Search from random starts. Stopping keeps the best so far.", "F5"),
            Action("improve", "&Improve this packing", lambda b: b.searching.start(onward=True),
                   "Search onward from the packing on show. One that beats the atlas goes into your library.",
                   "Shift+F5", short="Improve"),
            Action("pause", "&Pause", lambda b: b.searching.pause(not b.searching.paused), "Hold the search.",
                   "F6", lambda b: b.searching.running, lambda b: b.searching.paused),
            Action("step", "S&tep", lambda b: b.searching.step(), "Show one more step of a descent.", "F7"),
            None,
            Action("slow", "Slow &motion",
                   lambda b: b.searching.configure(delay=0 if b.searching.settings.delay else 0.06),
                   shortcut="F8", checked=lambda b: b.searching.settings.delay > 0),
            _option("best_only", "Show &only the best", "Keep the views still until a search improves."),
        ],
        "&Tour": [
            Action("play", lambda b: "&Pause" if _playing(b) else "&Play",
                   lambda b: b.touring.play(not _playing(b)), "Play or pause the tour.", "P", _moving),
            Action("previous-plane", "Pre&vious plane", lambda b: b.touring.step(-1), "", ",", _moving,
                   short="‹"),
            Action("next-plane", "&Next plane", lambda b: b.touring.step(1), "", ".", _moving, short="›"),
            Action("refine", "&Refine", lambda b: b.pursuit.refine(),
                   "Climb the index from this view, as a guided tour.", "R", _moving),
            _option("ranked", "Ran&k the planes", "Sort the contact sheet by the index.", "Rank", _touring),
            Action("slice", "&Slice", _toggle_slice, "Show only the rows near the plane through the centre.",
                   "", _touring, lambda b: _touring(b) and b.touring.tour.scene.slice is not None),
            Action("review", "&Columns…", lambda b: b.opening.review(),
                   "Correct the columns' roles, or read the file another way.", enabled=_touring),
            None,
            Action("brush", "Brus&h rows", lambda b: b.tour_keys.toggle_brush(),
                   "Select and read rows with the keys.", "B", _touring,
                   lambda b: _touring(b) and b.touring.tour.brushing),
            Action("next-axis", "Steer the next a&xis", lambda b: b.tour_keys.next_axis(),
                   "Move an axis of the dial with the keys.", "A", _touring),
            Action("choose-class", "Hi&de or show a class…", lambda b: b.tour_keys.toggle_class(), "", "H",
                   _touring),
            None,
            Action("copy-basis", "Copy &basis", lambda b: b.saving.copy_basis(),
                   "Copy this view's weights with the column names.", "Ctrl+Shift+C", _touring),
            _export_tour("rows", "Export projected r&ows…"),
            _export_tour("still", "Export st&ill…"),
            _export_tour("movie", "Export &movie…"),
            _export_tour("path", "Export pa&th…"),
        ],
        "&View": [
            *(Action(f"view-{tab.key}", tab.title, partial(_show_view, tab.key), shortcut=f"Ctrl+{place}")
              for place, tab in enumerate(TABS, start=1)),
            None,
            _option("caps", "&Caps", "Caps of half the least angle, which never overlap.", "", _flat),
            _option("contacts", "C&ontacts", "Join the pairs that are at the least distance."),
            _option("diameters", "&Diameters", "Draw the lines themselves.", "", _flat),
            _option("hull", "Convex &hull", "The polyhedron with these vertices.", "Hull", _on_sphere),
            _option("labels", "&Labels", "Number the points, where there is room."),
            _option("axes", "&Axes and mirrors", "Rotation axes and mirror planes.", "Symmetry", _on_sphere),
            _option("free", "&Free points", "Compare with 2N points, not in pairs.", "", _on_sphere),
            _option("linked", "Lin&k cameras", "Orbit both spheres together."),
            _option("toured", "To&ur the embedding", "Move through all of its dimensions.", "Tour"),
            Action("reset-view", "&Reset view", _reset_view, "Undo orbiting, zoom and pan.", "Ctrl+0"),
            None,
            ("&Panels", [
                panel("left"), panel("right"), panel("bottom"),
                None,
                Action("enter-left", "Go to the &space", lambda _: frame.enter_panel("left"),
                       shortcut="Ctrl+L"),
                Action("enter-right", "Go to the inspector or &data", lambda _: frame.enter_panel("right"),
                       shortcut="Ctrl+I"),
                Action("enter-bottom", "Go to the &plots or contact sheet",
                       lambda _: frame.enter_panel("bottom"), shortcut="Ctrl+J"),
            ]),
            ("&Theme", [theme("system"), theme("light"), theme("dark")]),
        ],
        "&Help": [
            Action("shortcuts", "&Mouse and keys", reading.show_shortcuts, shortcut="F1"),
            Action("about", "&About grassview", reading.show_about),
        ],
    }
    # fmt: on
