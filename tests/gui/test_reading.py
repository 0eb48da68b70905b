"""The dialog in which the reading of a table is corrected."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QWidget

from grassview.files.tables import TableOptions, read_table
from grassview.gui.dialogs.table_preview import Choice, TablePreview


class AtOnce:
    """Does the dialog's background work on the spot."""

    def run(self, key, work, done, failed):
        try:
            result = work(None)
        except ValueError as error:
            failed(error)
        else:
            done(result)

    def cancel(self, key):
        pass


@pytest.fixture
def preview(qtbot, tmp_path):
    (tmp_path / "genes.csv").write_text("gene,s1,s2,s3\nTP53,1.5,2.5,5\nMYC,4,3,8\n")
    (tmp_path / "tissue.txt").write_text("skin\nlung\nskin\n")
    parent = QWidget()
    qtbot.addWidget(parent)

    def read(options, _):
        return read_table(tmp_path / "genes.csv", TableOptions(**options))

    return lambda **options: TablePreview(parent, AtOnce(), read, Choice(options), None)


def browse(qtbot, dialog, monkeypatch, path):
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(path), ""))
    qtbot.keyClick(dialog.labels, Qt.Key.Key_End)


def test_labels_fit_once_the_table_is_transposed(qtbot, preview, tmp_path, monkeypatch):
    dialog = preview()
    browse(qtbot, dialog, monkeypatch, tmp_path / "tissue.txt")
    assert "labels for 3 rows" in dialog.notes.toPlainText()
    assert not dialog.tour_button.isEnabled()
    dialog.transpose.click()
    with qtbot.waitSignal(dialog.chosen) as signal:
        dialog.tour_button.click()
    table, choice = signal.args
    assert table.names() == ("sample", "TP53", "MYC", "label")
    assert choice.options == {"labels": str(tmp_path / "tissue.txt"), "transpose": True}


def test_labels_survive_a_cancelled_browse_and_can_be_removed(qtbot, preview, tmp_path, monkeypatch):
    dialog = preview(transpose=True, labels=str(tmp_path / "tissue.txt"))
    assert dialog.transpose.isChecked()
    browse(qtbot, dialog, monkeypatch, "")
    assert (dialog.labels.currentText(), dialog.model.rowCount()) == ("tissue.txt", 4)
    qtbot.keyClick(dialog.labels, Qt.Key.Key_Home)
    assert (dialog.labels.currentText(), dialog.model.rowCount()) == ("None", 3)
