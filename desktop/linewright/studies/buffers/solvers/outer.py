"""The searches over totals, for least space, from chapter 6 of Demir (2011)."""

import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass

from linewright.core.result import Found
from linewright.core.run import Run
from linewright.studies.buffers.checker import BufferPlan

_FIRST_CUT_DIVISOR = 3
_TABU_ROUNDS = 5
_MOST_ROUNDS = 30
_MOST_IDLE_ROUNDS = 10
_FIRST_TEMPERATURE = 0.001
_COOLING = 0.98
_ROUNDS_A_TEMPERATURE = 5


@dataclass(frozen=True, slots=True)
class Trial:
    """The best allocation found for a total. ``shortfall`` is relative to the target, and 0 if it is met."""

    found: Found[BufferPlan]
    shortfall: float


class Totals:
    """Tries each total once, and remembers the least that was enough."""

    def __init__(self, least: int, try_total: Callable[[int], Trial], run: Run) -> None:
        self.least, self.run = least, run
        self.trials: dict[int, Trial] = {}
        self._try_total = try_total

    @property
    def best(self) -> int:
        return min(total for total, trial in self.trials.items() if not trial.shortfall)

    def enough(self, total: int) -> bool:
        if total not in self.trials:
            if self.run.should_stop():
                return False
            self.record(total, self._try_total(total))
        return not self.trials[total].shortfall

    def record(self, total: int, trial: Trial) -> None:
        self.trials[total] = trial
        if not all(known.shortfall for known in self.trials.values()):
            self.run.report(self.trials[self.best].found.plan, self.best, total)

    def cut(self, round_number: int) -> int:
        return max(1, math.floor(self.best / _FIRST_CUT_DIVISOR * 0.5 ** (round_number - 1) + 0.5))

    def below(self, total: int, cut: int) -> list[int]:
        """The neighbours of a total, nearest first."""
        return [total - cuts * cut for cuts in (1, 2, 3, 4) if total - cuts * cut >= self.least]


def binary(totals: Totals) -> None:
    high = totals.best
    low = max((total for total in totals.trials if total < high), default=totals.least - 1)
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if totals.enough(middle) else (middle, high)


def tabu(totals: Totals) -> None:
    current, last_gain = totals.best, 0
    tabu_until: dict[int, int] = {}
    for round_number in range(1, _MOST_ROUNDS + 1):
        best = totals.best
        neighbours = totals.below(current, totals.cut(round_number))
        allowed = [
            total
            for total in neighbours
            if tabu_until.get(total, 0) < round_number or (total < best and totals.enough(total))
        ]
        tabu_until |= dict.fromkeys(neighbours, round_number + _TABU_ROUNDS)
        current = min((total for total in allowed if totals.enough(total)), default=current)
        if totals.best < best:
            last_gain = round_number
        elif round_number - last_gain >= _MOST_IDLE_ROUNDS:
            return


def annealing(totals: Totals) -> None:
    rng = totals.run.rng("outer annealing")
    current, temperature, successes = totals.best, _FIRST_TEMPERATURE, 0
    for round_number in itertools.count(1):
        cut = totals.cut(round_number)
        neighbours = totals.below(current, cut)
        if enough := [total for total in neighbours if totals.enough(total)]:
            current, successes = min(enough), successes + 1
        elif totals.run.should_stop():
            return
        elif cut == 1 and neighbours:
            nearest = neighbours[0]
            if rng.random() < math.exp(-totals.trials[nearest].shortfall / temperature):
                current = nearest
        if round_number % _ROUNDS_A_TEMPERATURE == 0:
            if cut == 1 and not successes:
                return
            temperature, successes = temperature * _COOLING, 0


SEARCHES = {"binary": binary, "tabu": tabu, "annealing": annealing}
