"""Every spudplan command in the manual's code blocks, run page by page in an empty folder."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

from spudplan.cli import app
from spudplan_stages.runs.adopted import read_adopted
from spudplan_stages.runs.run import StoredRun
from support.campaigns import FIELD_10
from support.commands import spudplan
from support.paths import DATA, ROOT

TUTORIAL = ROOT / "docs" / "tutorial.md"
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
QUICK = ["--effort=0.005", "--set=partition.keep=2", "--set=keep=2", "--set=risk.draws=10"]
QUICK += ["--set=order.keep=1", "--set=threads=1"]


def commands_in(text):
    blocks = re.findall(r"^```(?:sh|console)\n(.*?)^```", text, re.M | re.S)
    lines = re.findall(r"^(?:\$ )?spudplan (.*)", "".join(blocks), re.M)
    return [shlex.split(line, comments=True) for line in lines]


def with_real_paths(word):
    """RUN is the latest run, and the planner's own workbook is that run's."""
    runs = sorted(Path().glob("runs/*/2*/run.json"), key=lambda file: file.stat().st_mtime_ns)
    if word == "plan.xlsx":
        return str(runs[-1].with_name("plan.xlsx"))
    return word.replace("RUN", runs[-1].parent.name) if "RUN" in word else word


def run_commands(text):
    """What they print."""
    printed = ""
    for words in commands_in(text):
        # These need a server, a cluster or an install, and have tests of their own.
        if {"serve", "board", "--dask", "order.plugin=richest_first"} & set(words):
            app.parse_args(words, exit_on_error=False)
            continue
        words = [with_real_paths(word) for word in words]
        if words[0] in ("plan", "replan", "scenarios"):
            words += [*QUICK, *["--direct"] * ("--direct" not in words)]
        done = spudplan(*words, *QUICK * ("compare" in words))
        assert done.status == 0, (words, done.err)
        printed += done.out + done.err
    return printed


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if page != TUTORIAL and commands_in(page.read_text("utf-8"))],
    ids=lambda page: str(page.relative_to(ROOT)),
)
def test_the_commands_work(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(DATA, "data")
    shutil.copytree(FIELD_10, "CAMPAIGN")
    if page.name == "report.md":
        assert spudplan("plan", "CAMPAIGN", "--direct", *QUICK).status == 0
    run_commands(page.read_text("utf-8"))


def test_the_tutorial_leads_from_an_empty_folder_to_an_adopted_replan(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    saved_file = r"`([\w./]+)`:\n\n```(?:csv|toml)\n(.*?)```"
    _, *parts = re.split(saved_file, TUTORIAL.read_text("utf-8"), flags=re.S)
    printed = ""
    for name, content, text in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
        Path(name).write_text(content, "utf-8")
        printed += run_commands(text)
    assert "moves.base_days, 5 days" in printed
    assert "News: S1" in printed
    out = Path("runs/mine")
    run = StoredRun(out / read_adopted(out).run)
    assert run.record.replan.adopted_plan == 2
    best = run.plans.to_pylist()[0]
    assert best["npv"] > 0
    assert best["late_days"] == 0


def test_the_python_example_works(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(DATA, "data")
    text = (ROOT / "docs" / "reference.md").read_text("utf-8")
    names = {}
    exec(re.search(r"```python\n(.*?)```", text, re.S)[1], names)
    assert names["verdict"].indicators["cost"] == pytest.approx(names["best"]["cost"])
