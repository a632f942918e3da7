"""Validate and score a choice of suppliers from the problem alone, adding money exactly."""

import math
from dataclasses import dataclass
from decimal import Decimal, localcontext

from linewright.studies.suppliers.problem import Choices, SupplierProblem, exactly

_DIGITS = 80


@dataclass(frozen=True, slots=True)
class Score:
    """``breaches`` say which limits the choice breaks."""

    product_yield: float
    cost: Decimal
    average_rating: float | None
    breaches: tuple[str, ...]


def score(problem: SupplierProblem, choices: Choices) -> Score:
    breaches = []
    log_yield, cost, ratings = [], Decimal(), []
    with localcontext(prec=_DIGITS):
        for component, row in zip(problem.components, choices, strict=True):
            offer = problem.offers[row]
            if row not in problem.usable(component):
                breaches.append(f"{offer.supplier} is excluded for {component.name}, or another is locked.")
            elif not problem.is_rated_for(component, row):
                breaches.append(f"{offer.supplier} is rated below the minimum for {component.name}.")
            log_yield.append(component.quantity * math.log(offer.part_yield))
            cost += exactly(component.quantity) * exactly(offer.cost)
            ratings += [] if offer.rating is None else [exactly(offer.rating)]
        if cost > exactly(problem.budget):
            breaches.append(f"The cost is {(cost - exactly(problem.budget)).normalize():f} over the budget.")
        if sum(ratings) < len(choices) * exactly(problem.minimum_average):
            breaches.append("The average rating is below the minimum.")
    average = float(sum(ratings) / len(ratings)) if len(ratings) == len(choices) else None
    return Score(math.exp(math.fsum(log_yield)), cost, average, tuple(breaches))
