"""What the four heuristics share: the offers, the best so far, and the loop that drives them."""

import math
from collections.abc import Callable

import numpy as np

from linewright.core.errors import NoPlanError
from linewright.core.result import Found
from linewright.core.run import Run
from linewright.studies.suppliers.problem import Choices, SupplierProblem
from linewright.studies.suppliers.solvers.catalogue import catalogue_of
from linewright.studies.suppliers.solvers.exact import begin_chart, workable_picks
from linewright.studies.suppliers.solvers.heuristic_kernels import BEST, INFEASIBLE, Offers

_WORK_A_BATCH = 500_000


class Heuristic:
    def __init__(self, problem: SupplierProblem, run: Run) -> None:
        self.catalogue = catalogue = catalogue_of(problem)
        workable_picks(problem, catalogue, run.share(0.5))  # Only to explain a case that has no plan at all.
        begin_chart(problem, run)
        self._run, self._loss_scale = run, 1 + float(catalogue.loss.sum())
        loss = catalogue.loss / self._loss_scale
        self.offers = Offers(
            catalogue.starts,
            loss,
            catalogue.cost,
            catalogue.rating,
            catalogue.budget,
            catalogue.rating_needed,
        )
        self.components = len(problem.components)
        self.best = catalogue.starts[:-1].copy()
        self.marks = np.array([math.inf, 0, 0, math.inf])
        self.rng = run.rng("heuristic")

    def search(self, advance: Callable[[int], float], iterations: int, work_each: int) -> Found[Choices]:
        """``advance`` does so many iterations, and ``work_each`` roughly counts the steps in one."""
        run, catalogue = self._run, self.catalogue
        for count in run.share(0.95).batches(max(1, _WORK_A_BATCH // work_each), iterations):
            latest = advance(count)
            if self.marks[BEST] < INFEASIBLE:
                current = 100 * math.exp(-latest * self._loss_scale) if latest < INFEASIBLE else math.nan
                run.report(catalogue.choices(self.best), catalogue.percent_yield(self.best), current)
        if self.marks[BEST] >= INFEASIBLE:
            raise NoPlanError(
                "This method found no choice within the limits, though one exists. Use the exact solver."
            )
        return Found(catalogue.choices(self.best))
