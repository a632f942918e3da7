"""How long 100,000 rows take to import, in each format that can be written here."""

import csv
import tempfile
import time
from pathlib import Path

import numpy as np

from linewright.project.sources import read_spreadsheet
from linewright.sheets.exporting import export_workbook
from linewright.studies.suppliers import STUDY, generator


def main() -> None:
    data = generator.catalogue(5_000, 20, np.random.default_rng(0))
    rows = data.tables["Offers"]
    with tempfile.TemporaryDirectory() as folder:
        workbook, text = Path(folder, "offers.xlsx"), Path(folder, "offers.csv")
        export_workbook(workbook, STUDY.schema, "Offers", data, None)
        with text.open("w", newline="") as file:
            writer = csv.DictWriter(file, rows[0])
            writer.writeheader()
            writer.writerows(rows)
        for path in (workbook, text):
            began = time.perf_counter()
            read = read_spreadsheet(path).checked()
            print(
                f"{path.suffix:6} {len(read.tables['Offers']):,} rows in {time.perf_counter() - began:.2f} s"
            )


if __name__ == "__main__":
    main()
