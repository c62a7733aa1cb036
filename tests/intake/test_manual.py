"""docs/input.md says what the code does."""

import re

import pytest

from spudplan_stages.intake import limits
from spudplan_stages.intake.columns import SETTINGS, TABLES
from spudplan_stages.intake.headers import Headers
from spudplan_stages.intake.schedule import SCHEDULE
from spudplan_stages.intake.sources import names_table
from support.paths import ROOT

MANUAL = (ROOT / "docs" / "input.md").read_text(encoding="utf-8")


def rows_under(heading):
    section = re.search(rf"^#+ {heading}\n(.*?)(?=^##|\Z)", MANUAL, re.MULTILINE | re.DOTALL)[1]
    return [line.strip("| ").split(" | ") for line in section.splitlines() if line[:2] == "| "]


@pytest.mark.parametrize("table", [*TABLES, SCHEDULE], ids=lambda table: table.name)
def test_the_column_reference(table):
    rows = rows_under(table.name)[1:]
    assert [row[:3] for row in rows] == [
        [f"`{field.name}`", field.expected, field.absent or "required"] for field in table.fields
    ]
    for field, row in zip(table.fields, rows, strict=True):
        assert {Headers(table, {}).meaning(name).field for name in row[4].split("; ")} == {field}


def test_the_names_of_tables():
    listed = dict(rows_under("Files"))
    for table in (*TABLES, SETTINGS):
        assert all(names_table(name, table) for name in listed[f"`{table.name}`"].split("; "))


def test_the_limits():
    counts = [limits.MOST_WELLS, limits.MOST_CREWS, limits.MOST_RIGS, limits.MOST_PAIRS]
    counts += [limits.MOST_ROWS, limits.MOST_SCHEDULE_ROWS, limits.MOST_CELLS]
    expected = [*(f"{count:,}" for count in counts), f"{limits.MOST_BYTES // 2**20} MB"]
    assert [most for _, most in rows_under("Limits")[1:]] == expected
