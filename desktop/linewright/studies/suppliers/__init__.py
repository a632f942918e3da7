"""Supplier selection for yield, after Wongthatsanekorn and Matheekrieangkrai (2010)."""

from contextlib import suppress
from functools import cache

from linewright.core.errors import NoPlanError
from linewright.core.frontier import Frontier
from linewright.core.report import Heading
from linewright.core.result import Measure
from linewright.core.run import Run
from linewright.core.study import Solver, Study
from linewright.studies.suppliers import problem, report, tables
from linewright.studies.suppliers.problem import Choices, SupplierProblem
from linewright.studies.suppliers.solvers import ants, exact, genetic, tabu

_YIELD = Measure("Yield", "%", 4, more_is_better=True, scale=100)


@cache
def _warm_up(solver: Solver[SupplierProblem, Choices]) -> None:
    """Any solver may need the exact one, to explain a budget that is too small."""
    example = problem.build(tables.SCHEMA.example())
    for search in (exact.solve, solver.search):
        with suppress(NoPlanError):
            search(example, {}, Run(iterations=1))


STUDY = Study[SupplierProblem, Choices](
    schema=tables.SCHEMA,
    title="Supplier selection",
    question="Which suppliers give the best yield within my budget?",
    solvers=(
        Solver("exact", "Exact", "Finds the best choice and proves that none is better.", exact.solve),
        Solver(
            "iaco",
            "Improved ant colony",
            "The source's method: ants follow trails, then spend what is left on better offers.",
            ants.solve_improved,
            ants.IMPROVED_PARAMETERS,
        ),
        Solver(
            "aco",
            "Ant colony",
            "Ants follow the trails of those that did well.",
            ants.solve,
            ants.PARAMETERS,
        ),
        Solver(
            "ga",
            "Genetic algorithm",
            "Breeds choices from the best so far.",
            genetic.solve,
            genetic.PARAMETERS,
        ),
        Solver(
            "tabu",
            "Tabu search",
            "Steps to the next dearer or cheaper offer, avoiding recent choices.",
            tabu.solve,
            tabu.PARAMETERS,
        ),
    ),
    cross_check=problem.cross_check,
    build=problem.build,
    present=problem.present_choices,
    assess=report.assess,
    apply=problem.apply,
    warm_up=_warm_up,
    objective_label=lambda data: _YIELD.name,
    measure=lambda data: _YIELD,
    decisions=report.decisions,
    frontier=Frontier(
        budget=tables.BUDGET,
        spend=Heading("Cost a unit", decimals=4),
        value=Heading("Yield", "%", 3),
        trace=exact.frontier,
        essentials=lambda data: problem.apply(data, ()),
        note="From the least budget that works to the one that buys the best of everything.",
    ),
)
