"""A start for the climb: the estimate takes fractions of a place too, and so yields to Newton's method."""

from typing import Any

import numpy as np

from linewright.core.kernel import Floats, Ints
from linewright.core.run import Run
from linewright.studies.buffers.solvers.evaluators import Evaluator
from linewright.studies.buffers.solvers.space import Space

_ROUNDS = 3
_STRIDES = np.array([0.5, 1.0, 1.5, 2.5])
_NUDGE = 0.2


def relaxed(estimate: Evaluator, space: Space, run: Run) -> Ints:
    sizes: Any = _within(space, np.full(len(space), space.total / len(space)))
    for _ in range(_ROUNDS):
        here, nudges = estimate.move_to(sizes), _NUDGE * np.eye(len(space))
        more, further = estimate.rates(np.vstack([sizes + nudges, sizes + 2 * nudges]), run).reshape(2, -1)
        if not np.isfinite([here, more.min(), further.min()]).all():
            break
        slopes = (4 * more - further - 3 * here) / (2 * _NUDGE)
        bends = np.maximum((2 * more - further - here) / _NUDGE**2, 1e-9 * here)
        step = (slopes - np.average(slopes, weights=1 / bends)) / bends
        trials: Any = np.array(
            [_within(space, sizes + np.clip(each * step, -0.7 * sizes, 1 + 2 * sizes)) for each in _STRIDES]
        )
        if (rates := estimate.rates(trials, run)).max() <= here:
            break
        sizes = trials[rates.argmax()]
    # Rounding the running total spreads the odd places along the line, as the best allocations do.
    rounded = np.diff(np.floor(np.cumsum(sizes) + 0.5), prepend=0).astype(np.int64)
    is_allowed = rounded.sum() == space.total and ((space.low <= rounded) & (rounded <= space.high)).all()
    return rounded if is_allowed else space.shared_by(sizes)


def _within(space: Space, sizes: Floats) -> Floats:
    """The nearest sizes that keep the bounds and the total."""
    too_little, enough = -float(sizes.max()) - 1, float(space.total) + 1
    for _ in range(50):
        shift = (too_little + enough) / 2
        is_short = np.clip(sizes + shift, space.low, space.high).sum() < space.total
        too_little, enough = (shift, enough) if is_short else (too_little, shift)
    return np.clip(sizes + enough, space.low, space.high)
