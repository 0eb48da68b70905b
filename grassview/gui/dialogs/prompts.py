"""Questions and messages. Their text is always plain, since much of it is the user's."""

import logging
import platform
import traceback
from collections.abc import Mapping, Sequence
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QDialog, QFileDialog, QInputDialog, QMessageBox, QWidget

from grassview import __version__
from grassview.base.errors import InputError
from grassview.base.logs import log_path
from grassview.gui.settings import recent_files

logger = logging.getLogger(__name__)
_MOST_BUTTONS = 3
Icon = QMessageBox.Icon
Role = QMessageBox.ButtonRole


class Prompts:
    """Without `interactive` nothing is shown: questions get their first answer, and errors are listed."""

    def __init__(self, parent: QWidget, interactive: bool) -> None:
        self.parent, self.interactive = parent, interactive
        self.errors: list[BaseException] = []
        self._open: set[str] = set()
        self._reported: set[str] = set()

    def _box(self, icon: Icon, text: str) -> QMessageBox:
        box = QMessageBox(icon, "grassview", "", parent=self.parent)
        box.setTextFormat(Qt.TextFormat.PlainText)
        box.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        box.setText(text)
        return box

    def tell(self, text: str, icon: Icon = Icon.Information, details: str = "") -> None:
        """Show a message without waiting. One that is already showing is not repeated."""
        if not self.interactive or text in self._open:
            return
        self._open.add(text)
        box = self._box(icon, text)
        box.addButton(QMessageBox.StandardButton.Ok)
        if details:
            box.setDetailedText(details)
            copy = box.addButton("Copy details", Role.ActionRole)
            copy.clicked.connect(lambda: QGuiApplication.clipboard().setText(details))
        box.finished.connect(lambda: self._open.discard(text))
        box.finished.connect(box.deleteLater)
        box.open()

    def report(self, error: BaseException) -> None:
        if not isinstance(error, InputError) and repr(error) not in self._reported:
            logger.error("unexpected error in the window", exc_info=error)
        if not self.interactive:
            self.errors.append(error)
        elif isinstance(error, InputError):
            self.tell(str(error), Icon.Warning)
        elif repr(error) not in self._reported:
            # Only once: an error in painting would otherwise come back as soon as its dialog closed.
            self._reported.add(repr(error))
            about = f"grassview {__version__}, Python {platform.python_version()}, {platform.platform()}\n"
            text = f"Something unexpected went wrong. Your work is still open.\n\n{repr(error)[:500]}"
            self.tell(
                f"{text}\n\nThe log is {log_path()}",
                Icon.Critical,
                about + "".join(traceback.format_exception(error)),
            )

    def choose(self, question: str, answers: Sequence[str], dismiss: str = "Cancel") -> int | None:
        """The index of the answer, or None if the question is dismissed."""
        if not self.interactive:
            return 0
        if len(answers) > _MOST_BUTTONS:
            answer, accepted = QInputDialog.getItem(
                self.parent, question, "Choose one:", answers, editable=False
            )
            return list(answers).index(answer) if accepted else None
        box = self._box(Icon.Question, question)
        buttons = [box.addButton(answer.replace("&", "&&"), Role.AcceptRole) for answer in answers]
        box.addButton(dismiss, Role.RejectRole)
        box.setDefaultButton(buttons[0])
        box.exec()
        # Not on `finished`: a busy event loop could then delete it before its answer is read.
        box.deleteLater()
        return next((place for place, button in enumerate(buttons) if button is box.clickedButton()), None)

    def offer(self, problem: str, remedy: str) -> bool:
        return self.interactive and self.choose(problem, [remedy], dismiss="Close") == 0

    @staticmethod
    def _folder() -> Path:
        return Path(next(iter(recent_files()), "here")).absolute().parent

    def file_to_open(self, title: str) -> Path | None:
        name = QFileDialog.getOpenFileName(self.parent, title, str(self._folder()))[0]
        return Path(name) if name else None

    def file_to_save(self, title: str, stem: str, formats: Mapping[str, str]) -> Path | None:
        """A name without a suffix gets that of the chosen format, before the question about overwriting."""
        suffixes = {f"{name} (*{suffix})": suffix for suffix, name in formats.items()}
        dialog = QFileDialog(self.parent, title, str(self._folder() / stem), ";;".join(suffixes))
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(next(iter(formats)))
        dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(suffixes[chosen]))
        accepted = dialog.exec() == QDialog.DialogCode.Accepted
        dialog.deleteLater()
        return Path(dialog.selectedFiles()[0]) if accepted else None
