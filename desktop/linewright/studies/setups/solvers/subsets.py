"""What a proof needs of one line, and how to find it where feeders differ in width or time."""

import math
from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from linewright.core.kernel import Floats
from linewright.core.run import Run
from linewright.studies.setups.problem import Groups, SetupProblem
from linewright.studies.setups.solvers.label_kernels import Bank, Labels, label_subset

MOST_PARTS = 62
"""A load is one word."""
_MOST_LABELS, _MOST_WAYS = 2_000_000, 50_000
_STEPS_A_SUBSET, _STEPS_IN_ALL = 20_000_000, 1_000_000_000


class Subsets(NamedTuple):
    """One line's least minutes for each subset of the jobs, and the way to that subset's families."""

    minutes: Floats
    groups: Callable[[int], Groups]


def subset_sums(amounts: Floats) -> Floats:
    sums = np.zeros(1)
    for amount in amounts:
        sums = np.concatenate([sums, sums + amount])
    return sums


def by_loads(problem: SetupProblem, number: int, ceilings: Floats, run: Run) -> Subsets | None:
    """Dynamic programming over the jobs done and the load.

    None if it is stopped, or the loads are too many.
    """
    if len(problem.parts) > MOST_PARTS:
        return None
    bank, line, steps = _bank(problem, number), problem.lines[number], 0
    loads, parents, ways = (np.zeros(size, np.int64) for size in (_MOST_LABELS, _MOST_LABELS, _MOST_WAYS))
    starts, minutes = np.zeros(len(ceilings) + 1, np.int64), np.zeros(_MOST_LABELS)
    loads[0] = bank.needs[-1] if problem.is_first_load_free else _word(line.loaded - line.fixed)
    starts[1], labels = 1, Labels(starts, loads, minutes, parents)
    for subset in range(1, len(ceilings)):
        taken = label_subset(bank, labels, subset, ceilings[subset], ways, _STEPS_A_SUBSET)
        if taken < 0 or (steps := steps + taken) > _STEPS_IN_ALL or run.should_stop():
            return None

    def own(subset: int) -> Floats:
        return minutes[starts[subset] : starts[subset + 1]]

    def groups(subset: int) -> Groups:
        label, families = starts[subset] + own(subset).argmin(), []
        while subset:
            label = parents[label]
            before = int(np.searchsorted(starts, label, side="right")) - 1
            families.append(tuple(job for job in range(len(problem.jobs)) if (subset ^ before) >> job & 1))
            subset = before
        return tuple(reversed(families))

    return Subsets(np.array([own(each).min(initial=math.inf) for each in range(len(ceilings))]), groups)


def _bank(problem: SetupProblem, number: int) -> Bank:
    line, needs = problem.lines[number], np.zeros(1, np.int64)
    for job in problem.jobs:
        needs = np.concatenate([needs, needs | _word(job.parts - line.fixed)])
    own = [(index, job) for index, job in enumerate(problem.jobs) if number in job.lines]
    users = [_word(index for index, job in own if part in job.parts) for part in range(len(problem.parts))]
    return Bank(
        needs=needs,
        running=subset_sums(problem.job_minutes[number]),
        users=np.array(users, np.int64),
        widths=np.array(problem.widths, np.int64),
        mounts=np.array(list(map(line.mount_time, problem.parts)), float),
        slots=line.slots - problem.width_of(line.fixed),
        remove=float(line.remove),
        stop=float(line.stop),
        is_first_load_free=problem.is_first_load_free,
    )


def _word(members: Iterable[int]) -> int:
    return sum(1 << member for member in members)
