"""The .linewright file: readable JSON that holds data only."""

import json
import math
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any, TypeVar

from linewright.core.data import StudyData
from linewright.core.drawing import Drawing, Shape
from linewright.core.errors import InputError
from linewright.core.fields import AnyField, Count, Row
from linewright.core.files import read_file, write_file
from linewright.project import migration
from linewright.project.model import RUN_FIELDS, Entry, Project, Source
from linewright.sheets.mapping import ImportMapping, TableMapping
from linewright.studies import find_study

SUFFIX = ".linewright"
FORMAT = "linewright"
VERSION = migration.VERSION

_FARTHEST = 10_000_000
Kind = TypeVar("Kind")


def save_project(path: Path, project: Project) -> None:
    document = {
        "format": FORMAT,
        "version": VERSION,
        "studies": [_written(entry) for entry in project.entries],
    }
    write_file(path, (_readable(document) + "\n").encode("utf-8", "backslashreplace"))


def load_project(path: Path) -> Project:
    content = read_file(path)
    try:
        document = _as(dict, json.loads(content))
        if document.get("format") != FORMAT:
            raise InputError(f"{path.name} is not a Linewright project. To read a spreadsheet, import it.")
        if _as(int, document["version"]) > VERSION:
            raise InputError(f"{path.name} was saved by a newer Linewright. Update Linewright to open it.")
        migration.migrate(document)
        studies = _as(list, document["studies"])
        return Project(
            tuple(_entry(number, _as(dict, study)) for number, study in enumerate(studies, start=1))
        )
    except KeyError as error:
        problem = f"{error} is missing"
    except (ValueError, RecursionError, OverflowError) as error:
        problem = str(error)
    raise InputError(f"{path.name} is damaged ({problem}). Open a backup, or import the data again.")


def _written(entry: Entry) -> dict[str, Any]:
    return {
        "name": entry.name,
        "study": entry.study.name,
        "settings": entry.data.settings,
        "tables": entry.data.tables,
        "drawing": asdict(entry.data.drawing),
        "solver": entry.solver,
        "options": entry.options,
        "sources": [asdict(source) for source in entry.sources],
    }


def _readable(value: object, indent: str = "", key: str = "") -> str:
    """JSON with a line for each row and shape, so that changes to a project compare well."""
    inner = indent + "  "
    if isinstance(value, Mapping) and value:
        lines = [f"{inner}{_compact(name)}: {_readable(item, inner, name)}" for name, item in value.items()]
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(value, list | tuple) and value and isinstance(value[0], Mapping):
        lines = [inner + (_readable(item, inner) if key == "studies" else _compact(item)) for item in value]
        return "[\n" + ",\n".join(lines) + f"\n{indent}]"
    return _compact(value)


_compact = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode


def _entry(entry_id: int, saved: dict[str, Any]) -> Entry:
    study = find_study(_as(str, saved["study"]))
    columns = {table.name: table.columns for table in study.schema.tables}
    tables = {
        name: tuple(_row(row, columns.get(name, ())) for row in _as(list, rows))
        for name, rows in _as(dict, saved.get("tables", {})).items()
    }
    settings = _row(saved.get("settings", {}), study.schema.settings)
    solver = saved.get("solver")
    return Entry(
        id=entry_id,
        name=_as(str, saved["name"]),
        study=study,
        data=StudyData(settings, tables, read_drawing(_as(dict, saved.get("drawing", {})))),
        solver=None if solver is None else study.solver(_as(str, solver)).name,
        options=_row(saved.get("options", {}), RUN_FIELDS),
        sources=tuple(_source(_as(dict, source)) for source in _as(list, saved.get("sources", []))),
    )


def _row(saved: object, fields: Sequence[AnyField] = ()) -> Row:
    row = {name: value for name, value in _as(dict, saved).items() if value is not None}
    for name, value in row.items():
        if not isinstance(value, str | int | float) or (
            not isinstance(value, str) and not math.isfinite(value)
        ):
            raise ValueError(f"{name} holds {value!r:.40}")
    for field in fields:  # Other programs may write 7 as 7.0.
        if (
            isinstance(value := row.get(field.name), float)
            and isinstance(field, Count)
            and value.is_integer()
        ):
            row[field.name] = int(value)
    return row


def read_drawing(saved: dict[str, Any]) -> Drawing:
    shapes = tuple(_shape(_as(dict, shape)) for shape in _as(list, saved.get("shapes", [])))
    ends = (_as(list, link) for link in _as(list, saved.get("links", [])))
    links = tuple((_as(int, source), _as(int, target)) for source, target in ends)
    ids = {shape.id for shape in shapes}
    if len(ids) < len(shapes) or not all(ids.issuperset(link) for link in links):
        raise ValueError("the drawing's links do not match its shapes")
    return Drawing(shapes, tuple(dict.fromkeys(links)))


def _shape(saved: dict[str, Any]) -> Shape:
    x, y = saved["x"], saved["y"]
    if not all(isinstance(value, int | float) and abs(value) < _FARTHEST for value in (x, y)):
        raise ValueError("a shape lies off the canvas")
    return Shape(_as(int, saved["id"]), _as(str, saved["kind"]), x, y, _row(saved.get("values", {})))


def _source(saved: dict[str, Any]) -> Source:
    mapping = _as(dict, saved["mapping"])
    if (mark := mapping.get("decimal_mark")) not in (None, ".", ","):
        raise ValueError(f"{mark!r:.40} is not a decimal mark")
    tables = {
        name: _table_mapping(_as(dict, table)) for name, table in _as(dict, mapping.get("tables", {})).items()
    }
    choices = {name: _as(str, answer) for name, answer in _as(dict, mapping.get("choices", {})).items()}
    return Source(
        _as(str, saved["path"]),
        ImportMapping(
            _optional(str, mapping.get("study")),
            tables,
            mark,
            _optional(str, mapping.get("encoding")),
            choices,
        ),
        tuple(_as(str, table) for table in _as(list, saved["tables"])),
        tuple(_as(str, path) for path in _as(list, saved.get("others", []))),
    )


def _table_mapping(saved: dict[str, Any]) -> TableMapping:
    columns, units = (
        {name: _as(str, text) for name, text in _as(dict, saved.get(part, {})).items()}
        for part in ("columns", "units")
    )
    return TableMapping(
        _optional(str, saved.get("sheet")), _optional(int, saved.get("header_row")), columns, units
    )


def _as(kind: type[Kind], value: object) -> Kind:
    if not isinstance(value, kind):
        raise ValueError(f"{value!r:.40} is out of place")
    return value


def _optional(kind: type[Kind], value: object) -> Kind | None:
    return None if value is None else _as(kind, value)
