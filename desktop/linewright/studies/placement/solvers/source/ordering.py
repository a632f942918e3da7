"""P4: the order of a head's rounds, and the nozzles on their idle spindles."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from linewright.studies.placement.plan import Pick, Round
from linewright.studies.placement.problem import PlacementProblem
from linewright.studies.placement.solvers.arrays import Arrays, ring_of
from linewright.studies.placement.solvers.source.effort import Effort, Outcome
from linewright.studies.placement.solvers.source.tour import Tour
from linewright.studies.placement.solvers.source.tour_kernels import time_links
from linewright.studies.placement.solvers.timing_kernels import Schedule

_MOST_ROUNDS = 1_500
_LINKS_A_SLICE = 20_000


def with_nozzles(problem: PlacementProblem, rounds: Sequence[tuple[Pick, ...]]) -> tuple[Round, ...]:
    """An idle spindle gets the nozzle that it needs most often. Rounds with like nozzles go together."""
    needs = [
        {pick.spindle: problem.parts[problem.by_reference[pick.reference].part].nozzle for pick in picks}
        for picks in rounds
    ]
    overall = Counter(nozzle for need in needs for nozzle in need.values())
    usual = [
        (Counter(need[spindle] for need in needs if spindle in need) or overall).most_common(1)[0][0]
        for spindle in range(problem.machine.spindles if rounds else 0)
    ]
    held = (tuple(need.get(spindle, nozzle) for spindle, nozzle in enumerate(usual)) for need in needs)
    return tuple(sorted(map(Round, held, rounds)))


def order_rounds(arrays: Arrays, schedule: Schedule, head: int, effort: Effort) -> Outcome:
    """Relink the head's ring, whose rounds are timed and numbered consecutively."""
    own = np.array(list(ring_of(schedule, head)))
    first, rounds = int(own[0]), schedule.rounds
    as_it_is = Outcome(float(rounds["link"][own].sum()), 0.0)
    if len(own) > _MOST_ROUNDS:
        return as_it_is
    links, rows = np.empty((len(own), len(own))), _LINKS_A_SLICE // len(own)
    for row in range(0, len(own), rows):
        if row and effort.run.should_stop():
            return as_it_is
        time_links(arrays.job, schedule, first, first + row, links[row : row + rows])
    tour = Tour(links, effort)
    kinds = np.unique(schedule.nozzles[own], axis=0, return_inverse=True)[1].ravel()
    tour.search([kinds == kind for kind in range(kinds.max() + 1)])
    rounds["next"][own], rounds["previous"][first + tour.following] = first + tour.following, own
    return tour.outcome


def keep_idle_nozzles(arrays: Arrays, schedule: Schedule, head: int, effort: Effort) -> None:
    """Through each run of idle rounds, a spindle keeps the nozzle that it last used if that is faster."""
    ring, workload = list(ring_of(schedule, head)), arrays.workloads(schedule)[head]
    is_pick = np.arange(schedule.picks.shape[1]) < schedule.rounds["size"][ring, None]
    for spindle, nozzles in enumerate(schedule.nozzles.T):
        busy = np.flatnonzero((is_pick & (schedule.picks["spindle"][ring] == spindle)).any(axis=1)).tolist()
        for last, following in zip(busy, busy[1:] + [each + len(ring) for each in busy[:1]], strict=True):
            idle = [ring[index % len(ring)] for index in range(last + 1, following)]
            if idle and (nozzles[idle] != nozzles[ring[last]]).any() and not effort.run.should_stop():
                before, nozzles[idle] = nozzles[idle], nozzles[ring[last]]
                if (trial := arrays.workloads(schedule)[head]) < workload:
                    workload = trial
                else:
                    nozzles[idle] = before
