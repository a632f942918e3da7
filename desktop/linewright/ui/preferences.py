"""What is remembered between starts, apart from projects."""

from pathlib import Path

from PySide6.QtCore import QSettings

from linewright.ui.theme import SYSTEM

_MOST_RECENT = 8


def _store() -> QSettings:
    return QSettings(QSettings.Format.IniFormat, QSettings.Scope.UserScope, "Linewright", "Linewright")


def recent_projects() -> list[Path]:
    paths = (Path(line) for line in str(_store().value("recent", "")).splitlines())
    return [path for path in paths if path.is_file()]


def remember_project(path: Path) -> None:
    paths = list(dict.fromkeys([path.resolve(), *recent_projects()]))[:_MOST_RECENT]
    _store().setValue("recent", "\n".join(map(str, paths)))


def last_folder() -> Path:
    return Path(str(_store().value("folder", str(Path.home()))))


def remember_folder(folder: Path) -> None:
    _store().setValue("folder", str(folder))


def theme() -> str:
    return str(_store().value("theme", SYSTEM))


def remember_theme(choice: str) -> None:
    _store().setValue("theme", choice)
