"""The manual against the code. Since it lists what is promised, this also guards the promise."""

import inspect
import re

import pytest

import spudplan
import spudplan_stages
from manual.generated import DOCS, pages
from spudplan_stages.model import results
from spudplan_stages.runs.record import FORMAT_VERSION, RunRecord
from spudplan_stages.scenarios.comparison import SCENARIOS
from support.commands import spudplan as command
from support.paths import ROOT

REFERENCE = (DOCS / "reference.md").read_text("utf-8")
PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]


def first_column(text, header):
    """What stands in backticks in the first column of the table under that header."""
    rows = text.split(f"\n\n| {header} |", 1)[1].split("\n\n")[0].splitlines()[2:]
    return [name for row in rows for name in re.findall(r"`([^`]+)`", row.split("|")[1])]


def test_generated_tables_are_current():
    assert [page.name for page, text in pages() if page.read_text("utf-8") != text] == []


@pytest.mark.parametrize("name", [*results.PUBLISHED, "changes"])
def test_every_published_column_is_described(name):
    columns = getattr(results, name.upper()).columns
    assert sorted(first_column(REFERENCE, f"`{name}.parquet`")) == sorted(columns)


def test_the_listed_keys_of_run_json_exist():
    assert set(first_column(REFERENCE, "`run.json`")) <= set(RunRecord.model_fields)
    assert f"written in format {FORMAT_VERSION}." in REFERENCE


def test_every_column_of_a_sweep_is_described():
    text = (DOCS / "scenarios.md").read_text("utf-8")
    assert sorted(first_column(text, "Column")) == sorted(SCENARIOS.columns)


def test_the_public_names_are_those_listed():
    listed = first_column(REFERENCE, "Name")
    assert sorted(entry.partition("(")[0] for entry in listed) == sorted(spudplan.__all__)
    for name, arguments in (e.rstrip(")").split("(") for e in listed if "(" in e):
        parameters = inspect.signature(getattr(spudplan, name)).parameters
        assert re.findall(r"\w+", arguments) == list(parameters)
    plugins = (DOCS / "plugins.md").read_text("utf-8")
    assert sorted(first_column(plugins, "Names")) == sorted(spudplan_stages.__all__)


def test_each_commands_flags_are_those_listed():
    run_flags = {entry.split()[0] for entry in first_column(REFERENCE, "Run flag")}
    rows = re.findall(
        r"^\| `([a-z ]+?)(?: [A-Z\[].*?)?` \|(.*?)\|", REFERENCE.split("Run flag")[0], re.M
    )
    for name, flags in rows:
        listed = set(re.findall(r"--[a-z-]+", flags)) | (
            run_flags if "run flags" in flags else set()
        )
        offered = re.findall(
            r"^│ (?:\* +)?(?:[A-Z]+ )?(--[a-z-]+)", command(*name.split(), "--help").out, re.M
        )
        assert set(offered) - {"--help", "--version"} == listed, name
    commands = re.findall(r"^│ ([a-z]+) ", command("--help").out, re.M)
    assert set(commands) == {name.split()[0] for name, _ in rows}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)", page.read_text("utf-8")):
        target = page.parent / file if file else page
        assert target.exists(), file
        assert not anchor or anchor in anchors_of(target), (file, anchor)


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.M)
    return [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


def test_the_files_that_the_architecture_names_exist():
    named = re.findall(r"`([\w/]+(?:\.py|/))`", (DOCS / "architecture.md").read_text("utf-8"))
    roots = ["", "flows/spudplan", "stages/spudplan_stages", "plugins/spudplan_plugins"]
    assert named
    assert [name for name in named if not any((ROOT / r / name).exists() for r in roots)] == []
