"""Column generation and branching, shared by P2 and P3."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from linewright.core.kernel import Floats, Ints
from linewright.studies.placement.solvers.source.effort import TOLERANCE, Effort, Outcome
from linewright.studies.placement.solvers.source.master import Column, Limits, Master, Relaxed
from linewright.studies.placement.solvers.source.pricing import Path, Pricer

_IMPROVING = 1e-7
_COLUMNS_A_ROUND, _LEAST_A_NETWORK = 40, 3
_MOST_ARCS, _MOST_ROWS = 40_000_000, 2_000
"""Beyond these, one step would take too long to interrupt, and the greedy answer stands."""
_BRANCHING_SHARE, _ROOT_SHARE = 0.85, 0.6
_ROUNDS_IN_A_DIVE = 3


@dataclass(frozen=True)
class Cover:
    """Use each item exactly as often as its demand, by paths through the networks.

    With ``fills``, each network gives exactly so many paths. No path costs less than ``least_path``, and no
    answer less than ``floor``.
    """

    demand: Ints
    pricers: Sequence[Pricer]
    floor: float
    least_path: float = 0.0
    fills: Sequence[int] = ()
    first_paths: Sequence[tuple[Path, float]] = ()
    """Columns of the first network for the master to start from."""


class BranchAndPrice:
    """``best`` is a whole answer from the start."""

    def __init__(self, cover: Cover) -> None:
        self._cover = cover
        self._totals = np.array([*cover.demand, *cover.fills], np.int64)
        self.best = self._completed(())
        self.cost, self._bound = _cost(self.best), cover.floor
        self._steps = 0

    @property
    def outcome(self) -> Outcome:
        return Outcome(self.cost, min(self._bound, self.cost))

    def search(self, effort: Effort) -> None:
        cover = self._cover
        is_too_large = len(self._totals) > _MOST_ROWS or max(each.arcs for each in cover.pricers) > _MOST_ARCS
        if is_too_large or effort.run.should_stop() or self._is_beaten(self._bound):
            return
        fewest = math.ceil(cover.demand.sum() / max(len(each.network.layers) for each in cover.pricers))
        self._master = Master(self._totals, fewest, self.cost + 1)
        self._add([*(self._column(0, *each) for each in cover.first_paths), *dict.fromkeys(self.best)])
        branching = effort.share(_BRANCHING_SHARE)
        root, self._bound = self._generate(
            {}, self._bound, branching.share(_ROOT_SHARE), _ROOT_SHARE * effort.steps
        )
        if root is not None:
            self._branch(root, branching)
            if not self._is_beaten(self._bound):
                self._offer(self._master.whole(self.best, root, effort))

    def _branch(self, root: Relaxed, effort: Effort) -> None:
        """Depth first and upwards first, so that the first dive ends in a whole answer."""
        rounds = math.inf if self._bound > root.cost - 10 * TOLERANCE else _ROUNDS_IN_A_DIVE
        waiting: list[tuple[Limits, float]] = [({}, self._bound)]
        unsettled, self._bound = math.inf, math.inf
        relaxed: Relaxed | None = root
        while waiting:
            limits, bound = waiting.pop()
            if limits and not self._is_beaten(bound):
                relaxed, bound = self._generate(limits, bound, effort, rounds)
            if self._is_beaten(bound):
                continue
            if relaxed is None:
                unsettled = min(unsettled, bound, *(bound for _, bound in waiting), math.inf)
                break
            self._offer(self._rounded(relaxed.amounts))
            index = self._to_branch_on(relaxed.amounts)
            if index is None or self._is_beaten(relaxed.cost):
                unsettled = min(unsettled, bound)
                continue
            (least, most), amount = limits.get(index, (0, math.inf)), relaxed.amounts[index]
            waiting.append(({**limits, index: (least, math.floor(amount))}, bound))
            if self._left({**limits, index: (math.ceil(amount), most)}).min() >= 0:
                waiting.append(({**limits, index: (math.ceil(amount), most)}, bound))
        self._bound = unsettled

    def _to_branch_on(self, amounts: Floats) -> int | None:
        """The most fractional pattern, or the filling with the largest fraction."""
        fractions = amounts % 1
        doubt = np.minimum(fractions, 1 - fractions)
        merit = np.where(doubt > TOLERANCE, fractions if self._cover.fills else doubt, 0)
        return int(merit.argmax()) if merit.any() else None

    def _generate(
        self, limits: Limits, bound: float, effort: Effort, rounds: float
    ) -> tuple[Relaxed | None, float]:
        """Add columns until none improves.

        Returns the last relaxation, and a bound that holds even if cut short.
        """
        self._master.restrict(limits)
        left, relaxed, last_step = self._left(limits), None, min(self._steps + rounds, effort.steps)
        while self._steps < last_step and (latest := self._master.relax(effort)) is not None:
            relaxed, self._steps = latest, self._steps + 1
            columns, shortfall = self._price(relaxed.duals, left, effort)
            bound = max(bound, relaxed.cost - shortfall)
            self._add(columns)
            if not columns or self._is_beaten(bound):
                break
        return relaxed, bound

    def _price(self, duals: Floats, left: Ints, effort: Effort) -> tuple[list[Column], float]:
        """Improving columns, and the most that all such could take off the relaxation."""
        cover, items = self._cover, len(self._cover.demand)
        wanted = max(_LEAST_A_NETWORK, _COLUMNS_A_ROUND // len(cover.pricers))
        columns, shortfall = list[Column](), 0.0
        for network, pricer in enumerate(cover.pricers):
            if effort.run.should_stop():
                return columns, math.inf
            if cover.fills:
                paths, prize = left[items + network], duals[items + network] + duals[-1]
            else:
                paths, prize = min(left.sum(), self.cost // max(cover.least_path, TOLERANCE) + 1), duals[-1]
            if paths:
                priced = pricer.cheapest(duals, left, prize - _IMPROVING, wanted, effort.labels)
                columns += [self._column(network, *each) for each in priced.paths]
                shortfall += paths * (prize - _IMPROVING - priced.floor)
        return columns, shortfall

    def _add(self, columns: Sequence[Column]) -> None:
        """Every path is barred once seen, so one that a branch has limited cannot be priced in again."""
        self._master.add(columns)
        for column in columns:
            self._cover.pricers[column.network].bar(column.path)

    def _left(self, limits: Limits) -> Ints:
        """The totals, less what the columns that a branch insists on take of them."""
        taken = [
            row
            for index, (least, _) in limits.items()
            for row in self._master.columns[index].rows * int(least)
        ]
        return self._totals - np.bincount(np.array(taken, np.int64), minlength=len(self._totals))

    def _rounded(self, amounts: Floats) -> list[Column]:
        order = [
            index for index in np.argsort(-amounts, kind="stable").tolist() if amounts[index] > TOLERANCE
        ]
        whole = (index for index in order for _ in range(int(amounts[index] + TOLERANCE)))
        return self._completed(self._master.columns[index] for index in (*whole, *order))

    def _completed(self, wishes: Iterable[Column]) -> list[Column]:
        """As many of these as fit, and greedy paths for the rest."""
        cover, left, chosen = self._cover, self._totals.copy(), list[Column]()

        def take(column: Column) -> bool:
            fits = all(left[row] >= column.rows.count(row) for row in column.rows)
            for row in column.rows * fits:
                left[row] -= 1
            chosen.extend([column] * fits)
            return fits

        for column in wishes:
            take(column)
        for network, pricer in enumerate(cover.pricers):
            while left[len(cover.demand) + network] if cover.fills else left.any():
                column = self._column(network, *pricer.greedy(left.copy()))
                while take(column):
                    pass
        return chosen

    def _column(self, network: int, path: Path, cost: float) -> Column:
        own_row = [len(self._cover.demand) + network] if self._cover.fills else []
        return Column(network, path, cost, (*sorted(self._cover.pricers[network].items(path)), *own_row))

    def _offer(self, answer: list[Column]) -> None:
        used = Counter(row for column in answer for row in column.rows)
        if _cost(answer) < self.cost and all(
            used[row] == total for row, total in enumerate(self._totals.tolist())
        ):
            self.best, self.cost = answer, _cost(answer)

    def _is_beaten(self, bound: float) -> bool:
        return bound >= self.cost - TOLERANCE


def _cost(columns: Iterable[Column]) -> float:
    return math.fsum(column.cost for column in columns)
