"""A target with what was measured, and the table of them."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

REFERENCE = Path(__file__).parents[2] / "shared" / "reference"


class Target(NamedTuple):
    what: str
    measured: str
    wanted: str
    is_met: bool


def has_reference(name: str) -> bool:
    if not (REFERENCE / name).exists():
        print(f"Skipped: the reference data for {name} lies outside the project, and is absent here.")
    return (REFERENCE / name).exists()


def print_targets(targets: Iterable[Target]) -> None:
    rows = []
    for each in targets:
        rows.append(
            f"| {each.what} | {each.measured} | {each.wanted} | {'yes' if each.is_met else '**no**'} |"
        )
        print(rows[-1], flush=True)
    print("", "| What | Measured | Target | Met |", "| --- | --- | --- | --- |", *rows, sep="\n")
