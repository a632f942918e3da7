import datetime

import pytest

from linewright.project.sources import read_spreadsheet
from linewright.sheets.mapping import ImportMapping, TableMapping
from tests.helpers import write_workbook
from tests.sheets.cases import faults_in, tables_in, write_text


def times(tmp_path, title, *cells):
    grid = [["Station", title], *([f"M{number}", cell] for number, cell in enumerate(cells))]
    return write_workbook(tmp_path / "line.xlsx", {"Line": grid})


def yields(tmp_path, title, *cells, number_format="General"):
    def formatted(sheet):
        for cell in sheet["C"][1:]:
            cell.number_format = number_format

    grid = [
        ["Component", "Supplier", title, "Cost"],
        *(["A", f"S{n}", cell, 1] for n, cell in enumerate(cells)),
    ]
    return write_workbook(tmp_path / "offers.xlsx", {"Offers": grid}, formatted)


def column(path, name, mapping=None):
    return [row.get(name) for rows in tables_in(path, mapping).values() for row in rows]


@pytest.mark.parametrize(
    ("title", "cell", "seconds"),
    [
        ("Cycle time (min)", 0.9, 54),
        ("Cycle time [h]", 0.5, 1800),
        ("Cycle time (min)", "45 s", 45),
        ("Cycle time", "0:05:00", 300),
        ("Cycle time (min)", datetime.time(0, 5), 300),
        ("Cycle time", datetime.timedelta(hours=30), 108_000),
        ("Cycle time", datetime.datetime(1900, 1, 1, 6), 108_000),
    ],
)
def test_times(tmp_path, title, cell, seconds):
    assert column(times(tmp_path, title, cell), "Cycle time (s)") == [seconds]


def test_a_row_of_units_under_the_header(tmp_path):
    grid = [["Station", "Cycle time", "MTBF", "MTTR"], [None, "[min]", "h", "min"], ["Press", 1.5, 2, 10]]
    row = tables_in(write_text(tmp_path / "line.csv", grid))["Stations"][0]
    assert list(row.values()) == ["Press", 90, 120, 10]


def test_a_unit_that_was_assumed_is_mentioned(tmp_path):
    assert "was read in s" in read_spreadsheet(times(tmp_path, "Cycle time", 5)).findings.warnings[0]


@pytest.mark.parametrize("cells", [(0.9, 1), (90, 100), ("90 %", "100%")])
def test_availability_in_place_of_mtbf(tmp_path, cells):
    grid = [
        ["Station", "Cycle time (s)", "Availability", "MTTR (h)"],
        ["A", 60, cells[0], 0.5],
        ["B", 60, cells[1], 1],
    ]
    path = write_text(tmp_path / "line.csv", grid)
    assert (column(path, "MTBF (min)"), column(path, "MTTR (min)")) == ([270, None], [30, None])


@pytest.mark.parametrize(
    ("title", "cells", "number_format"),
    [
        ("Yield", (0.985, 1), "General"),
        ("Yield", (98.5, 100), "General"),
        ("Yield %", (98.5, 100), "General"),
        ("Yield (%)", (0.985, 1), "0.0%"),
        ("Yield (%)", (98.5, 100), '0.0"%"'),
        ("Yield", ("98,5 %", "100%"), "General"),
        ("DPPM", (15_000, 0), "General"),
        ("Yield (DPPM)", (15_000, 0), "General"),
        ("Defects (ppm)", (15_000, 0), "General"),
        ("Defect rate (%)", (1.5, 0), "General"),
        ("Defect rate (%)", (0.015, 0), "0.00%"),
    ],
)
def test_yields(tmp_path, title, cells, number_format):
    assert column(yields(tmp_path, title, *cells, number_format=number_format), "Yield") == [0.985, 1]


