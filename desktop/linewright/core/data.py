"""A study's data as the user left it. It may be unfinished: only solving needs it to be valid."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from linewright.core.drawing import Drawing
from linewright.core.fields import AnyField, Row, Value


@dataclass(frozen=True, slots=True)
class StudyData:
    """An immutable value. An edit makes a new one, which shares the rows that did not change."""

    settings: Row = field(default_factory=dict)
    tables: Mapping[str, tuple[Row, ...]] = field(default_factory=dict)
    drawing: Drawing = field(default_factory=Drawing)

    def with_setting(self, setting: AnyField, value: Value | None) -> "StudyData":
        return replace(self, settings=setting.put(self.settings, value))

    def with_rows(self, table: str, rows: Iterable[Row]) -> "StudyData":
        tables = {**self.tables, table: tuple(rows)}
        return replace(self, tables={name: kept for name, kept in tables.items() if kept})

    def same_inputs(self, other: "StudyData") -> bool:
        """Whether the two differ in nothing but how they are drawn."""
        return self.settings == other.settings and self.tables == other.tables
