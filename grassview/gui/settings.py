"""What is remembered between runs: layout, theme and recent files."""

from PySide6.QtCore import QSettings

from grassview.base.paths import user_data_path

_MOST_RECENT = 10


def settings() -> QSettings:
    return QSettings(str(user_data_path("settings.ini")), QSettings.Format.IniFormat)


def recent_files() -> list[str]:
    stored = settings().value("recent") or []
    return [stored] if isinstance(stored, str) else [str(path) for path in stored]


def remember_file(path: str) -> None:
    settings().setValue(
        "recent", [path, *(other for other in recent_files() if other != path)][:_MOST_RECENT]
    )
