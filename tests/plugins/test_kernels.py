import os
import subprocess
import sys
from unittest.mock import Mock

import pytest

from spudplan_stages.model import jit

CALLER = """\
from spudplan_stages import kernel
from acme.prices import PRICE

@kernel
def cost(days):
    return PRICE * days
"""


def test_a_cached_kernel_notices_an_edit_in_another_file(tmp_path):
    (tmp_path / "acme").mkdir()
    (tmp_path / "acme" / "__init__.py").write_text(CALLER)

    def cost_and_hits(price):
        (tmp_path / "acme" / "prices.py").write_text(f"PRICE = {price}\n")
        script = "from acme import cost; print(cost(2), len(cost.stats.cache_hits))"
        env = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
        return subprocess.check_output([sys.executable, "-B", "-c", script], cwd=tmp_path, env=env)

    assert [cost_and_hits(price).split() for price in (3, 3, 4)] == [
        [b"6", b"0"],
        [b"6", b"1"],
        [b"8", b"0"],
    ]


def test_of_two_processes_that_start_together_only_one_compiles(tmp_path):
    (tmp_path / "acme").mkdir()
    (tmp_path / "acme" / "__init__.py").write_text(CALLER)
    (tmp_path / "acme" / "prices.py").write_text("PRICE = 3\n")
    script = "from acme import cost; cost(2); print(len(cost.stats.cache_hits))"
    env = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    both = [
        subprocess.Popen(
            [sys.executable, "-c", script], cwd=tmp_path, env=env, stdout=subprocess.PIPE
        )
        for _ in range(2)
    ]
    assert sorted(int(one.communicate()[0]) for one in both) == [0, 1]


@pytest.mark.parametrize(("threads", "helpers"), [(1, 0), (2, 1), (8, 3)])
def test_compiling_ahead_keeps_to_the_threads(monkeypatch, threads, helpers):
    uncached = Mock(__name__="cost", **{"_cache._cache_file._load_index.return_value": {}})
    monkeypatch.setattr(jit, "_AHEAD", [uncached] * 3)
    monkeypatch.setattr(subprocess, "Popen", start := Mock())
    jit.compile_ahead(threads)
    assert start.call_count == helpers
