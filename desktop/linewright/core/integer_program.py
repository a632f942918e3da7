"""Small integer programs on HiGHS, set to stop only at a proof."""

from typing import Any

import highspy
import numpy as np

from linewright.core.kernel import Floats, Ints
from linewright.core.run import Run


def new_program(costs: Floats, most: Floats | None = None) -> Any:
    """Minimise over whole numbers from 0 to ``most``, or else to 1."""
    highs = highspy.Highs()
    for option, value in (("output_flag", False), ("mip_rel_gap", 0.0), ("mip_feasibility_tolerance", 1e-9)):
        highs.setOptionValue(option, value)
    count, columns = len(costs), np.arange(len(costs), dtype=np.int32)
    highs.addVars(count, np.zeros(count), np.ones(count) if most is None else most)
    highs.changeColsCost(count, columns, costs)
    highs.changeColsIntegrality(count, columns, np.ones(count, dtype=np.uint8))
    return highs


def add_row(highs: Any, columns: Ints, factors: Floats, most: float) -> None:
    highs.addRow(-highspy.kHighsInf, float(most), len(columns), columns.astype(np.int32), factors)


def run_within(highs: Any, run: Run) -> highspy.HighsModelStatus:
    """Solve until the run's limits, or until it is cancelled. An iteration is ten nodes of the search."""

    highs.cbMipInterrupt.subscribe(lambda event: event.interrupt() if run.should_stop() else None)
    highs.setOptionValue("time_limit", run.seconds_left)
    if run.iterations is not None:
        highs.setOptionValue("mip_max_nodes", min(10 * run.iterations, 2**31 - 1))
    highs.run()
    status: highspy.HighsModelStatus = highs.getModelStatus()
    return status
