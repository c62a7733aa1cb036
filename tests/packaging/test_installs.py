import json
import shutil
import subprocess
import sys

import pytest

from support.environments import Environment
from support.paths import ROOT

# Uncompiled, as compiling would take longer than all the rest.
PLAN = ["plan", "mine", "--direct", "--json", "--effort=0.001", "--set=risk.draws=0"]
PLAN += ["--set=partition.keep=1", "--set=order.keep=1", "--set=keep=1"]


def assert_plans(environment):
    where = environment.run("python", "-c", "import spudplan_plugins as p; print(p.__file__)")
    assert where.startswith(str(environment.folder))
    environment.run("spudplan", "init", "mine")
    run = json.loads(environment.run("spudplan", *PLAN, NUMBA_DISABLE_JIT="1"))
    assert run["plans"][0]["cost"] > 0
    assert (environment.folder / run["run"] / "report.html").exists()


def test_a_wheel_plans_outside_the_checkout(tmp_path):
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", tmp_path, ROOT]
    subprocess.run(build, check=True, capture_output=True)
    environment = Environment.create(tmp_path)
    environment.install(*tmp_path.glob("*.whl"))
    assert_plans(environment)


@pytest.mark.skipif(not (shutil.which("git") and (ROOT / ".git").exists()), reason="not a clone")
def test_an_install_from_git_plans_outside_the_checkout(tmp_path):
    environment = Environment.create(tmp_path)
    environment.install(f"git+{ROOT.as_uri()}")
    assert_plans(environment)
