"""Choosing a left and a right code to match."""

from pathlib import Path

from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox

from grassview.base.errors import InputError
from grassview.catalog.atlas import atlas_packing
from grassview.catalog.constructions import construct
from grassview.catalog.constructions.polyhedra import POLYHEDRA
from grassview.files.packings import read_packing
from grassview.geometry import Packing, Space
from grassview.gui.commands.matching import MatchCommands
from grassview.gui.dialogs.prompts import Prompts
from grassview.gui.widgets.parts import column, combo, dialog_buttons, form, having, label, select

_BROWSE, _SAME = "browse:", "same:"


def _load(source: str) -> Packing:
    kind, _, name = source.partition(":")
    code = (
        atlas_packing(3, 1, int(name))
        if kind == "atlas"
        else construct(name)
        if kind == "solid"
        else read_packing(name)
    )
    if code.grassmannian != Space(3, 1):
        raise InputError(f"a code is a packing of lines in R³, but {name} is in {code.grassmannian}")
    return code


def _codes(left: str, right: str) -> tuple[Packing, Packing]:
    first, second = _load(left), _load(left if right == _SAME else right)
    if first.N != second.N:
        raise InputError(f"the codes must be of one size, but have {first.N} and {second.N} lines")
    return first, second


class MatchCodes(QDialog):
    def __init__(self, prompts: Prompts, matching: MatchCommands) -> None:
        super().__init__(prompts.parent)
        having(self, windowTitle="Match two codes")
        self._prompts = prompts
        self._matching = matching
        sources = {f"solid:{name}": name.replace("-", " ").capitalize() for name in POLYHEDRA}
        sources |= {_BROWSE: "A file…"} | {f"atlas:{N}": f"The best {N} lines" for N in range(2, 56)}
        self.left: QComboBox = combo("Left code", "Lines in R³.", sources, lambda _: self._browse(self.left))
        self.right: QComboBox = combo(
            "Right code", "As many lines.", {_SAME: "The same"} | sources, lambda _: self._browse(self.right)
        )
        select(self.left, "solid:icosahedron")
        text = "Pair the points of two antipodal codes so that their planes in R⁴ are farthest apart."
        standard = QDialogButtonBox.StandardButton
        buttons = dialog_buttons(self, standard.Ok | standard.Cancel)
        self.setLayout(
            column(
                label(text, wrap=True),
                form({"Left": self.left, "Right": self.right}),
                buttons,
                margin=14,
                spacing=12,
            )
        )
        self.setMinimumWidth(400)
        self.accepted.connect(self._match)
        self.finished.connect(self.deleteLater)

    def _browse(self, box: QComboBox) -> None:
        if box.currentData() == _BROWSE:
            path: Path | None = self._prompts.file_to_open("Open a packing of lines in R³")
            if path is not None:
                box.addItem(path.name, f"file:{path}")
            select(box, f"file:{path}")

    def _match(self) -> None:
        left, right = self.left.currentData(), self.right.currentData()
        self._matching.match_codes(lambda: _codes(left, right))
