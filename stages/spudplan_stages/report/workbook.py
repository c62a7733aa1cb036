"""plan.xlsx: the plans as a planner edits and hands them out."""

from pathlib import Path

import xlsxwriter

from spudplan_stages.runs.run import Run


def write_workbook(run: Run, path: Path) -> None:
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet("Summary")
        sheet.write_row(0, 0, run.plans.column_names)
        for row, plan in enumerate(run.plans.to_pylist(), 1):
            sheet.write_row(row, 0, list(plan.values()))
