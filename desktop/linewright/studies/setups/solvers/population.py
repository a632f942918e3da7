"""Population annealing: chains cool side by side, and the worse take up the plans of the better."""

import itertools
import math
import time
from collections.abc import Iterator

import numpy as np

from linewright.core.run import Run
from linewright.studies.setups.problem import order_of
from linewright.studies.setups.solvers.annealing_kernels import (
    BEST,
    ENERGY,
    LATEST,
    OVERTIME,
    Chain,
    anneal,
)
from linewright.studies.setups.solvers.chain import aim_of, best_of, follow, new_chain
from linewright.studies.setups.solvers.insertion import completed
from linewright.studies.setups.solvers.keeper import Keeper

MOVES_AN_ITERATION = 100
_SLICE_S = 0.03
_COUNTED_SLICE = 40_000
_COUNTED_CHAINS = 4
"""With a count of iterations, the plan must not depend on the number of cores."""
_TRIAL_CHAINS, _TRIAL_SHARE, _AGREEING = 8, 0.08, 7
_MOST_CHAINS = 256
_MOVES_A_PAIR = 1_200
"""Of jobs, that a chain should get. Time beyond that is better spent on more chains."""
_BALANCE, _LATE_BALANCE = 0.2, 0.4
"""The weight of the longest line in a makespan search. More, early on, freezes a poor plan in place."""
_USUAL_SECONDS = 10
_REPRICED = 4


