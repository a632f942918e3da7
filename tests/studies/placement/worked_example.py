"""Seven placements on the default dual head machine, with a plan whose times were worked by hand."""

from linewright.studies.placement.generator import job, part_row, placement_row
from linewright.studies.placement.plan import Feeder, HeadPlan, Pick, Round

_SPOTS = {
    "A1": (-60, -40, 0),
    "A2": (70, 40, 0),
    "B1": (-20, -40, 0),
    "C1": (10, 20, 90),
    "D1": (-70, 30, 180),
    "D2": (50, -10, 180),
    "E1": (30, 40, 270),
}
DATA = job(
    {},
    [placement_row(reference, reference[0], *spot) for reference, spot in _SPOTS.items()],
    [part_row(name, "N2", 2) if name == "D" else part_row(name, "N1", 1) for name in "ABCDE"],
)
PLAN = (
    HeadPlan(
        (Feeder("A", 1, 0), Feeder("B", 1, 2), Feeder("C", 1, 4), Feeder("D", 0, 30)),
        (
            Round(("N1",) * 4, (Pick("A1", 0, 0), Pick("B1", 1, 1), Pick("C1", 2, 2), Pick("A2", 3, 0))),
            Round(("N2", "N2", "N1", "N1"), (Pick("D1", 0, 3), Pick("D2", 1, 3))),
        ),
    ),
    HeadPlan((Feeder("E", 1, 0),), (Round(("N1",) * 4, (Pick("E1", 0, 0),)),)),
)
CYCLE_TIME = 9.239808
