"""Random lines, for tests and benchmarks."""

import numpy as np

from linewright.core.data import StudyData
from linewright.core.fields import Row
from linewright.studies.buffers import tables as t

SOURCE_SETTINGS = tuple(
    (cycle, mtbf, mttr)
    for cycle in (15, 45)
    for mtbf, mttr in ((200, 10), (200, 40), (2000, 100), (2000, 400))
)
"""The longest cycle, MTBF and MTTR, in minutes, of the eight settings in Table 5.2 of Demir (2011)."""


def source_line(stations: int, total: int, setting: int, rng: np.random.Generator) -> StudyData:
    """A fluid line as the source draws them. ``setting`` counts from 1."""
    cycle, mtbf, mttr = SOURCE_SETTINGS[setting - 1]
    drawn = rng.integers((5, 1, 1), (cycle, mtbf, mttr), (stations, 3), endpoint=True).tolist()
    rows = (_row(number, 60.0 * cycle, mtbf, mttr) for number, (cycle, mtbf, mttr) in enumerate(drawn, 1))
    return StudyData({t.MODEL.name: t.FLUID, t.TOTAL.name: total}, {t.STATIONS.name: tuple(rows)})


def plant_line(
    stations: int, total: int, rng: np.random.Generator, *, mixed_repairs: bool = False
) -> StudyData:
    """Cycles near a minute, availabilities of 85 to 98 %, and repairs of 5 to 30 min (mixed: 2 to 200)."""
    rows = []
    for number in range(1, stations + 1):
        availability = rng.uniform(0.85, 0.98)
        mttr = 2 * 100 ** rng.random() if mixed_repairs else rng.uniform(5, 30)
        rows.append(_row(number, rng.uniform(48, 72), mttr * availability / (1 - availability), mttr))
    return StudyData({t.TOTAL.name: total}, {t.STATIONS.name: tuple(rows)})


def _row(number: int, cycle_s: float, mtbf_min: float, mttr_min: float) -> Row:
    times = {t.CYCLE.name: cycle_s, t.MTBF.name: mtbf_min, t.MTTR.name: mttr_min}
    return {t.STATION.name: f"M{number}", **{name: round(float(time), 2) for name, time in times.items()}}
