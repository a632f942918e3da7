"""Meet a target with the fewest places: try totals, and confirm the answer on fresh random numbers."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import TypeAlias

from linewright.core.errors import NoPlanError
from linewright.core.numerals import counted
from linewright.core.result import Found
from linewright.core.run import Run
from linewright.core.statistics import Estimate
from linewright.studies.buffers.checker import QUOTED_PRECISION, BufferPlan, decomposition_of, measure
from linewright.studies.buffers.problem import BufferProblem, Buffers
from linewright.studies.buffers.report import rate_text
from linewright.studies.buffers.simulation import simulate
from linewright.studies.buffers.solvers import outer
from linewright.studies.buffers.solvers.outer import Totals, Trial
from linewright.studies.buffers.solvers.space import Space
from linewright.studies.buffers.solvers.walk import plan_of
from linewright.studies.buffers.tables import MOST_PLACES

Refinement: TypeAlias = Callable[[BufferProblem, BufferPlan, Run], BufferPlan]

_USUAL_TRIALS = 12
_SETTLING_RUNS = 5
_CONFIRMATIONS = 10
_SLACK = 0.007
_HURRIED = ("The search was cut short, so fewer places may do. Allow more time.",)
_PRECISION = 0.7 * QUOTED_PRECISION
_MARGIN = 1.3
"""Half-widths to aim above the target, so that the confirmation usually passes the first time."""
_MOST_TOTALS_TO_PROVE = 2_000
_ESTIMATE_WOBBLE = 0.01
"""One more place can lower the decomposition's estimate, by less than this."""


