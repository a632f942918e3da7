"""One replication of a fab: station by station for a flow line, and by an event heap for any routes.

A job's random numbers are a function of the seed, the lot and the step alone. So every design meets the same
luck, whatever order its events come in, and the two kernels give the same answer.
"""

import heapq
import math
from typing import NamedTuple

import numpy as np

from linewright.core.kernel import Floats, Ints, inner_kernel, kernel
from linewright.flow.network import FASTEST, IDLE_RULES, UNIFORM

_FASTEST_FIRST, _ANY_ALIKE = IDLE_RULES.index(FASTEST), IDLE_RULES.index(UNIFORM)
CAPACITY, RATE, CV, MTBF, MTTR = range(5)
PROCESSING, WAITING, VISITS, TALLIES = range(4)


class Fab(NamedTuple):
    """Station ``i`` has the rows ``tool_starts[i]`` to ``tool_starts[i + 1]`` of ``tools``, a row a tool.

    A product's steps lie likewise in ``step_stations`` and ``step_work``.
    """

    tool_starts: Ints
    tools: Floats
    step_starts: Ints
    step_stations: Ints
    step_work: Floats
    idle_rule: int


class Lots(NamedTuple):
    """In order of release. Those from ``first_counted`` up to ``end_counted`` are measured."""

    released: Floats
    products: Ints
    first_counted: int
    end_counted: int
    seed: int


