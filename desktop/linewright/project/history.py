"""The runs that a project keeps."""

from dataclasses import replace
from datetime import datetime
from typing import Any

from linewright.core.data import StudyData
from linewright.core.errors import InputError, NoPlanError
from linewright.core.report import Heading, Listing
from linewright.core.result import Found, Result
from linewright.core.run import Run
from linewright.project.model import SEED, TIME_LIMIT, Entry, Project, Record

_LONGEST_KEPT = 500
"""Longer listings come from calculation alone, and are worked out again when a run is reopened."""


def new_record(solved: Entry, result: Result[Any], run: Run) -> Record:
    """It gets its number and its name when it is kept."""
    options = SEED.put(solved.options, run.seed)
    options = options if run.time_limit is None else TIME_LIMIT.put(options, run.time_limit)
    applied = None
    if result.plan is not None:
        applied = solved.study.apply(solved.data, result.plan) if result.solver else solved.data
    listings = (
        each if len(each.rows) <= _LONGEST_KEPT else replace(each, rows=()) for each in result.report.listings
    )
    kept = replace(result, plan=None, solution=None, report=replace(result.report, listings=tuple(listings)))
    entry = Entry(solved.id, "", solved.study, solved.data, result.solver or solved.solver, options)
    return Record(
        0, "", datetime.now().astimezone().replace(microsecond=0), entry, applied, kept, run.iterations
    )


def with_record(project: Project, record: Record) -> Project:
    """Scoring the present design again replaces the last such score, unless that was given a name."""
    earlier = project.records_of(record.solved.id)
    number = max((each.number for each in earlier), default=0) + 1
    if earlier and not earlier[-1].name and earlier[-1].result.solver is record.result.solver is None:
        project, number = with_records_changed(project, earlier[-1], None), earlier[-1].number
    return replace(project, records=(*project.records, replace(record, number=number)))


def with_records_changed(project: Project, old: Record | None, new: Record | None) -> Project:
    """With one record renamed, removed or put back."""
    records = [*(each for each in project.records if each is not old), *filter(None, [new])]
    return replace(project, records=tuple(sorted(records, key=lambda each: each.number)))


def title_of(record: Record) -> str:
    return record.name or f"Run {record.number}"


def solver_of(record: Record) -> str:
    return (
        record.solved.study.solver(record.result.solver).title if record.result.solver else "Present design"
    )


def latest(project: Project, entry: Entry) -> Record | None:
    """The newest run that answers for the study's data as it stands."""
    for record in reversed(project.records_of(entry.id)):
        if any(entry.data.same_inputs(data) for data in filter(None, (record.solved.data, record.applied))):
            return record
    return None


def reopened(record: Record) -> Result[Any]:
    """The result as it was, with its plan. This may take a while. Raises InputError if the run is damaged."""
    try:
        return record.result if record.applied is None else _with_plan(record, record.applied)
    except (InputError, NoPlanError, ValueError, LookupError):
        raise InputError(f"The plan of {title_of(record)} no longer fits its inputs. Solve again.") from None


def _with_plan(record: Record, applied: StudyData) -> Result[Any]:
    study, result = record.solved.study, record.result
    problem, plan = study.problem(record.solved.data), study.present(study.problem(applied))
    listings = result.report.listings
    if not all(listing.rows for listing in listings):
        found = Found(plan) if result.solver else None
        run = Run(result.seed, time_limit=0)
        again = {each.title: each for each in study.assess(problem, found, run).report.listings}
        listings = tuple(each if each.rows else again.get(each.title, each) for each in listings)
    return replace(result, plan=plan, report=replace(result.report, listings=listings))


def outcome_of(record: Record) -> str:
    result = record.result
    if result.objective is None:
        return "No plan"
    return result.measure.text(result.objective, result.half_width)


def listing_of(records: list[Record]) -> Listing:
    headings = (*map(Heading, ("Run", "When", "Solver", "Result", "Plan")), Heading("Seed", "", 0))
    rows = tuple(
        (
            title_of(record),
            f"{record.when.astimezone():%d %b %H:%M}",
            solver_of(record),
            outcome_of(record),
            record.result.status.in_words if record.result.solver else None,
            record.result.seed,
            None if record.iterations else TIME_LIMIT.of(record.solved.options),
            record.result.seconds,
        )
        for record in records
    )
    return Listing("Runs", (*headings, Heading("Limit", "s", 1), Heading("Took", "s", 1)), rows)
