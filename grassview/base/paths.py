"""Where shipped resources and the user's own data live."""

import os
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent


def resource_path(*parts: str) -> Path:
    """A file or folder under `resources/`, in a checkout and in an installed wheel alike."""
    installed = _PACKAGE / "resources"
    return (installed if installed.is_dir() else _PACKAGE.parent / "resources").joinpath(*parts)


def user_data_path(*parts: str) -> Path:
    """A path in the platform's data folder, or under `GRASSVIEW_HOME` if that is set. Nothing is created."""
    import platformdirs

    home = os.environ.get("GRASSVIEW_HOME") or platformdirs.user_data_dir("grassview", appauthor=False)
    return Path(home).joinpath(*parts)
