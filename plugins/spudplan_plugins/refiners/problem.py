"""What all runs of the search share, and the state with which each begins."""

from functools import cached_property

import numpy as np
import pyarrow as pa

from spudplan_plugins.field import Days, Field, Indices, move_days
from spudplan_plugins.field.columns import group_starts, numbers
from spudplan_plugins.refiners.goal import Goal
from spudplan_plugins.refiners.state import CREW_KINDS, DRAWS, MENU, NEVER, RIG_KINDS, TIMES, State
from spudplan_stages import index_of

_DRAWS = -np.log((np.arange(DRAWS) + 0.5) / DRAWS)


class Problem:
    def __init__(self, field: Field, adopted: pa.Table) -> None:
        self.field = field
        self.prices = field.oilfield.prices
        self.wells, self.crews = field.days.shape
        self.sites = len(field.moves.places)
        self.free_crews = int(((field.crews.rig < 0) & np.isfinite(field.days).any(axis=0)).sum())
        self.quick_crews = np.argsort(field.days, axis=1, kind="stable")
        self.least_days: Days = field.days.min(axis=1)
        self.adopted = _read_adopted(field, adopted)
        self.replanning = bool(adopted.num_rows and self.prices.change > 0)
        self.waiting = np.repeat(np.arange(self.wells), np.diff(field.wells.after_first))
        """For each entry of `field.wells.after`, the well that waits."""
        self._days_by_hiring = [self._drillable_days(hiring) for hiring in (False, True)]

    @cached_property
    def has_moves(self) -> bool:
        moves = self.field.moves
        return bool(moves.matrix.any() or not moves.matrix.size)

    @cached_property
    def rigs_differ(self) -> bool:
        """Whether it matters which rig takes a route."""
        wells, rigs = self.field.wells, self.field.rigs
        return bool(
            self.replanning
            or len(self.field.blackouts.spans)
            or np.isfinite(rigs.until).any()
            or (wells.rig >= 0).any()
            or wells.rig_class.max() > rigs.rig_class.min(initial=np.inf)
        )

    @cached_property
    def usual_move(self) -> float:
        """Mean days between some wells of different sites."""
        site, matrix = self.field.wells.site, self.field.moves.matrix
        origins = np.concatenate([site, self.field.rigs.site])[:200]
        targets = np.resize(site[::-1], len(origins))
        pairs = [(a, b) for a, b in zip(origins.tolist(), targets.tolist(), strict=True) if a != b]
        moves = self.field.moves
        days = [matrix[a, b] if matrix.size else move_days(moves, a, b) for a, b in pairs]
        return float(np.median(days)) if days else 0.0

    @cached_property
    def day_price(self) -> float:
        """What a day's delay of a whole queue costs."""
        prices = self.prices
        production = prices.production * self.field.wells.rate.sum() / min(self.crews, self.wells)
        return float(production + prices.crew_day + prices.move_day + prices.change) or 1.0

    @cached_property
    def usual_step(self) -> float:
        """The size of the changes in cost among which the search decides."""
        prices, days = self.prices, float(np.median(self.least_days))
        # Where crews differ widely, as in a tender, each change of crew is a big step.
        second = self.field.days[np.arange(self.wells), self.quick_crews[:, min(1, self.crews - 1)]]
        days += 3 * float(np.median(np.nan_to_num(second - self.least_days, posinf=0.0)))
        production = prices.production * float(self.field.wells.rate.mean()) * days
        step = 0.1 * production + 0.02 * prices.crew_day * days
        return step + 0.15 * prices.move_day * self.usual_move or 0.1 * self.day_price

    def can_drill(self, goal: Goal) -> bool:
        """Whether every well has a crew and a rig that may drill it."""
        return self._days_by_hiring[goal.hires > 0] is not None

    def state(self, goal: Goal) -> State:
        s = State()
        s.wells, s.crews, s.sites = self.wells, self.crews, self.sites
        s.fleet, s.rigs = self.field.fleet, self.field.fleet + goal.hires
        s.first_rig = s.wells + s.crews
        s.first_site = s.first_rig + s.rigs
        s.last = s.first_site + s.sites
        s.nodes = s.last + 1
        self._add_wells(s, goal)
        self._add_fleet(s, goal)
        self._add_moves(s)
        self._add_goal(s, goal)
        _add_workspace(s)
        return s

    def _drillable_days(self, hiring: bool) -> Days | None:
        """`field.days`, but infinite where the crew has no rig for the well."""
        field, wells = self.field, self.field.wells
        fits = field.rigs.rig_class >= wells.rig_class[:, None]
        fits &= (wells.rig[:, None] < 0) | (wells.rig[:, None] == np.arange(field.fleet))
        pool = fits[:, field.rigs.crew < 0].any(axis=1)
        if hiring:
            pool |= (wells.rig < 0) & (wells.rig_class <= field.hired_class)
        allowed = np.column_stack([fits, pool])[:, field.crews.rig]
        days = field.days if allowed.all() else np.where(allowed, field.days, np.inf)
        return days if np.isfinite(days.min(axis=1)).all() else None

    def _add_wells(self, s: State, goal: Goal) -> None:
        wells, oilfield = self.field.wells, self.field.oilfield
        days = self._days_by_hiring[goal.hires > 0]
        assert days is not None
        s.days, s.quick_crews = days, self.quick_crews
        s.rate, s.testing = wells.rate * self.prices.production, wells.testing_days
        s.earliest, s.pin = np.maximum(wells.earliest, -NEVER), np.minimum(wells.latest, NEVER)
        s.due, s.forced_rig = wells.due, wells.rig
        s.after_first, s.after = wells.after_first, wells.after
        s.before_first = group_starts(wells.after, s.wells)
        s.before = self.waiting[np.argsort(wells.after, kind="stable")]
        s.mates_first = group_starts(wells.site, s.sites)
        s.mates = np.argsort(wells.site, kind="stable")
        s.horizon = np.inf if oilfield.horizon is None else oilfield.horizon
        s.one_per_site = oilfield.one_rig_per_site
        s.adopted_crew, s.adopted_rig, s.adopted_prev = self.adopted

    def _add_fleet(self, s: State, goal: Goal) -> None:
        wells, crews, rigs = self.field.wells, self.field.crews, self.field.rigs
        fleet = slice(s.first_rig, s.first_rig + s.fleet)
        s.site = np.full(s.nodes, -1)
        s.site[: s.wells], s.site[fleet] = wells.site, rigs.site
        s.rig_class = np.full(s.nodes, self.field.hired_class)
        s.rig_class[: s.wells], s.rig_class[fleet] = wells.rig_class, rigs.rig_class
        s.until = np.full(s.nodes, np.inf)
        s.until[fleet] = rigs.until
        last_days = np.inf if goal.crew_finish is None else goal.crew_finish
        s.until[s.wells : s.first_rig] = np.minimum(
            crews.until.clip(max=goal.finish_day), last_days
        )
        s.wage = crews.wage * self.prices.crew_day
        s.tied_rig, s.tied_crew = crews.rig, np.concatenate([rigs.crew, np.full(goal.hires, -1)])
        s.free_crews = self.free_crews

    def _add_moves(self, s: State) -> None:
        moves, blackouts = self.field.moves, self.field.blackouts
        s.matrix, s.places, s.listed_first, s.listed_site, s.listed_days = moves
        s.matrix_sites, s.listed = len(moves.matrix), len(moves.listed_site)
        s.spans, s.calendars = blackouts.spans, blackouts.calendars
        s.span_count = len(blackouts.spans)

    def _add_goal(self, s: State, goal: Goal) -> None:
        prices, wells = self.prices, self.field.wells
        s.move_price = prices.move_day + goal.move_surcharge
        s.change_price = prices.change if self.replanning else 0.0
        s.hire_price = -1.0 if prices.hired_rig is None else prices.hired_rig
        s.slack, s.idle_limit = goal.slack, min(goal.idle_days, NEVER)
        s.day_price = self.day_price
        s.hurry_from = goal.hurry_from
        s.hurry_price = 20 * self.day_price / float(np.median(self.least_days))
        s.must_work = np.zeros(s.nodes, np.int64)
        if goal.must_work is not None:
            s.must_work[s.wells + goal.must_work] = 1
            s.bench_price = 1e4 * self.day_price
        s.has_moves = bool(self.has_moves or goal.slack)
        s.rigs_differ = self.rigs_differ
        dates = (wells.earliest, wells.due, s.until, [goal.hurry_from])
        s.has_rules = bool(
            s.rigs_differ
            or s.one_per_site
            or s.bench_price
            or len(wells.after)
            or np.isfinite(np.concatenate(dates)).any()
        )
        s.shifts_as_one = not (s.has_rules or s.free_crews or s.horizon < np.inf)
        s.usual_move = self.usual_move


