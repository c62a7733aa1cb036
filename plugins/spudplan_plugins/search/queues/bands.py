"""One long run on many threads, by speculative moves.

Some 99 moves in 100 are rejected, so threads can try them side by side, each on a copy of the plan
and in a band of time of its own. The few that are accepted there are then tried on the plan itself.
"""

from copy import copy

from spudplan_plugins.search.instance import Instance
from spudplan_plugins.search.queues.annealing import anneal_queues
from spudplan_plugins.search.queues.state import LINKS, NOTE, TIMES, Queues
from spudplan_plugins.threads import in_parallel
from spudplan_stages import Job, kernel

_SWEEPS, _LEAST_TRIES = 12, 1000
"""A band's tries between meetings: for each activity, and in all. Fewer don't pay for the meeting,
and after more, too many of its moves no longer fit the plan."""
_WAITING = 0.2
"""How long a thread waits for the others, beside the time that it works."""
_BANDS_FROM = {2400: 16, 600: 8, 120: 4}
"""How many bands there are, from so many wells. Thinner ones undo each other's moves."""


def band_count(instance: Instance) -> int:
    """1 with steps: they hold each other up so closely that few moves would fit the plan twice."""
    counts = (count for least, count in _BANDS_FROM.items() if instance.wells >= least)
    return 1 if instance.has_steps else next(counts, 1)


class Bands:
    """Copies of a plan that share its annealing."""

    def __init__(self, plan: Queues, count: int, job: Job) -> None:
        self.plan, self.job = plan, job
        self.copies = [_band(plan, number, count) for number in range(count)]

    def anneal(self, until: int) -> None:
        """As `anneal_queues` on the plan."""
        while self.plan.work < until:
            in_parallel(self._try_moves, self.copies, self.job)
            # The latest first, as a move shifts only what comes after it.
            for band in reversed(self.copies):
                _hand_in(band, self.plan)
            anneal_queues(self.plan, 0)

    def _try_moves(self, band: Queues) -> None:
        _take_up(band, self.plan)
        anneal_queues(band, 0)


def _band(plan: Queues, number: int, count: int) -> Queues:
    """It shares with the plan only what a move doesn't change."""
    band = copy(plan)
    band.allocate()
    band.penalty, band.troubled_activity = plan.penalty, plan.troubled_activity
    band.rank, band.tickets = plan.rank, plan.tickets
    band.work = band.rebuild_work = 0
    band.is_pending, band.is_band = plan.is_pending.copy(), True
    band.first_place, band.stop_place = (n * plan.active // count for n in (number, number + 1))
    band.sweep = max(_SWEEPS * (band.stop_place - band.first_place), _LEAST_TRIES)
    band.random = plan.below(1 << 30) << 26 | plan.below(1 << 26) | 1
    return band


@kernel
def _take_up(band: Queues, plan: Queues) -> None:
    """Make the band's copy like the plan."""
    nodes = plan.nodes
    for cell in range(LINKS * nodes):
        band.links[cell] = plan.links[cell]
    for cell in range(TIMES * nodes):
        band.times[cell] = band.kept_times[cell] = plan.times[cell]
    for node in range(nodes):
        band.weight[node] = plan.weight[node]
    band.heat, band.idle_price, band.troubled = plan.heat, plan.idle_price, plan.troubled
    band.hurry_from, band.hurry_price = plan.hurry_from, plan.hurry_price
    band.move_price, band.move_surcharge = plan.move_price, plan.move_surcharge
    band.idle_days = band.kept_idle_days = plan.idle_days
    # One rebuilding may use up the share of many sweeps.
    band.rebuild_work -= int(band.rebuild_share * band.work)
    band.budget, band.work = plan.budget, 8 * nodes
    band.tried = band.climb_tries = band.noted = 0


@kernel
def _hand_in(band: Queues, plan: Queues) -> None:
    """Give the plan the band's accepted moves to try, and count the band's work as its own."""
    for note in range(min(band.noted, plan.note_room - plan.noted)):
        for entry in range(NOTE):
            plan.notes[NOTE * plan.noted + entry] = band.notes[NOTE * note + entry]
        plan.noted += 1
    for kind in range(plan.kinds):
        plan.kind_work[kind] += band.kind_work[kind]
        band.kind_work[kind] = 0.0
    plan.work += int((1 + _WAITING) * band.work)
    plan.tried += band.tried
    plan.climb_tries += band.climb_tries
