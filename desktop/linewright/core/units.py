"""Units of measure and the ways people spell them."""

import re
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Unit:
    """``size`` is in the dimension's base: seconds, things a second, metres or a plain fraction."""

    symbol: str
    dimension: str
    size: float

    def convert(self, amount: float, target: "Unit") -> float:
        if target.dimension != self.dimension:
            raise ValueError(f"{self.symbol} cannot be turned into {target.symbol}. Use {target.symbol}.")
        if target.size == self.size:
            return amount
        # Fifteen digits, as in Excel, so that 0.9 min is 54 s and not 54.00000000000001.
        return float(f"{amount * self.size / target.size:.15g}")


SECONDS = Unit("s", "time", 1)
MINUTES = Unit("min", "time", 60)
HOURS = Unit("h", "time", 3600)
DAYS = Unit("days", "time", 86_400)
PARTS_PER_HOUR = Unit("parts/h", "rate", 1 / 3600)
UNITS_PER_HOUR = Unit("units/h", "rate", 1 / 3600)
FRACTION = Unit("fraction", "share", 1)
PERCENT = Unit("%", "share", 0.01)

_SPELLINGS = {
    spelling: unit
    for unit, spellings in {
        Unit("ms", "time", 0.001): "ms msec millisecond milliseconds",
        SECONDS: "s sec secs second seconds",
        MINUTES: "min mins minute minutes",
        HOURS: "h hr hrs hour hours",
        DAYS: "d day days",
        PARTS_PER_HOUR: "pph uph jph",
        FRACTION: "fraction",
        PERCENT: "% percent pct",
    }.items()
    for spelling in spellings.split()
}
_RATE = re.compile(r"(?:[a-z]*\s*/|(?:[a-z]+\s+)?per\s)\s*([a-z]+)")


def find_unit(spelling: str) -> Unit | None:
    """The unit meant by text such as "Mins" or "pcs per hour", if it is one."""
    spelling = spelling.strip().rstrip(".").casefold()
    if rate := _RATE.fullmatch(spelling):
        period = _SPELLINGS.get(rate[1])
        if period is not None and period.dimension == "time":
            return Unit(f"per {period.symbol}", "rate", 1 / period.size)
    return _SPELLINGS.get(spelling)
