"""The crews, the rigs and the units."""

import numpy as np
import pyarrow as pa

from spudplan_stages.errors import Problem
from spudplan_stages.intake.columns import CREWS, RIGS
from spudplan_stages.intake.frame import Frame, Numbers, nullable
from spudplan_stages.intake.spelling import listing
from spudplan_stages.intake.tables.equipment import Columns
from spudplan_stages.intake.tables.roster import Roster, check_own_names
from spudplan_stages.model import tables
from spudplan_stages.model.settings.stages import Moves

_PRODUCTIVITY_DRIFT = 0.05


def own_rigs(crews: Frame) -> Frame:
    """With no rigs table, each crew is tied to a rig of its own, ready with it."""
    if "rig" in crews.columns and not crews.is_empty("rig").all():
        cause = "there is no rigs table, so these rigs have no site and are ready with their crews"
        crews.messages.warn(Problem(cause, crews.source, column=str(crews.columns["rig"].header)))
    pairs = zip(crews.name_list("rig"), crews.name_list("crew"), strict=True)
    names = crews.texts["rig"] = pa.array([rig or crew for rig, crew in pairs], pa.string())
    rigs = Frame(RIGS, crews.source, crews.rows, crews.messages)
    rigs.texts["rig"], rigs.values["ready"] = names, crews.given("ready")
    return rigs


def own_crews(rigs: Frame, money: bool) -> Frame:
    """With no crews table, each rig is tied to a crew of its own, ready with it."""
    if len(rigs) > CREWS.most_rows:
        cause = f"with no crews table each rig has a crew, and the limit is {CREWS.most_rows} crews"
        rigs.messages.refuse(Problem(cause, rigs.source))
    crews = Frame(CREWS, rigs.source, rigs.rows, rigs.messages)
    crews.texts["crew"] = crews.texts["rig"] = rigs.names("rig")
    crews.values["ready"] = rigs.given("ready")
    if not money and (rigs.given("day_rate") > 0).any():
        crews.values["wage"] = rigs.given("day_rate")
        warn_of_gaps(rigs, "day_rate")
    return crews


def check_crews(crews: Frame, roster: Roster) -> None:
    check_resources(crews)
    if not len(crews):
        crews.messages.refuse(Problem("no crews; expected at least one row", crews.source))
        return
    roster.check(crews, "rig", "rig")
    crews.refuse_repeats(["rig"], "this rig is tied to the crew in row {} already")
    mean = crews.numbers("productivity").mean()
    if abs(mean - 1) > _PRODUCTIVITY_DRIFT + tables.TOLERANCE:
        cause = (
            f"the mean is {mean:.3g}, though 1 is the average crew; the values are used as given"
        )
        header = str(crews.columns["productivity"].header)
        crews.messages.warn(Problem(cause, crews.source, column=header))
    if not crews.numbers("wage").any():
        cause = "every wage is 0; wages are compared with their mean, so give one or leave them out"
        crews.refuse([0], "wage", cause)
    warn_of_gaps(crews, "wage")


def check_resources(frame: Frame) -> None:
    """What holds for crews, rigs and units alike."""
    check_own_names(frame)
    cause = "before the plan's start, so it counts as ready on day 0, as do others like it"
    frame.warn_once(frame.given("ready") < 0, "ready", cause)
    cause = "the contract ends before it is ready, so it gets no work"
    frame.warn(frame.given("until") <= _ready(frame), "until", cause)


def warn_of_classless(rigs: Frame, wells: Frame) -> None:
    classless = rigs.is_empty("rig_class")
    if classless.any() and (wells.given("rig_class") > 0).any():
        names = listing(rigs.names("rig").filter(classless).to_pylist())
        cause = f"wells need a rig_class, but these rigs have none, so may drill any well: {names}"
        rigs.messages.warn(Problem(cause, rigs.source))


def warn_of_gaps(frame: Frame, name: str) -> None:
    """A default of 1 is rarely meant among values in the user's own unit."""
    empty = frame.is_empty(name)
    if not empty.all():
        frame.warn(empty, name, "empty, so 1 is used, while other rows have values")


def crews_table(crews: Frame) -> pa.Table:
    wage = crews.numbers("wage")
    return tables.CREWS.table(
        {
            "crew": crews.names("crew"),
            "productivity": crews.numbers("productivity"),
            "wage": wage / wage.mean(),
            "ready": _ready(crews),
            "until": nullable(crews.given("until")),
            "rig": crews.names("rig"),
            "row": _rows(crews),
        }
    )


def rigs_table(rigs: Frame, sites: list[str | None], equipment: Columns) -> pa.Table:
    return tables.RIGS.table(
        equipment
        | {
            "rig": rigs.names("rig"),
            "site": sites,
            "ready": _ready(rigs),
            "until": nullable(rigs.given("until")),
            "rig_class": nullable(rigs.given("rig_class")),
            "row": _rows(rigs),
            "day_rate": nullable(rigs.given("day_rate")),
        }
    )


def units_table(units: Frame, sites: list[str | None], moves: Moves) -> pa.Table:
    def own_or_setting(name: str) -> Numbers:
        return np.nan_to_num(units.given(name), nan=getattr(moves, name))

    return tables.UNITS.table(
        {name: units.names(name) for name in ("unit", "kind")}
        | {name: nullable(units.given(name)) for name in ("until", "day_rate")}
        | {name: own_or_setting(name) for name in ("base_days", "km_per_day")}
        | {"site": sites, "ready": _ready(units), "row": units.rows}
    )


def _ready(frame: Frame) -> Numbers:
    return np.maximum(frame.numbers("ready"), 0)


def _rows(frame: Frame) -> pa.Array:
    """No file holds the rows of a table that was derived from another."""
    return pa.array(frame.rows) if frame.columns else pa.nulls(len(frame), pa.int64())
