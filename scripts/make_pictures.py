"""Take the pictures of docs/images from the real window. On a server, run it under xvfb-run."""

import os
import tempfile
from pathlib import Path

from PIL import Image, ImageQt

from grassview import Metric
from grassview.gui.app import open_window, settle
from grassview.gui.window import Window

FOLDER = Path(__file__).resolve().parent.parent / "docs" / "images"


def grab(window: Window, calm: int = 4) -> Image.Image:
    settle(window, ignoring=("search",), calm=calm)
    return ImageQt.fromqpixmap(window.grab()).convert("RGB")


def still(window: Window, name: str) -> None:
    window.statusBar().clearMessage()
    grab(window).save(FOLDER / f"{name}.png", optimize=True)


def film(window: Window) -> None:
    """A descent of 16 lines, and then the penguins' tour."""
    bench, frames = window.bench, []
    bench.searching.configure(method="fresh", seed=0)
    for _ in range(44):
        bench.searching.step()
        frames.append(grab(window, 3))
    bench.searching.abandon()
    frames.append(grab(window))
    durations = [110] * 44 + [1500]
    bench.opening.sample("penguins")
    settle(window)
    bench.touring.play(False)
    for place in range(50):
        bench.touring.steer(lambda player, place=place: player.seek(0.055 * place))
        frames.append(grab(window, 1))
        durations.append(80)
    frames = [frame.resize((1024, 576), Image.Resampling.LANCZOS) for frame in frames]
    # One palette for all the frames, so that what stands still costs nothing.
    sheet = Image.new("RGB", (1024, 3 * 576))
    for place, index in enumerate((10, 44, 70)):
        sheet.paste(frames[index], (0, 576 * place))
    palette = sheet.quantize(255, Image.Quantize.MAXCOVERAGE, kmeans=2)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    first.save(FOLDER / "grassview.gif", save_all=True, append_images=rest, duration=durations, loop=0)


def main() -> None:
    FOLDER.mkdir(exist_ok=True)
    window = open_window(interactive=False)
    bench = window.bench
    window.choose_theme("light")
    film(window)
    bench.touring.steer(
        lambda player: player.seek(player.path.marks[bench.touring.tour.ranking.values.argmax()])
    )
    still(window, "tour")
    window.views.show_view("atlas")
    bench.editing.open_cell(7, 1, 28, Metric.CHORDAL)
    still(window, "atlas")
    window.close()

    window = open_window(interactive=False)
    bench = window.bench
    window.choose_theme("dark")
    bench.editing.open_construction("prism-10")
    settle(window)
    bench.document.select(2)
    still(window, "binocular")
    window.choose_theme("light")
    bench.editing.open_cell(3, 1, 24, Metric.CHORDAL)
    settle(window)
    bench.searching.configure(method="both", seconds=3)
    bench.searching.start()
    settle(window)
    still(window, "search")
    window.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ["GRASSVIEW_HOME"] = home
        main()
