"""Choose an option a station for the least total time within a budget: a multiple-choice knapsack.

The stations' efficient lists are merged in turn. A price on money gives a lower bound, and only partial
choices that stay close to it are kept, so the work does not depend on how large the prices are.
"""

import math
from collections.abc import Sequence

import numpy as np

from linewright.core.kernel import Floats, Ints

_MOST_KEPT = 3_000
_FIRST_REACH, _REACH_GROWTH = 1 / 64, 4


def efficient(costs: Floats, times: Floats) -> Ints:
    """The entries that nothing as cheap matches in time, cheapest first."""
    order = np.lexsort((times, costs))
    best_before = np.minimum.accumulate(np.append(math.inf, times[order]))[:-1]
    return np.asarray(order[times[order] < best_before])


def choose(costs: Sequence[Floats], times: Sequence[Floats], budget: float) -> list[int] | None:
    """Each station's option, or None if the cheapest are over the budget."""
    fronts = [efficient(*pair) for pair in zip(costs, times, strict=True)]
    width = max(map(len, fronts))
    if not all(map(len, fronts)):
        return None
    padded = np.array([np.pad(front, (0, width - len(front)), mode="edge") for front in fronts])
    cost, time = (
        np.array([own[row] for own, row in zip(amounts, padded, strict=True)]) for amounts in (costs, times)
    )
    stations, limit = np.arange(len(fronts)), budget * (1 + 1e-14)
    if cost[:, 0].sum() > limit:
        return None

    picks = np.full(len(fronts), width - 1)
    if cost[:, -1].sum() > limit:
        price, picks = _price(cost, time, limit)
        priced = time + price * cost
        bound = priced.min(axis=1).sum() - price * limit
        penalty = priced - priced.min(axis=1, keepdims=True)
        penalty[np.arange(width) >= np.array(list(map(len, fronts)))[:, np.newaxis]] = math.inf
        reach, cleared = _FIRST_REACH * (time[stations, picks].sum() - bound), -1.0
        while (gap := time[stations, picks].sum() - bound) > max(cleared, 1e-12 * abs(bound)):
            cleared = min(reach, gap)
            merged = _merge(cost, time, penalty, cleared * (1 + 1e-9), limit)
            if merged is not None and time[stations, merged].sum() < time[stations, picks].sum():
                picks = merged
            reach *= _REACH_GROWTH
    return [int(option) for option in padded[stations, picks]]


def _price(cost: Floats, time: Floats, limit: float) -> tuple[float, Ints]:
    """The lowest price on money at which the stations, each for itself, keep within the limit."""
    stations = np.arange(len(cost))
    low, high, picks = 1e-30, 1e30, np.zeros(len(cost), dtype=np.int64)
    for _ in range(32):
        price = math.sqrt(low * high)
        chosen = (time + price * cost).argmin(axis=1)
        if cost[stations, chosen].sum() <= limit:
            high, picks = price, chosen
        else:
            low = price
    return high, picks


def _merge(cost: Floats, time: Floats, penalty: Floats, reach: float, limit: float) -> Ints | None:
    """The best choice whose penalties add up to no more than ``reach``."""
    least_costs = np.where(penalty <= reach, cost, math.inf).min(axis=1)
    still_to_spend = np.append(np.cumsum(least_costs[::-1])[::-1][1:], 0)
    spent, taken, owed, trail = np.zeros(1), np.zeros(1), np.zeros(1), []
    for station in range(len(cost)):
        options = np.flatnonzero(penalty[station] <= reach)
        fits = spent[:, np.newaxis] + cost[station, options] + still_to_spend[station] <= limit
        before, which = np.nonzero(fits & (owed[:, np.newaxis] + penalty[station, options] <= reach))
        if not len(before):
            return None
        spent, taken, owed = (
            so_far[before] + own[station, options[which]]
            for so_far, own in ((spent, cost), (taken, time), (owed, penalty))
        )
        kept = efficient(spent, taken)
        if len(kept) > _MOST_KEPT:
            kept = kept[np.linspace(0, len(kept) - 1, _MOST_KEPT).astype(int)]
        spent, taken, owed = spent[kept], taken[kept], owed[kept]
        trail.append((before[kept], options[which[kept]]))
    picks, position = [], len(taken) - 1
    for before, options in reversed(trail):
        picks.append(options[position])
        position = before[position]
    return np.array(picks[::-1], dtype=np.int64)