def _add_workspace(s: State) -> None:
    links = np.zeros((9, s.nodes), np.int64)
    s.links = links
    s.crew_next, s.crew_prev, s.crew, s.rig_next, s.rig_prev, s.rig = links[:6]
    s.site_next, s.site_prev = links[6:8]
    times = np.zeros((TIMES, s.nodes))
    s.times, s.kept_times = times, times.copy()
    s.start, s.end, s.release, s.free, s.arrival, s.wait, s.fault, s.cost = times
    s.weight, s.guess, s.best_start, s.shift, s.rig_shift, s.penalty, s.grudge = np.zeros(
        (7, s.nodes)
    )
    s.touched_well, s.is_touched, s.is_queued, s.moved_well, s.dated = np.zeros(
        (5, s.nodes), np.int64
    )
    s.order, s.rank, s.troubled_well, s.best_crew, s.best_rig = np.zeros((5, s.wells), np.int64)
    # One move writes some twenty links for each well at most, and one well queues each other once.
    s.written_slot, s.written_old = np.zeros((2, 56 * s.wells + 256), np.int64)
    s.queue_room = 6 * s.wells + 30
    s.queue = np.zeros(s.queue_room + s.wells + 1, np.int64)
    s.kinds = CREW_KINDS + (RIG_KINDS if s.free_crews else 0)
    s.kind_effect, s.kind_work, s.kind_share = np.zeros((3, s.kinds))
    s.menu = np.zeros(MENU, np.int64)
    s.draws = _DRAWS
    s.best_score = np.full(4, np.inf)


def _read_adopted(field: Field, adopted: pa.Table) -> Indices:
    """Rows of crew, rig and preceding node; -1 for a well that is not in the adopted plan."""
    oilfield, count = field.oilfield, len(field.days)
    rows = np.full((3, count), -1)
    if not adopted.num_rows:
        return rows
    names = oilfield.rigs["rig"].to_pylist() + oilfield.hire_names(count)
    well = index_of(adopted["well"], oilfield.wells["well"])
    queue = index_of(adopted["crew"], pa.chunked_array([adopted["crew"].unique()]))
    crew = index_of(adopted["crew"], oilfield.crews["crew"])
    rig = index_of(adopted["rig"], pa.chunked_array([names], pa.string()))
    order = np.lexsort((numbers(adopted, "start_day"), queue))
    order = order[well[order] >= 0]
    well, queue, crew, rig = well[order], queue[order], crew[order], rig[order]
    first = np.diff(queue, prepend=-1) != 0
    rows[:, well] = crew, rig, np.where(first, count + np.maximum(crew, 0), np.roll(well, 1))
    return rows
