"""Score a design from the problem alone. Every figure that is quoted comes from here."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from linewright.core.kernel import Floats
from linewright.core.run import Run
from linewright.core.statistics import Estimate
from linewright.studies.equipment.formula import Formula
from linewright.studies.equipment.problem import Design, EquipmentProblem, Product
from linewright.studies.equipment.simulation import (
    Replication,
    release,
    replicate,
    steady_window,
    visits_in_time,
)
from linewright.studies.equipment.simulation_kernels import PROCESSING, VISITS, WAITING

NEEDED_PRECISION = 0.01
_WANTED_PRECISION = 0.002
_VISITS_FOR_WANTED = 20_000_000
_FEWEST, _USUAL, _MOST = 4, 10, 1_000


class StationTimes(NamedTuple):
    """Hours a visit, and the lots at the station."""

    processing: Estimate
    waiting: Estimate
    in_process: Estimate


class ProductTimes(NamedTuple):
    """A product too rare to be seen in every replication has no simulated figures."""

    mean: Estimate | None
    percentile_95: Estimate | None = None


@dataclass(frozen=True, slots=True)
class Performance:
    """``means`` has each replication's cycle time. The formula has none."""

    cycle_time: Estimate
    stations: tuple[StationTimes, ...]
    products: tuple[ProductTimes, ...]
    percentile_95: Estimate | None = None
    means: tuple[float, ...] = ()
    lots_simulated: int = 0
    is_cut_short: bool = False

    def saving_on(self, other: "Performance") -> Estimate:
        """The share of the other's cycle time that this saves, compared replication by replication."""
        if not self.means:
            return Estimate(1 - self.cycle_time.value / other.cycle_time.value)
        ratio = Estimate.of_ratio(np.array(self.means), np.array(other.means))
        return Estimate(1 - ratio.value, ratio.half_width)


def measure(
    problem: EquipmentProblem, designs: Sequence[Design], run: Run, purpose: str = "quote"
) -> list[Performance]:
    """The designs must keep up with the demand. Simulations share streams that no other purpose uses."""
    if not problem.is_simulated:
        return [_calculated(problem, design) for design in designs]
    windows = [steady_window(problem, design, visits_in_time(run) / len(designs)) for design in designs]
    window = max(windows, key=lambda each: each.horizon)

    def summarise_replication(number: int) -> list[_Summary]:
        lots = release(problem, window, run.seeds(purpose, number))
        return [_summarise(problem, replicate(problem, design, lots)) for design in designs]

    summaries: list[list[_Summary]] = []
    pace_s = 0.0
    while len(summaries) < _MOST:
        done, before = len(summaries), run.progress.seconds
        if done >= _FEWEST and (run.should_stop() or run.seconds_left < 2 * pace_s):
            break
        if done >= _USUAL and done % _USUAL == 0:
            mean = Estimate.of_mean([each[0].mean for each in summaries])
            is_cheap = done * len(designs) * window.visits(problem) < _VISITS_FOR_WANTED
            if mean.high - mean.value <= (_WANTED_PRECISION if is_cheap else NEEDED_PRECISION) * mean.value:
                break
        summaries += run.map(summarise_replication, range(done, done + 2))
        pace_s = (run.progress.seconds - before) / 2
    by_design = zip(zip(*summaries, strict=True), windows, strict=True)
    return [_simulated(problem, own, is_cut_short=needed.is_cut_short) for own, needed in by_design]


def raw_time(problem: EquipmentProblem, design: Design, product: Product) -> float:
    """A lot's time with no waiting and no failures, if tools take lots in proportion to their capacity."""
    hours_a_unit = [
        sum(count * tool.availability for tool, count in zip(station.tools, mix, strict=True))
        / (station.capacity(mix) or 1)
        for station, mix in zip(problem.stations, design, strict=True)
    ]
    return sum(step.work * hours_a_unit[step.station] for step in product.steps)


def _calculated(problem: EquipmentProblem, design: Design) -> Performance:
    formula = Formula(problem)
    processing, waiting = (times.tolist() for times in formula.visit_times(design))
    stations = tuple(
        StationTimes(
            Estimate(on_tool), Estimate(queued), Estimate(station.visits_per_hour * (on_tool + queued))
        )
        for station, on_tool, queued in zip(problem.stations, processing, waiting, strict=True)
    )

    def cycle_time(product: Product) -> float:
        steps = ((problem.stations[position], position, work) for position, work in product.steps)
        return float(
            sum(waiting[at] + processing[at] * work * s.visits_per_hour / s.load for s, at, work in steps)
        )

    products = tuple(ProductTimes(Estimate(cycle_time(product))) for product in problem.products)
    return Performance(Estimate(formula.cycle_time(design)), stations, products)


class _Summary(NamedTuple):
    """What is kept of a replication. ``products`` has each one's mean and 95th percentile, or NaN."""

    mean: float
    percentile_95: float
    lots: int
    products: Floats
    tallies: Floats


def _summarise(problem: EquipmentProblem, replication: Replication) -> _Summary:
    times = replication.cycle_times
    products = np.full((len(problem.products), 2), math.nan)
    for product in range(len(products)):
        if len(own := times[replication.products == product]):
            products[product] = own.mean(), np.quantile(own, 0.95)
    overall = products[0, 1] if len(products) == 1 else np.quantile(times, 0.95)
    return _Summary(replication.mean, float(overall), len(times), products, replication.tallies)


def _simulated(
    problem: EquipmentProblem, summaries: Sequence[_Summary], *, is_cut_short: bool
) -> Performance:
    means, percentiles, lots, products, tallies = map(np.array, zip(*summaries, strict=True))
    stations = []
    for own in tallies.transpose(1, 2, 0):
        visits = own[VISITS] if own[VISITS].any() else np.ones(len(lots))
        hours_a_lot = Estimate.of_mean((own[PROCESSING] + own[WAITING]) / lots)
        processing, waiting = (Estimate.of_ratio(own[kind], visits) for kind in (PROCESSING, WAITING))
        stations.append(StationTimes(processing, waiting, hours_a_lot.scaled(problem.lots_per_hour)))
    return Performance(
        cycle_time=Estimate.of_mean(means),
        stations=tuple(stations),
        products=tuple(
            ProductTimes(None) if np.isnan(own).any() else ProductTimes(*map(Estimate.of_mean, own))
            for own in products.transpose(1, 2, 0)
        ),
        percentile_95=Estimate.of_mean(percentiles),
        means=tuple(means.tolist()),
        lots_simulated=int(lots.sum()),
        is_cut_short=is_cut_short,
    )
