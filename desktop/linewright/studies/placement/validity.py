"""The rules that every plan must keep. Messages count from 1, as the window does."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from linewright.core.numerals import counted
from linewright.studies.placement.plan import Feeder, HeadPlan, Plan, Round, Setup
from linewright.studies.placement.problem import PlacementProblem


class Breach(NamedTuple):
    """``rule`` is V1 to V7, or "locked". ``feeder`` is the one at fault, with its head."""

    rule: str
    message: str
    feeder: tuple[int, Feeder] | None = None


def breaches(problem: PlacementProblem, plan: Plan) -> list[Breach]:
    """Empty for a valid plan."""
    if len(plan) != (heads := len(problem.machine.heads)):
        return [Breach("V1", f"The plan is for {counted(len(plan), 'head')}, and the line has {heads}.")]
    found = [*_coverage(problem, plan), *setup_breaches(problem, tuple(each.feeders for each in plan))]
    for head, each in enumerate(plan):
        for feeder in sorted(set(problem.locked[head]) - set(each.feeders)):
            found.append(Breach("locked", f"The locked feeder of {feeder.part} has moved.", (head, feeder)))
        for index, round_ in enumerate(each.rounds):
            for rule, message in _round_breaches(problem, head, each, round_):
                found.append(Breach(rule, f"Head {head + 1}, round {index + 1}: {message}"))
    return found


def setup_breaches(problem: PlacementProblem, setup: Setup) -> Iterator[Breach]:
    reels: Counter[str] = Counter()
    for head, feeders in enumerate(setup):
        racks = problem.machine.heads[head].racks
        taken: dict[tuple[int, int], str] = {}
        for feeder in feeders:
            name, rack, slot = feeder
            where = head, feeder
            if (part := problem.parts.get(name)) is None:
                yield Breach("V3", f"{name} is not a part of this job.", where)
                continue
            slots = [(rack, filled) for filled in range(slot, slot + part.width)]
            if not 0 <= rack < len(racks):
                yield Breach(
                    "V3", f"{name} is on rack {rack + 1}, and head {head + 1} has only {len(racks)}.", where
                )
            elif not 0 <= slot <= racks[rack].slots - part.width:
                yield Breach("V3", f"{name} runs off a rack of {counted(racks[rack].slots, 'slot')}.", where)
            elif other := next((taken[each] for each in slots if each in taken), None):
                yield Breach("V3", f"{name} overlaps the feeder of {other}.", where)
            taken.update(dict.fromkeys(slots, name))
            if not part.allows(head):
                yield Breach("V4", f"{name} is not allowed on head {head + 1}.", where)
            reels[name] += 1
            if reels[name] > part.max_feeders:
                yield Breach("V4", f"{name} may have only {counted(part.max_feeders, 'feeder')}.", where)


def _coverage(problem: PlacementProblem, plan: Plan) -> Iterator[Breach]:
    if len(problem.by_reference) != len(problem.placements):
        yield Breach("V2", "Two placements have the same reference.")
    picked = Counter(pick.reference for each in plan for round_ in each.rounds for pick in round_.picks)
    for reference in problem.by_reference:
        if (times := picked.pop(reference, 0)) != 1:
            yield Breach(
                "V2", f"{reference} is picked {times} times." if times else f"{reference} is not picked."
            )
    for reference in picked:
        yield Breach("V2", f"{reference} is picked, but is not to be placed.")


def _round_breaches(
    problem: PlacementProblem, head: int, plan: HeadPlan, round_: Round
) -> Iterator[tuple[str, str]]:
    spindles, pads = range(problem.machine.spindles), problem.machine.heads[head].pad_at
    used = [pick.spindle for pick in round_.picks]
    if not used or len(set(used)) < len(used) or not all(spindle in spindles for spindle in used):
        yield "V5", f"it needs 1 to {len(spindles)} picks, each on a spindle of its own."
        return
    if len(round_.nozzles) != len(spindles):
        yield (
            "V6",
            f"it names {counted(len(round_.nozzles), 'nozzle')} for {counted(len(spindles), 'spindle')}.",
        )
        return
    for spindle, nozzle in enumerate(round_.nozzles):
        if (nozzle, spindle) not in pads:
            yield "V6", f"nozzle {nozzle} has no pad for spindle {spindle + 1}."
    for reference, spindle, feeder in round_.picks:
        if (placement := problem.by_reference.get(reference)) is None:
            continue
        if (needed := problem.parts[placement.part].nozzle) != round_.nozzles[spindle]:
            yield "V6", f"{reference} needs nozzle {needed}, not {round_.nozzles[spindle]}."
        if not 0 <= feeder < len(plan.feeders) or plan.feeders[feeder].part != placement.part:
            yield "V7", f"{reference} is not picked from a feeder of {placement.part}."
