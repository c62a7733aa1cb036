"""Every spudplan command in the manual's code blocks, run page by page in an empty folder."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

from spudplan.cli import app
from support.campaigns import FIELD_10
from support.commands import spudplan
from support.paths import DATA, ROOT

COMMAND = re.compile(r"^(?:    |\$ )?(?:\.venv/bin/)?spudplan ([a-z]+(?: .*)?)$", re.M)
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
QUICK = ["--effort=0.005", "--set=partition.keep=2", "--set=keep=2", "--set=risk.draws=10"]


def commands_in(page):
    text = page.read_text("utf-8")
    blocks = re.findall(r"^```(?:sh|console)\n(.*?)^```", text, re.M | re.S)
    blocks += re.findall(r"\n\n((?:    .*\n)+)", text)
    return [shlex.split(line, comments=True) for b in blocks for line in COMMAND.findall(b)]


def with_real_paths(word):
    """RUN is the latest run, and the planner's own workbook is that run's."""
    runs = sorted(Path().glob("runs/*/2*/run.json"), key=lambda file: file.stat().st_mtime_ns)
    if word in ("mine.xlsx", "plan.xlsx"):
        return str(runs[-1].with_name("plan.xlsx"))
    return word.replace("RUN", runs[-1].parent.name) if "/RUN" in word else word


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if commands_in(page)],
    ids=lambda page: str(page.relative_to(ROOT)),
)
def test_the_commands_work(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(DATA, "data")
    for name in ("field", "CAMPAIGN"):
        shutil.copytree(FIELD_10, name)
    if page.name == "report.md":
        assert spudplan("plan", "CAMPAIGN", "--direct", *QUICK).status == 0
    for words in commands_in(page):
        # These need a server, a cluster or an install, and have tests of their own.
        if words[0] == "serve" or "--dask" in words or "order.plugin=richest_first" in words:
            app.parse_args(words, exit_on_error=False)
            continue
        words = [with_real_paths(word) for word in words]
        if words[0] in ("plan", "replan", "scenarios"):
            words += [*QUICK, *["--direct"] * ("--direct" not in words)]
        done = spudplan(*words, *QUICK * ("compare" in words))
        assert done.status == 0, (words, done.err)


def test_the_python_example_works(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(DATA, "data")
    text = (ROOT / "docs" / "reference.md").read_text("utf-8")
    names = {}
    exec(re.search(r"```python\n(.*?)```", text, re.S)[1], names)
    assert names["verdict"].indicators["cost"] == pytest.approx(names["best"]["cost"])
