"""The files of a run that are for people: report.html and plan.xlsx."""

from spudplan_stages.report.html import write_report
from spudplan_stages.report.workbook import write_workbook

__all__ = ["write_report", "write_workbook"]
