"""What a board's coordinates tell of their unit, their mirroring and parts parked off the board."""

import numpy as np
from numpy.typing import NDArray

Points = NDArray[np.float64]
"""A row of x and y for each placement."""

_SAMPLED, _FEWEST = 400, 5
_LONGEST_BOARD_MM, _WIDE_SPACING_MM, _CLOSEST_SPACING_MM = 700, 15, 0.4


def likeliest_unit(points: Points) -> str:
    """Parts stand a few mm from their neighbours, which is a hundred or so mil, or a tenth of an inch."""
    points = np.unique(points, axis=0)[:_SAMPLED]
    if len(points) < 2:
        return "mm"
    distances = np.linalg.norm(points[:, None] - points[None], axis=2)
    np.fill_diagonal(distances, np.inf)
    spacing = np.median(distances.min(axis=1))
    if spacing > _WIDE_SPACING_MM and np.abs(points).max() > _LONGEST_BOARD_MM:
        return "mil"
    return "inch" if spacing < _CLOSEST_SPACING_MM and len(points) >= _FEWEST else "mm"


def is_mirrored(top: Points, bottom: Points) -> bool:
    """Whether the bottom's x has been negated: it then lies across the origin from the top."""
    middle = np.median(bottom[:, 0])
    if not len(top):
        return bool(bottom[:, 0].max() <= 0 and middle < 0)
    left, right = np.percentile(top[:, 0], (5, 95))
    return bool(right < 0 < middle or middle < 0 < left) and bool(
        np.mean(bottom[:, 0] * (left + right) < 0) > 0.9
    )


def strays(points: Points) -> list[int]:
    """The few that lie further from the rest than the rest are wide."""
    if len(points) < 10 * _FEWEST:
        return []
    low, high = np.percentile(points, (2, 98), axis=0)
    outside = (points < low - (high - low)) | (points > high + (high - low))
    return [int(index) for index in np.flatnonzero(outside.any(axis=1))]
