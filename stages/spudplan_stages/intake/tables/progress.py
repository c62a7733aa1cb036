"""What has happened: the rows about drilling, and those about the other steps."""

from collections import defaultdict
from typing import Any

import numpy as np
import pyarrow as pa

from spudplan_stages.intake.frame import Frame, nullable
from spudplan_stages.intake.spelling import key
from spudplan_stages.intake.tables.roster import check_own_names
from spudplan_stages.intake.tables.steps import is_drilling, other_steps
from spudplan_stages.model import tables
from spudplan_stages.model.tables import DRILL


def read_step_names(frame: Frame, known: list[str]) -> None:
    """Leaves `step` as the steps table spells it, and empty for drilling."""
    spelt = {key(step): step for step in known}
    names = frame.name_list("step")
    frame.set_names("step", (None if is_drilling(n) else spelt.get(key(n or ""), n) for n in names))
    frame.refuse_unknown("step", [DRILL, *known], "step")


def check_progress(progress: Frame, steps: Frame, units: Frame, rigs: Frame) -> None:
    # In workovers a rig is called a unit.
    names_rigs = progress.is_among("unit", rigs.distinct("rig")).any()
    if names_rigs and not steps and "rig" not in progress.columns:
        progress.columns["rig"] = progress.columns.pop("unit")
        progress.texts["rig"] = progress.texts.pop("unit")
    if steps.readable:
        read_step_names(progress, list(other_steps(steps)))
    check_own_names(progress.only(progress.is_empty("step")))
    needs, kinds = steps.by_key("needs"), units.by_key("kind")
    pairs = zip(progress.name_list("step"), progress.name_list("unit"), strict=True)
    wrong = {
        index: f"a unit of kind {kinds[unit]}, but the step needs {needs[step] or 'none'}"
        for index, (step, unit) in enumerate(pairs)
        if step and step in needs and unit in kinds and kinds[unit] != needs[step]
    }
    progress.refuse(list(wrong), "unit", wrong.__getitem__)


def progress_table(progress: Frame, own_crews: bool) -> pa.Table:
    drilling = progress.only(progress.is_empty("step"))
    if own_crews:
        drilling.texts["crew"] = drilling.names("crew").fill_null(drilling.names("rig"))
    return drilling.to_table(tables.PROGRESS)


def step_progress_table(progress: Frame, wells: pa.Table, well_steps: pa.Table) -> pa.Table:
    """A site's name stands for those of its wells that have the step, and no row of their own."""
    frame = progress.only(~progress.is_empty("step"))
    if not len(frame):
        return tables.STEP_PROGRESS.empty()
    frame.refuse_repeats(["step", "well"], "this step of it is in row {} already")
    site_of = dict(zip(wells["well"].to_pylist(), wells["site"].to_pylist(), strict=True))
    covered = defaultdict(list)
    for row in well_steps.select(["well", "step"]).to_pylist():
        covered[site_of[row["well"]], row["step"]].append(row["well"])
    given = frame.to_table(tables.STEP_PROGRESS, started=nullable(frame.given("spudded")))
    found: dict[tuple[str, str], dict[str, Any]] = {}
    skipped, sites = np.zeros(len(frame), bool), set(site_of.values())
    for index, row in enumerate(given.to_pylist()):
        name, step = row["well"], row["step"]
        if name in site_of or name not in sites:
            found[name, step] = row
            skipped[index] = name in site_of and name not in covered[site_of[name], step]
        else:
            skipped[index] = not covered[name, step]
            for well in covered[name, step]:
                found.setdefault((well, step), row | {"well": well})
    frame.refuse(skipped, "step", "the wells table skips this step here: its days are 0")
    unknown = ~frame.is_among("well", [*site_of, *sites])
    frame.warn(unknown, "well", "no such well or site, so the row only keeps its unit busy")
    return tables.STEP_PROGRESS.from_rows(found.values())
