"""The menus in their order, and the actions of File, Edit and Help."""

from functools import partial

from PySide6.QtGui import QGuiApplication

from grassview.catalog.samples import SAMPLES
from grassview.gui.actions.action import Action, Entry, Key, WindowCommands
from grassview.gui.actions.packing import packing_menu, search_menu
from grassview.gui.actions.view import view_menu
from grassview.gui.dialogs import pages
from grassview.gui.dialogs.introduction import show_introduction
from grassview.gui.directions.actions import directions_menu
from grassview.gui.tour.actions import clear_tour_selection, tour_menu
from grassview.gui.workbench import Workbench


def _open_sample(name: str, bench: Workbench) -> None:
    bench.tables.sample(name)


def _undo_text(bench: Workbench) -> str:
    history = bench.document.history
    return f"&Undo {history.current.change}" if history.can_undo else "&Undo"


def _escape(window: WindowCommands, bench: Workbench) -> None:
    """Take back the innermost of: a visit to an optimum, full screen, the selection."""
    if bench.document.progress.visited is not None:
        bench.playback.return_to_best()
    elif window.picture_only:
        window.show_picture_only(False)
    elif not clear_tour_selection(bench):
        bench.viewing.pick()


def _cancel(bench: Workbench) -> None:
    for task in bench.tasks.labelled:
        bench.tasks.cancel(task.key)


def menus(window: WindowCommands) -> dict[str, list[Entry]]:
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
            Action("export-view", "&Export this view…", lambda _: window.export_view(), shortcut="Ctrl+E",
                   enabled=lambda _: window.can_export()),
            Action("export-convergence", "Export the &convergence plot…",
                   lambda _: window.export_convergence()),
            None,
            ("&Gradient table", directions_menu()),
            None,
            Action("quit", "&Quit", lambda _: window.close(), shortcut="Ctrl+Q"),
        ],
        "&Edit": [
            Action("undo", _undo_text, lambda b: b.document.travel(-1), shortcut=Key.Undo,
                   enabled=lambda b: b.document.history.can_undo or b.searching.best is not None),
            Action("redo", "&Redo", lambda b: b.document.travel(1), shortcut=Key.Redo,
                   enabled=lambda b: b.document.history.can_redo),
            None,
            Action("paste", "&Paste a table", lambda b: b.tables.paste(QGuiApplication.clipboard().text()),
                   shortcut=Key.Paste),
            None,
            Action("select-next", "Select &next subspace", lambda b: b.viewing.select_next(1), shortcut="]"),
            Action("select-previous", "Select pre&vious subspace", lambda b: b.viewing.select_next(-1),
                   shortcut="["),
            Action("select-second", "Move the &second selection on", lambda b: b.viewing.select_second(),
                   shortcut="}", enabled=lambda b: bool(b.document.selection)),
            Action("deselect", "&Clear selection, or go back", partial(_escape, window), shortcut="Esc"),
            None,
            Action("cancel", "Cancel &background work", _cancel, shortcut="Ctrl+.", short="Cancel",
                   enabled=lambda b: bool(b.tasks.labelled)),
        ],
        "&Packing": packing_menu(),
        "&Search": search_menu(),
        "&Tour": tour_menu(),
        "&View": view_menu(window),
        "&Help": [
            Action("introduction", "&What is this?",
                   lambda b: show_introduction(b.prompts.parent, b.tasks, b.document.theme),
                   "What a packing, a binocular code and a tour are.", short="?"),
            Action("shortcuts", "&Mouse and keys",
                   lambda b: pages.show_shortcuts(b.prompts.parent, b.actions), shortcut="F1 Ctrl+/"),
            Action("about", "&About grassview", lambda b: pages.show_about(b.prompts.parent)),
        ],
    }
    # fmt: on