@inner_kernel
def _uniform(state: np.uint64) -> tuple[np.uint64, float]:
    """The next state, and a number between 0 and 1 (SplitMix64)."""
    state += np.uint64(0x9E3779B97F4A7C15)
    bits = (state ^ (state >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return state, (float(np.int64((bits ^ (bits >> np.uint64(31))) >> np.uint64(12))) + 0.5) / 2.0**52


@inner_kernel
def _stream(seed: int, lot: int, step: int, purpose: int) -> np.uint64:
    job = np.uint64(lot) << np.uint64(22) | np.uint64(4 * step + purpose)
    return np.uint64(_uniform(np.uint64(seed) + job * np.uint64(0xD1342543DE82EF95))[1] * 2.0**64)


@inner_kernel
def _normal(state: np.uint64) -> tuple[np.uint64, float]:
    """By the ratio of uniforms, with Leva's bounds (1992), which spare nearly every logarithm."""
    while True:
        state, below = _uniform(state)
        state, above = _uniform(state)
        above = 1.7156 * (above - 0.5)
        across, up = below - 0.449871, abs(above) + 0.386595
        reach = across * across + up * (0.196 * up - 0.25472 * across)
        if reach < 0.27597 or (reach < 0.27846 and above * above < -4 * math.log(below) * below * below):
            return state, above / below


@inner_kernel
def _unit_time(state: np.uint64, cv: float) -> float:
    """A gamma variate of mean 1, by the method of Marsaglia and Tsang."""
    state, first = _uniform(state)
    if cv == 0 or cv == 1:
        return -math.log(first) if cv else 1.0
    shape = cv**-2
    boost, centre = (first ** (1 / shape), shape + 2 / 3) if shape < 1 else (1.0, shape - 1 / 3)
    spread = 1 / math.sqrt(9 * centre)
    while True:
        state, test = _uniform(state)
        state, normal = _normal(state)
        cube = (1 + normal * spread) ** 3
        is_plainly_in = test < 1 - 0.0331 * normal**4
        if cube > 0 and (
            is_plainly_in or math.log(test) < normal**2 / 2 + centre * (1 - cube + math.log(cube))
        ):
            return boost * centre * cube / shape


@inner_kernel
def _job_time(tools: Floats, tool: int, work: float, seed: int, lot: int, step: int) -> float:
    """Work plus repairs. Failures have no memory, so each job may start a failure clock of its own."""
    hours = work_left = (
        work / tools[tool, CAPACITY] * _unit_time(_stream(seed, lot, step, 0), tools[tool, CV])
    )
    if tools[tool, MTTR] > 0:
        state = _stream(seed, lot, step, 1)
        while True:
            state, chance = _uniform(state)
            if (
                tools[tool, MTBF] * (1 - chance) >= work_left
            ):  # Surely no failure, and no need for a logarithm.
                break
            work_left += tools[tool, MTBF] * math.log(chance)
            if work_left <= 0:
                break
            state, chance = _uniform(state)
            hours -= tools[tool, MTTR] * math.log(chance)
    return float(hours)


@inner_kernel
def _take_tool(
    tools: Floats, free_at: Floats, first: int, end: int, now: float, rule: int, chance: float
) -> int:
    """An idle tool by the rule or, if none is idle, the first to come free. The fastest stand first."""
    total, soonest = 0.0, first
    for tool in range(first, end):
        total += (1.0 if rule == _ANY_ALIKE else tools[tool, RATE]) * (free_at[tool] <= now)
        soonest = tool if free_at[tool] < free_at[soonest] else soonest
    drawn = 0.0 if rule == _FASTEST_FIRST else chance * total
    for tool in range(first, end if total else first):
        drawn -= (1.0 if rule == _ANY_ALIKE else tools[tool, RATE]) * (free_at[tool] <= now)
        if drawn < 0:
            return tool
    return soonest


@inner_kernel
def _visit(fab: Fab, lots: Lots, free_at: Floats, tallies: Floats, lot: int, step: int, now: float) -> float:
    """Serve a lot that reaches a step, and give the time it leaves.

    Queues are first come, first served, so its tool and its start are settled as soon as it arrives.
    """
    entry = fab.step_starts[lots.products[lot]] + step
    station, chance = fab.step_stations[entry], _uniform(_stream(lots.seed, lot, step, 2))[1]
    first, end = fab.tool_starts[station], fab.tool_starts[station + 1]
    tool = _take_tool(fab.tools, free_at, first, end, now, fab.idle_rule, chance)
    start = max(now, free_at[tool])
    hours = _job_time(fab.tools, tool, fab.step_work[entry], lots.seed, lot, step)
    free_at[tool] = start + hours
    if lots.first_counted <= lot < lots.end_counted:
        tallies[station, PROCESSING] += hours
        tallies[station, WAITING] += start - now
        tallies[station, VISITS] += 1
    return float(start + hours)


@kernel
def run_flow_line(fab: Fab, lots: Lots, tallies: Floats) -> Floats:
    """When each lot finishes, where all pass the same stations in the same order."""
    clocks, order, free_at = lots.released.copy(), np.arange(len(lots.released)), np.zeros(len(fab.tools))
    for step in range(fab.step_starts[1]):
        for place in range(len(order)):
            lot = order[place]
            clocks[lot] = _visit(fab, lots, free_at, tallies, lot, step, clocks[lot])
            # Lots overtake only their neighbours, so inserting each as it leaves sorts them cheaply.
            while place and clocks[order[place - 1]] > clocks[lot]:
                order[place] = order[place - 1]
                place -= 1
            order[place] = lot
    return clocks


@kernel
def run_any_routes(fab: Fab, lots: Lots, tallies: Floats) -> Floats:
    """When each lot finishes. The heap holds each lot's next arrival, and the next release."""
    finished, free_at = np.empty(len(lots.released)), np.zeros(len(fab.tools))
    arrivals = [(float(lots.released[0]), 0, 0)]
    while arrivals:
        now, lot, step = arrivals[0]
        leaves, product = _visit(fab, lots, free_at, tallies, lot, step, now), lots.products[lot]
        if fab.step_starts[product] + step + 1 < fab.step_starts[product + 1]:
            heapq.heapreplace(arrivals, (leaves, lot, step + 1))
        else:
            heapq.heappop(arrivals)
            finished[lot] = leaves
        if step == 0 and lot + 1 < len(finished):
            heapq.heappush(arrivals, (float(lots.released[lot + 1]), lot + 1, 0))
    return finished
