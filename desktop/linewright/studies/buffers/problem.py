"""The checked, immutable buffer problem."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TypeAlias

from linewright.core.data import StudyData
from linewright.core.errors import Fault, InputError
from linewright.core.fields import AnyField, Row
from linewright.core.schema import setting_fault
from linewright.flow.reliability import failure_objections
from linewright.flow.station import Station
from linewright.studies.buffers import tables as t

Buffers: TypeAlias = tuple[int, ...]
"""The places after each station but the last."""

_LEAST_SLOTTED = 2
_LEAST_CV = 1e-6


@dataclass(frozen=True, slots=True)
class BufferProblem:
    """Share ``total`` places for the most output or, given a target, meet it with the least space."""

    stations: tuple[Station, ...]
    present: Buffers | None
    low: Buffers
    high: Buffers
    total: int
    target_per_hour: float | None = None
    model: str = t.PARTS
    outer_search: str = "binary"

    @property
    def bottleneck(self) -> Station:
        return min(self.stations, key=lambda station: station.capacity_per_hour)

    @property
    def bottlenecks(self) -> list[Station]:
        """The bottleneck, and any stations that tie with it."""
        ceiling = self.ceiling_per_hour
        return [station for station in self.stations if math.isclose(station.capacity_per_hour, ceiling)]

    @property
    def ceiling_per_hour(self) -> float:
        """The output with unlimited buffers."""
        return self.bottleneck.capacity_per_hour

    @property
    def is_simulated(self) -> bool:
        return self.model == t.PARTS

    @property
    def no_buffers(self) -> Buffers:
        return (_LEAST_SLOTTED if self.model == t.SLOTTED else 0,) * len(self.low)

    def waiting_places(self, buffers: Buffers) -> Buffers:
        """The sizes without the parts on the machines, which the slotted model counts in."""
        return tuple(size - held for size, held in zip(buffers, self.no_buffers, strict=True))

    def allows(self, buffers: Buffers) -> bool:
        limits = zip(self.low, buffers, self.high, strict=True)
        within = all(low <= places <= high for low, places, high in limits)
        return within and (self.target_per_hour is not None or sum(buffers) == self.total)


def build(data: StudyData) -> BufferProblem:
    rows = t.STATIONS.rows(data)
    model = t.MODEL.of(data.settings)
    least = _LEAST_SLOTTED if model == t.SLOTTED else 0
    present = tuple(t.BUFFER.get(row) or 0 for row in rows[:-1])
    total = t.TOTAL.get(data.settings) if t.TOTAL.applies(data.settings) else None
    return BufferProblem(
        stations=tuple(map(_station, rows)),
        present=present if all(places >= least for places in present) else None,
        low=tuple(max(least, t.MIN_BUFFER.of(row)) for row in rows[:-1]),
        high=tuple(map(_most_places, rows[:-1])),
        total=sum(present) if total is None else total,
        target_per_hour=t.TARGET.of(data.settings) if t.TARGET.applies(data.settings) else None,
        model=model,
        outer_search=t.OUTER_SEARCH.of(data.settings),
    )


def present_buffers(problem: BufferProblem) -> Buffers:
    if problem.present is None:
        raise InputError(
            "In the slotted model a buffer counts the parts on both its machines. "
            f"Enter {_LEAST_SLOTTED} or more under {t.BUFFER.name} for each station but the last."
        )
    return problem.present


def cross_check(data: StudyData) -> Iterator[Fault]:
    rows, settings = t.STATIONS.rows(data), data.settings
    for index, row in enumerate(rows):
        objections = [*_station_objections(row)]
        if t.MODEL.of(settings) == t.SLOTTED and not objections:
            objections += _slotted_objections(row, rows[0], is_last=index == len(rows) - 1)
        for column, message in objections:
            yield t.STATIONS.fault(rows, index, column, message)
    if t.GOAL.of(settings) == t.MOST_OUTPUT:
        if t.GOAL.name not in settings and t.TARGET.name in settings:
            message = f'This is not used. To meet it, set Goal to "{t.LEAST_SPACE}".'
            yield setting_fault(t.TARGET, message, blocking=False)
        if len(rows) > 1 and t.TOTAL.get(settings) is None and not any(map(t.BUFFER.get, rows[:-1])):
            message = "There are no places to share yet. Enter a total, or give the line some buffers."
            yield setting_fault(t.TOTAL, message, blocking=False)


def _station(row: Row) -> Station:
    mtbf, mttr, cv = t.MTBF.get(row), t.MTTR.get(row), t.CV.of(row)
    return Station(
        name=t.STATION.of(row),
        cycle_s=float(t.CYCLE.of(row)),
        mtbf_s=60.0 * mtbf if mtbf and mttr else math.inf,
        mttr_s=60.0 * mttr if mtbf and mttr else 0.0,
        machines=t.MACHINES.of(row),
        cv=float(cv) if cv >= _LEAST_CV else 0.0,
    )


def _most_places(row: Row) -> int:
    most = t.MAX_BUFFER.get(row)
    return t.MOST_PLACES if most is None else most


def _station_objections(row: Row) -> Iterator[tuple[AnyField, str]]:
    yield from failure_objections(t.MTBF, t.MTTR, row, t.CYCLE.of(row) / 60)
    if t.MIN_BUFFER.of(row) > _most_places(row):
        yield t.MAX_BUFFER, f"This is below the minimum of {t.MIN_BUFFER.of(row)}. Raise it, or lower that."


def _slotted_objections(row: Row, first_row: Row, *, is_last: bool) -> Iterator[tuple[AnyField, str]]:
    remedy = f'Change it, or set Model to "{t.PARTS}".'
    slot_s = t.CYCLE.of(first_row)
    if not math.isclose(t.CYCLE.of(row), slot_s):
        yield t.CYCLE, f"The slotted model needs every cycle to be {slot_s:g} s, like the first. {remedy}"
    for column in (t.MTBF, t.MTTR):
        if 60 * (column.get(row) or 0) <= slot_s:
            yield column, f"The slotted model needs this to be longer than one cycle. {remedy}"
    if t.MACHINES.of(row) != 1:
        yield t.MACHINES, f"The slotted model has one machine a station. {remedy}"
    if t.CV.of(row):
        yield t.CV, f"The slotted model has constant cycles. {remedy}"
    if _most_places(row) < _LEAST_SLOTTED and not is_last:
        yield t.MAX_BUFFER, f"A slotted buffer holds {_LEAST_SLOTTED} or more. {remedy}"
