"""A study's runs in the project file. A table that several runs share is written once."""

import math
from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass, field, fields, replace
from datetime import datetime
from typing import Any

from linewright.core.data import StudyData
from linewright.core.fields import Row
from linewright.core.report import Listing, Report
from linewright.core.result import Measure, Result, Status
from linewright.project.model import RUN_FIELDS, Entry, Record
from linewright.project.saved import checked, read_row, revived

Rows = tuple[Row, ...]
_MOST_DECIMALS = 30
_AS_NOW = "as now"


@dataclass(frozen=True)
class _Outcome:
    """What is saved of a result."""

    solver: str | None
    status: Status
    seconds: float
    seed: int
    report: Report
    measure: Measure
    objective: float | None = None
    half_width: float | None = None
    bound: float | None = None
    evaluations: int | None = None
    decisions: Row = field(default_factory=dict)


@dataclass(frozen=True)
class _Label:
    number: int
    name: str
    when: datetime
    iterations: int | None = None


def written_runs(entry: Entry, records: Sequence[Record]) -> dict[str, Any]:
    earlier: list[Rows] = []

    def reference(name: str, rows: Rows) -> str | int:
        if rows == entry.data.tables.get(name):
            return _AS_NOW
        if rows not in earlier:
            earlier.append(rows)
        return earlier.index(rows)

    def written(data: StudyData) -> dict[str, Any]:
        tables = {name: reference(name, rows) for name, rows in data.tables.items()}
        return {"settings": data.settings, "tables": tables, "drawing": asdict(data.drawing)}

    runs = [
        {
            **asdict(_Label(record.number, record.name, record.when, record.iterations)),
            "when": record.when.isoformat(),
            "options": record.solved.options,
            "inputs": written(record.solved.data),
            "with plan": record.applied and written(record.applied),
            "result": _finite(asdict(_Outcome(**_outcome_of(record.result)))),
        }
        for record in records
    ]
    return {"runs": runs, "earlier tables": earlier}


def read_runs(
    entry: Entry, saved: dict[str, Any], read_data: Callable[[dict[str, Any]], StudyData]
) -> list[Record]:
    earlier = dict(enumerate(checked(list, saved.get("earlier tables", []))))
    read: dict[tuple[str, int], Rows] = {}

    def table(name: str, reference: object) -> Rows:
        if reference == _AS_NOW:
            return entry.data.tables[name]
        if (key := (name, checked(int, reference))) not in read:
            read[key] = read_data({"tables": {name: earlier[key[1]]}}).tables[name]
        return read[key]

    def data(written: object) -> StudyData:
        parts = checked(dict, written)
        tables = {name: table(name, reference) for name, reference in checked(dict, parts["tables"]).items()}
        return replace(read_data({**parts, "tables": {}}), tables=tables)

    records = []
    for run in checked(list, saved.get("runs", [])):
        label, outcome = revived(_Label, run), revived(_Outcome, run["result"])
        _check(outcome)
        solver = outcome.solver and entry.study.solver(outcome.solver).name
        options = read_row(run["options"], RUN_FIELDS)
        if any(each.objection(each.of(options)) for each in RUN_FIELDS):
            raise ValueError(f"the limits of run {label.number} are out of place")
        solved = Entry(entry.id, "", entry.study, data(run["inputs"]), solver, options)
        applied = None if run["with plan"] is None else data(run["with plan"])
        result: Result[Any] = Result(entry.study.name, **_outcome_of(outcome))
        records.append(
            Record(label.number, label.name, label.when, solved, applied, result, label.iterations)
        )
    return records


def _outcome_of(result: object) -> dict[str, Any]:
    return {part.name: getattr(result, part.name) for part in fields(_Outcome)}


def _finite(value: object) -> object:
    """JSON has no infinity, and none of NumPy's numbers."""
    if isinstance(value, dict):
        return {name: _finite(item) for name, item in value.items()}
    if isinstance(value, tuple | list):
        return list(map(_finite, value))
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    return value.item() if hasattr(value, "item") else value


def _check(outcome: _Outcome) -> None:
    """What the annotations cannot say, and the window relies on."""
    report = outcome.report
    headings = (heading for listing in report.listings for heading in listing.headings)
    decimals = [
        outcome.measure.decimals,
        *(f.decimals for f in report.figures),
        *(h.decimals or 0 for h in headings),
    ]
    if not all(0 <= places <= _MOST_DECIMALS for places in decimals) or not all(
        map(_is_whole, report.listings)
    ):
        raise ValueError("a run's result is out of shape")


def _is_whole(listing: Listing) -> bool:
    labels, chart = [heading.label for heading in listing.headings], listing.chart
    charted = [chart.across, *chart.series] if chart else []
    return (
        all(len(row) == len(labels) for row in listing.rows)
        and set(labels) >= {*charted, *filter(None, [listing.page_by])}
        and not any(isinstance(value, str) for label in charted[1:] for value in listing.column(label))
    )
