"""Taking results away from a tour."""

import copy
from pathlib import Path

from PySide6.QtGui import QGuiApplication

from grassview.gui.commands.saving import MOVIES, PICTURES, SaveCommands
from grassview.gui.dialogs.prompts import Prompts
from grassview.gui.model.document import Document
from grassview.gui.tasks import Task

_FORMATS = {
    "page": {".html": "Web page"},
    "rows": {".csv": "Comma-separated", ".tsv": "Tab-separated"},
    "still": PICTURES,
    "movie": MOVIES,
    "path": {".rda": "R data, for tourr", ".rds": "R object", ".npy": "NumPy array"},
}


class TourExports:
    def __init__(self, document: Document, saving: SaveCommands, prompts: Prompts) -> None:
        self._document = document
        self._saving = saving
        self._prompts = prompts

    def copy_basis(self) -> None:
        from grassview.files.projected import basis_text

        if tour := self._document.touring.current:
            QGuiApplication.clipboard().setText(basis_text(tour.player.frame, tour.dataset.names))
            self._document.say("Copied the basis.")

    def export(self, what: str) -> None:
        """The tour's "page", "rows", "still", "movie" or "path", as it is when asked for."""
        tour = self._document.touring.tour
        shown = tour.shown
        player = copy.copy(tour.player)
        description = tour.route.description
        remarks: list[str] = []

        def work(path: Path, task: Task) -> None:
            from grassview.files import projected, tour_paths
            from grassview.render import movies, stills
            from grassview.web.page import write_page

            names = shown.dataset.names
            if what == "page":
                remarks.append(write_page(path, shown, player, description))
            elif what == "rows":
                projected.write_projected(
                    path, shown.dataset, player.frame, shown.scene.selected, task.cancel
                )
            elif what == "still":
                stills.write_still(
                    path, shown.scene, player.frame, names, shown.colouring, warn=remarks.append
                )
            elif what == "path":
                tour_paths.write_tour_path(path, player.path.planes)
            else:
                movies.write_movie(
                    path,
                    shown.scene,
                    player.path,
                    names,
                    shown.colouring,
                    frames=movies.movie_frames(player.path, player.speed),
                    progress=lambda done, total: task.report(done / total),
                    cancel=task.cancel,
                    warn=remarks.append,
                )

        def tell() -> None:
            for remark in remarks:
                self._prompts.tell(f"Saved. Note that {remark}.")

        path = self._prompts.file_to_save(f"Export the tour's {what}", f"tour-{what}", _FORMATS[what])
        self._saving.write(path, work, tell)
