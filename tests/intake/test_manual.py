"""docs/input.md says what the code does."""

import re

import pytest

from spudplan_stages.intake import limits
from spudplan_stages.intake.columns import ACTIVITIES, POSITION, SCHEDULE, TABLES
from support.paths import ROOT

MANUAL = (ROOT / "docs" / "input.md").read_text(encoding="utf-8")


def rows_under(heading):
    section = re.search(rf"^#+ {heading}\n(.*?)(?=^##|\Z)", MANUAL, re.MULTILINE | re.DOTALL)[1]
    return [line.strip("| ").split(" | ") for line in section.splitlines() if line[:2] == "| "]


@pytest.mark.parametrize("table", [*TABLES, SCHEDULE, ACTIVITIES], ids=lambda table: table.name)
def test_the_column_reference(table):
    position = " ".join(f"`{field.name}`" for field in POSITION)
    required = {
        name: len(row) == 2
        for row in rows_under(table.name)[1:]
        for name in re.findall(r"`(\w+)`", row[0].replace("position", position))
    }
    assert required == {field.name: field.absent is None for field in table.fields}


def test_the_limits():
    counts = [limits.MOST_WELLS, limits.MOST_CREWS, limits.MOST_RIGS, limits.MOST_STEPS]
    counts += [limits.MOST_UNITS, limits.MOST_PAIRS, limits.MOST_ROWS, limits.MOST_CURVE_ROWS]
    counts += [limits.MOST_SCHEDULE_ROWS, limits.MOST_CELLS]
    expected = [*(f"{count:,}" for count in counts), f"{limits.MOST_BYTES // 2**20} MB"]
    assert [most for _, most in rows_under("Limits")[1:]] == expected
