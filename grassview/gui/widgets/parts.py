"""Ready-made labels, buttons, fields and layouts."""

import html
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QHBoxLayout,
    QLabel,
    QLayout,
    QScrollArea,
    QSizePolicy,
    QSlider,
    QSpinBox,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from grassview.gui.widgets.switch import Switch

W = TypeVar("W", bound=QWidget)
Item = QWidget | QLayout | None
Actions = Mapping[str, QAction]


def having(widget: W, **properties: object) -> W:
    """Set Qt properties by name. Constructors take them too, but their type stubs omit inherited ones."""
    for name, value in properties.items():
        widget.setProperty(name, value)
    return widget


def dialog_buttons(dialog: QDialog, buttons: QDialogButtonBox.StandardButton) -> QDialogButtonBox:
    box = QDialogButtonBox(buttons)
    box.accepted.connect(dialog.accept)
    box.rejected.connect(dialog.reject)
    return box


def tip(text: str) -> str:
    """A tooltip that wraps, and shows `text` literally."""
    return f"<qt>{html.escape(text).replace(chr(10), '<br>')}</qt>"


def keys_of(action: QAction) -> str:
    """An action's first two shortcuts, as this platform writes them."""
    return " or ".join(key.toString(QKeySequence.SequenceFormat.NativeText) for key in action.shortcuts()[:2])


def formula(text: str) -> str:
    """Our own text as rich text, with the subscripts of d_c, d_g and d_m set low."""
    return re.sub(r"\bd_([cgm])", r"<i>d</i><sub>\1</sub>", html.escape(text))


def label(text: str = "", kind: str = "", wrap: bool = False, rich: bool = False) -> QLabel:
    widget = QLabel()
    widget.setTextFormat(Qt.TextFormat.RichText if rich else Qt.TextFormat.PlainText)
    widget.setText(text)
    widget.setProperty("kind", kind)
    widget.setWordWrap(wrap)
    return widget


def yielding(widget: QLabel) -> QLabel:
    """A label that is clipped rather than make the window wider."""
    widget.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
    return widget


def button(action: QAction, kind: str = "", wide: bool = False) -> QToolButton:
    """An action that can be on or off gets a switch, unless a `kind` of button is asked for."""
    widget = Switch() if action.isCheckable() and not kind else having(QToolButton(), kind=kind or "plain")
    widget.setDefaultAction(action)
    widget.setAccessibleName(action.text().replace("&", ""))
    if wide:
        widget.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
    return widget


def _describe(widget: QWidget, name: str, help: str) -> None:
    widget.setAccessibleName(name)
    widget.setToolTip(tip(help))


def fill(box: QComboBox, choices: Mapping[Any, str], current: object = None) -> None:
    box.clear()
    for key, text in choices.items():
        box.addItem(text, key)
    select(box, current)


def select(box: QComboBox, key: object) -> None:
    box.setCurrentIndex(max(0, box.findData(key)))


def combo(name: str, help: str, choices: Mapping[Any, str], chosen: Callable[[Any], object]) -> QComboBox:
    """`chosen` hears only of the user's own choices."""
    box = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    box.setMinimumContentsLength(7)
    _describe(box, name, help)
    fill(box, choices)
    box.activated.connect(lambda place: chosen(box.itemData(place)))
    return box


def spin(name: str, help: str, low: int, high: int, changed: Callable[[int], object]) -> QSpinBox:
    box = having(QSpinBox(), minimum=low, maximum=high, keyboardTracking=False)
    _describe(box, name, help)
    box.valueChanged.connect(changed)
    return box


def slider(name: str, help: str, low: int, high: int, changed: Callable[[int], object]) -> QSlider:
    widget = having(QSlider(Qt.Orientation.Horizontal), minimum=low, maximum=high)
    _describe(widget, name, help)
    widget.valueChanged.connect(changed)
    return widget


@contextmanager
def silent(*widgets: QObject) -> Iterator[None]:
    """For showing the document's state in controls without sending it back as a command."""
    before = [widget.blockSignals(True) for widget in widgets]
    try:
        yield
    finally:
        for widget, blocked in zip(widgets, before, strict=True):
            widget.blockSignals(blocked)


def _arrange(
    layout: QBoxLayout, items: tuple[Item, ...], margin: int, spacing: int, grow: Item
) -> QBoxLayout:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(spacing)
    for item in items:
        if item is None:
            layout.addStretch(1)
        elif isinstance(item, QLayout):
            layout.addLayout(item, int(item is grow))
        else:
            layout.addWidget(item, int(item is grow))
    return layout


def row(*items: Item, margin: int = 0, spacing: int = 5, grow: Item = None) -> QBoxLayout:
    """None among the items is stretch, and `grow` is an item that takes the spare room."""
    return _arrange(QHBoxLayout(), items, margin, spacing, grow)


def column(*items: Item, margin: int = 0, spacing: int = 5, grow: Item = None) -> QBoxLayout:
    return _arrange(QVBoxLayout(), items, margin, spacing, grow)


def form(rows: Mapping[str, QWidget]) -> QFormLayout:
    layout = QFormLayout(fieldGrowthPolicy=QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
    layout.setVerticalSpacing(4)
    for text, widget in rows.items():
        name = label(text, "muted")
        name.setToolTip(widget.toolTip())
        layout.addRow(name, widget)
    return layout


def holding(layout: QLayout) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    return widget


class Fold(QWidget):
    """A heading that shows and hides what is under it."""

    def __init__(self, title: str, layout: QLayout) -> None:
        super().__init__()
        self._title = title
        self.heading = having(QToolButton(), checkable=True, kind="fold", accessibleName=title)
        self.body = holding(layout)
        self.setLayout(column(self.heading, self.body, spacing=2))
        self.heading.toggled.connect(self._show)
        self._show(False)

    def _show(self, unfolded: bool) -> None:
        self.heading.setText(f"{'▾' if unfolded else '▸'} {self._title}")
        self.body.setVisible(unfolded)


class Scrolling(QScrollArea):
    """A side panel, which scrolls when the window is short."""

    def show_layout(self, layout: QLayout) -> None:
        self.setWidgetResizable(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setWidget(inner := holding(layout))
        self.setMinimumWidth(inner.minimumSizeHint().width() + 14)
