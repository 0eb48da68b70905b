"""Tour a table without the window: save a page that plays it, a movie, one view, or its planes."""

from __future__ import annotations

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from grassview.base.errors import InputError
from grassview.cli.output import note
from grassview.cli.progress import progress_bar
from grassview.cli.table_options import add_table_flags, load_dataset
from grassview.cli.tour_planes import add_plane_flags, check_plane_flags, choose_route
from grassview.cli.values import column_names, comma_list, positive_float, positive_int

if TYPE_CHECKING:
    from grassview.data.dataset import Dataset
    from grassview.render.presentation import Presentation
    from grassview.tour.plan import Route
    from grassview.tour.player import Player


def _two_names(text: str) -> tuple[str, ...]:
    if len(names := column_names(text)) != 2:
        raise argparse.ArgumentTypeError(f"{text!r} is not two columns, as in X,Y")
    return names


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("data", type=Path, metavar="DATA", help="a table")
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        required=True,
        metavar="F",
        help=".html: a page that plays the tour, and holds the columns that it shows; "
        ".npy: the planes, (N, d, m); .rda, .rds: the same for tourr; .gif, .mp4: the movie; "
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
        "--palette",
        type=comma_list,
        metavar="COLOURS",
        help="the classes' colours: teal,#d55e00,… in turn, or CLASS=COLOUR,…, or a column of colours",
    )
    look.add_argument(
        "--lines",
        nargs="?",
        const="order",
        metavar="RULE",
        help="join rows: in their order (default); within the classes of a column, or along its dates; "
        "nearest, for a wireframe; or as in a file of pairs of row numbers from 1",
    )
    look.add_argument(
        "--sage",
        nargs="?",
        const=1.0,
        type=positive_float,
        metavar="G",
        help="magnify the centre, where wide data piles up, with strength G (default 1)",
    )
    look.add_argument(
        "--view",
        type=positive_int,
        metavar="K",
        help="the plane that one view shows (default: 1, or a climb's top)",
    )
    look.add_argument("--size", type=positive_int, metavar="PIXELS", help="height (default 640; stills 1600)")
    look.add_argument("--fps", type=positive_int, default=25, help="frames a second (default 25)")
    look.add_argument("--speed", type=positive_float, help="radians a second (default 1; on a page 0.6)")
    look.add_argument("--point-size", type=positive_float, metavar="D", help="diameter at a height of 640")
    look.add_argument("--opacity", type=positive_float, metavar="A", help="of one point, at most 1")
    look.add_argument(
        "--zoom", type=positive_float, default=1.0, metavar="Z", help="magnification (default 1)"
    )
    look.add_argument(
        "--slice", type=positive_float, metavar="H", help="fade rows farther than H from the plane"
    )
    look.add_argument("--dark", action="store_true", help="a movie or page on a dark background")
    page = parser.add_argument_group("the page")
    page.add_argument(
        "--beside", type=_two_names, metavar="X,Y", help="a fixed plot of two columns, such as a map"
    )
    page.add_argument(
        "--hover",
        type=column_names,
        default=(),
        metavar="A,B,…",
        help="more columns to show for the row at the pointer",
    )
    add_table_flags(parser)


def _palette(
    words: tuple[str, ...] | None, dataset: Dataset
) -> str | tuple[str, ...] | dict[str, str] | None:
    if words and len(words) == 1 and words[0] in dataset.table.names():
        return words[0]
    if words and all("=" in word for word in words):
        return {name.strip(): colour for name, _, colour in (word.rpartition("=") for word in words)}
    return words


def _presentation(arguments: argparse.Namespace, dataset: Dataset, dimension: int) -> Presentation:
    from grassview.files.row_pairs import read_row_pairs
    from grassview.render.palette import DARK_BACKGROUND
    from grassview.render.presentation import Style

    lines = arguments.lines
    if lines and Path(lines).suffix and lines not in dataset.table.names():
        lines = read_row_pairs(lines)
    style = Style(
        colour=arguments.color or None,
        palette=_palette(arguments.palette, dataset),
        lines=lines,
        sage=arguments.sage,
        beside=arguments.beside,
        hover=arguments.hover,
    )
    shown = style.present(dataset, dimension)
    scene = shown.scene
    return shown.with_scene(
        view=scene.view.zoomed(arguments.zoom, (1, 1), (2, 2)),
        point_size=arguments.point_size or scene.point_size,
        opacity=arguments.opacity or scene.opacity,
        background=DARK_BACKGROUND if arguments.dark else scene.background,
        slice=arguments.slice,
    )


def _player(arguments: argparse.Namespace, route: Route, one_view: bool) -> Player:
    """A player at the plane that `--view` asks for. One view of a guided tour is the top of its climb."""
    from grassview.tour.player import DEFAULT_SPEED, Player

    path = route.path
    number = arguments.view or (len(path) if one_view and route.kind == "guided" else 1)
    if number > len(path):
        raise InputError(f"there is no plane {number}: the tour has {len(path)}")
    player = Player(path, speed=arguments.speed or DEFAULT_SPEED)
    player.seek(path.marks[number - 1])
    return player


def _check_flags(arguments: argparse.Namespace) -> None:
    """Refuse a flag that would have no effect on this kind of file."""
    from grassview.touring.saving import VIEW_SUFFIXES, Export
    from grassview.web.page import PAGE_SUFFIXES

    suffix = Export(arguments.output).suffix
    if suffix in PAGE_SUFFIXES:
        useless = ["frames"]
    else:
        useless = ["beside", "hover", "frames" if suffix in VIEW_SUFFIXES else "view"]
    for flag in useless:
        if getattr(arguments, flag):
            raise InputError(f"--{flag} does not go with a {suffix} file")
    for flag in ("sage", "lines"):
        if getattr(arguments, flag) and arguments.dimension == 1:
            raise InputError(f"--{flag} does not go with --dimension 1")
    check_plane_flags(arguments)


def run(arguments: argparse.Namespace) -> None:
    from grassview.base.atomic import check_writable
    from grassview.render.movies import MOVIE_SPEED
    from grassview.tour.path import check_frames
    from grassview.touring.saving import VIEW_SUFFIXES, Export

    output = arguments.output
    _check_flags(arguments)
    export = Export(output, arguments.frames, arguments.size, arguments.fps, arguments.speed or MOVIE_SPEED)
    if output.exists() and arguments.data.exists() and output.samefile(arguments.data):
        raise InputError(f"cannot write {output}: it is the table being toured")
    check_writable(output)

    dataset = load_dataset(arguments.data, arguments)
    check_frames(arguments.frames or 0, arguments.dimension or 2, len(dataset.names))
    # The picture's flags are checked before the planes are chosen, which may take a search.
    shown = _presentation(arguments, dataset, arguments.dimension or 2)
    route = choose_route(arguments, dataset)
    if route.path.d != (arguments.dimension or 2):
        shown = _presentation(arguments, dataset, route.path.d)
    one_view = export.suffix in VIEW_SUFFIXES
    player = _player(arguments, route, one_view)
    if one_view and route.kind == "guided" and arguments.zoom == 1:
        shown = shown.with_scene(view=shown.scene.fitted(player.frame).view)
    warnings: list[str] = []
    with progress_bar("drawing") as show:
        remark = export.write(
            shown,
            player,
            route.description,
            warnings.append,
            lambda done, total: show(done, total, "drawing"),
        )
    for warning in warnings:
        note(f"warning: {warning}")
    if remark:
        note(remark)
