"""Placement planning, after Chowdhury (2004)."""

from dataclasses import replace
from functools import cache

from linewright.core.fields import Row
from linewright.core.result import Found
from linewright.core.run import Run
from linewright.core.study import Solver, Study
from linewright.studies.placement import checks, present, report, tables
from linewright.studies.placement.bound import lower_bound
from linewright.studies.placement.plan import Plan
from linewright.studies.placement.problem import PlacementProblem, build
from linewright.studies.placement.room import pack
from linewright.studies.placement.solvers import SOLVERS


def _alike(solver: Solver[PlacementProblem, Plan]) -> Solver[PlacementProblem, Plan]:
    """So that every solver explains a shortage of slots in one way, and gives the same bound."""

    def search(problem: PlacementProblem, parameters: Row, run: Run) -> Found[Plan]:
        pack(problem)
        bound = lower_bound(problem)
        return replace(solver.search(problem, parameters, run), bound=bound)

    return replace(solver, search=search)


@cache
def _warm_up(solver: Solver[PlacementProblem, Plan]) -> None:
    solver.search(build(tables.SCHEMA.example()), {}, Run(iterations=1))


STUDY = Study[PlacementProblem, Plan](
    schema=tables.SCHEMA,
    title="Placement planning",
    question="Where do the feeders go, and in what order do I pick and place?",
    solvers=tuple(map(_alike, SOLVERS)),
    cross_check=checks.cross_check,
    build=build,
    present=present.present_plan,
    assess=report.assess,
    apply=present.apply,
    warm_up=_warm_up,
    objective_label=lambda data: "Cycle time (s)",
)
