"""What a solver hands over, what the checker makes of it, and what the user is given."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Any, Generic, TypeVar

from linewright.core.report import Listing, Report
from linewright.core.run import Run

Plan = TypeVar("Plan", covariant=True)


class Status(StrEnum):
    OPTIMAL = "optimal"
    FEASIBLE = "feasible"
    INFEASIBLE = "infeasible"
    NOT_FOUND = "not found"


@dataclass(frozen=True, slots=True)
class Found(Generic[Plan]):
    """A solver's plan, without a score. ``proved`` says that no better one exists.

    ``evaluations`` counts the plans that it scored, where its source compares methods by that.
    """

    plan: Plan
    proved: bool = False
    bound: float | None = None
    evaluations: int | None = None
    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()

    def assurance(self, run: Run) -> str:
        """How sure the answer is, to end a headline with."""
        if self.proved:
            return "proved best"
        seconds = f"{max(0.1, run.progress.seconds):.1f} s"
        return f"best found when stopped at {seconds}" if run.cancelled else f"best found in {seconds}"


@dataclass(frozen=True, slots=True)
class Assessment:
    """The checker's verdict on a plan. ``solution`` is its public JSON form."""

    objective: float
    solution: Mapping[str, Any]
    report: Report


@dataclass(frozen=True, slots=True)
class Result(Generic[Plan]):
    """The end of a solve, or of scoring the present design, in which case ``solver`` is None."""

    study: str
    solver: str | None
    status: Status
    seconds: float
    seed: int
    report: Report
    plan: Plan | None = None
    objective: float | None = None
    bound: float | None = None
    solution: Mapping[str, Any] | None = None
    evaluations: int | None = None

    def with_listing(self, listing: Listing) -> "Result[Plan]":
        return replace(self, report=replace(self.report, listings=(*self.report.listings, listing)))

    def as_json(self) -> dict[str, Any]:
        return {
            "study": self.study,
            "solver": self.solver,
            "status": self.status.value,
            "objective": self.objective,
            "bound": self.bound,
            "seconds": round(self.seconds, 4),
            "seed": self.seed,
            "message": " ".join((self.report.headline, *self.report.warnings)),
            "solution": self.solution,
        }
