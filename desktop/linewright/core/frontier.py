"""What more money buys: the best plan at each of many budgets."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Generic, TypeVar

from linewright.core.data import StudyData
from linewright.core.fields import Number
from linewright.core.report import Chart, Heading, Listing
from linewright.core.run import Run

Problem = TypeVar("Problem")
Plan = TypeVar("Plan")


@dataclass(frozen=True, slots=True)
class FrontierPoint(Generic[Plan]):
    """``value`` is in the unit of the frontier's heading."""

    spend: float
    value: float
    plan: Plan
    proved: bool = False


@dataclass(frozen=True, kw_only=True)
class Frontier(Generic[Problem, Plan]):
    """``trace`` yields points in any order, and ends early if the run stops.

    ``essentials`` is the data without the present design, where the frontier does not depend on that.
    """

    budget: Number
    spend: Heading
    value: Heading
    trace: Callable[[Problem, Run], Iterator[FrontierPoint[Plan]]]
    essentials: Callable[[StudyData], StudyData]
    note: str = ""

    def worded(self, value: float) -> str:
        return f"{self.value.show(value)} {self.value.unit}"

    def listing(self, points: Iterable[FrontierPoint[Plan]]) -> Listing:
        rows = tuple(
            (point.spend, point.value, "yes" if point.proved else "no") for point in by_spend(points)
        )
        title = f"{self.value.label} against budget"
        chart = Chart(title, "curve", self.spend.label, (self.value.label,), self.value.name)
        return Listing(
            "Budget frontier", (self.spend, self.value, Heading("Proved best")), rows, chart, self.note
        )


def by_spend(points: Iterable[FrontierPoint[Plan]]) -> list[FrontierPoint[Plan]]:
    """In order, and each spend once."""
    return sorted({point.spend: point for point in points}.values(), key=lambda point: point.spend)
