"""A small project with links, which solves in a moment."""

from dataclasses import replace

from linewright.core.run import Run
from linewright.project import links
from linewright.project.history import new_record, with_record
from linewright.project.model import Cell, Entry, Project
from linewright.studies import find_study
from tests.helpers import line

TARGET, CYCLE = Cell("Settings", "Target (parts/h)"), Cell("Stations", "Cycle time (s)", ("M2",))
BUYING, MACHINE, LINE = 1, 2, 3
YIELD = 0.995 * 0.997**2
"""The template's best choice within its budget of 10: the better motor, and two of the cheaper seal."""


def linked_project():
    suppliers, placement, buffers = map(find_study, ("suppliers", "placement", "buffers"))
    data = line((5, 20, 2, 3), (5, 20, 2), Goal="least space", Target=100.0, Model="fluid")
    project = Project()
    for entry in (
        Entry(0, "Buying", suppliers, suppliers.schema.example()),
        Entry(0, "Machine", placement, placement.schema.example(), "simple"),
        Entry(0, "Line", buffers, data, options={"Time limit (s)": 2.0}),
    ):
        project = project.added(entry)
    project = links.linked(project, project.get(BUYING), project.get(LINE), TARGET, 100.0)
    return links.linked(project, project.get(MACHINE), project.get(LINE), CYCLE)


def solved(project, *entry_ids):
    for entry_id in entry_ids:
        entry, run = project.get(entry_id), Run(time_limit=2)
        result = entry.study.solve(entry.data, entry.solver, entry.options, run)
        project = links.delivered(with_record(project, new_record(entry, result, run)), entry_id)
    return project


def with_setting(project, entry_id, name, value):
    entry = project.get(entry_id)
    return links.edited(
        project, replace(entry, data=replace(entry.data, settings={**entry.data.settings, name: value}))
    )
