"""A target with what was measured, and the table of them."""

import importlib
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

REFERENCE = Path(__file__).parents[2] / "shared" / "reference"


class Target(NamedTuple):
    what: str
    measured: str
    wanted: str
    is_met: bool

    def __str__(self) -> str:
        return f"| {self.what} | {self.measured} | {self.wanted} | {'yes' if self.is_met else '**no**'} |"


def has_reference(name: str) -> bool:
    if not (REFERENCE / name).exists():
        print(f"Skipped: the reference data for {name} lies outside the project, and is absent here.")
    return (REFERENCE / name).exists()


def measure(part: str) -> list[Target]:
    return _shown(importlib.import_module(part).targets())


def print_targets(targets: Iterable[Target]) -> None:
    print_table(_shown(targets))


def print_table(targets: list[Target]) -> None:
    print("", "| What | Measured | Target | Met |", "| --- | --- | --- | --- |", *targets, sep="\n")


def _shown(targets: Iterable[Target]) -> list[Target]:
    shown = []
    for target in targets:
        print(target, flush=True)
        shown.append(target)
    return shown
