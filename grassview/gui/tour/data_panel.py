"""The right panel for a tour: its columns, path and look."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from grassview.data.dataset import SCALINGS
from grassview.gui.model.document import Document
from grassview.gui.model.tour import GIVEN_KINDS, KINDS
from grassview.gui.tour.commands import TourCommands
from grassview.gui.tour.more_panel import MoreWaysToLook
from grassview.gui.widgets.parts import (
    Actions,
    Scrolling,
    button,
    column,
    combo,
    fill,
    form,
    having,
    label,
    row,
    select,
    silent,
    slider,
    spin,
    tip,
)
from grassview.render.names import printable
from grassview.render.scene import SLICE_SHARE

_CHECKED = {True: Qt.CheckState.Checked, False: Qt.CheckState.Unchecked}
_MOST_NOTES = 4
_FIRST_PERCENT = round(100 * SLICE_SHARE)


class DataPanel(Scrolling):
    def __init__(self, document: Document, touring: TourCommands, actions: Actions) -> None:
        super().__init__()
        self._document = document
        self._touring = touring
        self.title = label("No table is open", "title", wrap=True)
        self.summary = label(kind="muted", wrap=True)
        self.notes = label(kind="warning", wrap=True)
        self.columns = having(
            QListWidget(),
            accessibleName="Toured columns",
            toolTip=tip("Switch columns on and off while the tour plays."),
        )
        self.columns.setMaximumHeight(14 * self.fontMetrics().height())
        self.columns.setSizeAdjustPolicy(QListWidget.SizeAdjustPolicy.AdjustToContents)
        self.columns.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.columns.setTextElideMode(Qt.TextElideMode.ElideLeft)
        self.columns.itemChanged.connect(self._switch_columns)
        self.colour = combo("Colour", "The column that colours the points.", {}, touring.styling.colour_by)
        self.scaling = combo(
            "Scaling",
            "Divide each column by its standard deviation or its range, make the covariance the identity, "
            "or only centre.",
            {name: name.capitalize() for name in SCALINGS},
            lambda name: touring.prepare_again(scaling=name),
        )
        self.kind = combo("Path", "How the planes are chosen.", {}, touring.routing.set_kind)
        self.planes = spin(
            "Planes", "How many packed planes a lap visits.", 3, 1000, touring.routing.set_planes
        )
        self.size_ = slider(
            "Size", "The points' diameter.", 2, 32, lambda value: touring.restyle(point_size=value / 2)
        )
        self.opacity = slider(
            "Opacity", "Of one point alone.", 1, 100, lambda value: touring.restyle(opacity=value / 100)
        )
        self.slice = slider(
            "Slice",
            "Show only this share of the rows: those nearest the plane through the centre.",
            1,
            50,
            lambda percent: touring.styling.set_slice(percent / 100),
        )
        self.slice.setTracking(False)
        self._controls = {
            "Colour": self.colour,
            "Scaling": self.scaling,
            "Path": self.kind,
            "Planes": self.planes,
            "Size": self.size_,
            "Opacity": self.opacity,
            "Slice": self.slice,
        }
        self.more = MoreWaysToLook(document, touring, actions)
        tools = row(
            *(button(actions[key], wide=True) for key in ("review", "slice", "copy-basis")), spacing=3
        )
        self.show_layout(
            column(
                self.title,
                self.summary,
                self.notes,
                self.columns,
                form(self._controls),
                self.more,
                None,
                tools,
                margin=9,
            )
        )
        for widget in (self.columns, *self._controls.values()):
            widget.setEnabled(False)
        signals = self._document.touring
        signals.opened.connect(self._show_dataset)
        signals.relabelled.connect(self._list_colours)
        signals.routed.connect(self._show_route)
        signals.restyled.connect(self._show_look)
        if signals.current is not None:
            self._show_dataset()
            self._show_route()

    def _switch_columns(self) -> None:
        states = [self.columns.item(place).checkState() for place in range(self.columns.count())]
        self._touring.routing.set_columns(np.array([state == _CHECKED[True] for state in states]))

    def _show_dataset(self) -> None:
        tour = self._touring.tour
        dataset = tour.dataset
        table = dataset.table
        self.title.setText(printable(table.name))
        used = f"{len(dataset.rows):,}" + (f" of {table.rows:,}" if len(dataset.rows) < table.rows else "")
        self.summary.setText(f"{used} rows, {len(dataset.names):,} columns")
        notes = list(dict.fromkeys([*dataset.notes, *table.all_notes]))
        more = [f"{len(notes) - _MOST_NOTES} more under Columns…"] if len(notes) > _MOST_NOTES else []
        self.notes.setText(
            "\n".join([note if len(note) < 150 else note[:140] + "…" for note in notes[:_MOST_NOTES]] + more)
        )
        self.notes.setToolTip(tip("\n".join(notes[:30])))
        self.notes.setVisible(bool(notes))
        with silent(self.columns, self.slice):
            self.slice.setValue(_FIRST_PERCENT)
            self.columns.clear()
            for name in dataset.names:
                QListWidgetItem(printable(name), self.columns).setToolTip(tip(name))
        self._list_colours()
        select(self.scaling, tour.preparation.scaling)
        for widget in (self.columns, *self._controls.values()):
            widget.setEnabled(True)
        self._show_look()

    def _list_colours(self) -> None:
        fill(
            self.colour,
            {"": "None"} | {name: printable(name) for name in self._touring.tour.dataset.table.names()},
        )
        self.colour.view().setMinimumWidth(min(self.colour.view().sizeHintForColumn(0) + 30, 600))

    def _show_route(self) -> None:
        tour = self._touring.tour
        with silent(self.columns, self.planes):
            for place, on in enumerate(tour.columns.tolist()):
                self.columns.item(place).setCheckState(_CHECKED[on])
            if not self.planes.hasFocus():
                self.planes.setValue(tour.planes)
        kinds = KINDS | {key: title for key, title in GIVEN_KINDS.items() if key == tour.route.kind}
        if self.kind.itemData(self.kind.count() - 1) != list(kinds)[-1]:
            fill(self.kind, kinds)
        select(self.kind, tour.route.kind)

    def _show_look(self) -> None:
        tour = self._touring.tour
        with silent(self.size_, self.opacity, self.slice):
            self.size_.setValue(round(2 * tour.scene.point_size))
            self.opacity.setValue(round(100 * tour.scene.opacity))
            if tour.scene.slice is None:
                self.slice.setValue(_FIRST_PERCENT)
        self.slice.setEnabled(tour.scene.slice is not None)
        select(self.colour, tour.colouring.name if tour.colouring else "")
