"""What to fix first: what each station would add with a shorter cycle or repair, or one more machine."""

import math
import time
from collections.abc import Callable, Sequence
from dataclasses import replace

from linewright.core.fields import Value
from linewright.core.numerals import decimals_for
from linewright.core.report import Chart, Figure, Heading, Listing, Report
from linewright.core.run import Run
from linewright.core.statistics import Estimate
from linewright.flow.station import Station
from linewright.studies.buffers.problem import BufferProblem, present_buffers
from linewright.studies.buffers.simulation import simulate, simulate_variant

CHANGES: dict[str, Callable[[Station], Station]] = {
    "Shorter cycle": lambda station: replace(station, cycle_s=0.9 * station.cycle_s),
    "Shorter repair": lambda station: replace(station, mttr_s=0.9 * station.mttr_s),
    "One more machine": lambda station: replace(station, machines=station.machines + 1),
}
_IN_WORDS = ("a 10 % shorter cycle", "a 10 % shorter repair", "one more machine")
_PRECISION = 0.001
_RATE = "parts/h"

Gains = dict[tuple[int, str], Estimate]


def rank(problem: BufferProblem, run: Run) -> Report:
    """Every change runs on the present line's own failures, so that small gains stand clear of the noise."""
    stations, seeds = problem.stations, run.seeds("priorities")
    buffers = problem.waiting_places(present_buffers(problem))
    trials = [(n, name) for n, each in enumerate(stations) for name in CHANGES if CHANGES[name](each) != each]
    began, share = time.perf_counter(), 0.8 / (1 + len(trials) / run.workers)
    [now] = simulate(stations, [buffers], seeds, run.share(share), precision=_PRECISION)
    gains: Gains = {}

    def attempt(trial: tuple[int, str]) -> None:
        changed = [CHANGES[trial[1]](each) if n == trial[0] else each for n, each in enumerate(stations)]
        if then := simulate_variant(changed, buffers, seeds, run, like=stations, parts=now.parts_simulated):
            gains[trial] = then.gain_over(now).scaled(now.per_hour.value)
            run.report(None, len(gains) / len(trials))

    run.map(attempt, trials)
    decimals = min(4, decimals_for(now.per_hour.value))
    warnings = {
        f"It was stopped with {len(gains):,} of {len(trials):,} changes tried.": len(gains) < len(trials),
        f"This is simulated, so it differs from the {problem.model} estimate.": not problem.is_simulated,
        "The runs were too short to settle, so trust the intervals less. Allow more time.": now.cut_short,
    }
    return Report(
        _advice(stations, gains, decimals),
        (Figure("Output now", now.per_hour, _RATE, decimals),),
        (_ranking(stations, gains, decimals),),
        tuple(warning for warning, applies in warnings.items() if applies),
        (
            f"Each change is made alone, to the line with its present buffers, and simulated for "
            f"{now.parts_simulated:,} parts on the same random numbers ({time.perf_counter() - began:.1f} s "
            "in all). Intervals are at 95 %. Gains do not add up: after one change, rank again.",
        ),
    )


def _advice(stations: Sequence[Station], gains: Gains, decimals: int) -> str:
    clauses = []
    for name, words in zip(CHANGES, _IN_WORDS, strict=True):
        ranked = sorted(
            ((g, n) for (n, kind), g in gains.items() if kind == name), key=lambda pair: -pair[0].value
        )
        if ranked and ranked[0][0].low > 1e-9:
            (best, first), *others = ranked
            rival = f" (or {stations[others[0][1]].name})" if others and others[0][0].high >= best.low else ""
            clauses.append(f"{words} at {stations[first].name}{rival} adds {best.text(decimals)} {_RATE}")
    advice = "; ".join(clauses) or "no single change was seen to raise the output"
    return f"{advice[0].upper()}{advice[1:]}."


def _ranking(stations: Sequence[Station], gains: Gains, decimals: int) -> Listing:
    def best(number: int) -> float:
        return max(
            (gains[number, name].value for name in CHANGES if (number, name) in gains), default=-math.inf
        )

    rows = []
    for number in sorted(range(len(stations)), key=best, reverse=True):
        row: list[Value | None] = [stations[number].name]
        for gain in (gains.get((number, name)) for name in CHANGES):
            row += (gain.value, gain.half_width) if gain else (None, None)
        rows.append(tuple(row))
    headings = (
        each for name in CHANGES for each in (Heading(name, _RATE, decimals), Heading("±", "", decimals + 1))
    )
    return Listing(
        "What to fix first",
        (Heading("Station"), *headings),
        tuple(rows),
        Chart("Output gained", "bars", "Station", tuple(CHANGES), f"Gain ({_RATE})", most_rows=15),
        "Cycle and repair are each 10 % shorter. A station that never fails has no repair to shorten.",
    )
