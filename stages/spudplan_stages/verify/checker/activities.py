"""The activities that the steps ask for, once it is known which wells are drilled."""

import math
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from spudplan_stages.model.tables import DRILL
from spudplan_stages.verify.checker.lookup import Lookup
from spudplan_stages.verify.checker.records import Step, Well

Key = tuple[str, str | None, str | None]
"""Names an activity: its step, then its well or else its site, then its batch."""


class Activity(NamedTuple):
    """A step other than drilling, for one well or for the wells of a site or a batch together."""

    step: Step
    wells: list[Well]

    @property
    def site(self) -> str:
        return self.wells[0].site

    @property
    def well(self) -> str | None:
        return self.wells[0].name if self.step.per == "well" else None

    @property
    def batch(self) -> str | None:
        return key_of(self.step, self.wells[0])[2]

    @property
    def name(self) -> str:
        return activity_name(key_of(self.step, self.wells[0]))

    @property
    def days(self) -> float:
        own = math.fsum(well.steps[self.step.name].days for well in self.wells)
        return own + (self.step.site_days if self.step.per == "site" else 0.0)

    @property
    def cost(self) -> float:
        return math.fsum(well.steps[self.step.name].cost for well in self.wells)

    @property
    def earliest(self) -> float | None:
        days = (well.steps[self.step.name].earliest for well in self.wells)
        return max((day for day in days if day is not None), default=None)

    @property
    def pin(self) -> float | None:
        days = (well.steps[self.step.name].start for well in self.wells)
        return max((day for day in days if day is not None), default=None)

    @property
    def forced_units(self) -> list[str]:
        return sorted({unit for well in self.wells if (unit := well.steps[self.step.name].unit)})


def key_of(step: Step, well: Well) -> Key:
    """The activity in which the well gets that step."""
    if step.per == "well":
        return step.name, well.name, None
    return step.name, well.site, well.batch if step.index > 0 else None


def activity_name(key: Key) -> str:
    """As in "the frac of North, batch 2"."""
    step, owner, batch = key
    return f"the {step} of {owner}" + (f", batch {batch}" if batch else "")


def activities_of(wells: Iterable[Well], lookup: Lookup) -> dict[Key, Activity]:
    """Those of `wells` and of the wells that a replan knows as drilled."""
    groups: dict[Key, list[Well]] = defaultdict(list)
    for well in (*wells, *lookup.drilled.values()) if lookup.steps else ():
        for name in well.steps:
            if name != DRILL:
                groups[key_of(lookup.steps[name], well)].append(well)
    return {key: Activity(lookup.steps[key[0]], group) for key, group in groups.items()}
