"""How a line does with given buffers, by simulation or by decomposition."""

from dataclasses import dataclass

from linewright.core.kernel import Floats
from linewright.core.statistics import Estimate


@dataclass(frozen=True, slots=True)
class TimeShares:
    """Fractions of one station's time. They add up to 1."""

    working: Estimate
    down: Estimate
    blocked: Estimate
    starved: Estimate


@dataclass(frozen=True, slots=True)
class Performance:
    """``levels`` are the buffers' mean contents. A simulation also gives its batches and its length."""

    per_hour: Estimate
    shares: tuple[TimeShares, ...]
    levels: tuple[Estimate, ...]
    work_in_process: Estimate
    batch_seconds: Floats | None = None
    parts_simulated: int = 0
    cut_short: bool = False

    def gain_over(self, other: "Performance") -> Estimate:
        """The relative gain in output. Simulations on the same streams are compared batch by batch."""
        if self.batch_seconds is None or other.batch_seconds is None:
            return Estimate(self.per_hour.value / other.per_hour.value - 1)
        ratio = Estimate.of_ratio(other.batch_seconds, self.batch_seconds)
        return Estimate(ratio.value - 1, ratio.half_width)
