"""For each activity, the others and the crews that it is most likely to go well with."""

import numpy as np

from spudplan_stages import Model
from spudplan_stages.model.matrix import grouped
from spudplan_stages.model.record import Integers, Record

NEAR = 20
"""How long a list of near activities is."""
_CELLS = 2_000_000
_WAIT = 0.2
"""What a day's wait counts for, against a day of moving or of being late."""


class Neighbours(Record):
    """An activity's mates are those of its step and site; the near ones are on other sites."""

    mates_first: Integers
    mates_stop: Integers
    mates: Integers
    near: Integers
    """NEAR for each activity, the nearest first. A short list is filled up with the activity."""
    quick_crews: Integers
    """A row as wide as `Model.days` for each activity: its crews, from the quickest."""
    crew_count: Integers
    """How many of those may do it."""

    def __init__(self, model: Model) -> None:
        activities = model.activities
        place = activities.step * model.travel.sites + activities.site
        group = np.unique(place, return_inverse=True)[1]
        first, self.mates = grouped(group, activities.count)
        self.mates_first, self.mates_stop = first[group], first[group + 1]
        self.quick_crews = np.argsort(model.days_table, axis=1, kind="stable")
        self.crew_count = np.isfinite(model.days_table).sum(axis=1)
        near = np.repeat(np.arange(activities.count)[:, None], NEAR, axis=1)
        for step in np.unique(activities.step):
            peers = np.flatnonzero(activities.step == step)
            for some in np.array_split(peers, 1 + len(peers) ** 2 // _CELLS):
                near[some, : len(peers)] = peers[_nearest(model, some, peers)]
        self.near = near


def _nearest(model: Model, some: Integers, peers: Integers) -> Integers:
    """By the days of the move, and by how badly their dates fit one after the other."""
    activities, site = model.activities, model.activities.site
    gap = move = model.travel.between(site[some], site[peers])
    opens, closes = activities.earliest, np.minimum(activities.pin, activities.latest)
    if np.isfinite(np.minimum(closes, activities.due)).any():
        days = np.nan_to_num(model.days_table.min(axis=1), posinf=0.0)
        closes = np.minimum(closes, activities.due - days)

        def misfit(a: Integers, b: Integers) -> np.ndarray:
            late = np.maximum(0, opens[a] + days[a] + move - closes[b])
            return np.asarray(late + _WAIT * np.maximum(0, opens[b] - closes[a] - days[a] - move))

        gap = move + np.minimum(misfit(some[:, None], peers), misfit(peers, some[:, None]))
    # Ties, as where there are no positions, go to other activities for each.
    gap = gap + 1e-9 * (
        (np.arange(len(peers)) - np.searchsorted(peers, some)[:, None]) % len(peers)
    )
    gap[site[some, None] == site[peers]] = np.inf
    nearest = np.argpartition(gap, min(NEAR, len(peers)) - 1, axis=1)[:, :NEAR]
    return np.take_along_axis(nearest, np.take_along_axis(gap, nearest, 1).argsort(axis=1), 1)
