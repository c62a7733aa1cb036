"""The steps of a well: their order, the units that they need, and each well's days and cost."""

from dataclasses import replace
from functools import partial

import numpy as np
import pyarrow as pa

from spudplan_stages.errors import Problem
from spudplan_stages.intake.columns import WELLS
from spudplan_stages.intake.fields import Field, Kind, Table
from spudplan_stages.intake.frame import Frame
from spudplan_stages.intake.spelling import fold, key, suggestion, words
from spudplan_stages.intake.vocabulary import phrases, translations, word_set
from spudplan_stages.model import tables
from spudplan_stages.model.tables import DRILL

_DRILLING = set(map(key, phrases("words.drilling")))
_RESERVED = ("testing", "after")
"""Their STEP_days would be a column that wells have already."""


def is_drilling(step: str | None) -> bool:
    return step is None or key(step) in _DRILLING


def usual_step(header: str) -> str | None:
    """The step of the trade whose days a header such as "Frac days" gives."""
    rest = [word for word in words(header) if word not in word_set("units.day", "words.joining")]
    known = phrases("words.steps") + phrases("words.steps_before")
    return next((s for s in known if key(s) == "".join(rest) and rest != words(header)), None)


def other_steps(steps: Frame) -> dict[str, int]:
    """The index of each step but drilling."""
    names = enumerate(steps.name_list("step"))
    return {name: i for i, name in names if name and name != DRILL and key(name) not in _RESERVED}


def check_steps(steps: Frame) -> None:
    """Leaves `step` and `per` in the model's words."""
    first: dict[str, str] = {}
    names = [
        name and (DRILL if is_drilling(name) else first.setdefault(key(name) or name, name))
        for name in steps.name_list("step")
    ]
    steps.set_names("step", names)
    steps.refuse_repeats(["step"], "this step is in row {} already; each needs one row")
    steps.refuse(
        [key(name or "") in _RESERVED for name in names],
        "step",
        "no step may be named testing or after, since wells have such days already; rename it",
    )
    per = [translations("per").get(key(text or "well")) for text in steps.name_list("per")]
    steps.refuse([not word for word in per], "per", "expected well or site")
    drill = steps.is_among("step", [DRILL])
    if steps and not drill.any():
        _say_that_drilling_is_first(steps)
    for name in steps.columns.keys() - {"step", "lag", "per"}:
        given = ~steps.is_empty(name) & (steps.given(name) != 0)
        steps.warn(drill & given, name, "not used: the row drill takes only a lag")
    steps.set_names("per", per)
    alone = ~drill & steps.is_among("per", ["well"]) & (steps.given("site_days") > 0)
    steps.warn(alone, "site_days", "not used, since per is not site")


def _say_that_drilling_is_first(steps: Frame) -> None:
    cause = "there is no row drill, so drilling comes before every step"
    steps.messages.note(Problem(cause, steps.source))
    about_drilling = word_set("words.drilling", "words.spud")
    steps.warn(
        [not about_drilling.isdisjoint(words(name or "")) for name in steps.name_list("step")],
        "step",
        f"{cause}; if this is the drilling, name it drill, or else add that row",
    )


def warn_of_idle_batches(steps: Frame, wells: Frame) -> None:
    names, per = steps.name_list("step"), steps.name_list("per")
    after_drilling = per[names.index(DRILL) + 1 :] if DRILL in names else per
    if len(steps) and "site" not in after_drilling:
        cause = "not used, since no step after drilling has per = site"
        wells.warn_once(~wells.is_empty("batch"), "batch", cause)


def match_kinds(steps: Frame, units: Frame) -> None:
    """Gives each kind one spelling. With no units at all, the lack is a conflict of rules."""
    kinds = {fold(kind): kind for kind in reversed(units.name_list("kind")) if kind}
    for frame, column in ((units, "kind"), (steps, "needs")):
        frame.set_names(column, (n and kinds.get(fold(n), n) for n in frame.name_list(column)))
    needs = steps.name_list("needs")
    needed = {index: kind for index in other_steps(steps).values() if (kind := needs[index])}
    steps.refuse(
        [index for index, kind in needed.items() if kinds and fold(kind) not in kinds],
        "needs",
        lambda index: (
            f"no unit of kind {needed[index]} in {units.source}"
            + suggestion(needed[index], kinds.values())
        ),
    )
    idle = ~units.is_among("kind", needed.values()) & ~units.is_empty("kind")
    units.warn(idle, "kind", "no step needs this kind, so the unit gets no work")


def wells_with_steps(steps: Frame) -> Table:
    """The wells table, with STEP_days and STEP_cost for each step."""
    fields = []
    for step in other_steps(steps):
        own = partial(Field, absent="as in steps", least=0, added=True)
        days = (step, *(f"{step} {word}" for word in phrases("names.days") + phrases("trade.days")))
        costs = tuple(f"{step} {word}" for word in phrases("trade.cost"))
        fields += [
            own(f"{step}_days", Kind.DAYS, most=1e6, headers=days),
            own(f"{step}_cost", Kind.MONEY, headers=costs),
        ]
    return replace(WELLS, fields=(*WELLS.fields, *fields)) if fields else WELLS


def steps_table(steps: Frame) -> pa.Table:
    if not len(steps):
        return tables.STEPS.empty()
    rows = steps.to_table(tables.STEPS).to_pylist()
    if all(row["step"] != DRILL for row in rows):
        rows.insert(0, {"step": DRILL, "lag": 0.0})
    for row in rows:
        if row["step"] == DRILL:
            row.update(needs=None, per="well", clear_km=None)
        if row["per"] == "well":
            row["site_days"] = 0.0
    return tables.STEPS.from_rows(rows)


def well_steps_table(steps: Frame, wells: Frame) -> pa.Table:
    """Well by well, in the order of the steps."""
    others = other_steps(steps)
    own = {part: np.empty((len(wells), len(others))) for part in ("days", "cost")}
    for column, step in enumerate(others):
        for part, values in own.items():
            values[:, column] = wells.given(f"{step}_{part}")
    well, place = np.nonzero(own["days"] != 0)
    rows = np.array(list(others.values()), np.intp)[place]
    columns = {"well": wells.names("well").take(well), "step": steps.names("step").take(rows)}
    for part, values in own.items():
        given = values[well, place]
        columns[part] = np.where(np.isnan(given), steps.numbers(part)[rows], given)
    timeless = steps.numbers("days") + steps.numbers("site_days") + steps.numbers("lag") == 0
    steps.warn(
        [i for step, i in others.items() if timeless[i] and not wells.has(f"{step}_days")],
        "step",
        "takes no time; give days here, or the wells a column STEP_days",
    )
    return tables.WELL_STEPS.table(columns)
