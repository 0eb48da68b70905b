"""Tour a table without the window: save its planes, its frames, a movie or one view."""

from __future__ import annotations

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from grassview.base.errors import InputError
from grassview.cli.output import note
from grassview.cli.progress import progress_bar
from grassview.cli.table_options import add_table_flags, load_dataset
from grassview.cli.tour_planes import add_plane_flags, check_plane_flags, choose_planes
from grassview.cli.values import positive_float, positive_int

if TYPE_CHECKING:
    from grassview.data.colouring import Colouring
    from grassview.data.dataset import Dataset
    from grassview.render.scene import Scene
    from grassview.tour.path import TourPath

_MOST_COORDINATES = 100_000_000


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("data", type=Path, metavar="DATA", help="a table")
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        required=True,
        metavar="F",
        help=".npy: the planes, (N, 2, m); .rda, .rds: the same for tourr; .gif, .mp4: the movie; "
        ".png, .svg, .pdf: one view; .csv, .tsv: its projected rows",
    )
    parser.add_argument(
        "--frames",
        type=positive_int,
        metavar="K",
        help="save K evenly spaced frames of one lap in place of the planes, or make a movie of K frames",
    )
    add_plane_flags(parser)
    look = parser.add_argument_group("the picture")
    look.add_argument("--color", "--colour", metavar="COL", help="the column to colour by (default: a label)")
    look.add_argument(
        "--view",
        type=positive_int,
        metavar="K",
        help="the plane that one view shows (default: 1, or a climb's top)",
    )
    look.add_argument("--size", type=positive_int, metavar="PIXELS", help="height (default 640; stills 1600)")
    look.add_argument("--fps", type=positive_int, default=25, help="frames a second (default 25)")
    look.add_argument("--speed", type=positive_float, default=1.0, help="radians a second (default 1)")
    look.add_argument("--point-size", type=positive_float, metavar="D", help="diameter at a height of 640")
    look.add_argument("--opacity", type=positive_float, metavar="A", help="of one point, at most 1")
    look.add_argument(
        "--zoom", type=positive_float, default=1.0, metavar="Z", help="magnification (default 1)"
    )
    look.add_argument(
        "--slice", type=positive_float, metavar="H", help="fade rows farther than H from the plane"
    )
    look.add_argument("--dark", action="store_true", help="a movie on a dark background")
    add_table_flags(parser)


def _scene(arguments: argparse.Namespace, dataset: Dataset, colouring: Colouring | None) -> Scene:
    from grassview.render.scene import Scene

    scene = Scene.of(dataset.points, dark=arguments.dark).coloured(colouring)
    return scene.but(
        view=scene.view.zoomed(arguments.zoom, (1, 1), (2, 2)),
        point_size=arguments.point_size or scene.point_size,
        opacity=arguments.opacity or scene.opacity,
        slice=arguments.slice,
    )


def _save_frames(arguments: argparse.Namespace, tour: TourPath) -> None:
    from grassview.base.atomic import atomic_path
    from grassview.files.npy import write_npy
    from grassview.files.tour_paths import write_tour_path

    frames = tour.lap(arguments.frames) if arguments.frames else tour.planes
    if arguments.output.suffix.lower() != ".npy":
        write_tour_path(arguments.output, frames)
        return
    with atomic_path(arguments.output) as draft:
        write_npy(draft, frames)


def _save_view(
    arguments: argparse.Namespace, tour: TourPath, scene: Scene, dataset: Dataset, colouring: Colouring | None
) -> None:
    from grassview.files.projected import SEPARATORS, write_projected
    from grassview.render.stills import DEFAULT_STILL_SIZE, write_still

    number = arguments.view or (len(tour) if arguments.kind == "guided" else 1)
    if number > len(tour):
        raise InputError(f"there is no plane {number}: the tour has {len(tour)}")
    frame = tour.frames(tour.marks[number - 1])
    if arguments.output.suffix.lower() in SEPARATORS:
        write_projected(arguments.output, dataset, frame)
    else:
        size = arguments.size or DEFAULT_STILL_SIZE
        if arguments.kind == "guided" and arguments.zoom == 1:
            scene = scene.fitted(frame)
        write_still(arguments.output, scene, frame, dataset.names, colouring, size=size)


def _save_movie(
    arguments: argparse.Namespace, tour: TourPath, scene: Scene, dataset: Dataset, colouring: Colouring | None
) -> None:
    from grassview.render.movies import DEFAULT_MOVIE_SIZE, movie_frames, write_movie

    with progress_bar("drawing") as show:
        count = write_movie(
            arguments.output,
            scene,
            tour,
            dataset.names,
            colouring,
            frames=arguments.frames or movie_frames(tour, arguments.speed, arguments.fps),
            size=arguments.size or DEFAULT_MOVIE_SIZE,
            fps=arguments.fps,
            progress=lambda done, total: show(done, total, "drawing"),
        )
    laps = "two laps, since one mirrors the picture" if tour.mirrored else "one lap"
    note(f"{count:,} frames ({count / arguments.fps:.1f} s) of {laps}")


def run(arguments: argparse.Namespace) -> None:
    from grassview.base.atomic import check_writable, checked_suffix
    from grassview.files.projected import SEPARATORS
    from grassview.files.tour_paths import PATH_SUFFIXES
    from grassview.render.movies import MOVIE_SUFFIXES, check_movie
    from grassview.render.stills import STILL_SUFFIXES
    from grassview.tour.path import TourPath

    output, views = arguments.output, (*STILL_SUFFIXES, *SEPARATORS)
    suffix = checked_suffix(output, (*PATH_SUFFIXES, *MOVIE_SUFFIXES, *views), "a tour")
    if getattr(arguments, unused := "frames" if suffix in views else "view"):
        raise InputError(f"--{unused} does not go with a {suffix} file")
    if output.exists() and arguments.data.exists() and output.samefile(arguments.data):
        raise InputError(f"cannot write {output}: it is the table being toured")
    if suffix in MOVIE_SUFFIXES:
        check_movie(output, arguments.frames or 1, arguments.fps)
    if arguments.size:
        from grassview.render.figure import check_side

        check_side(arguments.size)
    check_plane_flags(arguments)
    check_writable(output)

    dataset = load_dataset(arguments.data, arguments)
    colour = arguments.color or dataset.default_colour
    colouring = None if colour is None else dataset.colouring(colour)
    scene = _scene(arguments, dataset, colouring)
    if (arguments.frames or 0) * 2 * len(dataset.names) > _MOST_COORDINATES:
        raise InputError(
            f"{arguments.frames:,} frames are above the limit of {_MOST_COORDINATES:,} coordinates"
        )
    tour = TourPath(choose_planes(arguments, dataset, colouring))
    if suffix in PATH_SUFFIXES:
        _save_frames(arguments, tour)
    else:
        (_save_movie if suffix in MOVIE_SUFFIXES else _save_view)(arguments, tour, scene, dataset, colouring)
