"""Put the checker's figures into words."""

from collections.abc import Iterator
from typing import Any

from linewright.core.errors import InputError
from linewright.core.fields import listed
from linewright.core.numerals import counted
from linewright.core.report import Figure, Report
from linewright.core.result import Assessment, Found
from linewright.core.run import Run
from linewright.core.statistics import Estimate
from linewright.studies.placement import listings
from linewright.studies.placement import settings as s
from linewright.studies.placement.bound import lower_bound
from linewright.studies.placement.checker import Score, score
from linewright.studies.placement.plan import Plan
from linewright.studies.placement.present import present_plan, recorded_plan
from linewright.studies.placement.problem import PlacementProblem

_LOPSIDED = 10
"""The imbalance, as a percentage, from which a second reel is worth advising."""


def assess(problem: PlacementProblem, found: Found[Plan] | None, run: Run) -> Assessment:
    plan = found.plan if found else present_plan(problem)
    scored, bound = score(problem, plan), lower_bound(problem)
    now = _present_score(problem) if found else None
    outcome = f"a board every {scored.cycle_time:,.2f} s, or {_an_hour(scored).text(1)} an hour"
    if found is None:
        headline = f"The present setup builds {outcome}."
    else:
        headline = (
            f"The plan builds {outcome}{_gain(scored, now)}; {found.assurance(run, scored.cycle_time)}."
        )
    moves = listings.feeder_moves(problem, plan) if found and any(problem.loaded) else None
    return Assessment(
        objective=scored.cycle_time,
        solution=solution(plan, scored),
        report=Report(
            headline,
            figures=tuple(_figures(problem, scored, bound, now, len(moves.rows) if moves else None)),
            listings=(
                listings.head_times(problem, plan, scored),
                *([listings.machine_balance(problem, scored)] if problem.machine.machines > 1 else []),
                *([moves] if moves and moves.rows else []),
                listings.feeder_setup(problem, plan),
                listings.pick_sequence(problem, plan, scored),
                listings.pick_kinds(scored),
            ),
            warnings=tuple(_warnings(problem, is_present=found is None)),
            notes=tuple(_notes(problem, plan, scored, compares=found is None or now is not None)),
        ),
    )


def solution(plan: Plan, scored: Score) -> dict[str, Any]:
    heads = [
        {
            "feeders": [list(feeder) for feeder in feeders],
            "rounds": [
                {"nozzles": list(nozzles), "picks": list(map(list, picks))} for nozzles, picks in rounds
            ],
        }
        for feeders, rounds in plan
    ]
    return {
        "heads": heads,
        "imbalance_percent": scored.imbalance,
        "machine_imbalance_percent": list(scored.machine_imbalances),
        "workloads": [head.workload for head in scored.heads],
        "exclusive_cycle": scored.exclusive_cycle,
    }


def _present_score(problem: PlacementProblem) -> Score | None:
    try:
        return score(problem, present_plan(problem))
    except InputError:
        return None


def _an_hour(scored: Score) -> Estimate:
    return Estimate(3600 / max(scored.cycle_time, 1e-3))


def _gain(scored: Score, now: Score | None) -> str:
    if now is None or not now.cycle_time:
        return ""
    saved = 100 * (1 - scored.cycle_time / now.cycle_time)
    if abs(saved) < 0.05:
        return ", the same as now"
    return f", {abs(saved):.1f} % {'less' if saved > 0 else 'more'} time than now"


def _figures(
    problem: PlacementProblem, scored: Score, bound: float, now: Score | None, moves: int | None
) -> Iterator[Figure]:
    yield Figure("Cycle time", Estimate(scored.cycle_time), "s", 2)
    yield Figure("Boards an hour", _an_hour(scored), decimals=1)
    if now is not None:
        yield Figure("Cycle time now", Estimate(now.cycle_time), "s", 2)
    yield Figure("Lower bound", Estimate(bound), "s", 2)
    if scored.exclusive_cycle > scored.cycle_time:
        yield Figure("Exclusive cycle", Estimate(scored.exclusive_cycle), "s", 2)
    yield Figure("Imbalance", Estimate(scored.imbalance), "%", 1)
    yield Figure("Placements", Estimate(len(problem.placements)), f"{problem.side} side")
    yield Figure("Placements an hour", Estimate(len(problem.placements) * _an_hour(scored).value))
    yield Figure("Nozzle changes", Estimate(sum(head.nozzle_changes for head in scored.heads)))
    if moves is not None:
        yield Figure("Feeders to change", Estimate(moves))


def _warnings(problem: PlacementProblem, *, is_present: bool) -> Iterator[str]:
    if all(time.label in problem.assumed for time in s.TIMES):
        yield "The default times are assumptions. Enter your machine's own before you rely on the cycle time."
    if is_present and problem.sequence and recorded_plan(problem) is None:
        yield (
            "The Sequence table no longer fits the board, parts or feeders, and was not used. Solve and "
            "apply to renew it."
        )


def _notes(problem: PlacementProblem, plan: Plan, scored: Score, *, compares: bool) -> Iterator[str]:
    if problem.assumed and not all(time.label in problem.assumed for time in s.TIMES):
        yield (
            "These are still the preset's assumptions, until you enter your machine's: "
            f"{listed(problem.assumed)}."
        )
    if suggested := sum(bool(part.suggested) for part in problem.parts.values()):
        yield (
            f"The nozzle or feeder width of {counted(suggested, 'part')} is a suggestion from the package "
            "name. Check them in Feeder setup, and enter any that differ in Parts."
        )
    if compares and recorded_plan(problem) is None:
        yield (
            "No sequence is recorded for the feeders loaded now, so they are timed with the nearest "
            "placement first."
        )
    yield from _second_reel(problem, plan, scored)
    if problem.machine.heads_per_machine > 1:
        yield (
            "Each head is timed alone, as if the two never met. If only one may be over the board at a time, "
            f"the cycle cannot be less than the exclusive cycle, {scored.exclusive_cycle:,.2f} s."
        )
    yield (
        "The bound leaves out nozzle changes and most travel along the racks, so the gap to it is not all"
        " waste."
    )


def _second_reel(problem: PlacementProblem, plan: Plan, scored: Score) -> Iterator[str]:
    name, placements = max(problem.by_part.items(), key=lambda each: len(each[1]))
    is_over_share = len(placements) > max(problem.machine.spindles, len(problem.placements) / len(plan))
    if is_over_share and problem.parts[name].max_feeders == 1 and scored.imbalance > _LOPSIDED:
        yield (
            f"{name} has {len(placements):,} of the {len(problem.placements):,} placements, more than "
            "one head's "
            "share. A second reel would let heads share it: raise its Max feeders."
        )
