"""What every proof starts from: the oilfield, the limits, and who could drill each well."""

import math
from collections.abc import Mapping
from datetime import date

import numpy as np
from numpy.typing import NDArray

from spudplan_stages.model.matrix import index_of
from spudplan_stages.model.oilfield import Limits, Oilfield
from spudplan_stages.model.tables import TOLERANCE
from spudplan_stages.verify.checker.lookup import Lookup
from spudplan_stages.verify.checker.wording import Wording
from spudplan_stages.verify.conflicts.allowed import allowed_pairs

MARGIN = 4 * TOLERANCE
"""A proof needs more than this to spare, as a plan may use the tolerance at each end of a clash."""


class Case:
    def __init__(
        self, oilfield: Oilfield, limits: Limits, start: date, sources: Mapping[str, str]
    ) -> None:
        self.lookup = lookup = Lookup(oilfield)
        self.limits = limits
        self.wording = Wording(start, sources)
        self.wells = list(lookup.wells.values())
        self.crews = list(lookup.crews.values())
        self.rigs = list(lookup.rigs.values())
        self.hires = math.inf if limits.hired_rigs is None else limits.hired_rigs
        self.finish = math.inf if limits.finish_day is None else limits.finish_day

        self.days = np.where(allowed_pairs(oilfield, self.hires > 0), lookup.durations, np.inf)
        """By well and crew; infinite where the crew can't have the well."""
        self.by_crew = np.isfinite(self.days)
        self.shortest: NDArray[np.float64] = self.days.min(axis=1, initial=np.inf)

        tie = index_of(oilfield.crews["rig"], oilfield.rigs["rig"])
        forced = index_of(oilfield.wells["rig"], oilfield.rigs["rig"])
        self.by_free_crew = np.count_nonzero(self.by_crew[:, tie < 0], axis=1) > 0
        self.by_hire = self.by_free_crew & (forced < 0) & (self.hires > 0)
        has = oilfield.rigs["rig_class"].fill_null(np.inf).to_numpy()
        needs = oilfield.wells["rig_class"].fill_null(0.0).to_numpy()
        named = (forced[:, None] < 0) | (forced[:, None] == np.arange(len(has)))
        self.by_rig = self.by_free_crew[:, None] & named & (has >= needs[:, None])
        """By well and rig of the fleet."""
        self.by_rig[:, tie[tie >= 0]] = False
        for crew in np.flatnonzero(tie >= 0):
            self.by_rig[:, tie[crew]] |= self.by_crew[:, crew]


def or_never(day: float | None) -> float:
    return math.inf if day is None else day
