"""What each command does. Each docstring is its help."""

import argparse
import json
import signal
from collections.abc import Callable
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from linewright.cli.inputs import Loaded, load
from linewright.cli.printing import columns, progress_line, report_text, table_text
from linewright.core.errors import SETTINGS, InputError
from linewright.core.fields import Numeric
from linewright.core.result import Result
from linewright.core.run import Run
from linewright.core.schema import setting_faults
from linewright.project import preparation
from linewright.project.file import SUFFIX, save_project
from linewright.project.model import RUN_FIELDS, SEED, TIME_LIMIT, Entry
from linewright.sheets.exporting import export_workbook, write_template
from linewright.sheets.findings import Findings
from linewright.studies import STUDIES, find_study
from linewright.ui import launch


def open_window(arguments: argparse.Namespace) -> int:
    """Open the window, on a project or a workbook."""
    return launch.open_window(arguments.file, arguments.study)


def self_test(arguments: argparse.Namespace) -> int:
    """Open, solve, animate and export every sample in the real window."""
    return launch.self_test(arguments.out)


def prepare(arguments: argparse.Namespace) -> int:
    """Compile the solvers now, rather than at their first use."""
    for study in [find_study(name) for name in arguments.studies] or STUDIES:
        preparation.prepare(study)
    return 0


def solve(arguments: argparse.Namespace) -> int:
    """Find a plan. Ctrl-C keeps the best so far."""
    loaded = load(arguments, arguments.solver)
    entry = loaded.entry
    return _answer(
        arguments, loaded, lambda run: entry.study.solve(entry.data, entry.solver, entry.options, run)
    )


def evaluate(arguments: argparse.Namespace) -> int:
    """Score the present design."""
    loaded = load(arguments)
    return _answer(arguments, loaded, lambda run: loaded.entry.study.evaluate(loaded.entry.data, run))


def template(arguments: argparse.Namespace) -> int:
    """Write a workbook to fill in."""
    _require_suffix(arguments.file, ".xlsx")
    write_template(arguments.file, find_study(arguments.study).schema)
    return 0


def inspect(arguments: argparse.Namespace) -> int:
    """Show what an import reads."""
    loaded = load(arguments, partial=True)
    study, data = loaded.entry.study, loaded.entry.data
    findings = loaded.reading.findings if loaded.reading else Findings()
    faults = loaded.explained(study.faults(data))
    # A bare table is sound without its settings, and a project may be unfinished.
    if loaded.reading and (
        bad := [fault for fault in faults if fault.blocking and fault.place.row is not None]
    ):
        raise InputError(bad)
    warnings = [*findings.warnings, *map(str, faults)]
    tables = {}
    for table in study.schema.tables:
        if rows := table.rows(data):
            used = [column for column in table.columns if any(column.name in row for row in rows)]
            tables[table] = used, [{column.name: row.get(column.name) for column in used} for row in rows]
    if arguments.json:
        read = {
            "study": study.name,
            "settings": data.settings,
            "tables": {t.name: rows for t, (_, rows) in tables.items()},
        }
        print(json.dumps(read | {"skipped": list(map(asdict, findings.skipped)), "warnings": warnings}))
        return 0
    settings = [
        (field.name, field.show(data.settings[field.name]))
        for field in study.schema.settings
        if field.name in data.settings
    ]
    print(f"{SETTINGS}\n{columns([('Study', study.name), *settings])}")
    for table, (used, records) in tables.items():
        shown = [[column.show(record[column.name]) for column in used] for record in records]
        numeric = [isinstance(column, Numeric) for column in used]
        print(f"\n{table_text(table.name, [column.name for column in used], shown, numeric)}")
    for line in (
        *(f"Skipped {skip}" for skip in findings.skipped),
        *(f"Warning: {text}" for text in warnings),
    ):
        print(line)
    return 0


def _answer(arguments: argparse.Namespace, loaded: Loaded, work: Callable[[Run], Result[Any]]) -> int:
    if arguments.out:
        _require_suffix(arguments.out, ".xlsx", SUFFIX)
        read = [path.resolve() for path in (arguments.file, *arguments.others)]
        if arguments.out.suffix.lower() != SUFFIX and arguments.out.resolve() in read:
            raise InputError(
                f"--out would replace {arguments.out.name}, and lose its other sheets. Give another name."
            )
    run = _run(arguments, loaded)
    usual_handler = signal.signal(signal.SIGINT, lambda *_: run.cancel())
    try:
        with progress_line(run.progress):
            result = work(run)
            if arguments.out and arguments.out.suffix.lower() != SUFFIX:
                result = _with_frontier(loaded.entry, result, run)
    except InputError as error:
        raise InputError(loaded.explained(error.faults)) from None
    finally:
        signal.signal(signal.SIGINT, usual_handler)
    if loaded.reading:
        warnings = (*result.report.warnings, *loaded.reading.findings.warnings)
        result = replace(result, report=replace(result.report, warnings=warnings))
    try:
        print(json.dumps(result.as_json(), allow_nan=False) if arguments.json else report_text(result.report))
    finally:
        if arguments.out:
            _write(arguments.out, loaded, result)
    return 1 if result.plan is None else 0


def _run(arguments: argparse.Namespace, loaded: Loaded) -> Run:
    options = loaded.entry.options
    if faults := list(setting_faults(RUN_FIELDS, options)):
        raise InputError(faults)
    # A count of iterations is meant to repeat exactly, which a limit that nobody asked for would spoil.
    usual_limit = None if arguments.iterations else TIME_LIMIT.of(options)
    seed = SEED.of(options) if arguments.seed is None else arguments.seed
    return Run(seed, arguments.time_limit or usual_limit, arguments.iterations)


def _with_frontier(entry: Entry, result: Result[Any], run: Run) -> Result[Any]:
    """As much of it as the solve has left time for."""
    if (frontier := entry.study.frontier) is None or result.solver is None or run.should_stop():
        return result
    points = list(frontier.trace(entry.study.build(entry.data), run.share(0.9).quiet()))
    return result.with_listing(frontier.listing(points)) if len(points) > 1 else result


def _write(path: Path, loaded: Loaded, result: Result[Any]) -> None:
    entry = loaded.entry
    if path.suffix.lower() == SUFFIX:
        data = entry.data if result.plan is None else entry.study.apply(entry.data, result.plan)
        save_project(path, loaded.project.with_entry(replace(entry, data=data)))
    else:
        export_workbook(path, entry.study.schema, entry.name, entry.data, result)


def _require_suffix(path: Path, *suffixes: str) -> None:
    if path.suffix.lower() not in suffixes:
        raise InputError(f"{path.name} cannot be written. End the name with {' or '.join(suffixes)}.")
