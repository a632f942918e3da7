"""Adaptive tabu search, from chapter 5 of Demir (2011)."""

import numpy as np

from linewright.core.fields import Choice, Row
from linewright.core.kernel import Ints
from linewright.core.result import Found
from linewright.core.run import Run
from linewright.studies.buffers.checker import BufferPlan
from linewright.studies.buffers.problem import BufferProblem
from linewright.studies.buffers.solvers.space import Space
from linewright.studies.buffers.solvers.tabu import LONG_LINE, TabuWalk, banned_by

START = Choice(
    "Start",
    "Share the places at first by the machines' down time, by their cycle time, or at random.",
    options=("down time", "cycle time", "random"),
    default="down time",
)
PARAMETERS = (START,)

_PENALTY_A_USE = 1e-4
_STALL_BEFORE_SMALL_STEPS = 100
_STALL_BEFORE_RESTART = 200
_ITERATIONS_A_PLACE = 50
_STALL_A_PLACE = 25


def search(problem: BufferProblem, space: Space, parameters: Row, run: Run) -> Found[BufferPlan]:
    rng = run.rng("start", space.total)
    walk = TabuWalk(problem, space, first_allocation(problem, space, START.of(parameters), rng), run)
    places = max(1, round(space.total / 100)) if len(problem.stations) >= LONG_LINE else 1
    shortest, longest = walk.base_tenure, 2 * walk.base_tenure
    tenure, last_best, last_restart = shortest, 0, 0
    for iteration in run.rounds():
        move = walk.step(iteration, places, _PENALTY_A_USE * max(walk.best_rate, 0) * walk.uses.astype(float))
        if move is not None:
            tenure = min(max(tenure + (-1 if move.improved else 1), shortest), longest)
            for_overuse = round(shortest * walk.uses[move.gives, move.takes] / iteration)
            walk.banned_until[banned_by(move, "full move")] = iteration + min(tenure + for_overuse, longest)
            if move.set_best:
                last_best = iteration
        stall = iteration - last_best
        if iteration >= _ITERATIONS_A_PLACE * space.total or stall >= _STALL_A_PLACE * space.total:
            break
        if move is None or stall >= _STALL_BEFORE_SMALL_STEPS:
            places = 1
        if iteration - max(last_best, last_restart) >= _STALL_BEFORE_RESTART:
            last_restart = iteration
            walk.banned_until[:] = 0
            if walk.move_to(space.random(rng)):
                last_best = iteration
    return walk.found()


def first_allocation(problem: BufferProblem, space: Space, start: str, rng: np.random.Generator) -> Ints:
    if start == "random":
        return space.random(rng)
    by_down_time = start == "down time"
    weights = np.array(
        [s.mttr_s / s.mtbf_s if by_down_time else s.cycle_s / s.machines for s in problem.stations]
    )
    return space.shared_by((weights[:-1] + weights[1:]) / 2)
