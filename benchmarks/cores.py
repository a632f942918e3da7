"""The same work on one core and on two, for each solver that shares its work out.

The best of three counts. Hashing, which shares nothing, shows what the machine itself allows.
"""

import hashlib
import time
from collections.abc import Callable, Iterator
from functools import partial

from sizes import cases
from targets import Target, print_targets

from linewright.core.run import Run
from linewright.project.model import Entry
from linewright.project.race import Race

WANTED, TRIES = 1.7, 3
ITERATIONS = {"gradient": 30, "knapsack": 200, "annealing": 25_000, "ga-1": 24, "integrated": 100_000}


def solve(entry: Entry, solver: str, workers: int) -> None:
    entry.study.solve(entry.data, solver, run=Run(iterations=ITERATIONS[solver], workers=workers))


def race(entry: Entry, workers: int) -> None:
    Race(entry, ["annealing"], 4, Run(iterations=2_000)).carry_out(workers)


def hashing(workers: int) -> None:
    Run(workers=workers).map(hashlib.sha256, [bytes(500_000_000)] * 8)


def compared(what: str, work: Callable[[int], None]) -> Target:
    def seconds(workers: int) -> float:
        began = time.perf_counter()
        work(workers)
        return time.perf_counter() - began

    one, two = map(min, zip(*((seconds(1), seconds(2)) for _ in range(TRIES)), strict=True))
    measured = f"{one / two:.2f} times ({one:.1f} s against {two:.1f} s)"
    return Target(f"Two cores: {what}", measured, f"{WANTED} times", one >= WANTED * two)


def targets() -> Iterator[Target]:
    print(compared("hashing", hashing))
    for entry in cases():
        for solver in (each.name for each in entry.study.solvers if each.name in ITERATIONS):
            entry.study.prepare(solver)
            yield compared(f"{entry.study.name}, `{solver}`", partial(solve, entry, solver))
    yield compared("a race", partial(race, cases()[3]))


if __name__ == "__main__":
    print_targets(targets())
