"""The licences of the libraries that the program runs on, read from the libraries themselves."""

import re
from importlib import metadata
from pathlib import Path

from linewright.core.folders import shipped

NOTICES_FILE = "THIRD-PARTY-NOTICES.txt"
_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)
_LONGEST_NAME = 120


def third_party_notices() -> str:
    """An installer holds the file that its build wrote, which also covers Python and system libraries."""
    if (written := shipped(NOTICES_FILE)).exists():
        return written.read_text(encoding="utf-8")
    libraries = _required_by("linewright")
    listing = "\n".join(f"  {each.name} {each.version}: {_licence_name(each)}" for each in libraries)
    qt = "\n\n".join(path.read_text(encoding="utf-8") for path in sorted(shipped("licences").glob("*.txt")))
    return "".join(
        [
            f"Linewright is built on these libraries, each under its own licence.\n\n{listing}\n",
            notice("Qt and Qt for Python", qt),
            *(notice(f"{each.name} {each.version}", _licence_text(each)) for each in libraries),
        ]
    )


def notice(title: str, text: str) -> str:
    rule = "=" * 78
    return f"\n{rule}\n{title}\n{rule}\n\n{text.strip()}\n"


def _required_by(name: str) -> list[metadata.Distribution]:
    found: dict[str, metadata.Distribution] = {}
    waiting = [name]
    while waiting:
        try:
            library = metadata.distribution(waiting.pop())
        except metadata.PackageNotFoundError:  # It is wanted only on another platform.
            continue
        if library.name.lower() not in found:
            found[library.name.lower()] = library
            needed = (each for each in library.requires or () if not re.search(r"\bextra\s*==", each))
            waiting += [re.split(r"[^\w.-]", each)[0] for each in needed]
    return [found[each] for each in sorted(found) if each != name]


def _licence_name(library: metadata.Distribution) -> str:
    about = library.metadata
    classified = (each.split(" :: ")[-1] for each in about.get_all("Classifier", []) if "License ::" in each)
    names = [*about.get_all("License-Expression", []), *about.get_all("License", []), *classified]
    return next((str(name) for name in names if len(name) <= _LONGEST_NAME), "see below")


def _licence_text(library: metadata.Distribution) -> str:
    paths = (
        Path(str(file.locate()))
        for file in library.files or ()
        if _LICENCE_FILE.search(str(file)) and file.suffix not in (".py", ".pyc")
    )
    texts = dict.fromkeys(path.read_text("utf-8", "replace").strip() for path in paths if path.is_file())
    return "\n\n".join(texts) or f"Licence: {_licence_name(library)}"
