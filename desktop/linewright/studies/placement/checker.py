"""Validate and score a plan from the problem alone."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum

from linewright.studies.placement.plan import HeadPlan, Plan
from linewright.studies.placement.problem import PlacementProblem
from linewright.studies.placement.timing import Action, Phase, Stroke, is_same, round_steps, strokes
from linewright.studies.placement.validity import breaches


class PickKind(StrEnum):
    GANG = "gang"
    NO_MOVE = "no-move"
    MULTIPLE = "multiple"
    ECLECTIC = "eclectic"
    NO_PICK = "no-pick"


@dataclass(frozen=True, slots=True)
class RoundScore:
    """``kinds`` has one for each pick, in order, and then one for each idle spindle."""

    seconds: Mapping[Phase, float]
    kinds: tuple[PickKind, ...]
    nozzle_changes: int

    @property
    def total(self) -> float:
        return math.fsum(self.seconds.values())


@dataclass(frozen=True, slots=True)
class HeadScore:
    rounds: tuple[RoundScore, ...]

    @property
    def workload(self) -> float:
        return math.fsum(each.total for each in self.rounds)

    @property
    def nozzle_changes(self) -> int:
        return sum(each.nozzle_changes for each in self.rounds)

    @property
    def kinds(self) -> Counter[PickKind]:
        return Counter(kind for each in self.rounds for kind in each.kinds)

    def seconds(self, phase: Phase) -> float:
        return math.fsum(each.seconds[phase] for each in self.rounds)


@dataclass(frozen=True, slots=True)
class Score:
    """Imbalances are percentages. The exclusive cycle holds if only one head may be over the board."""

    heads: tuple[HeadScore, ...]
    cycle_time: float
    exclusive_cycle: float
    imbalance: float
    machine_imbalances: tuple[float, ...]


def score(problem: PlacementProblem, plan: Plan) -> Score:
    """Raises ValueError for a plan that breaks a rule."""
    if broken := breaches(problem, plan):
        raise ValueError(f"The plan breaks a rule ({broken[0].rule}). {broken[0].message}")
    machine = problem.machine
    heads = tuple(score_head(problem, head, each) for head, each in enumerate(plan))
    loads = [head.workload for head in heads]
    machines = [machine.heads_of(index) for index in range(machine.machines)]
    placing = max(math.fsum(heads[head].seconds(Phase.PLACE) for head in each) for each in machines)
    return Score(
        heads,
        cycle_time=max(loads) + machine.board_time,
        exclusive_cycle=max(*loads, placing) + machine.board_time,
        imbalance=imbalance(loads),
        machine_imbalances=tuple(imbalance([loads[head] for head in each]) for each in machines),
    )


def score_head(problem: PlacementProblem, head: int, plan: HeadPlan) -> HeadScore:
    """One head's times. Its rounds must be valid."""
    rounds = []
    for index, round_ in enumerate(plan.rounds):
        seconds, changes = dict.fromkeys(Phase, 0.0), 0
        for step in round_steps(problem, head, plan, index):
            seconds[step.phase] += step.seconds
            changes += step.action is Action.GRAB
        idle = [PickKind.NO_PICK] * (problem.machine.spindles - len(round_.picks))
        rounds.append(RoundScore(seconds, (*_kinds(strokes(problem, head, plan, round_)), *idle), changes))
    return HeadScore(tuple(rounds))


def imbalance(workloads: Sequence[float]) -> float:
    """How far the busiest head is above the mean, as a percentage."""
    mean = math.fsum(workloads) / len(workloads)
    return max(0.0, 100 * (max(workloads) - mean) / mean) if mean else 0.0


def _kinds(made: Sequence[Stroke]) -> Iterator[PickKind]:
    for index, stroke in enumerate(made):
        neighbour = made[index - 1 if index else 1] if len(made) > 1 else None
        if len(stroke.picks) > 1:
            yield from [PickKind.GANG] * len(stroke.picks)
        elif neighbour and is_same(neighbour.at, stroke.at):
            yield PickKind.NO_MOVE
        elif neighbour and any(pick.feeder == stroke.picks[0].feeder for pick in neighbour.picks):
            yield PickKind.MULTIPLE
        else:
            yield PickKind.ECLECTIC
