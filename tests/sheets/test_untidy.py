"""Each form of untidiness, for both studies, must give what the clean table holds."""

import re
import zipfile

import pytest

from linewright.project.sources import read_spreadsheet
from tests.helpers import write_workbook
from tests.sheets.cases import OFFERS, STATIONS, tables_in, write_text


@pytest.fixture(params=[STATIONS, OFFERS], ids=lambda case: case.table)
def case(request):
    return request.param


@pytest.fixture(params=["xlsx", "csv"])
def save(request, tmp_path):
    if request.param == "csv":
        return lambda grid: write_text(tmp_path / "data.csv", grid)
    return lambda grid: write_workbook(
        tmp_path / "data.xlsx", {"Read me": [["From purchasing"]], "Sheet1": grid}
    )


def european(number):
    return f"{number:,}".translate(str.maketrans(",.", ".,"))


def sums(case):
    return [sum(row[column] or 0 for row in case.rows) for column in (2, 3)]


FORMS = {
    "clean": lambda case: case.grid,
    "usual names": lambda case: [case.usual_names, *case.rows],
    "columns reversed": lambda case: [row[::-1] for row in case.grid],
    "titles and notes above": lambda case: [["Plant 2 review"], ["Owner:", "Planning"], [], *case.grid],
    "notes below": lambda case: [*case.grid, [], ["Checked"], ["* Figures from last March"]],
    "blank rows": lambda case: [[], [], *case.grid[:2], [], *case.grid[2:], []],
    "blank columns": lambda case: [[None, *row[:2], None, *row[2:]] for row in case.grid],
    "other columns": lambda case: [
        [*row, note] for row, note in zip(case.grid, ["Remarks", "a", 7, None], strict=True)
    ],
    "a total row": lambda case: [*case.grid, ["Total", None, *sums(case)]],
    "a worded total row": lambda case: [*case.grid, ["Total for the plant", None, *sums(case)]],
    "an unlabelled total row": lambda case: [*case.grid, [None, None, *sums(case)]],
    "a repeated header": lambda case: [*case.grid[:2], case.header, *case.grid[2:]],
    "stray spaces": lambda case: [
        [f"\xa0{c} \u200b" if c in ("0402", "Müller") else c for c in row] for row in case.grid
    ],
    "numbers as text": lambda case: case.with_numbers(lambda number: f" {number} "),
    "decimal commas": lambda case: case.with_numbers(lambda number: str(number).replace(".", ",")),
    "thousands separators": lambda case: case.with_numbers(lambda number: f"{number:,}"),
    "thousands points": lambda case: case.with_numbers(european),
    "thousands spaces": lambda case: case.with_numbers(lambda number: european(number).replace(".", "\xa0")),
    "currency signs": lambda case: [case.header, *([*row[:3], f"${row[3]:,}", row[4]] for row in case.rows)],
    "a dash for nothing": lambda case: [["-" if cell is None else cell for cell in row] for row in case.grid],
}


@pytest.mark.parametrize("form", FORMS)
def test_untidy_layouts_and_numbers(case, save, form):
    assert tables_in(save(FORMS[form](case))) == case.expected


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252", "cp1250"]
)
@pytest.mark.parametrize("delimiter", [",", ";", "\t"])
def test_encodings_and_delimiters(case, tmp_path, delimiter, encoding):
    grid = case.with_numbers(european) if delimiter == ";" else case.grid
    assert tables_in(write_text(tmp_path / "data.txt", grid, delimiter, encoding)) == case.expected


def test_a_code_page_of_another_script_is_recognised(tmp_path):
    names = ["Штамповка корпуса", "Сварка и зачистка", "Окраска изделия"]
    grid = [["Station", "Cycle time (s)"], *([name, 60] for name in names)]
    rows = tables_in(write_text(tmp_path / "line.csv", grid, encoding="cp1251"))["Stations"]
    assert [row["Station"] for row in rows] == names


def test_merged_labels_and_a_merged_title(case, tmp_path):
    column = "C" if case is STATIONS else "A"

    def merge(sheet):
        sheet.merge_cells("A1:E1")
        sheet.merge_cells(f"{column}3:{column}4")

    path = write_workbook(tmp_path / "data.xlsx", {"Data": [["Review"], *case.grid]}, merge)
    assert tables_in(path) == case.expected


def rewritten(path, change):
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    members["xl/worksheets/sheet1.xml"] = change(members["xl/worksheets/sheet1.xml"])
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return path


@pytest.mark.parametrize("declared", [b"A1:B2", b"A1", b"A1:Z5000"])
def test_a_wrong_declared_size(case, tmp_path, declared):
    path = write_workbook(tmp_path / "data.xlsx", {"Data": case.grid})
    rewritten(path, lambda xml: re.sub(rb'<dimension ref="[^"]*"', b'<dimension ref="%s"' % declared, xml))
    assert tables_in(path) == case.expected


def test_an_error_is_found_in_cells_that_have_no_address(tmp_path):
    path = write_workbook(
        tmp_path / "data.xlsx", {"Data": [*STATIONS.grid[:2], ["B", 50, 90, 5, "#N/A"], ["C", 40]]}
    )
    rewritten(path, lambda xml: re.sub(rb' r="[A-Z]*\d+"', b"", xml))
    assert str(read_spreadsheet(path).findings.faults[0]).startswith(
        "Data!E3: This cell shows the error #N/A"
    )


def test_part_numbers_stay_text(case, tmp_path):
    def shown_with_zeros(sheet):
        for row in sheet.iter_rows():
            if row[0].value == "0402":
                row[0].value, row[0].number_format = 402, "0000"

    assert (
        tables_in(write_workbook(tmp_path / "a.xlsx", {"Data": case.grid}, shown_with_zeros)) == case.expected
    )
    grid = [[402.0 if cell == "0402" else cell for cell in row] for row in case.grid]
    names = [
        row[case.header[0]]
        for row in tables_in(write_workbook(tmp_path / "b.xlsx", {"Data": grid}))[case.table]
    ]
    assert "402" in names


def test_every_skipped_row_is_listed_with_its_reason(case, save):
    grid = [["Review"], *case.grid[:2], [], *case.grid[2:], ["Total", None, *sums(case)], ["Note: in March"]]
    skipped = read_spreadsheet(save(grid)).findings.skipped
    expected = [(1, "above the header"), (4, "blank"), (7, "a total"), (8, "a note")]
    assert [(skip.row, skip.reason) for skip in skipped if skip.row] == expected


def test_hidden_rows_are_read_and_mentioned(case, tmp_path):
    def hide(sheet):
        sheet.row_dimensions[3].hidden = True

    reading = read_spreadsheet(write_workbook(tmp_path / "data.xlsx", {"Data": case.grid}, hide))
    assert reading.checked().tables == case.expected
    assert reading.findings.warnings == ["Hidden rows of Data were read like the others: 3."]
