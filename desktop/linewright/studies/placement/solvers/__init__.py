"""The placement study's solvers. The first is the recommended one."""

from linewright.core.study import Solver
from linewright.studies.placement.plan import Plan
from linewright.studies.placement.problem import PlacementProblem
from linewright.studies.placement.solvers import simple

SOLVERS: tuple[Solver[PlacementProblem, Plan], ...] = (
    Solver(
        "simple",
        "Simple",
        "The baseline: feeders in table order, and the nearest placement first.",
        simple.solve,
    ),
)
