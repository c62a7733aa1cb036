"""Third-party plugins, laid out as pip leaves them and found through real entry points."""

import importlib
import sys
import textwrap

import pytest

from spudplan_stages.model.fingerprint import source_hash

HEADER = """\
import pyarrow as pa
import pyarrow.compute as pc
from spudplan_stages import *
"""


def write_distribution(folder, package, group, name, source):
    """The plugin is `run` in `source`."""
    (folder / f"{package}.py").write_text(HEADER + textwrap.dedent(source))
    info = folder / f"{package}-1.0.dist-info"
    info.mkdir(exist_ok=True)
    (info / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {package}\nVersion: 1.0\n")
    (info / "entry_points.txt").write_text(f"[spudplan.{group}]\n{name} = {package}:run\n")


@pytest.fixture
def install(tmp_path_factory, monkeypatch):
    folder, packages = tmp_path_factory.mktemp("site"), []
    monkeypatch.syspath_prepend(folder)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)

    def forget():
        for package in packages:
            sys.modules.pop(package, None)
        source_hash.cache_clear()
        importlib.invalidate_caches()

    def installer(group, name, source, package="acme"):
        write_distribution(folder, package, group, name, source)
        packages.append(package)
        forget()

    yield installer
    forget()
