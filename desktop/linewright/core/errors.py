"""Faults in the user's data, worded for the user and tied to the place that needs mending."""

from collections.abc import Iterable
from dataclasses import dataclass

SETTINGS = "Settings"
"""The table name under which a study's settings appear in places and in workbooks."""

_MOST_LISTED = 50


@dataclass(frozen=True, slots=True)
class Place:
    """A cell, row, table, setting or drawn shape. Rows count from 0."""

    table: str | None = None
    row: int | None = None
    field: str | None = None
    shape: int | None = None


@dataclass(frozen=True, slots=True)
class Fault:
    """What is wrong and what to do about it. ``where`` names ``place`` as the user knows it."""

    message: str
    where: str = ""
    place: Place = Place()
    blocking: bool = True

    def __str__(self) -> str:
        return f"{self.where}: {self.message}" if self.where else self.message


class InputError(Exception):
    """Bad input, with every fault that was found."""

    def __init__(self, faults: str | Iterable[Fault]) -> None:
        self.faults = (Fault(faults),) if isinstance(faults, str) else tuple(faults)
        super().__init__(self.faults)

    def __str__(self) -> str:
        lines = [str(fault) for fault in self.faults[:_MOST_LISTED]]
        if (unlisted := len(self.faults) - _MOST_LISTED) > 0:
            lines.append(f"... and {unlisted:,} more.")
        return "\n".join(lines)


class NoPlanError(Exception):
    """The data is sound but there is no plan to give. ``proved`` says that none can exist."""

    def __init__(self, message: str, *, proved: bool = False) -> None:
        super().__init__(message)
        self.proved = proved
