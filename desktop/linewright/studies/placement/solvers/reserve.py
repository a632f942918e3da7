"""The time limit covers the whole solve, so a search must leave some of it over."""

from linewright.core.run import Run
from linewright.studies.placement.problem import PlacementProblem

_SEARCH_SHARE, _SECONDS, _SECONDS_A_PLACEMENT = 0.99, 0.01, 6e-5


def search_run(problem: PlacementProblem, run: Run) -> Run:
    """It ends in time for the plan to be put together and checked, and the present one too."""
    reserve = _SECONDS + _SECONDS_A_PLACEMENT * len(problem.placements) * (2 if any(problem.loaded) else 1)
    return run.share(max(0.0, _SEARCH_SHARE - reserve / max(run.seconds_left, reserve)))
