"""The files hold OFFERS under a title, with a merged label, percent and zero-padded formats and a hidden row.

LibreOffice wrote them. It cannot write .xlsb, so that is built here.
In the faulty ones the last cost is =NA().
"""

import struct
import zipfile
from pathlib import Path

import pytest

from linewright.project.sources import read_spreadsheet
from tests.sheets.cases import OFFERS, faults_in

FILES = Path(__file__).parent / "files"


def record(kind, body=b""):
    return (bytes([kind]) if kind < 128 else bytes([kind & 127 | 128, kind >> 7])) + bytes([len(body)]) + body


def wide(text):
    return struct.pack("<I", len(text)) + text.encode("utf-16-le")


def write_xlsb(path, is_faulty):
    grid = [["Quotes"], *OFFERS.grid]
    grid[1][2], grid[3][0], grid[4][0] = "Yield (%)", None, 402
    cells = b""
    for row, values in enumerate(grid):
        cells += record(0, struct.pack("<IIHBBBI", row, 0, 300, 0, 0x10 * (row == 3), 0, 0))
        for column, value in enumerate(values):
            place = struct.pack("<II", column, {0: 2, 2: 1}.get(column, 0))
            if is_faulty and (row, column) == (4, 3):
                cells += record(3, place + b"\x2a")
            elif value is not None:
                cells += (
                    record(6, place + wide(value))
                    if isinstance(value, str)
                    else record(5, place + struct.pack("<d", value))
                )
    sheet = record(129) + record(148, struct.pack("<4I", 0, 4, 0, 4)) + record(145) + cells + record(146)
    styles = (
        record(615, struct.pack("<I", 1))
        + record(44, struct.pack("<H", 164) + wide("0000"))
        + record(617, struct.pack("<I", 3))
    )
    styles += b"".join(record(47, struct.pack("<HH12x", 0, number_format)) for number_format in (0, 10, 164))
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr(
            "xl/workbook.bin", record(156, bytes(8) + wide("r1") + wide("Quotes")) + record(144) + record(157)
        )
        archive.writestr(
            "xl/_rels/workbook.bin.rels",
            '<Relationships><Relationship Id="r1" Target="worksheets/sheet1.bin"/></Relationships>',
        )
        archive.writestr("xl/styles.bin", styles)
        archive.writestr(
            "xl/worksheets/sheet1.bin", sheet + record(176, struct.pack("<4I", 2, 3, 0, 0)) + record(130)
        )
    return path


@pytest.fixture(params=["xlsx", "xlsm", "xls", "ods", "xlsb"])
def file(request, tmp_path):
    if request.param == "xlsb":
        return lambda stem: write_xlsb(tmp_path / "quotes.xlsb", stem == "faulty")
    return lambda stem: FILES / f"{stem}.{request.param}"


def test_each_format_reads_alike(file):
    reading = read_spreadsheet(file("clean"))
    assert reading.checked().tables == OFFERS.expected
    assert reading.findings.warnings == ["Hidden rows of Quotes were read like the others: 4."]


def test_each_format_shows_its_errors(file):
    assert [fault[:44] for fault in faults_in(file("faulty"))] == [
        "Quotes!D5: This cell shows the error #N/A. M"
    ]