@dataclass(frozen=True)
class LeastSpace:
    problem: BufferProblem
    target: float
    allocate: Callable[[int, Run], Found[BufferPlan]]
    refine: Refinement | None

    def solve(self, run: Run) -> Found[BufferPlan]:
        problem = self.problem
        self._require_reachable(run.share(0.1))
        run.stage("Totals", baseline=None if problem.present is None else sum(problem.present))
        searching = run.share(0.35 if self.refine else 0.55 if problem.is_simulated else 0.97)
        totals: Totals = Totals(sum(problem.low), lambda total: self._try(total, totals), searching)
        self._find_enough(totals, run)
        outer.SEARCHES[problem.outer_search](totals)
        if not problem.is_simulated:
            proved = self._prove(totals)
            is_hurried = not proved and totals.best > totals.least and totals.best - 1 not in totals.trials
            return Found(
                totals.trials[totals.best].found.plan, proved, warnings=_HURRIED if is_hurried else ()
            )
        plan = self.allocate(totals.best, run.share(0.15).quiet()).plan  # With more time than a trial had.
        if self.refine:
            plan = self.refine(problem, plan, run.share(0.5).quiet())
        return self._confirm(*self._settled(plan, run.share(0.5)), run)

    @property
    def _most(self) -> int:
        return max(sum(self.problem.low), min(sum(self.problem.high), MOST_PLACES))

    def _require_reachable(self, run: Run) -> None:
        if self.target >= self.problem.ceiling_per_hour:
            ceiling = rate_text(self.problem.ceiling_per_hour)
            raise NoPlanError(
                f"{self.problem.bottleneck.name} caps the line at {ceiling}, "
                "however large the buffers. Set a target below that, or give it a shorter cycle, fewer "
                "breakdowns or another machine.",
                proved=True,
            )
        for stretch in _bounded_stretches(self.problem):
            rate = self._rate(stretch, stretch.high, run)
            doubt = _ESTIMATE_WOBBLE * rate.value if rate.half_width is None else 2 * rate.half_width
            if 0 < rate.value + doubt < self.target:
                raise NoPlanError(
                    f"With every buffer at its maximum, {stretch.stations[0].name} to "
                    f"{stretch.stations[-1].name} make only {rate_text(rate)}, and {stretch.bottleneck.name} "
                    "is the slowest. Raise a Max buffer there, or set a target below that.",
                    proved=True,
                )

    def _rate(self, problem: BufferProblem, buffers: Buffers, run: Run) -> Estimate:
        """The output by the problem's own model, simulated only until it is clearly over or under."""
        if not problem.is_simulated:
            return Estimate(decomposition_of(problem).per_hour(buffers) or 0.0)

        def is_clear(rate: Estimate) -> bool:
            return abs(rate.value - self.target) > 2 * (rate.high - rate.value)

        seeds = run.seeds("settle")
        runs = simulate(problem.stations, [buffers], seeds, run, precision=2 * _PRECISION, decided=is_clear)
        return runs[0].per_hour

    def _judge(self, found: Found[BufferPlan], run: Run) -> Trial:
        rate = self._rate(self.problem, found.plan.buffers, run)
        return Trial(found, max(0.0, 1 - rate.low / self.target))

    def _try(self, total: int, totals: Totals) -> Trial:
        run = totals.run.share(1 / max(3, _USUAL_TRIALS - len(totals.trials)))
        searching = run.share(0.6) if self.problem.is_simulated else run
        return self._judge(self.allocate(total, searching.quiet()), run)

    def _find_enough(self, totals: Totals, run: Run) -> None:
        """Double the total until it is enough. Nothing can follow without that, so it may overrun."""
        most = self._most
        total = min(most, max(self.problem.total, totals.least + len(self.problem.low)))
        while True:
            totals.record(total, self._try(total, totals))
            if totals.enough(total):
                return
            if total == most or run.should_stop():
                remedy = "Lower the target" + (
                    " or raise a Max buffer." if total == most else " or allow more time."
                )
                raise NoPlanError(f"No plan of up to {counted(total, 'place')} met the target. {remedy}")
            total = min(most, 2 * total)

    def _prove(self, totals: Totals) -> bool:
        """The estimate can dip as places are added, so a proof must rule out every smaller total."""
        smaller = range(totals.best - 1, totals.least - 1, -1)
        if len(smaller) > _MOST_TOTALS_TO_PROVE:
            return False
        for total in smaller:
            if not totals.trials[total + 1].found.proved or totals.run.should_stop():
                return False
            totals.enough(total)
        return all(total in totals.trials and totals.trials[total].found.proved for total in smaller)

    def _resized(self, plan: BufferPlan, total: int) -> BufferPlan:
        return plan_of(Space(self.problem, total).shared_by(plan.buffers))

    def _settled(self, plan: BufferPlan, run: Run) -> tuple[BufferPlan, float]:
        """The trials were short. Set the total by longer runs. Also gives what a place adds."""
        least, gain_a_place = sum(self.problem.low), 0.0
        for _ in range(_SETTLING_RUNS):
            if (total := sum(plan.buffers)) == least:
                break
            fewer = max(least, total - max(1, total // 7))
            pair = [plan.buffers, self._resized(plan, fewer).buffers]
            with_all, with_fewer = simulate(
                self.problem.stations, pair, run.seeds("settle"), run.share(0.7), precision=_PRECISION
            )
            gain_a_place = (with_all.per_hour.value - with_fewer.per_hour.value) / (total - fewer)
            needed = max(fewer, self._total_needed(total, with_all.per_hour, gain_a_place))
            plan = self._resized(plan, needed)
            if needed > fewer or run.should_stop():
                break
        return plan, gain_a_place

    def _total_needed(self, total: int, rate: Estimate, gain_a_place: float) -> int:
        """Where the line through one simulated total reaches the target, with a margin for noise."""
        lacking = self.target + _MARGIN * (rate.high - rate.value) - rate.value
        extra = math.ceil(lacking / max(gain_a_place, 1e-12))
        return min(total + extra, total + max(1, total // 4), self._most)

    def _confirm(self, plan: BufferPlan, gain_a_place: float, run: Run) -> Found[BufferPlan]:
        """Add places until the checker's whole interval, on fresh streams, clears the target."""
        for attempt in range(_CONFIRMATIONS):
            total = sum(plan.buffers)
            run.report(plan, total, total)
            measured = measure(
                self.problem, plan.buffers, run.share(0.6), attempt=attempt, precision=_PRECISION
            )
            rate, present = measured.proposed.per_hour, self.problem.present
            is_smaller = present and sum(present) < total and self.problem.allows(present)
            if present and is_smaller and measured.present and measured.present.per_hour.low >= self.target:
                plan = BufferPlan(present)  # A hurried search must not end above what already works.
                continue
            if rate.low >= self.target:
                note = "A simulation on fresh random numbers confirmed the target, with its whole interval."
                surplus = rate.value - self.target - 2 * gain_a_place
                is_hurried = (
                    total > sum(self.problem.low)
                    and surplus > _SLACK * self.target
                    and run.time_limit is not None
                )
                return Found(
                    replace(plan, confirmation=measured),
                    warnings=_HURRIED if is_hurried else (),
                    notes=(note,),
                )
            if rate.value >= self.target and (run.should_stop() or total == self._most):
                warning = (
                    "The target lies inside the interval, so it is likely met, but that is not confirmed."
                )
                return Found(replace(plan, confirmation=measured), warnings=(warning,))
            plan = self._resized(plan, self._total_needed(total, rate, gain_a_place))
        raise NoPlanError("No plan met the target on a fresh simulation. Lower it, or allow more time.")


def _bounded_stretches(problem: BufferProblem) -> Iterator[BufferProblem]:
    """The runs of stations joined by limited buffers. At best, the slowest run sets the pace."""
    first = 0
    for last, most in enumerate((*problem.high, MOST_PLACES)):
        if most >= MOST_PLACES:
            if last > first:
                limits = problem.high[first:last]
                yield replace(problem, stations=problem.stations[first : last + 1], low=limits, high=limits)
            first = last + 1
