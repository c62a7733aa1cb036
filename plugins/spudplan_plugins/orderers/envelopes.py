"""The most that the wells from some point on in Smith's order can produce, by their start day.

A chosen set of wells produces `worth − rate · start`: a line. The best choice for each start is the
upper envelope of those lines, which has few pieces, so days needn't be rounded to a grid.
"""

import numpy as np

from spudplan_plugins.orderers.queues import Workload
from spudplan_stages.model.jit import kernel
from spudplan_stages.model.record import Floats, Record

MOST_LINES = 8_000_000
"""Of all the envelopes of one crew together: 128 MB."""


class _Lines(Record):
    """An upper envelope: its lines' rates and worths, which both ascend."""

    size: int
    rate: Floats
    worth: Floats

    def __init__(self, lines: Floats) -> None:
        self.size, self.rate, self.worth = lines.shape[1], lines[0], lines[1]


class Envelopes:
    """An envelope for each well: that of it and the wells after it in Smith's order."""

    def __init__(self, work: Workload) -> None:
        self.exact = True
        most = max(2, MOST_LINES // len(work.days))
        latest_starts = work.days.cumsum() - work.days
        wells = np.stack([work.days, work.rate, work.cutoff, latest_starts], axis=1)
        self._lines = [_Lines(np.zeros((2, 1)))]
        for days, rate, cutoff, latest in wells[::-1].tolist():
            later = self._lines[-1]
            lines = np.empty((2, 2 * later.size))
            size = _add_well(later, _Lines(lines), days, rate, cutoff, latest)
            if size > most:
                self.exact = False
            self._lines.append(_Lines(lines[:, : size : 1 + size // (most + 1)].copy()))
        self._lines.reverse()

    def most(self, first: int, start: float) -> float:
        """The most production of the wells from `first` on, if the crew is free at `start`."""
        return _highest(self._lines[first], start)


@kernel
def _add_well(
    later: _Lines, lines: _Lines, days: float, rate: float, cutoff: float, latest: float
) -> int:
    """Merge the lines without the well and with it in front; keep those on top in [0, latest]."""
    size = without = with_it = 0
    while with_it < later.size:
        slope = later.rate[with_it] + rate
        if without < later.size and later.rate[without] <= slope:
            slope, worth = later.rate[without], later.worth[without]
            without += 1
        else:
            worth = later.worth[with_it] + rate * (cutoff - days) - later.rate[with_it] * days
            with_it += 1
        if size > 0 and worth <= lines.worth[size - 1]:
            continue
        while size > 0:
            gain, steeper = worth - lines.worth[size - 1], slope - lines.rate[size - 1]
            # The last line is on top until it meets the one before it, or until `latest`.
            span, per = latest, 1.0
            if size > 1:
                span = lines.worth[size - 1] - lines.worth[size - 2]
                per = lines.rate[size - 1] - lines.rate[size - 2]
            if gain * per < span * steeper:
                break
            size -= 1
        lines.rate[size], lines.worth[size] = slope, worth
        size += 1
    return size


@kernel
def _highest(lines: _Lines, start: float) -> float:
    highest = -np.inf
    for line in range(lines.size):
        height = lines.worth[line] - lines.rate[line] * start
        highest = height if height > highest else highest
    return highest
