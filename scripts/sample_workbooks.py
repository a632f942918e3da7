"""Write each sample project's data as a workbook beside it."""

from linewright.project.samples import samples
from linewright.sheets.exporting import export_workbook

for sample in samples():
    entry = sample.entry
    export_workbook(sample.path.with_suffix(".xlsx"), entry.study.schema, entry.name, entry.data, None)
