"""The eligible offers as arrays, with money and ratings in whole units so that sums are exact."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal, localcontext
from functools import cache

import numpy as np

from linewright.core.errors import NoPlanError
from linewright.core.kernel import Floats, Ints
from linewright.studies.suppliers.problem import Choices, Component, SupplierProblem, exactly
from linewright.studies.suppliers.tables import LOCKED

_LARGEST_SUM = 2**61
_MOST_DECIMALS = 30


@dataclass(frozen=True)
class Catalogue:
    """Component ``i`` has the offers ``starts[i]`` to ``starts[i + 1]``, cheapest first.

    ``loss`` is minus the log of an offer's yield, so that losses add up.
    """

    starts: Ints
    rows: Ints
    loss: Floats
    cost: Ints
    rating: Ints
    budget: int
    rating_needed: int
    cost_unit: Decimal

    def choices(self, picks: Ints) -> Choices:
        return tuple(self.rows[picks].tolist())

    def percent_yield(self, picks: Ints) -> float:
        return 100 * math.exp(-self.loss[picks].sum())

    def spend(self, picks: Ints) -> Decimal:
        return (int(self.cost[picks].sum()) * self.cost_unit).normalize()


def catalogue_of(problem: SupplierProblem) -> Catalogue:
    """Raises NoPlanError if a component has no eligible offer."""
    groups = [
        sorted(problem.eligible(each), key=lambda row: problem.offers[row].cost)
        for each in problem.components
    ]
    if lacking := [component for component, rows in zip(problem.components, groups, strict=True) if not rows]:
        others = f" {len(lacking) - 1:,} more have the same trouble." if len(lacking) > 1 else ""
        raise NoPlanError(_why_none(problem, lacking[0]) + others, proved=True)
    pairs = [
        (c.quantity, problem.offers[row])
        for c, rows in zip(problem.components, groups, strict=True)
        for row in rows
    ]
    decimal = cache(exactly)
    with localcontext(prec=80):
        costs, cost_unit = _in_whole_units(
            [decimal(quantity) * decimal(offer.cost) for quantity, offer in pairs]
        )
        ratings, rating_unit = _in_whole_units(
            [decimal(offer.rating or 0) for _, offer in pairs], rounding_up=False
        )
        budget = min(math.floor(exactly(problem.budget) / cost_unit), _LARGEST_SUM)
        rating_needed = min(
            math.ceil(len(groups) * exactly(problem.minimum_average) / rating_unit), _LARGEST_SUM
        )
    return Catalogue(
        starts=np.cumsum([0, *map(len, groups)], dtype=np.int64),
        rows=np.array([row for rows in groups for row in rows], dtype=np.int64),
        loss=np.array([-quantity * math.log(offer.part_yield) for quantity, offer in pairs]),
        cost=costs,
        rating=ratings if rating_needed else np.zeros_like(ratings),
        budget=budget,
        rating_needed=rating_needed,
        cost_unit=cost_unit,
    )


def _in_whole_units(amounts: Sequence[Decimal], *, rounding_up: bool = True) -> tuple[Ints, Decimal]:
    """As fine a unit as the amounts need and 64 bits allow. Any rounding errs on the safe side."""
    distinct, total = set(amounts), sum(amounts, Decimal(1))
    needed = max(-int(amount.normalize().as_tuple().exponent) for amount in distinct)
    decimals = min(max(needed, 0), math.floor(math.log10(_LARGEST_SUM / total)), _MOST_DECIMALS)
    rounded = math.ceil if rounding_up else math.floor
    whole = {amount: rounded(amount.scaleb(decimals)) for amount in distinct}
    return np.array([whole[amount] for amount in amounts], dtype=np.int64), Decimal(1).scaleb(-decimals)


def _why_none(problem: SupplierProblem, component: Component) -> str:
    usable = problem.usable(component)
    if not usable:
        return f"Every offer of {component.name} is excluded. Allow one of them."
    best = max(problem.offers[row].rating or 0 for row in usable)
    which = "its locked offer" if problem.offers[usable[0]].use == LOCKED else "its best offer"
    return (
        f"{component.name} cannot meet the minimum rating of {problem.minimum_rating:g}: "
        f"{which} is rated {best:g}. "
        f"Lower Minimum rating to {best:g}, or find another offer."
    )
