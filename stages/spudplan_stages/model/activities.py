"""The activities of a campaign: each well's drilling, and its other steps."""

from typing import Any

import numpy as np
import pyarrow as pa

from spudplan_stages.model.activity_keys import Key, well_key
from spudplan_stages.model.links import Links
from spudplan_stages.model.matrix import flattened, grouped, index_of, numbers
from spudplan_stages.model.oilfield import Oilfield
from spudplan_stages.model.record import Flags, Floats, Integers, Record
from spudplan_stages.model.tables import DRILL


class Activities(Record):
    """The drilling of well w is activity w, and the other steps come after those.

    Wells are numbered as in `Oilfield.wells`, and then as in `Oilfield.drilled`.
    """

    count: int
    drillings: int
    wells: int
    site: Integers
    step: Integers
    """Its row of the steps table."""
    earliest: Floats
    pin: Floats
    """The day on which it must start; infinite with none, as are the next two."""
    due: Floats
    latest: Floats
    site_days: Floats
    optional: Flags
    """By well."""
    # A task is one well's share of an activity. Activity a has those from task_first[a] on.
    task_first: Integers
    task_well: Integers
    task_days: Floats
    """0 for drilling, whose days depend on the crew."""
    task_cost: Floats
    task_is_last: Flags
    """Whether the well's testing begins when the activity ends."""
    links: Links

    def __init__(self, oilfield: Oilfield) -> None:
        wells, steps = oilfield.wells, oilfield.steps
        self.drillings, self.wells = wells.num_rows, wells.num_rows + oilfield.drilled.num_rows
        self.table = _all_wells(oilfield)
        """A row for each well."""
        self.keys: dict[Key, int] = {}
        tasks = self._list_tasks(oilfield)
        self.count = len(self.keys)
        self.task_first, by_activity = grouped(tasks["activity"], self.count)
        self.task_well, self.task_days, self.task_cost, self.task_is_last = (
            tasks[name][by_activity] for name in ("well", "days", "cost", "last")
        )
        first = by_activity[self.task_first[:-1]]
        self.site = index_of(self.table["site"], oilfield.sites["site"])[tasks["well"][first]]
        self.step = tasks["step"][first]
        per_site = np.array([key[1] is None for key in self.keys], bool)
        self.site_days = np.append(numbers(steps, "site_days"), 0)[self.step] * per_site
        self.optional = np.zeros(self.wells, bool)
        self.optional[: self.drillings] = numbers(wells, "optional") * bool(oilfield.economics) > 0
        self.unit = np.full(self.count, -1)
        """The row of the unit that must do it, or -1."""
        np.maximum.at(self.unit, tasks["activity"], tasks["unit"])
        self._set_dates(wells, tasks)
        self.links = _links(oilfield, tasks, self.count)

    def _list_tasks(self, oilfield: Oilfield) -> dict[str, Any]:
        """Columns, with a row for each well's each step in order. It also fills in `keys`."""
        wells, given, steps = oilfield.wells, oilfield.well_steps, oilfield.steps
        drill = steps["step"].to_pylist().index(DRILL) if steps.num_rows else 0
        well = index_of(given["well"], self.table["well"])
        given, well, size = given.filter(well >= 0), well[well >= 0], wells.num_rows
        step = index_of(given["step"], steps["step"])
        self.keys |= {well_key(name): n for n, name in enumerate(wells["well"].to_pylist())}
        rows = steps.to_pylist()
        names, sites, batches = (self.table[n].to_pylist() for n in ("well", "site", "batch"))

        def activity(well: int, step: int) -> int:
            key: Key = (rows[step]["step"], names[well], None, None)
            if rows[step]["per"] == "site":
                key = (key[0], None, sites[well], batches[well] if step > drill else None)
            return self.keys.setdefault(key, len(self.keys))

        columns = {
            "activity": (np.arange(size), np.array(list(map(activity, well, step)), np.int64)),
            "well": (np.arange(size), well),
            "step": (np.full(size, drill), step),
            "days": (np.zeros(size), numbers(given, "days")),
            "cost": (numbers(wells, "capex"), numbers(given, "cost")),
            "earliest": (numbers(wells, "earliest", -np.inf), numbers(given, "earliest", -np.inf)),
            "pin": (np.full(size, np.inf), numbers(given, "start", np.inf)),
            "unit": (np.full(size, -1), index_of(given["unit"], oilfield.units["unit"])),
        }
        tasks = {name: np.concatenate(parts) for name, parts in columns.items()}
        in_order = np.lexsort((tasks["step"], tasks["well"]))
        tasks = {name: values[in_order] for name, values in tasks.items()}
        return tasks | {"last": np.diff(tasks["well"], append=-1) != 0}

    def _set_dates(self, wells: pa.Table, tasks: dict[str, Any]) -> None:
        def by_activity(name: str) -> Floats:
            return np.append(numbers(wells, name, np.inf), [np.inf] * (self.count - len(wells)))

        self.pin, self.due, self.latest = map(by_activity, ("start", "due", "latest"))
        np.minimum.at(self.pin, tasks["activity"], tasks["pin"])
        self.earliest = np.where(np.isfinite(self.pin), self.pin, -np.inf)
        # A first step may hold no unit, and then nothing else keeps it from the distant past.
        opening = np.roll(tasks["last"], 1) & (tasks["activity"] >= self.drillings)
        earliest = np.where(opening & np.isinf(tasks["earliest"]), 0.0, tasks["earliest"])
        np.maximum.at(self.earliest, tasks["activity"], earliest)


def _all_wells(oilfield: Oilfield) -> pa.Table:
    names = ["well", "site", "batch", "rate", "testing_days"]
    return pa.concat_tables([oilfield.wells.select(names), oilfield.drilled.select(names)])


def _links(oilfield: Oilfield, tasks: dict[str, Any], count: int) -> Links:
    """Those between a well's steps, and those that `after` asks for."""
    wells, followed = oilfield.wells, np.flatnonzero(~tasks["last"])
    waiting, names = flattened(wells, "after")
    awaited = index_of(names, wells["well"])
    waiting, awaited = waiting[awaited >= 0], awaited[awaited >= 0]
    step_lags = numbers(oilfield.steps, "lag")[tasks["step"][followed + 1]]
    return Links(
        count,
        before=np.append(tasks["activity"][followed], awaited),
        after=np.append(tasks["activity"][followed + 1], waiting),
        lag=np.append(step_lags, numbers(wells, "after_days")[waiting]),
        well=np.append(tasks["well"][followed], waiting),
    )
