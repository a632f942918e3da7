"""Read a study's data from a file as people keep it, or say exactly why not."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from linewright.core.data import StudyData
from linewright.core.errors import SETTINGS, Fault, InputError
from linewright.core.fields import fold, listed
from linewright.core.schema import Schema
from linewright.sheets.findings import Findings, Skipped
from linewright.sheets.mapping import ImportMapping
from linewright.sheets.opening import Book
from linewright.sheets.placing import Placement, place_tables
from linewright.sheets.settings import SUMMARY, SettingsSheet, find_settings
from linewright.sheets.tables import TableRead, read_table


@dataclass
class Reading:
    """What an import read. ``data`` may be used only if there are no faults."""

    placement: Placement
    data: StudyData
    findings: Findings
    tables: dict[str, TableRead] = field(default_factory=dict)
    setting_addresses: dict[str, str] = field(default_factory=dict)

    @property
    def schema(self) -> Schema:
        return self.placement.schema

    def checked(self) -> StudyData:
        if self.findings.faults:
            raise InputError(self.findings.faults)
        return self.data

    def located(self, fault: Fault) -> Fault:
        """A later fault in this data, with the cell that it came from."""
        place = fault.place
        if place.table == SETTINGS and place.field in self.setting_addresses:
            return replace(fault, where=f"{self.setting_addresses[place.field]} ({fault.where})")
        if place.table in self.tables and place.row is not None:
            address = self.tables[place.table].address(place)
            return replace(
                fault,
                where=f"{address} ({fault.where})" if self.tables[place.table].layout.table.key else address,
            )
        return fault

    def merged_into(self, data: StudyData) -> StudyData:
        """Other data with the tables and settings that were read put in."""
        data = replace(data, settings={**data.settings, **self.checked().settings})
        for table in self.schema.tables:
            if rows := table.rows(self.data):
                data = data.with_rows(table.name, table.with_decisions_of(table.rows(data), rows))
        return data


def read_book(
    book: Book, schemas: Sequence[Schema], mapping: ImportMapping | None = None, *, partial: bool = False
) -> Reading:
    """Every fault is gathered in the reading's findings. A ``partial`` import may lack required tables."""
    mapping = mapping or ImportMapping()
    findings = Findings(warnings=list(book.warnings))
    settings_sheet = find_settings(book.sheets)
    sheets = [sheet for sheet in book.sheets if settings_sheet is None or sheet is not settings_sheet.sheet]
    if settings_sheet and book.sheets[0].name == SUMMARY and settings_sheet.study:
        # An export's results stand before its settings, and may look like tables of data.
        results = book.sheets[: [sheet.name for sheet in book.sheets].index(settings_sheet.sheet.name)]
        inputs = {table.name for schema in schemas for table in schema.tables}
        sheets = [*(sheet for sheet in results if sheet.name in inputs), *sheets[len(results) :]] or sheets
    candidates = _candidates(schemas, mapping, settings_sheet, findings)
    placement = max(
        (place_tables(schema, sheets, mapping) for schema in candidates), key=lambda each: each.fit
    )
    reading = Reading(placement, StudyData(), findings)

    placement.report(mapping, findings)
    if not placement.layouts and not (partial and settings_sheet):
        needs = (f"{schema.name} needs {_columns_needed(schema)}" for schema in candidates)
        findings.refuse(book.name, f"No table was recognised. Give the columns titles: {'; '.join(needs)}.")
    elif placement.absent and not partial:
        findings.refuse(
            book.name,
            f"A table is missing. Add a sheet: this study needs {_columns_needed(placement.schema)}.",
        )

    if settings_sheet:
        settings, reading.setting_addresses = settings_sheet.read(
            placement.schema.settings, mapping.decimal_mark, findings
        )
        reading.data = StudyData(settings)
    for table, layout in placement.layouts.items():
        if not layout.missing:
            read = read_table(layout, mapping.decimal_mark, findings, folded=table in placement.folded)
            reading.tables[table.name] = read
            reading.data = reading.data.with_rows(table.name, read.rows)
    _list_what_is_unused(reading, book, settings_sheet)
    return reading


def _candidates(
    schemas: Sequence[Schema], mapping: ImportMapping, settings: SettingsSheet | None, findings: Findings
) -> Sequence[Schema]:
    """The study that the user or the file names, or else all."""
    name, where = (mapping.study, "Study") if mapping.study else (settings and settings.study) or (None, "")
    if name is None:
        return schemas
    if not (named := [schema for schema in schemas if fold(schema.name) == fold(name)]):
        findings.refuse(
            where, f'There is no study "{name}". Enter {listed((s.name for s in schemas), "or")}.'
        )
    return named or schemas


def _columns_needed(schema: Schema) -> str:
    return listed(
        f"{table.name} ({', '.join(column.label for column in table.columns if column.required)})"
        for table in schema.tables
        if table.required
    )


def _list_what_is_unused(reading: Reading, book: Book, settings: SettingsSheet | None) -> None:
    findings = reading.findings
    for sheet in book.sheets:
        layouts = [layout for layout in reading.placement.layouts.values() if layout.sheet is sheet]
        if not layouts:
            if sheet.rows and (settings is None or sheet is not settings.sheet):
                findings.skipped.append(Skipped(sheet.name, None, "this sheet was not used"))
                if fold(sheet.name) == fold(SETTINGS):
                    findings.warnings.append(
                        f"{sheet.name} was not read. Give it the columns Setting and Value."
                    )
            continue
        used = {source.column for layout in layouts for source in layout.sources.values()}
        columns = range(sheet.width if layouts[0].labels is None else layouts[0].labels)
        if unused := [
            f'"{title}"' for column in columns if column not in used and (title := layouts[0].heading(column))
        ]:
            findings.warnings.append(f"Columns of {sheet.name} that were not used: {listed(unused)}.")
