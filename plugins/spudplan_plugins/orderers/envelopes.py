"""The most that the wells from some point on in Smith's order can produce, by their start day.

A chosen set of wells produces `worth − rate · start`: a line. The best choice for each start is the
upper envelope of those lines, which has few pieces, so days needn't be rounded to a grid.
"""

import numpy as np

from spudplan_plugins.orderers.queues import Floats, Workload
from spudplan_stages import kernel

MOST_LINES = 8_000_000
"""Of all the envelopes of one crew together: 128 MB."""


class Envelopes:
    def __init__(self, work: Workload) -> None:
        self.exact = True
        most = max(2, MOST_LINES // len(work.days))
        latest_starts = work.days.cumsum() - work.days
        wells = np.stack([work.days, work.rate, work.cutoff, latest_starts], axis=1)
        self._lines = [np.zeros((1, 2))]
        for days, rate, cutoff, latest in wells[::-1].tolist():
            later = self._lines[-1]
            lines = np.empty((2 * len(later), 2))
            size = _add_well(later, lines, days, rate, cutoff, latest)
            if size > most:
                self.exact = False
            self._lines.append(lines[: size : 1 + size // (most + 1)].copy())
        self._lines.reverse()

    def most(self, first: int, start: float) -> float:
        """The most production of the wells from `first` on, if the crew is free at `start`."""
        return _highest(self._lines[first], start)


@kernel
def _add_well(
    later: Floats, lines: Floats, days: float, rate: float, cutoff: float, latest: float
) -> int:
    """Merge the lines without the well and with it in front; keep those on top in [0, latest].

    A row is a line's rate and worth; both ascend.
    """
    size = without = with_it = 0
    while with_it < len(later):
        slope = later[with_it, 0] + rate
        if without < len(later) and later[without, 0] <= slope:
            slope, worth = later[without, 0], later[without, 1]
            without += 1
        else:
            worth = later[with_it, 1] + rate * (cutoff - days) - later[with_it, 0] * days
            with_it += 1
        if size > 0 and worth <= lines[size - 1, 1]:
            continue
        while size > 0:
            gain, steeper = worth - lines[size - 1, 1], slope - lines[size - 1, 0]
            # The last line is on top until it meets the one before it, or until `latest`.
            span, per = latest, 1.0
            if size > 1:
                span = lines[size - 1, 1] - lines[size - 2, 1]
                per = lines[size - 1, 0] - lines[size - 2, 0]
            if gain * per < span * steeper:
                break
            size -= 1
        lines[size, 0], lines[size, 1] = slope, worth
        size += 1
    return size


@kernel
def _highest(lines: Floats, start: float) -> float:
    highest = -np.inf
    for line in range(len(lines)):
        height = lines[line, 1] - lines[line, 0] * start
        highest = height if height > highest else highest
    return highest
