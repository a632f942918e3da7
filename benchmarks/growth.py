"""How importing, checking and drawing grow, in time and memory, at ten times the usual size."""

import tempfile
import time
import tracemalloc
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

from sizes import cases
from targets import Target, print_targets
from window import open_window, show

from linewright.core.data import StudyData
from linewright.project.model import Entry
from linewright.project.sources import read_spreadsheet
from linewright.sheets.exporting import export_workbook

ABOUT_LINEAR = 15


def cost_of(work: Callable[[], object]) -> tuple[float, float]:
    """The best seconds of three, and Python's peak memory in a fourth run, since tracing slows it."""
    seconds = []
    for _ in range(3):
        began = time.perf_counter()
        work()
        seconds.append(time.perf_counter() - began)
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return min(seconds), peak


def costs(entry: Entry, book: Path) -> list[tuple[float, float]]:
    def afresh() -> StudyData:
        """What was worked out for the same rows would be remembered."""
        return replace(
            entry.data, tables={name: (*rows[:-1], rows[-1]) for name, rows in entry.data.tables.items()}
        )

    export_workbook(book, entry.study.schema, entry.name, entry.data, None)
    window = open_window()
    steps = (
        lambda: read_spreadsheet(book).checked(),
        lambda: entry.study.problem(afresh()),
        lambda: show(window, replace(entry, data=afresh())).view.grab(),
    )
    return list(map(cost_of, steps))


def factors(ratios: list[float]) -> str:
    return ", ".join(f"×{ratio:.0f}" for ratio in ratios)


def targets() -> Iterator[Target]:
    with tempfile.TemporaryDirectory() as folder:
        for usual, large in zip(cases(), cases(10), strict=True):
            before, after = (costs(entry, Path(folder) / "case.xlsx") for entry in (usual, large))
            times, memories = (
                [big[n] / small[n] for small, big in zip(before, after, strict=True)] for n in (0, 1)
            )
            seconds = ", ".join(f"{each:.2f}" for each, _ in after)
            measured = f"time {factors(times)} (to {seconds} s); memory {factors(memories)}"
            what = f"Import, check, draw: {usual.study.name}, {usual.name} to {large.name.split()[0]}"
            yield Target(what, measured, "about ×10", max(*times, *memories) <= ABOUT_LINEAR)


if __name__ == "__main__":
    print_targets(targets())
