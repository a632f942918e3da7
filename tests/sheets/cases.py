"""A clean table of each study, and the means to write it untidily."""

import csv
from dataclasses import dataclass

from linewright.project.sources import read_spreadsheet
from tests.helpers import rows_of


@dataclass(frozen=True)
class Case:
    """``usual_names`` is the header as someone else might word it."""

    table: str
    header: tuple
    rows: tuple
    usual_names: tuple

    @property
    def grid(self):
        return [list(self.header), *map(list, self.rows)]

    @property
    def expected(self):
        return {self.table: rows_of(self.header, self.rows)}

    def with_numbers(self, spell):
        return [[spell(cell) if isinstance(cell, float | int) else cell for cell in row] for row in self.grid]


STATIONS = Case(
    "Stations",
    ("Station", "Cycle time (s)", "MTBF (min)", "MTTR (min)", "Buffer after"),
    (("Schweißen", 54.5, 1200, 10, 12), ("0402", 60, 1200, 7.5, 1500), ("Paint µ", 66, 90, 8, None)),
    (
        "work station",
        "CYCLE_TIME_SEC",
        "Mean time between failures [minutes]",
        "Repair time, min",
        "Buffer size",
    ),
)
OFFERS = Case(
    "Offers",
    ("Component", "Supplier", "Yield", "Cost", "Rating"),
    (
        ("Motor µ", "Müller", 0.987, 1204.5, 84),
        ("Motor µ", "Total", 0.992, 1324.25, 95),
        ("0402", "Müller", 0.978, 4.0637, 80),
    ),
    ("Part No.", "VENDOR", "first-pass yield", "Unit price ($)", "Supplier score"),
)


def write_text(path, grid, delimiter=",", encoding="utf-8"):
    with path.open("w", encoding=encoding, newline="") as file:
        csv.writer(file, delimiter=delimiter).writerows(grid)
    return path


def tables_in(path, mapping=None):
    return read_spreadsheet(path, mapping).checked().tables


def faults_in(path, mapping=None):
    return [str(fault) for fault in read_spreadsheet(path, mapping).findings.faults]
