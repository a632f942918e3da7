"""The study that a command's FILE and flags describe."""

import argparse
import gc
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from linewright.core.errors import SETTINGS, Fault, InputError
from linewright.core.fields import AnyField, Numeric, Row, fold, listed
from linewright.core.naming import Match, match_field
from linewright.core.numerals import read_amount
from linewright.project.file import SUFFIX, load_project
from linewright.project.model import RUN_FIELDS, Entry, Project
from linewright.project.sources import SCHEMAS, new_entry, read_spreadsheet, with_import
from linewright.sheets.importing import Reading
from linewright.sheets.mapping import ImportMapping, TableMapping
from linewright.studies import find_study

_FLAGS = {"Period": "period", "Unit": "unit", "Matrix rows": "matrix-rows"}
"""The flag that answers each question that an import may raise."""


@dataclass(frozen=True)
class Loaded:
    project: Project
    entry: Entry
    reading: Reading | None = None

    def explained(self, faults: Iterable[Fault]) -> list[Fault]:
        """With each fault's cell, or for a blank setting the flag that would give it."""
        explained = []
        for fault in faults:
            place = fault.place
            if place.table == SETTINGS and place.field not in {
                **self.entry.data.settings,
                **self.entry.options,
            }:
                fault = replace(fault, message=f'{fault.message} Here, add --set "{place.field}=VALUE".')
            explained.append(self.reading.located(fault) if self.reading else fault)
        return explained


def load(
    arguments: argparse.Namespace,
    solver: str | None = None,
    *,
    partial: bool = False,
    racing: Sequence[str] | None = None,
) -> Loaded:
    """``racing`` names the solvers whose parameters may be set: all of them, if it is empty."""
    gc.set_threshold(100_000)  # Looking for cycles every 700 objects slows the reading of a large table.
    reading = None
    if arguments.file.suffix.lower() == SUFFIX:
        if arguments.others:
            raise InputError("--with adds files to an import, not to a project. Import them in the window.")
        project = load_project(arguments.file)
        entry = project.pick(arguments.study)
    else:
        mapping = _mapping(arguments)
        reading = read_spreadsheet(arguments.file, mapping, partial=partial, others=arguments.others)
        _name_the_flags(reading, mapping)
        project = Project().added(
            with_import(
                new_entry(arguments.file.stem, reading), reading, mapping, arguments.file, arguments.others
            )
        )
        entry = project.entries[0]
    if solver is not None:
        entry = replace(entry, solver=entry.study.solver(solver).name)
    named = [entry.solver] if racing is None else racing or [each.name for each in entry.study.solvers]
    parameters = {field.name: field for name in named for field in entry.study.solver(name).parameters}
    for assignment in arguments.set:
        entry = _assigned(entry, assignment, list(parameters.values()))
    return Loaded(project, entry, reading)


def _name_the_flags(reading: Reading, mapping: ImportMapping) -> None:
    """Say which flag settles an open question, and which was given for nothing."""
    for question in sorted(mapping.choices.keys() - {asked.name for asked in reading.findings.questions}):
        reading.findings.warnings.append(
            f"--{_FLAGS[question]} was not used, as the file leaves no such choice."
        )
    faults = reading.findings.faults
    for index, fault in enumerate(faults):
        if flag := _FLAGS.get(fault.where):
            faults[index] = replace(fault, message=f"{fault.message} Here, give it with --{flag}.")


def _mapping(arguments: argparse.Namespace) -> ImportMapping:
    study = find_study(arguments.study).name if arguments.study else None
    answers = {question: getattr(arguments, flag.replace("-", "_")) for question, flag in _FLAGS.items()}
    choices = {question: answer for question, answer in answers.items() if answer is not None}
    mapping = ImportMapping(
        study, decimal_mark=arguments.decimal, encoding=arguments.encoding, choices=choices
    )
    for choice in arguments.sheet:
        named, _, sheet = choice.rpartition("=")
        for schema in SCHEMAS:
            for table in schema.tables:
                if fold(named or schema.tables[0].name) == fold(table.name):
                    mapping = mapping.with_table(table.name, TableMapping(sheet))
    return mapping


def _assigned(entry: Entry, assignment: str, parameters: Sequence[AnyField]) -> Entry:
    name, equals, text = assignment.partition("=")
    if not equals:
        raise InputError(f'--set "{assignment}" has no value. Write it as "NAME=VALUE".')
    settings = entry.study.schema.settings
    options = (*parameters, *RUN_FIELDS)
    if match := match_field(settings, name):
        return replace(entry, data=replace(entry.data, settings=_put(entry.data.settings, match, text)))
    if match := match_field(options, name):
        return replace(entry, options=_put(entry.options, match, text))
    raise InputError(f'--set: there is no setting "{name.strip()}". Choose {_names((*settings, *options))}.')


def _put(row: Row, match: Match, text: str) -> Row:
    field = match.field
    if not text.strip():
        return field.put(row, None)
    try:
        if match.remark:
            raise ValueError(f'"{match.remark}" is not a known unit. Write {field.name}.')
        if isinstance(field, Numeric):
            amount, unit = read_amount(text)
            value = field.from_amount(amount, unit or match.unit)
        else:
            value = field.parse(text)
        if objection := field.objection(value):
            raise ValueError(objection)
    except ValueError as error:
        raise InputError(f"--set {field.label}: {error}") from None
    return field.put(row, value)


def _names(fields: Sequence[AnyField]) -> str:
    return listed((field.name for field in fields), "or")
