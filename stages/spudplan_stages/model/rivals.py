"""Activities that need the same ground: `one_rig_per_site`, and the steps' `clear_km`."""

from collections import defaultdict

import numpy as np

from spudplan_stages.model.activities import Activities
from spudplan_stages.model.matrix import grouped, numbers
from spudplan_stages.model.oilfield import Oilfield
from spudplan_stages.model.record import Integers, Record
from spudplan_stages.model.tables import TOLERANCE
from spudplan_stages.model.travel import Travel


class Rivals(Record):
    """Activity a may not overlap those of `activity[first[a] : stop[a]]`, other than itself."""

    count: int
    first: Integers
    stop: Integers
    activity: Integers

    def __init__(self, oilfield: Oilfield, activities: Activities, travel: Travel) -> None:
        # The activities of one step on one site have the same rivals, and share one list.
        pairs = activities.step * travel.sites + activities.site
        _, example, group = np.unique(pairs, return_index=True, return_inverse=True)
        site, drills = activities.site[example], np.flatnonzero(example < activities.drillings)
        reach = np.append(numbers(oilfield.steps, "clear_km", -1.0), -1.0)[activities.step[example]]
        opposed: dict[int, list[int]] = defaultdict(list)
        for drill in drills.tolist() if oilfield.one_rig_per_site else ():
            opposed[drill].append(drill)
        for step in np.flatnonzero((reach >= 0) & (example >= activities.drillings)).tolist():
            km = travel.distances(site[step : step + 1], site[drills])[0]
            for drill in drills[km <= reach[step] + TOLERANCE].tolist():
                opposed[step].append(drill)
                opposed[drill].append(step)
        members_first, members = grouped(group, len(example))
        listed: list[int] = []
        ranges = np.zeros((len(example), 2), np.int64)
        for one, others in opposed.items():
            ranges[one, 0] = len(listed)
            for other in others:
                listed += members[members_first[other] : members_first[other + 1]].tolist()
            ranges[one, 1] = len(listed)
        self.first, self.stop = ranges[group].T
        self.activity, self.count = np.array(listed), len(listed)
