"""Small plants, and their best plans by brute force."""

import itertools
import math
from functools import cache

from hypothesis import strategies as st

from linewright.core.data import StudyData
from linewright.studies.setups import generator
from tests.helpers import rows_of

LINE_COLUMNS = (
    *("Line", "Slots", "Mount (min)", "Stop (min)", "Remove (min)"),
    *("Changeover (min)", "Cost per minute", "Available (h)"),
)

# Tables 1 to 4 of Capps (1997).
EXAMPLE = {
    "setup": [
        [0, 23, 48, 38, 6, 30, 20, 37],
        [31, 0, 19, 8, 12, 22, 41, 26],
        [50, 38, 0, 9, 33, 25, 4, 35],
        [26, 8, 48, 0, 46, 35, 16, 22],
        [4, 49, 35, 8, 0, 42, 30, 10],
        [9, 41, 24, 8, 26, 0, 21, 14],
        [29, 35, 38, 37, 24, 7, 0, 42],
        [2, 26, 34, 22, 6, 48, 47, 0],
    ],
    "runtime": [[9, 3, 8], [9, 10, 10], [7, 4, 3], [3, 9, 1], [4, 1, 7], [1, 1, 10], [3, 3, 6], [7, 9, 8]],
    "demand": [80, 74, 1, 44, 57, 35, 30, 14],
    "line_cost": [3, 1, 5],
}


def example(minutes=None):
    return generator.thesis(**EXAMPLE, available_minutes=minutes)


def plant(bills, *lines, parts=(), loaded=(), runs=None, **settings):
    """Boards B0, B1... whose parts are letters, on lines L0, L1... in the order of LINE_COLUMNS."""
    runs = runs or [[0] * len(lines)] * len(bills)
    times = [(f"B{b}", f"L{n}", t) for b, own in enumerate(runs) for n, t in enumerate(own) if t is not None]
    tables = {
        "Lines": rows_of(LINE_COLUMNS, ((f"L{n}", *line) for n, line in enumerate(lines))),
        "Demand": rows_of(("Board", "Quantity"), ((f"B{b}", 1) for b in range(len(bills)))),
        "BOM": rows_of(("Board", "Part"), ((f"B{b}", part) for b, bill in enumerate(bills) for part in bill)),
        "Run times": rows_of(("Board", "Line", "Run time (min)"), times),
        "Parts": rows_of(("Part", "Width", "Mount (min)"), parts),
        "Loaded": rows_of(("Line", "Part", "Fixed"), loaded),
    }
    named = {name.replace("_", " "): value for name, value in settings.items()}
    return StudyData(named, {name: rows for name, rows in tables.items() if rows})


def in_order(data, *lines):
    """With a current plan: each line's board numbers."""
    rows = ((f"L{n}", f"B{board}") for n, boards in enumerate(lines) for board in boards)
    return data.with_rows("Current plan", rows_of(("Line", "Board"), rows))


@st.composite
def plants(draw, most_jobs=5, letters="abcdef", *, alike=None):
    def some(*values):
        return draw(st.sampled_from(values))

    count, jobs = some(1, 2), draw(st.integers(2, most_jobs))
    is_alike = some(True, False) if alike is None else alike
    parts = [] if is_alike else [(letter, some(1, 1, 2), some(None, None, 4.0)) for letter in letters[1:]]
    bills = [sorted(draw(st.sets(st.sampled_from(letters), min_size=1, max_size=3))) for _ in range(jobs)]
    widths = {letter: width for letter, width, _ in parts}
    least = max(sum(widths.get(part, 1) for part in {*bill, "a"}) for bill in bills)
    lines = [
        (
            least + some(0, 1),
            some(1, 2.5, 0),
            some(0, 0, 3),
            some(0, 0.5),
            some(0, 1),
            some(1, 2),
            some(None, None, 0.4),
        )
        for _ in range(count)
    ]
    loaded = [("L0", "a", some(True, False))] * some(0, 1)
    runs = [[some(0, 2, 5), *(some(None, 1, 6) for _ in range(count - 1))] for _ in range(jobs)]
    settings = {"Goal": some("cost", "makespan"), "First_load": some("counted", "free")}
    return plant(bills, *lines, parts=parts, loaded=loaded, runs=runs, **settings)


def brute_force(problem):
    """The least objective over every assignment, order and load, or infinity."""
    best = math.inf
    by_line = [least_minutes(problem, line) for line in range(len(problem.lines))]
    for assignment in itertools.product(*(job.lines for job in problem.jobs)):
        minutes = [
            least(frozenset(job for job, on in enumerate(assignment) if on == line), None)
            for line, least in enumerate(by_line)
        ]
        if all(used <= line.available + 1e-9 for used, line in zip(minutes, problem.lines, strict=True)):
            cost = sum(used * line.cost for used, line in zip(minutes, problem.lines, strict=True))
            best = min(best, max(minutes) if problem.seeks_makespan else cost)
    return best


def least_minutes(problem, number):
    line, parts = problem.lines[number], range(len(problem.parts))
    every_set = (
        frozenset(each) for size in range(len(parts) + 1) for each in itertools.combinations(parts, size)
    )
    loads = [load for load in every_set if line.fixed <= load and problem.width_of(load) <= line.slots]

    @cache
    def change(before, after):
        if before is None:
            return 0 if problem.is_first_load_free else change(line.loaded, after)
        mounts = sum(line.mount_time(problem.parts[part]) for part in after - before)
        return mounts + line.remove * len(before - after) + line.stop * (before != after)

    @cache
    def least(jobs, before):
        options = (
            problem.jobs[job].run[number] + line.changeover + change(before, load) + least(jobs - {job}, load)
            for job in jobs
            for load in loads
            if problem.jobs[job].parts <= load
        )
        return min(options, default=0)

    return least
