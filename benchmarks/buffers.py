"""The buffer solver against the best known values, and its quoted rate against another simulation."""

import json
import math
from collections.abc import Iterator
from functools import partial

import numba
import numpy as np
from targets import REFERENCE, Target, has_reference, print_targets

from linewright.core.data import StudyData
from linewright.core.result import Result
from linewright.core.run import Run
from linewright.core.statistics import Estimate
from linewright.studies.buffers import STUDY, generator

NEAR, SOONER = 0.9998, 20


def seconds_to(level: float, data: StudyData, solver: str, limit: float) -> tuple[float, Result]:
    """Infinite if the solver does not get there."""
    result = STUDY.solve(data, solver, run=(run := Run(time_limit=limit)))
    return next((p.seconds for p in run.progress.stages[0].points if p.best >= level), math.inf), result


def published_cases() -> Target:
    print("case               over best known (%)   to within 0.02 % (s)   whole solve (s)   tabu (s)")
    large = []
    for case in json.loads((REFERENCE / "buffers/published.json").read_text())["cases"]:
        rows = tuple(
            {"Station": f"M{n}", "Cycle time (s)": 60.0 * cycle, "MTBF (min)": mtbf, "MTTR (min)": mttr}
            for n, (cycle, mtbf, mttr) in enumerate(
                zip(case["cycle"], case["mtbf"], case["mttr"], strict=True)
            )
        )
        data = StudyData({"Model": case["model"], "Total buffer": case["total"]}, {"Stations": rows})
        known, is_large = 60 * case["best_known"]["throughput"], case["machines"] == 40
        reached, result = seconds_to(NEAR * known, data, "gradient", 10 if is_large else 1)
        by_tabu = ""
        if is_large:
            limit = max(15, 1.5 * SOONER * min(reached, 3))
            theirs, tabu = seconds_to(NEAR * known, data, "tabu", limit)
            large.append((reached, min(theirs, limit) / reached, theirs < math.inf))
            by_tabu = f"{theirs:.1f}" if theirs < math.inf else f"not in {tabu.seconds:.1f}"
        excess = 100 * (result.objective / known - 1)
        print(
            f"{case['id']:18} {excess:+19.4f} {reached:22.2f} {result.seconds:17.2f}   {by_tabu}", flush=True
        )
    seconds, ratios, arrivals = zip(*large, strict=True)
    measured = (
        f"{max(seconds):.2f} s at most, and at least {min(ratios):.0f} times sooner than `tabu`, "
        f"which got there on {sum(arrivals)} of {len(large)}"
    )
    is_met = max(seconds) <= 3 and min(ratios) >= SOONER
    return Target(
        "Buffers, 40 machines, to 0.02 % of the best known", measured, f"3 s, and {SOONER} times", is_met
    )


@numba.njit(nogil=True)
def recursion(cycle, mtbf, mttr, places, parts, seed):
    """The parts model, straight from its definition and with its own way of drawing failures."""
    np.random.seed(seed)
    memory = places.max() + 2
    left, warm_s = np.zeros((memory, len(cycle))), 0.0
    for part in range(parts):
        arrived = 0.0
        for at in range(len(cycle)):
            failures = np.random.poisson(cycle[at] / mtbf[at])
            repairs = np.random.gamma(failures, mttr[at]) if failures else 0.0
            done = max(arrived, left[(part - 1) % memory, at]) + cycle[at] + repairs
            room = left[(part - places[at] - 1) % memory, at + 1] if at < len(places) else 0.0
            left[part % memory, at] = arrived = max(done, room)
        if part == parts // 10:
            warm_s = arrived
    return 3600 * (parts - 1 - parts // 10) / (arrived - warm_s)


def quoted_rates() -> None:
    print(
        "\nstations  repairs  quoted (parts/h)  off a long run (%)  estimate off it (%)  over tabu "
        "(%)  solve (s)"
    )
    for stations, mixed in (
        (5, False),
        (10, False),
        (10, True),
        (20, True),
        (40, False),
        (40, True),
        (100, False),
    ):
        data = generator.plant_line(
            stations, 10 * stations, np.random.default_rng(stations), mixed_repairs=mixed
        )
        result, tabu = STUDY.solve(data), STUDY.solve(data, "tabu")
        times = np.array([(s.cycle_s, s.mtbf_s, s.mttr_s) for s in STUDY.problem(data).stations]).T.copy()
        one_run = partial(
            recursion, *times, np.array(result.plan.buffers), min(10_000_000, 150_000_000 // stations)
        )
        reference = Estimate.of_mean(Run().map(one_run, range(10)))
        long_run, its_error = reference.value, 100 * reference.half_width / reference.value
        off = [
            100 * (rate / long_run - 1) for rate in (result.objective, result.solution["estimate_per_hour"])
        ]
        print(
            f"{stations:8}  {'mixed' if mixed else 'alike':7}  {result.objective:9.2f} ± "
            f"{result.solution['half_width']:.2f}"
            f"{off[0]:+13.2f} ± {its_error:.2f}{off[1]:+21.1f}"
            f"{100 * (result.objective / tabu.objective - 1):+15.2f}{result.seconds:11.1f}"
        )


def targets() -> Iterator[Target]:
    if has_reference("buffers"):
        yield published_cases()
    quoted_rates()


if __name__ == "__main__":
    print_targets(targets())
