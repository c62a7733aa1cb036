"""An error that nobody foresaw is told in a line, and never looks like "no plan"."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from spudplan.request import Request
from support.commands import spudplan


def test_a_bug_is_one_line_with_its_traceback_in_a_file(tmp_path, monkeypatch):
    def read(request):
        raise ZeroDivisionError("in \x1b[31mred\nand more")

    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.setattr(Request, "read", read)
    done = spudplan("plan", tmp_path, "--direct", "--out", tmp_path / "out", "--json")
    assert done.status == 3
    assert done.err.startswith("spudplan failed unexpectedly (ZeroDivisionError: in ?[31mred).")
    assert done.json == {"error": done.err.strip()}
    assert ", in read\n" in Path(done.err.split()[-1]).read_text()


def test_so_is_a_broken_installation(tmp_path):
    program = "import sys; sys.modules['pyarrow'] = None; from spudplan.cli import main; main()"
    command = [sys.executable, "-c", program, "check", tmp_path]
    done = subprocess.run(
        command, capture_output=True, text=True, env=os.environ | {"TMPDIR": str(tmp_path)}
    )
    assert (done.returncode, len(done.stderr.splitlines())) == (3, 1)
    assert "pyarrow" in done.stderr
