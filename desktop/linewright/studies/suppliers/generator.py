"""Random catalogues, for tests and benchmarks."""

import numpy as np

from linewright.core.data import StudyData
from linewright.core.fields import Row
from linewright.core.kernel import Floats
from linewright.studies.suppliers import tables as t


def catalogue(components: int, offers: int, rng: np.random.Generator, *, tightness: float = 0.3) -> StudyData:
    """Dearer offers tend to be better made and better rated, and both rating limits bind.

    The budget lies this share of the way from the cheapest choice to the dearest.
    """
    quality = rng.random((components, offers))
    costs = (
        rng.lognormal(0, 1, (components, 1)) * (1 + 0.5 * quality + 0.2 * rng.random(quality.shape))
    ).round(4)
    defects = min(0.03, 0.2 / components) * 0.03**quality * rng.lognormal(0, 0.4, quality.shape)
    ratings = np.clip(72 + 20 * quality + rng.normal(0, 6, quality.shape), 0, 100).round()
    bill: list[Row] = [
        {
            t.COMPONENT.name: f"C{component + 1}",
            t.MAIN.name: bool(component % 4 == 0 and ratings[component].max() >= 80),
        }
        for component in range(components)
    ]
    cheapest, dearest = float(costs.min(axis=1).sum()), float(costs.max(axis=1).sum())
    settings = {
        t.BUDGET.name: round(cheapest + tightness * (dearest - cheapest), 2),
        t.MINIMUM_RATING.name: 80.0,
        t.MINIMUM_AVERAGE.name: round(float(np.quantile(ratings, 0.8, axis=1).mean())),
    }
    return StudyData(
        settings,
        {t.OFFERS.name: _offers((1 - defects).round(9), costs, ratings), t.COMPONENTS.name: tuple(bill)},
    )


def lookalikes(components: int, offers: int, rng: np.random.Generator) -> StudyData:
    """The hard kind: every component alike, with defects that fall in step with price."""
    quality = rng.random((components, offers))
    yields = 1 - (1.05 - quality) * rng.uniform(2e-4, 5e-4, quality.shape)
    costs, ratings = 1 + 4 * quality + 0.3 * rng.random(quality.shape), rng.integers(60, 101, quality.shape)
    settings = {t.BUDGET.name: 3.0 * components, t.MINIMUM_RATING.name: 70.0, t.MINIMUM_AVERAGE.name: 90.0}
    return StudyData(
        settings, {t.OFFERS.name: _offers(yields.round(8), costs.round(4), ratings.astype(float))}
    )


def _offers(yields: Floats, costs: Floats, ratings: Floats) -> tuple[Row, ...]:
    return tuple(
        {
            t.COMPONENT.name: f"C{place[0] + 1}",
            t.SUPPLIER.name: f"S{place[1] + 1}",
            t.YIELD.name: float(yields[place]),
            t.COST.name: float(costs[place]),
            t.RATING.name: float(ratings[place]),
        }
        for place in np.ndindex(yields.shape)
    )
