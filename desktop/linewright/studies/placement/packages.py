"""Suggest a nozzle and a feeder width from a package's name."""

from typing import NamedTuple


class Suggestion(NamedTuple):
    nozzle: str
    width: int


def suggest(package: str, part: str) -> Suggestion:
    """Either name may be empty."""
    return Suggestion("N1", 1)