class Population:
    """Starts from the current plan, completed, or from plain insertion if that is better."""

    def __init__(self, keeper: Keeper) -> None:
        self._keeper, problem = keeper, keeper.problem
        self._plant = keeper.plant
        self._aim = aim_of(problem, keeper.plant)
        self._serial = itertools.count()
        self._moves_a_second = 1e5
        if not problem.unscheduled:
            keeper.offer_plan(keeper.current)
        elif any(keeper.current):
            keeper.offer(completed(problem, self._plant, list(map(order_of, keeper.current))))
        keeper.offer(completed(problem, self._plant, [()] * len(problem.lines)))
        self._temperatures = self._plan_cooling()

    def glance(self, run: Run) -> None:
        """A short search, for a good plan to prune by."""
        self._cool(run, _COUNTED_CHAINS, moves=2_000 * len(self._keeper.problem.jobs))

    def search(self, run: Run) -> None:
        """Short trials of growing length may agree. If not, one long cooling takes all the time left."""
        if run.iterations is not None:
            self._cool(run, _COUNTED_CHAINS, moves=MOVES_AN_ITERATION * run.iterations)
            return
        jobs = len(self._keeper.problem.jobs)
        seconds = run.seconds_left if run.seconds_left < math.inf else _USUAL_SECONDS
        began, moves, agreed = time.perf_counter(), 400 * jobs**2, 0
        self._cool(run.share(0.1), run.workers, moves=20_000)
        while not self._is_over(run) and agreed < 2:
            needed = moves * _TRIAL_CHAINS / run.workers / self._moves_a_second
            if time.perf_counter() - began + needed > (_TRIAL_SHARE + 0.3 * agreed) * seconds:
                left = min(run.seconds_left, seconds)
                fitting = left * self._moves_a_second / (_MOVES_A_PAIR * jobs**2)
                chains = run.workers * max(1, min(round(fitting), _MOST_CHAINS // run.workers))
                self._cool(run, chains, seconds=left, selects=True)
                return
            before = self._keeper.objective
            values = [chain.dials[BEST] for chain in self._cool(run, _TRIAL_CHAINS, moves=moves)]
            stands = not agreed or self._keeper.objective == before
            agree = min(values) < OVERTIME and np.isclose(values, min(values), 1e-8).sum() >= _AGREEING
            agreed, moves = (agreed + 1 if stands else 1) if agree else 0, 4 * moves

    def _is_over(self, run: Run) -> bool:
        return run.should_stop() or self._keeper.meets_bound

    def _cool(
        self, run: Run, count: int, *, moves: int = 0, seconds: float = 0, selects: bool = False
    ) -> list[Chain]:
        """One cooling of so many chains, over so many moves each or so many seconds."""
        keeper, plant = self._keeper, self._plant
        if self._is_over(run):
            return []
        chains = [
            new_chain(plant, keeper.groups, run.seeds("chain", next(self._serial))) for _ in range(count)
        ]
        rng, shown = run.rng("selection"), math.inf
        turns = math.ceil(count / run.workers)
        for start, end, length in self._slices(run, turns, moves, seconds):
            hot, cold = self._temperature(start), self._temperature(end)
            aim = self._aim._replace(balance=_BALANCE + _LATE_BALANCE * start**8)
            began = time.perf_counter()
            run.map(lambda chain: anneal(plant, aim, chain, hot, cold, length, False), chains)  # noqa: B023
            self._moves_a_second = length * turns / (time.perf_counter() - began)
            if selects:
                self._select(chains, 1 / cold - 1 / hot, rng)
            leader = min(chains, key=lambda chain: chain.dials[BEST])
            current = float(np.median([chain.dials[LATEST] for chain in chains]))
            keeper.mark(current)
            if leader.dials[BEST] < shown and keeper.has_time_to_show:
                shown = leader.dials[BEST]
                keeper.show(best_of(leader), current)
            if keeper.would_meet_bound(leader.dials[BEST] * (1 - 1e-7)):
                break
        ranked = dict.fromkeys(map(best_of, sorted(chains, key=lambda chain: chain.dials[BEST])))
        is_estimate = not keeper.problem.has_like_feeders and len(keeper.problem.jobs) <= 100
        for lines in list(ranked)[: _REPRICED if is_estimate and not run.cancelled else 1]:
            keeper.offer(lines)
        return chains

    def _slices(self, run: Run, turns: int, moves: int, seconds: float) -> Iterator[tuple[float, float, int]]:
        """The share of the cooling done at each slice's start and end, and its moves for each chain."""
        began, done = time.perf_counter(), 0.0
        while done < 1 and not (done and run.should_stop()):
            if moves:
                length = min(moves, _COUNTED_SLICE)
                end = done + length / moves
            else:
                span = min(_SLICE_S, seconds / 20)
                length = max(256, int(span * self._moves_a_second / turns))
                end = max(done, (time.perf_counter() - began + span) / seconds)
            yield done, min(1, end), length
            done = end

    def _select(self, chains: list[Chain], pressure: float, rng: np.random.Generator) -> None:
        """Systematic resampling by Boltzmann weights (Hukushima and Iba, 2003)."""
        energies = np.array([chain.dials[ENERGY] for chain in chains])
        weights = np.exp(-pressure * (energies - energies.min()))
        marks = np.floor(np.cumsum(weights) * len(chains) / weights.sum() + rng.random())
        copies = np.diff(marks.astype(int), prepend=0)
        leaders = np.repeat(np.arange(len(chains)), np.maximum(0, copies - 1))
        for lost, leader in zip(np.flatnonzero(copies == 0), leaders, strict=False):
            follow(self._plant, chains[lost], chains[leader])

    def _temperature(self, share: float) -> float:
        return math.exp(np.interp(share, *self._temperatures))

    def _plan_cooling(self) -> tuple[list[float], list[float]]:
        """Most of the time goes to the heat of one mount.

        Several lines need a hotter start and a colder end.
        """
        plant, aim = self._plant, self._aim
        jobs = len(self._keeper.problem.jobs)
        a_change = aim.costs * (plant.mount + plant.remove) + aim.guide
        if plant.is_thesis:
            nearest = np.sort(plant.apart[:jobs, :jobs], axis=1)[:, 1:5]
            a_change = a_change * (np.ptp(nearest, axis=1).mean() if nearest.size else 1)
        costs = aim.costs[:, None] * np.nan_to_num(plant.job_minutes, posinf=math.nan)
        a_job = float(np.nanmean(costs))
        unit = float(a_change.mean()) or a_job / 100 or 1.0
        hot = 0.6 * max(unit, 0.45 * float((aim.costs * plant.stop).mean()))
        cold = 0.15 * unit
        if len(aim.costs) == 1:
            return [0, 1], np.log([hot, cold]).tolist()
        return [0, 0.25, 0.92, 1], np.log([max(3 * hot, a_job / 8), hot, cold, cold / 10]).tolist()
