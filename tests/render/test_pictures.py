"""Stills and movies."""

import threading
from xml.etree import ElementTree

import imageio_ffmpeg
import numpy as np
import pytest
from PIL import Image, ImageSequence

from grassview.base.errors import Cancelled, InputError
from grassview.data.colouring import Colouring
from grassview.render import video
from grassview.render.figure import Painter
from grassview.render.movies import write_movie
from grassview.render.palette import channels
from grassview.render.scene import Scene
from grassview.render.stills import write_still
from grassview.tour.path import TourPath
from grassview.tour.targets import grand_targets, still_targets

NAMES = ["<b>x</b>", "$a$", "体重 & \x01more"]
TOUR = TourPath(grand_targets(3, 3))


def make(rng, rows=60):
    colouring = Colouring(r"$\frac$", (np.arange(rows) % 2).astype(np.uint8), ("_hidden", "<i>"))
    return Scene.of(rng.normal(size=(rows, 3)), dark=True).coloured(colouring), colouring


@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize(("rows", "images"), [(60, 0), (6000, 1)])
def test_svg_keeps_text_literal_and_embeds_only_many_points(tmp_path, rng, rows, images):
    scene, colouring = make(rng, rows)
    write_still(tmp_path / "a.svg", scene, TOUR.planes[0], NAMES, colouring, size=200)
    root = ElementTree.parse(tmp_path / "a.svg").getroot()
    texts = {text.text for text in root.findall(".//{*}text")}
    assert texts == {"<b>x</b>", "$a$", "体重 & more", r"$\frac$", "_hidden", "<i>"}
    assert len(root.findall(".//{*}image")) == images


@pytest.mark.filterwarnings("ignore:no installed font")
def test_stills_are_on_white_with_legend_and_dial(tmp_path, rng):
    scene, colouring = make(rng)
    for suffix in ("png", "pdf"):
        write_still(tmp_path / f"a.{suffix}", scene, TOUR.planes[0], NAMES, colouring, size=400)
    assert (tmp_path / "a.pdf").read_bytes().startswith(b"%PDF")
    page = np.asarray(Image.open(tmp_path / "a.png"))
    assert len(page) == 400 and page[0].min() == 255 and page[:, :400].min() < 100
    assert (page[:100, 400:] == channels(scene.palette[1])).all(axis=2).any()
    assert page[300:, 400:].max(axis=2).min() < 100


def test_a_page_fits_any_height(rng):
    scene = make(rng)[0]
    scale = Colouring("year", scene.codes, limits=(2007, 2009))
    for height in (64, 101, 333, 478):
        page = Painter(scene, NAMES, scale, height).paint(TOUR.planes[0])
        assert len(page) == height + height % 2 and page.shape[1] % 2 == 0


def decode(path):
    if path.suffix == ".gif":
        with Image.open(path) as image:
            assert image.info["loop"] == 0
            return np.array(
                [np.asarray(frame.convert("RGB")) for frame in ImageSequence.Iterator(image)], float
            )
    stream = imageio_ffmpeg.read_frames(str(path))
    width, height = next(stream)["size"]
    return np.array([np.frombuffer(frame, np.uint8).reshape(height, width, 3) for frame in stream], float)


@pytest.mark.parametrize("suffix", [".gif", ".mp4"])
def test_a_movie_holds_the_frames_of_the_loop(tmp_path, rng, suffix):
    (scene, colouring), calls, path = make(rng), [], tmp_path / f"-a b%d{suffix}"
    write_movie(
        path, scene, TOUR, NAMES, colouring, frames=12, size=160, progress=lambda *call: calls.append(call)
    )
    assert calls == [(done, 12) for done in range(1, 13)]
    painter, seen = Painter(scene, NAMES, colouring, 160), decode(path)
    wanted = np.array([painter.paint(frame) for frame in TOUR.loop(np.arange(12) / 12)])
    assert seen.shape == wanted.shape and np.abs(seen - wanted).mean() < 3
    assert [np.abs(seen - page).mean(axis=(1, 2, 3)).argmin() for page in wanted] == list(range(12))


def test_a_still_makes_a_movie_of_one_frame(tmp_path):
    assert write_movie(tmp_path / "a.gif", Scene.of(np.eye(2)), TourPath(still_targets()), "ab", size=64) == 1
    assert len(decode(tmp_path / "a.gif")) == 1


def test_cancelling_or_failing_leaves_the_old_file(tmp_path, rng, monkeypatch):
    path, cancel, scene = tmp_path / "a.mp4", threading.Event(), make(rng)[0]
    path.write_text("old")
    with pytest.raises(Cancelled):
        write_movie(path, scene, TOUR, NAMES, size=64, progress=lambda *_: cancel.set(), cancel=cancel)
    monkeypatch.setattr(video, "_MP4", ["-c:v", "absent"])
    with pytest.raises(InputError, match="FFmpeg failed"):
        write_movie(path, scene, TOUR, NAMES, size=64, frames=40)
    assert list(tmp_path.iterdir()) == [path] and path.read_text() == "old"
