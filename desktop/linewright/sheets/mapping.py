"""The user's say in an import. Whatever it leaves open is worked out from the file each time."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from linewright.core.numerals import DecimalMark


@dataclass(frozen=True, slots=True)
class TableMapping:
    """Columns go by their titles, so that a refresh survives inserted ones. An empty name means "none".

    ``columns`` and ``units`` are keyed by field name, and ``header_row`` counts from 0.
    """

    sheet: str | None = None
    header_row: int | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True, slots=True)
class ImportMapping:
    """``choices`` answers the questions that a file raises, such as which period to plan."""

    study: str | None = None
    tables: Mapping[str, TableMapping] = field(default_factory=dict)
    decimal_mark: DecimalMark | None = None
    encoding: str | None = None
    choices: Mapping[str, str] = field(default_factory=dict)

    def table(self, name: str) -> TableMapping:
        return self.tables.get(name, TableMapping())

    def with_choice(self, question: str, answer: str) -> "ImportMapping":
        return replace(self, choices={**self.choices, question: answer})

    def with_table(self, name: str, mapping: TableMapping) -> "ImportMapping":
        return replace(self, tables={**self.tables, name: mapping})
