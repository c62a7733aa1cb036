"""A small campaign that plans in a moment, and a plugin that does what a test tells it to."""

import hashlib
import os
import time
from pathlib import Path

import psutil
import pyarrow as pa
from pydantic import BaseModel

from spudplan_plugins.refiners.none import none
from spudplan_stages import RefineInput, plugin
from spudplan_stages.devkit.generator import generate, write_campaign
from support.paths import ROOT
from support.third_party import write_distribution

QUICK = """\
start = 2100-01-01
partition.plugin = "greedy"
order.plugin = "shortest_first"
route.plugin = "dispatch"
refine.plugin = "none"
risk.draws = 0
"""
AWKWARD_NAMES = ["</script><b>", "=1+1", "*W* | [a](b) `c` &amp; %s \\_"]


def quick_campaign(folder, more_wells=()):
    tables = generate(wells=5, crews=2, rigs=2)
    tables["wells"] += [tables["wells"][0] | {"well": name} for name in more_wells]
    return write_campaign(tables, folder, QUICK)


class Orders(BaseModel):
    wait: str = ""
    """A file to write the process's id in, before searching for ever."""
    fail: bool = False


@plugin(contract=1)
def obedient(inputs: RefineInput, options: Orders) -> pa.Table:
    """Warn about every awkward well, and then fail, search for ever or change nothing."""
    for name in sorted(set(AWKWARD_NAMES) & set(inputs.oilfield.wells["well"].to_pylist())):
        inputs.job.warn(f"Mind {name}")
    if options.fail:
        raise ZeroDivisionError("as ordered")
    if options.wait:
        Path(options.wait).write_text(str(os.getpid()))
        for _ in range(6000):
            time.sleep(0.1)
    return none(inputs, none.options_type())


def install_obedient(site):
    """As the refiner "obedient", for whoever has `site` on their path."""
    site.mkdir(exist_ok=True)
    write_distribution(
        site, "obeying", "refiners", "obedient", f"from {__name__} import obedient as run"
    )
    return site


def with_site(environment, site):
    paths = [str(site), str(ROOT / "tests"), environment.get("PYTHONPATH")]
    return environment | {"PYTHONPATH": os.pathsep.join(filter(None, paths))}


def contents(folder):
    files = (file for file in folder.rglob("*") if file.is_file())
    return {str(f.relative_to(folder)): hashlib.sha256(f.read_bytes()).hexdigest() for f in files}


def is_gone(process):
    try:
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
