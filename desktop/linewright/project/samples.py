"""The sample projects that ship with the program."""

from dataclasses import dataclass
from pathlib import Path

from linewright.project.file import SUFFIX, load_project
from linewright.project.model import Entry

_PACKAGE = Path(__file__).parents[1]
_INSTALLED, _IN_CHECKOUT = _PACKAGE / "sample_projects", _PACKAGE.parents[1] / "sample_projects"


@dataclass(frozen=True, slots=True)
class Sample:
    path: Path
    entry: Entry


def samples() -> list[Sample]:
    """The believable plants first, and the published cases after them."""
    folder = _INSTALLED if _INSTALLED.is_dir() else _IN_CHECKOUT
    found = [Sample(path, load_project(path).entries[0]) for path in sorted(folder.glob(f"*{SUFFIX}"))]
    return sorted(found, key=lambda sample: "published" in sample.entry.name)
