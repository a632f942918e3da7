"""Data and files that many tests need."""

import json
from pathlib import Path

import openpyxl
import pytest

from linewright.core.data import StudyData
from linewright.project.file import load_project

ROOT = Path(__file__).parents[1]
SAMPLES = ROOT / "sample_projects"
STATION_COLUMNS = ("Cycle time (s)", "MTBF (min)", "MTTR (min)", "Buffer after", "Machines", "CV")


def shared(name):
    path = ROOT.parent / "shared" / name
    if not path.exists():
        pytest.skip("The reference data lies outside the project, and is absent here.")
    return path


def published(study):
    return json.loads(shared(f"reference/{study}/published.json").read_text())


def sample(stem):
    return load_project(SAMPLES / f"{stem}.linewright").entries[0]


def rows_of(columns, records):
    return tuple({c: v for c, v in zip(columns, record, strict=False) if v is not None} for record in records)


def line(*stations, **settings):
    """Stations M1, M2... each given in the order of STATION_COLUMNS. Settings use _ for a space."""
    rows = rows_of(("Station", *STATION_COLUMNS), ((f"M{n}", *s) for n, s in enumerate(stations, start=1)))
    named = {name.replace("_", " ").replace("Target", "Target (parts/h)"): v for name, v in settings.items()}
    return StudyData(named, {"Stations": rows})


def with_cell(data, table, row, column, value):
    rows = list(data.tables[table])
    rows[row] = {**rows[row], column: value}
    return data.with_rows(table, rows)


def write_workbook(path, sheets, adjust=None):
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name)
        for row in rows:
            sheet.append(list(row))
        if adjust:
            adjust(sheet)
    workbook.save(path)
    return path
