"""Taking results away from a tour."""

from pathlib import Path

from PySide6.QtGui import QGuiApplication

from grassview.gui.commands.saving import MOVIES, PICTURES, SaveCommands
from grassview.gui.dialogs.prompts import Prompts
from grassview.gui.model.document import Document
from grassview.gui.tasks import Task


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
        """The tour's "rows", "still", "movie" or "path", as it is when asked for."""
        tour = self._document.touring.tour
        frame, scene, route, speed = tour.player.frame, tour.scene, tour.route.path, tour.player.speed
        dataset, colouring = tour.dataset, tour.colouring

        def work(path: Path, task: Task) -> None:
            from grassview.files import projected, tour_paths
            from grassview.render import movies, stills

            if what == "rows":
                projected.write_projected(path, dataset, frame, scene.selected, task.cancel)
            elif what == "still":
                stills.write_still(path, scene, frame, dataset.names, colouring)
            elif what == "path":
                tour_paths.write_tour_path(path, route.planes)
            else:
                movies.write_movie(
                    path,
                    scene,
                    route,
                    dataset.names,
                    colouring,
                    frames=movies.movie_frames(route, speed),
                    progress=lambda done, total: task.report(done / total),
                    cancel=task.cancel,
                )

        formats = {
            "rows": {".csv": "Comma-separated", ".tsv": "Tab-separated"},
            "still": PICTURES,
            "movie": MOVIES,
            "path": {".rda": "R data, for tourr", ".rds": "R object", ".npy": "NumPy array"},
        }
        self._saving.write(
            self._prompts.file_to_save(f"Export the tour's {what}", f"tour-{what}", formats[what]), work
        )
