"""Try every allocation."""

import numpy as np

from linewright.core.fields import Row
from linewright.core.kernel import Ints, kernel
from linewright.core.result import Found
from linewright.core.run import Run
from linewright.studies.buffers.checker import BufferPlan
from linewright.studies.buffers.problem import BufferProblem
from linewright.studies.buffers.solvers.evaluators import Estimated
from linewright.studies.buffers.solvers.space import Space
from linewright.studies.buffers.solvers.walk import Walk, plan_of

_ALLOCATIONS_AN_ITERATION = 4_096


@kernel
def _pack_right(allocation: Ints, low: Ints, high: Ints, first: int, spare: int) -> None:
    """Put the spare places as far down the line as they fit, in the buffers from ``first`` on."""
    for buffer in range(len(allocation) - 1, first - 1, -1):
        allocation[buffer] = min(high[buffer], low[buffer] + spare)
        spare -= allocation[buffer] - low[buffer]


@kernel
def _list_from(allocation: Ints, low: Ints, high: Ints, listing: Ints) -> tuple[int, bool]:
    """Fill ``listing`` in dictionary order, moving ``allocation`` on. Gives the count, and if more remain."""
    for count in range(len(listing)):
        for buffer in range(len(allocation)):
            listing[count, buffer] = allocation[buffer]
        buffer, spare = len(allocation) - 1, 0
        while buffer >= 0 and (spare == 0 or allocation[buffer] == high[buffer]):
            spare += allocation[buffer] - low[buffer]
            buffer -= 1
        if buffer < 0:
            return count + 1, False
        allocation[buffer] += 1
        _pack_right(allocation, low, high, buffer + 1, spare - 1)
    return len(listing), True


def search(problem: BufferProblem, space: Space, parameters: Row, run: Run) -> Found[BufferPlan]:
    walk = Walk(Estimated(problem), space, space.even(), run)
    following = space.low.copy()
    _pack_right(following, space.low, space.high, 0, space.total - int(space.low.sum()))
    listing = np.empty((_ALLOCATIONS_AN_ITERATION, len(space)), dtype=np.int64)
    listed, scored, more = 0, 0, True
    for _ in run.rounds():
        count, more = _list_from(following, space.low, space.high, listing)
        rates = walk.evaluator.rates(listing[:count], run)
        listed, scored = listed + count, scored + int(np.isfinite(rates).sum())
        walk.move_to(listing[rates.argmax()].copy(), float(rates.max()))
        if not more:
            break
    if scored == listed and not more:
        return Found(plan_of(walk.best), proved=True, notes=(f"All {listed:,} allocations were estimated.",))
    warning = (
        f"Enumeration scored only {scored:,} of the allocations. Allow more time, or use gradient search."
    )
    return Found(plan_of(walk.best), warnings=(warning,))
