"""Saving a tour in whichever form a file's suffix asks for."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from grassview.base.atomic import atomic_path, checked_suffix
from grassview.base.checks import positive_number, whole_number
from grassview.base.errors import InputError
from grassview.files.npy import write_npy
from grassview.files.projected import SEPARATORS, write_projected
from grassview.files.tour_paths import PATH_SUFFIXES, write_tour_path
from grassview.render import movies
from grassview.render.presentation import Presentation
from grassview.render.stills import DEFAULT_STILL_SIZE, STILL_SUFFIXES, write_still
from grassview.render.video import DEFAULT_FPS, MOVIE_SUFFIXES, check_movie
from grassview.tour.path import TourPath
from grassview.tour.player import Player
from grassview.web.page import PAGE_SUFFIXES, write_page

VIEW_SUFFIXES = (*STILL_SUFFIXES, *SEPARATORS)
_SUFFIXES = (*PATH_SUFFIXES, *MOVIE_SUFFIXES, *VIEW_SUFFIXES, *PAGE_SUFFIXES)

Tell = Callable[[str], object]


@dataclass(frozen=True)
class Export:
    """A file to write. Making one checks its settings, so that a mistake is found before any long work."""

    path: Path
    frames: int | None = None
    size: int | None = None
    fps: int = DEFAULT_FPS
    speed: float = movies.MOVIE_SPEED

    def __post_init__(self) -> None:
        suffix = self.suffix
        whole_number(self.fps, "fps")
        positive_number(self.speed, "the speed")
        if self.frames is not None:
            whole_number(self.frames, "frames", 1)
            if suffix in (*VIEW_SUFFIXES, *PAGE_SUFFIXES):
                raise InputError(f"a number of frames does not go with a {suffix} file")
        if suffix in MOVIE_SUFFIXES:
            check_movie(self.path, self.frames or 1, self.fps)
        if self.size is not None:
            from grassview.render.figure import check_side

            check_side(whole_number(self.size, "the size"))

    @property
    def suffix(self) -> str:
        return checked_suffix(self.path, _SUFFIXES, "a tour")

    def _write_planes(self, tour: TourPath) -> None:
        frames = tour.lap(self.frames) if self.frames else tour.planes
        if self.suffix != ".npy":
            write_tour_path(self.path, frames)
            return
        with atomic_path(self.path) as draft:
            write_npy(draft, frames)

    def write(
        self,
        shown: Presentation,
        player: Player,
        description: str,
        warn: Tell,
        progress: Callable[[int, int], None] | None = None,
    ) -> str:
        """Save the player's path or its present view. Returns a remark on the file, or ""."""
        names = shown.dataset.names
        tour = player.path
        if self.suffix in PAGE_SUFFIXES:
            return write_page(self.path, shown, player, description)
        if self.suffix in MOVIE_SUFFIXES:
            count = movies.write_movie(
                self.path,
                shown.scene,
                tour,
                names,
                shown.colouring,
                frames=self.frames or movies.movie_frames(tour, self.speed, self.fps),
                size=self.size or movies.DEFAULT_MOVIE_SIZE,
                fps=self.fps,
                progress=progress,
                warn=warn,
            )
            laps = "two laps, since one mirrors the picture" if tour.mirrored else "one lap"
            return f"{count:,} frames ({count / self.fps:.1f} s) of {laps}"
        if self.suffix in STILL_SUFFIXES:
            size = self.size or DEFAULT_STILL_SIZE
            write_still(self.path, shown.scene, player.frame, names, shown.colouring, size=size, warn=warn)
        elif self.suffix in SEPARATORS:
            write_projected(self.path, shown.dataset, player.frame, shown.scene.selected)
        else:
            self._write_planes(tour)
        return ""
