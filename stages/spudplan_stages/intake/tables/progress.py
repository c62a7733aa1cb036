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
    names = [
        None if is_drilling(text) else spelt.get(key(text or ""), text)
        for text in frame.name_list("step")
    ]
    frame.texts["step"] = pa.array(names, pa.string())
    frame.refuse_unknown("step", [DRILL, *known], "step")


def check_progress(progress: Frame, steps: Frame | None, units: Frame | None) -> None:
    if steps is not None:
        read_step_names(progress, list(other_steps(steps)))
    check_own_names(progress.only(progress.is_empty("step")))
    if steps is None or units is None:
        return
    needs = dict(zip(steps.name_list("step"), steps.name_list("needs"), strict=True))
    kinds = dict(zip(units.name_list("unit"), units.name_list("kind"), strict=True))
    pairs = list(zip(progress.name_list("step"), progress.name_list("unit"), strict=True))
    progress.refuse(
        [
            i
            for i, (step, unit) in enumerate(pairs)
            if step and unit in kinds and kinds[unit] != needs.get(step, kinds[unit])
        ],
        "unit",
        lambda index: (
            f"a unit of kind {kinds[pairs[index][1]]}, "
            f"but the step needs {needs[pairs[index][0]] or 'none'}"
        ),
    )


def progress_table(progress: Frame, own_crews: bool) -> pa.Table:
    drilling = progress.only(progress.is_empty("step"))
    moments = ("move_started", "spudded", "finished", "expected_end")
    names = {name: drilling.names(name) for name in ("well", "crew", "rig")}
    if own_crews:
        names["crew"] = names["crew"].fill_null(names["rig"])
    return tables.PROGRESS.table(
        names | {name: nullable(drilling.given(name)) for name in moments} | {"row": drilling.rows}
    )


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
    given = tables.STEP_PROGRESS.table(
        {name: frame.names(name) for name in ("well", "step", "unit")}
        | {name: nullable(frame.given(name)) for name in ("finished", "expected_end")}
        | {"started": nullable(frame.given("spudded")), "row": frame.rows}
    ).to_pylist()
    found: dict[tuple[str, str], dict[str, Any]] = {}
    skipped, sites = np.zeros(len(frame), bool), set(site_of.values())
    for index, row in enumerate(given):
        name, step = row["well"], row["step"]
        if name in site_of or name not in sites:
            found[name, step] = row
            skipped[index] = name in site_of and name not in covered[site_of[name], step]
        else:
            skipped[index] = not covered[name, step]
            for well in covered[name, step]:
                found.setdefault((well, step), row | {"well": well})
    frame.refuse(skipped, "step", "the wells table skips this step here: its days are 0")
    frame.warn(
        ~frame.is_among("well", [*site_of, *sites]),
        "well",
        "no such well or site, so the row only keeps its unit busy",
    )
    return tables.STEP_PROGRESS.from_rows(found.values())
