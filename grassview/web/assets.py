"""The player's files. They are joined into one module as they stand, with no build step."""

from importlib.resources import files

_SHARED = ("path.js", "raster.js", "plot.js", "overlays.js", "legend.js", "player.js")


def _read(name: str) -> str:
    return files("grassview.web").joinpath("player", name).read_text(encoding="utf-8")


def script(entry: str) -> str:
    """The shared files, then `entry`, which starts the player."""
    return "\n".join(map(_read, (*_SHARED, entry)))


def style() -> str:
    return _read("player.css")