@pytest.mark.parametrize(
    ("title", "cells", "fault"),
    [
        ("Yield", (98.5, 0.99, 97), "Offers!C3: The rest of the column is in percent"),
        ("Yield", (0.98, 99, 0.97), "Offers!C3: 99 is too high"),
        ("Yield", (0.98, 1.2), "Offers!C3: 1.2 is too high"),
        ("Defect rate", (0.5, 0.2), "Offers!C1: This could be fractions, percent or ppm"),
    ],
)
def test_an_unclear_share_is_asked_about(tmp_path, title, cells, fault):
    [found] = faults_in(yields(tmp_path, title, *cells))
    assert found.startswith(fault)


def test_the_user_can_settle_a_unit(tmp_path):
    mapping = ImportMapping(tables={"Offers": TableMapping(units={"Defects": "%"})})
    assert column(yields(tmp_path, "Defect rate", 0.5), "Yield", mapping) == [0.995]


@pytest.mark.parametrize(
    ("title", "cell", "fault"),
    [
        ("Cycle time", "5:00", "could be hours and minutes, or minutes and seconds"),
        ("Cycle time (shifts)", 2, '"shifts" is not known as a unit'),
        ("Cycle time (parts/h)", 60, "is not known as a unit"),
        ("Cycle time", datetime.date(2026, 5, 1), "holds the date 01 May 2026"),
        ("Cycle time", "1,200", "could be 1.2 or 1200"),
    ],
)
def test_an_unclear_time_is_asked_about(tmp_path, title, cell, fault):
    [found] = faults_in(times(tmp_path, title, cell))
    assert fault in found


def test_the_user_can_settle_the_decimal_mark(tmp_path):
    path = times(tmp_path, "Cycle time (s)", "1,200")
    assert [column(path, "Cycle time (s)", ImportMapping(decimal_mark=mark)) for mark in ".,"] == [
        [1200],
        [1.2],
    ]


def test_prices_in_thousands_are_scaled_and_odd_multiples_refused(tmp_path):
    def prices(title):
        return write_text(
            tmp_path / "o.csv", [["Component", "Supplier", "Yield", title], ["A", "S", 0.9, 2.5]]
        )

    assert column(prices("Price (k$)"), "Cost") == [2500]
    assert column(prices("Price (EUR/pc)"), "Cost") == [2.5]
    assert "not known as a unit" in faults_in(prices("Price (per 100)"))[0]


@pytest.mark.parametrize(
    ("title", "cell", "outcome"),
    [
        ("Cost", "$120,000", 120_000),
        ("Cost", "120.000 €", "could be 120 or 120000"),
        ("Price (per thousand)", 5, "not known as a unit"),
    ],
)
def test_prices_are_read_only_where_they_are_clear(tmp_path, title, cell, outcome):
    path = write_workbook(
        tmp_path / "t.xlsx", {"T": [["Station", "Tool", title, "Capacity (units/h)"], ["A", "X", cell, 9]]}
    )
    assert outcome in (faults_in(path)[0] if isinstance(outcome, str) else column(path, "Cost"))


@pytest.mark.parametrize("row", [["Demand (lots/h)", 4], ["Demand", 800, "units/shift"]])
def test_a_rate_that_cannot_be_converted_is_refused(tmp_path, row):
    tools = [["Station", "Tool", "Cost", "Capacity (units/h)"], ["A", "X", 1, 9]]
    path = write_workbook(
        tmp_path / "t.xlsx", {"Settings": [["Setting", "Value", "Unit"], row], "Tools": tools}
    )
    assert "is not known as a unit of Demand" in faults_in(path)[0]


def test_a_merged_title_gives_its_unit_and_a_bracket_may_name_the_column(tmp_path):
    grid = [
        [None, None, "Reliability (hours)"],
        ["Station", "CT (s)", "Avg MTBF", "MTTR", "Buffer (max)"],
        ["A", 9, 2, 1, 7],
    ]
    [row] = tables_in(
        write_workbook(tmp_path / "l.xlsx", {"L": grid}, lambda sheet: sheet.merge_cells("C1:D1"))
    )["Stations"]
    assert (row["MTBF (min)"], row["MTTR (min)"], row["Max buffer"]) == (120, 60, 7)
