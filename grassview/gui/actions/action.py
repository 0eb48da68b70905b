"""What an action is made of."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

from PySide6.QtGui import QKeySequence

from grassview.gui.model.document import of_planes_in_four
from grassview.gui.workbench import Command, Workbench

Key = QKeySequence.StandardKey
Test = Callable[[Workbench], bool]


@dataclass(frozen=True)
class Action:
    """With `checked` it is a toggle, and `text` may depend on the state.

    `shortcut` may hold several, with spaces between. Every action with one has one that a Mac keyboard can
    type without its fn key; Qt reads Ctrl there as ⌘.
    """

    key: str
    text: str | Callable[[Workbench], str]
    run: Command
    tip: str = ""
    shortcut: str | Key = ""
    enabled: Test = lambda _: True
    checked: Test | None = None
    short: str = ""  # the text on a button


# A menu holds actions, None for a separator, and (title, entries) for a submenu.
Entry = Action | None | tuple[str, list]


class WindowCommands(Protocol):
    """What the window itself does."""

    theme_choice: str
    picture_only: bool

    def close(self) -> bool: ...
    def choose_theme(self, choice: str) -> None: ...
    def show_picture_only(self, on: bool) -> None: ...
    def export_view(self) -> None: ...
    def export_convergence(self) -> None: ...
    def can_export(self) -> bool: ...
    def panel_shown(self, name: str) -> bool: ...
    def toggle_panel(self, name: str) -> None: ...
    def enter_panel(self, name: str) -> None: ...


def has_planes_in_four(bench: Workbench) -> bool:
    return of_planes_in_four(bench.document)


def option(key: str, text: str, tip: str, short: str = "", enabled: Test = lambda _: True) -> Action:
    """The toggle of one of the document's options."""
    return Action(
        key,
        text,
        lambda bench: bench.viewing.toggle(key),
        tip,
        enabled=enabled,
        checked=lambda bench: bench.document.options[key],
        short=short,
    )
