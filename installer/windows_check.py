"""Takes the installer through its life. It runs in a Windows Python, which may be one under Wine."""

import os
import shutil
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

from installer.checking import check_program
from installer.steps import ROOT, VERSION, BuildError, announce, require, run

OLDER_VERSION, OBSOLETE_FILE = "0.0.1", "_internal/obsolete.dll"
_LISTING = r"Software\Microsoft\Windows\CurrentVersion\Uninstall\Linewright"
_FILE_TYPE = r"Software\Classes\.linewright"
_UNINSTALL_S = 300


def main() -> None:
    try:
        with tempfile.TemporaryDirectory(prefix="Zoë ") as home:
            older, installer, keep = map(Path, sys.argv[1:])
            _check(older, installer, Path(home), keep)
    except BuildError as error:
        sys.exit(str(error))


def _check(older: Path, installer: Path, home: Path, keep: Path) -> None:
    require(
        not _registry(_LISTING, "DisplayVersion"), "The test would remove your own copy. Uninstall it first."
    )
    run(older, "/S")
    require(_registry(_LISTING, "DisplayVersion") == OLDER_VERSION, "The older version was not installed.")
    folder = Path(_registry(_LISTING, "InstallLocation"))
    command, window = folder / "linewright.exe", folder / "linewright-window.exe"
    shortcut = Path(os.environ["APPDATA"], "Microsoft/Windows/Start Menu/Programs/Linewright.lnk")
    sample = next((ROOT / "sample_projects").glob("*.linewright"))
    projects = {folder / "Mine.linewright", folder / "_internal/Mine.linewright"}
    for project in projects:
        shutil.copy(sample, project)

    run(installer, "/S")
    require(_registry(_LISTING, "DisplayVersion") == VERSION, "The upgrade is not listed.")
    require(not (folder / OBSOLETE_FILE).exists(), "The upgrade left a file of the older version.")
    require(shortcut.exists(), "There is no Start menu entry.")
    opener = _registry(rf"Software\Classes\{_registry(_FILE_TYPE)}\shell\open\command")
    require(opener == f'"{window}" "%1"', "The file type is not registered.")
    announce("Installed silently, over an older version")
    check_program(command, window, home, keep)

    run(installer, "/S")
    require(VERSION in run(command, "--version"), "It does not run once installed over itself.")
    run(folder / "Uninstall.exe", "/S")
    deadline = time.monotonic() + _UNINSTALL_S  # It returns at once, and a copy of it does the work.
    while _registry(_LISTING, "DisplayVersion") and time.monotonic() < deadline:
        time.sleep(0.5)
    left = set(filter(Path.is_file, folder.rglob("*")))
    require(left == projects, f"Uninstalling wrongly kept or removed {left ^ projects}")
    require(all(path.read_bytes() == sample.read_bytes() for path in left), "A project was changed.")
    require(not shortcut.exists() and not _registry(_FILE_TYPE), "The shortcut or the file type was left.")
    for project in projects:
        project.unlink()
    for emptied in (folder / "_internal", folder):
        emptied.rmdir()
    announce("Installed over itself and uninstalled, and the projects were left alone")


def _registry(key: str, name: str = "") -> str:
    """Empty where there is no such value."""
    if sys.platform == "win32":
        import winreg

        with suppress(FileNotFoundError), winreg.OpenKey(winreg.HKEY_CURRENT_USER, key) as opened:
            return str(winreg.QueryValueEx(opened, name)[0])
    return ""
