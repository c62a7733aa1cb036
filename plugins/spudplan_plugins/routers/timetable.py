"""Dates and rigs for an order's queues, under every rule."""

from typing import NamedTuple

import numpy as np

from spudplan_plugins.field import Days, Field, Indices, Plan
from spudplan_plugins.routers.booking import BOOKED, book_all
from spudplan_plugins.routers.queues import Queues, awaited_wells
from spudplan_plugins.routers.records import Records, records
from spudplan_plugins.routers.slots import BOOKING, CREW_RECORD, RIG_RECORD, Diary
from spudplan_plugins.threads import Steps

_URGENT = 3.0
_LEAST_PRICE = 1e-6
"""Keeps delays and moves comparable when one of them, or both, cost nothing."""


class Taste(NamedTuple):
    """How rigs are chosen."""

    haste: float = 1.0
    """A factor on the price of a delay."""
    noise: float = 0.0
    """Each rig gets a handicap of up to this many move days."""


class Timetabler:
    def __init__(self, field: Field) -> None:
        self.field = field
        wells, crews, rigs = field.wells, field.crews, field.rigs
        self._wells = records(
            BOOKING,
            len(wells.site),
            site=wells.site,
            forced_rig=wells.rig,
            after_first=wells.after_first[:-1],
            after_last=wells.after_first[1:],
            rig_class=wells.rig_class,
            earliest=wells.earliest,
            latest=wells.latest,
            finish_by=np.inf,
            turn=-np.inf,
        )
        self._crews = records(
            CREW_RECORD,
            len(crews.rig),
            rig=crews.rig,
            next_well=-1,
            until=crews.until,
            ready=crews.ready,
            free=crews.ready,
        )
        self._rigs = records(RIG_RECORD, field.fleet, **rigs._asdict())
        self.awaited = awaited_wells(field)
        # Pinned wells hold their crews and rigs before others can; those with no choice go first.
        pinned = np.flatnonzero(np.isfinite(wells.latest))
        one_crew = np.isfinite(field.days[pinned]).sum(axis=1) == 1
        choices = (wells.rig[pinned] < 0).astype(int) + ~one_crew
        self.pinned = pinned[np.lexsort((wells.latest[pinned], choices))]

    def timetable(
        self, queues: Queues, hiring: bool, taste: Taste, tries: int, random: np.random.Generator
    ) -> Steps[Plan | None]:
        """With `hiring`, wells that are bound to no rig wait for none, and get rig -1.

        Wells that found no slot are booked ahead of their turn in the next try: behind the pinned
        wells at first, and before them if that doesn't do.
        """
        ahead: list[int] = self.pinned.tolist()
        reserved = len(ahead)
        for attempt in range(tries):
            wells, crews = self._queued(queues, taste)
            noise = taste.noise + attempt * random.random()
            self._book(
                wells,
                crews,
                np.array(ahead, np.int64),
                hiring,
                noise * random.random(self.field.fleet),
            )
            failed = np.flatnonzero(wells["state"] != BOOKED)
            if not len(failed):
                return _plan(wells)
            yield
            early = set(ahead)
            failed = random.permutation(failed)
            again = self.with_awaited([well for well in failed.tolist() if well in early])
            anew = self.with_awaited([well for well in failed.tolist() if well not in early])
            front = dict.fromkeys(again + ahead[:reserved])
            ahead, reserved = list(front | dict.fromkeys(anew + ahead)), len(front)
        return None

    def in_sequence(
        self, sequence: list[int], crew: Indices, deadline: Days, hiring: bool, handicap: Days
    ) -> tuple[Plan, Indices]:
        """Book with no queues, where crew -1 is any. Also returns the wells that found no slot."""
        wells = self._wells.copy()
        wells["planned_crew"], wells["finish_by"], wells["urgency"] = crew, deadline, _URGENT
        self._book(wells, self._crews.copy(), np.array(sequence, np.int64), hiring, handicap)
        return _plan(wells), np.flatnonzero(wells["state"] != BOOKED)

    def retimed(self, plan: Plan, rig: Indices) -> Plan | None:
        """The plan's queues on these rigs, each well as early as it can be."""
        wells, crews = self._queued(Queues(plan.crew, np.lexsort((plan.start, plan.crew))), Taste())
        wells["forced_rig"], wells["turn"] = rig, plan.start
        self._book(wells, crews, np.empty(0, np.int64), False, np.zeros(self.field.fleet))
        return _plan(wells) if (wells["state"] == BOOKED).all() else None

    def urgency(self, queues: Queues) -> Days:
        """What a day's delay of each well costs, with the wells behind it, in move days."""
        field, prices = self.field, self.field.oilfield.prices
        crew = queues.crew[queues.sequence]
        rate = field.wells.rate[queues.sequence]
        so_far = np.cumsum(rate)
        behind = so_far[np.searchsorted(crew, crew, side="right") - 1] - so_far + rate
        delay = np.empty(len(crew))
        delay[queues.sequence] = (
            prices.production * behind + prices.crew_day * field.crews.wage[crew]
        )
        return np.clip((delay + _LEAST_PRICE) / (prices.move_day + _LEAST_PRICE), 1e-3, 1e3)

    def _queued(self, queues: Queues, taste: Taste) -> tuple[Records, Records]:
        wells, crews = self._wells.copy(), self._crews.copy()
        sequence, crew = queues.sequence, queues.crew[queues.sequence]
        same_crew = crew[1:] == crew[:-1]
        wells["planned_crew"] = queues.crew
        wells["urgency"] = taste.haste * self.urgency(queues)
        wells["next_in_queue"] = -1
        wells["next_in_queue"][sequence[:-1][same_crew]] = sequence[1:][same_crew]
        first = np.concatenate([[True], ~same_crew])
        crews["next_well"][crew[first]] = sequence[first]
        return wells, crews

    def _book(
        self, wells: Records, crews: Records, ahead: Indices, hiring: bool, handicap: Days
    ) -> None:
        field = self.field
        rigs = self._rigs.copy()
        rigs["handicap"] = handicap
        owners = max(len(crews), len(rigs), field.oilfield.sites.num_rows)
        links = np.full((3, len(wells) + owners), -1)
        diary = Diary(wells, crews, rigs, links, field.moves, field.blackouts)
        book_all(
            diary, field.wells.after, field.days, ahead, hiring, field.oilfield.one_rig_per_site
        )

    def with_awaited(self, wells: list[int]) -> list[int]:
        """The wells, each preceded by all that it waits for."""
        found: dict[int, None] = {}
        path = wells[::-1]
        while path:
            if missing := [other for other in self.awaited[path[-1]] if other not in found]:
                path += missing
            else:
                found[path.pop()] = None
        return list(found)


def _plan(wells: Records) -> Plan:
    return Plan(wells["crew"].copy(), wells["rig"].copy(), wells["start"].copy())
