"""From the checkout to a folder that runs without Python, by way of the wheel and a clean environment."""

import sys
import venv
from collections.abc import Callable
from functools import partial
from pathlib import Path

from installer.steps import RESOURCES, ROOT, announce, run

CONSTRAINTS = ROOT / "constraints.txt"
Python = Callable[..., str]
"""Runs an interpreter with the given arguments, and gives what it printed."""


def new_environment(work: Path) -> Python:
    announce("Making a clean environment")
    venv.create(work / "venv", with_pip=True, symlinks=sys.platform != "win32")
    program = work / "venv" / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
    return partial(run, program, cwd=work)


def install(python: Python, work: Path, *more: str | Path) -> None:
    announce("Installing the wheel and the pinned libraries")
    python("-m", "pip", "wheel", "--no-deps", "--wheel-dir", work, ROOT)
    [wheel] = work.glob("linewright-*.whl")
    python("-m", "pip", "install", "--only-binary=:all:", "-c", CONSTRAINTS, f"{wheel}[installer]", *more)


def freeze(python: Python, work: Path) -> Path:
    """The folder that holds `linewright`, and on a Mac `Linewright.app`."""
    announce("Freezing")
    places = "--workpath", work / "analysis", "--distpath", work / "frozen"
    printed = python("-m", "PyInstaller", "--noconfirm", "--clean", *places, RESOURCES / "linewright.spec")
    (work / "pyinstaller.log").write_text(printed, encoding="utf-8")
    return work / "frozen"


def freeze_here(work: Path) -> Path:
    python = new_environment(work)
    install(python, work)
    return freeze(python, work)
