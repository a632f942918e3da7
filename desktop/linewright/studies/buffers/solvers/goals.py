"""Turn a search for one total into a solver for either goal."""

from dataclasses import dataclass, replace

from linewright.core.errors import NoPlanError
from linewright.core.fields import Row
from linewright.core.numerals import counted
from linewright.core.result import Found
from linewright.core.run import Run
from linewright.studies.buffers.checker import BufferPlan, decomposition_of
from linewright.studies.buffers.problem import BufferProblem
from linewright.studies.buffers.solvers.least_space import LeastSpace, Refinement
from linewright.studies.buffers.solvers.space import Space
from linewright.studies.buffers.solvers.walk import Search, plan_of


@dataclass(frozen=True)
class ForEitherGoal:
    """``refine``, if given, improves the search's allocation by simulation."""

    search: Search
    refine: Refinement | None = None

    def __call__(self, problem: BufferProblem, parameters: Row, run: Run) -> Found[BufferPlan]:
        def allocate(total: int, run: Run) -> Found[BufferPlan]:
            space = Space(problem, total)
            if not space.has_choice:
                return Found(plan_of(space.even()), proved=True)
            found = self.search(problem, space, parameters, run)
            # The best by the estimate need not be the best by simulation.
            return replace(found, proved=found.proved and not problem.is_simulated)

        refine = self.refine if problem.is_simulated else None
        if problem.target_per_hour is not None:
            return LeastSpace(problem, problem.target_per_hour, allocate, refine).solve(run)

        _require_room(problem)
        baseline = None if problem.present is None else decomposition_of(problem).per_hour(problem.present)
        run.stage("Estimate", baseline=baseline)
        # What the search leaves goes to the refinement, and then to the simulation that is quoted.
        found = allocate(problem.total, run.share(0.3 if refine else 0.75 if problem.is_simulated else 0.97))
        if refine:
            found = replace(found, plan=refine(problem, found.plan, run.share(0.7)))
        return replace(found, bound=problem.ceiling_per_hour)


def _require_room(problem: BufferProblem) -> None:
    least, most = sum(problem.low), sum(problem.high)
    if problem.total < least:
        raise NoPlanError(
            f"The buffers' minimums need {counted(least, 'place')}, and the total is {problem.total:,}. "
            f"Raise Total buffer to {least:,}, or lower a Min buffer.",
            proved=True,
        )
    if problem.total > most:
        raise NoPlanError(
            f"The line has room for {counted(most, 'place')}, and the total is {problem.total:,}. "
            f"Lower Total buffer to {most:,}" + (", or raise a Max buffer." if problem.high else "."),
            proved=True,
        )
