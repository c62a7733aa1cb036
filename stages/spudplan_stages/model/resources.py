"""The crews, units and rigs of a campaign, under one numbering."""

import numpy as np

from spudplan_stages.model.matrix import index_of, numbers
from spudplan_stages.model.oilfield import Oilfield
from spudplan_stages.model.record import Flags, Floats, Integers, Record

_MOST_HIRES = 20_000


class Resources(Record):
    """In order: the crews, the units, `nobody`, the rigs of the fleet, and the rigs for hire.

    Every activity has a crew, which works, and a rig, which travels. A unit is both, and so is
    `nobody`, which stands in where a step holds no unit and does any number of them at once.
    """

    crews: int
    nobody: int
    first_rig: int
    first_hire: int
    hire_kinds: int
    """The rigs for hire are of this many kinds, in turn."""
    count: int
    site: Integers
    """Where it stands at first; -1 for one that is delivered to its first activity."""
    ready: Floats
    until: Floats
    partner: Integers
    """The rig that a crew is tied to, and the reverse; a unit itself; else -1."""
    on_hire: Flags
    """Whether its day rate runs from `ready`."""

    def __init__(self, oilfield: Oilfield, hire_kinds: int) -> None:
        crews, units, rigs = oilfield.crews, oilfield.units, oilfield.rigs
        self.oilfield, self.hire_kinds = oilfield, hire_kinds
        self.crews, self.nobody = crews.num_rows, crews.num_rows + units.num_rows
        self.first_rig = self.nobody + 1
        self.first_hire = self.first_rig + rigs.num_rows
        each = max(1, min(oilfield.wells.num_rows, _MOST_HIRES // hire_kinds))
        self.count = self.first_hire + hire_kinds * each
        self.ready, self.until = self.column("ready", -np.inf), self.column("until", np.inf)
        self.on_hire = self.column("on_hire", 0.0) > 0
        self.site = np.full(self.count, -1)
        self.site[self.units] = index_of(units["site"], oilfield.sites["site"])
        self.site[self.fleet] = index_of(rigs["site"], oilfield.sites["site"])
        tie = index_of(crews["rig"], rigs["rig"])
        self.partner = np.full(self.count, -1)
        self.partner[: self.crews] = np.where(tie < 0, -1, self.first_rig + tie)
        self.partner[self.crews : self.first_rig] = np.arange(self.crews, self.first_rig)
        self.partner[self.fleet] = index_of(rigs["rig"], crews["rig"])

    @property
    def units(self) -> slice:
        return slice(self.crews, self.nobody)

    @property
    def fleet(self) -> slice:
        return slice(self.first_rig, self.first_hire)

    def column(self, name: str, empty: float) -> Floats:
        """By resource, the column of that name in whichever of the three tables have it."""
        values, oilfield = np.full(self.count, empty), self.oilfield
        parts = (slice(self.crews), self.units, self.fleet)
        for rows, table in zip(parts, (oilfield.crews, oilfield.units, oilfield.rigs), strict=True):
            if name in table.column_names:
                values[rows] = numbers(table, name, empty)
        return values
