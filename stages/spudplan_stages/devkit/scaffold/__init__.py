"""`spudplan plugins new`: an installable package around one of the starter plugins."""

import keyword
import re
from importlib.resources import files
from pathlib import Path

from spudplan_stages.errors import InputError, Problem
from spudplan_stages.pipeline.kinds import Kind
from spudplan_stages.pipeline.registry import plugin_names

_PYPROJECT = """\
[build-system]
requires = ["hatchling"]
build-backend = "hatchling.build"

[project]
name = "{distribution}"
version = "0.1.0"
requires-python = ">=3.11"
dependencies = ["spudplan"]

[project.entry-points."{group}"]
{name} = "{package}:{function}"
"""
_TEST = """\
import pytest
from {package} import {function}

from spudplan_stages.testing import CASES, check_plugin


@pytest.mark.parametrize("case", CASES)
def test_it_keeps_the_contract(case):
    check_plugin({function}, case)
"""
_README = """\
# {distribution}

The spudplan {noun} `{name}`. The algorithm and its options are in `src/{package}/__init__.py`.
In the environment that has spudplan:

    pip install -e . pytest
    pytest
    spudplan plan CAMPAIGN --set {stage}.plugin={name}
    spudplan plugins compare {stage} CAMPAIGN
"""


def write_package(kind: Kind, name: str, parent: Path) -> Path:
    _refuse_bad_name(kind, name)
    starter = (files(__name__) / "starters" / f"{kind.noun}.py").read_text(encoding="utf-8")
    identifier = name.replace("-", "_")
    # The function must not hide a name that the starter or its test uses, such as `plugin`.
    taken = keyword.iskeyword(identifier) or re.search(rf"\b{identifier}\b", starter + _TEST)
    words = {
        "name": name,
        "function": f"{identifier}_{kind.noun}" if taken else identifier,
        "package": f"spudplan_{identifier}",
        "distribution": f"spudplan-{identifier.replace('_', '-')}",
        "group": kind.group,
        "stage": kind.stage,
        "noun": kind.noun.replace("_", " "),
    }
    folder = parent / words["distribution"]
    if folder.exists():
        raise InputError([Problem("already exists; nothing was written", str(folder))])
    contents = {
        "pyproject.toml": _PYPROJECT.format_map(words),
        "README.md": _README.format_map(words),
        f"src/{words['package']}/__init__.py": starter.replace(
            "def starter(", f"def {words['function']}("
        ),
        f"tests/test_{identifier}.py": _TEST.format_map(words),
    }
    for path, content in contents.items():
        (folder / path).parent.mkdir(parents=True, exist_ok=True)
        (folder / path).write_text(content, encoding="utf-8")
    return folder


def _refuse_bad_name(kind: Kind, name: str) -> None:
    if not re.fullmatch(r"[a-z][a-z0-9]*([_-][a-z0-9]+)*", name):
        raise InputError(f'"{name}" won\'t do as a name: use small letters, digits and _')
    if name in ("stages", "plugins"):
        raise InputError(f'"{name}" won\'t do as a name: spudplan_{name} is part of spudplan')
    if name in plugin_names(kind):
        raise InputError(f'{kind.stage}.plugin "{name}" is installed already; pick another name')
