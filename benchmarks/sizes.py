"""A generated case of each study, at a usual size or a multiple of it."""

import numpy as np

from linewright.project.model import Entry
from linewright.studies import buffers, equipment, placement, setups, suppliers
from linewright.studies.buffers.generator import plant_line
from linewright.studies.equipment.generator import fab
from linewright.studies.placement.generator import job, small_case
from linewright.studies.setups.generator import plant
from linewright.studies.suppliers.generator import catalogue


def cases(times: int = 1) -> list[Entry]:
    """Each is named for its size."""
    rng = np.random.default_rng(0)
    board = job({}, *small_case(0, 500 * times, parts=60, nozzles=3).tables.values())
    return [
        Entry(0, f"{20 * times} stations", buffers.STUDY, plant_line(20 * times, 200 * times, rng)),
        Entry(0, f"{200 * times:,} components", suppliers.STUDY, catalogue(200 * times, 10, rng)),
        Entry(0, f"{12 * times} stations", equipment.STUDY, fab(12 * times, rng)),
        Entry(0, f"{90 * times} boards", setups.STUDY, plant(90 * times, 700 * times)),
        Entry(0, f"{500 * times:,} placements", placement.STUDY, board),
    ]
