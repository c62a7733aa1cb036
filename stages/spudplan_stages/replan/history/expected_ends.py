"""When the activities that are under way will end, and what they run into."""

import math
from collections.abc import Callable

import numpy as np

from spudplan_stages.model.campaign import Campaign
from spudplan_stages.model.tables import TOLERANCE
from spudplan_stages.replan.history.begun import Begun
from spudplan_stages.verify.checker.blackouts import ALWAYS_OPEN, Calendar
from spudplan_stages.verify.checker.lookup import Lookup
from spudplan_stages.verify.checker.wording import Wording, counted

OVERRUN_SHARE = 0.1
"""Work past its end is assumed to need this share of its estimate more, and at least a day."""
_DOUBTFUL_DAYS = 300
"""An expected_end that is this much later than the estimate may be mistyped."""


class ExpectedEnds:
    """Estimates the end of begun work. `warn` is given the progress table's row, and a text."""

    def __init__(
        self,
        campaign: Campaign,
        lookup: Lookup,
        now: float,
        warn: Callable[[int | None, str], None],
    ) -> None:
        self._campaign, self._lookup, self._now, self._warn = campaign, lookup, now, warn
        self._wording = Wording(campaign.settings.start, campaign.sources)

    def of(self, one: Begun) -> float:
        days, calendar = self._days(one), self._calendar(one)
        # Begun work can't keep out of a blackout, so a later one holds it up like a pause.
        stops = [
            stop
            for stop in calendar.blackouts
            if stop.begins > one.start + TOLERANCE and stop.ends < self._wording.never - 1
        ]
        paused = Calendar((), [*calendar.pauses, *stops])
        end = paused.end(one.start, days) if one.expected_end is None else one.expected_end
        if one.expected_end is not None and end > paused.end(one.start, days) + _DOUBTFUL_DAYS:
            self._warn(
                one.row,
                f"{one.label} is estimated at {counted(days)}, but its expected_end is "
                f"{self._wording.when(end)}. Is the year right?",
            )
        date_alone = (one.start if one.expected_end is None else end).is_integer()
        if date_alone and end < self._now < end + 1:
            end = self._now
        if end < self._now - TOLERANCE:
            end = self._after_overrun(one, end, paused, days)
        met = [stop for stop in calendar.blackouts if stop.overlaps(self._now, end)]
        if not self._campaign.lists_crews:  # Then a rig's blackout is its crew's as well.
            met = [stop for stop in met if stop.kind != "crew"]
        waited_out = [stop for stop in met if stop in stops and one.expected_end is None]
        for stop in waited_out:
            self._warn(
                one.row,
                f"{one.label} is taken to stand still during the blackout of {stop.subject}, and "
                f"so to end on {self._wording.when(end)}; if it won't, set its expected_end.",
            )
        ignored = [f"into a blackout of {stop.subject}" for stop in met if stop not in waited_out]
        self._warn_of_obstacles(one, end, ignored)
        return end

    def _after_overrun(self, one: Begun, passed: float, paused: Calendar, days: float) -> float:
        """An earlier night's guess stands until it passes too, so that dates don't creep daily."""
        now, when = self._now, self._wording.when
        end = paused.end(now, max(1.0, OVERRUN_SHARE * days))
        if one.planned and one.planned["status"] != "planned":
            guess = one.planned["end_day"]
            halted = paused.end(now, guess - now) > guess + TOLERANCE
            end = guess if now + TOLERANCE < guess < end and not halted else end
        self._warn(
            one.row,
            f"{one.label} has overrun: it was to end on {when(passed)} and is not finished. "
            f"It is assumed to need {counted(end - now)} more, until {when(end)}; "
            f"give it {'an' if one.expected_end is None else 'a new'} expected_end.",
        )
        return end

    def _calendar(self, one: Begun) -> Calendar:
        blackouts = self._lookup.blackouts
        if not one.step:
            return blackouts.of_drilling(one.crew, one.rig, one.site)
        return blackouts.of_unit(one.unit, one.site) if one.unit else ALWAYS_OPEN

    def _days(self, one: Begun) -> float:
        lookup = self._lookup
        wells = [lookup.wells[name] for name in one.wells]
        if one.step:
            site_days = lookup.steps[one.step].site_days * one.per_site
            return site_days + sum(well.steps[one.step].days for well in wells)
        days = lookup.days(wells[0], lookup.crews[str(one.crew)])
        if math.isfinite(days):
            return days
        others = lookup.durations[wells[0].index]
        days = float(others[np.isfinite(others)].mean())
        if one.expected_end is None:
            cause = f"{one.crew} has no duration for {one.label}, so the other crews' mean"
            self._warn(one.row, f"{cause}, {counted(days)}, is assumed; give it an expected_end.")
        return days

    def _warn_of_obstacles(self, one: Begun, end: float, blackouts: list[str]) -> None:
        """Begun work is never moved, whatever it runs into."""
        holders = (getattr(self._lookup, f"{kind}s").get(name) for kind, name in one.resources)
        bounds = {f"the contract of {it.name}": it.until for it in holders if it and it.row}
        bounds["its due date"] = None if one.step else self._lookup.wells[one.wells[0]].due
        bounds["limits.finish_day"] = self._campaign.limits.finish_day
        passed = [
            f"past {n}" for n, day in bounds.items() if day is not None and end > day + TOLERANCE
        ]
        if obstacles := dict.fromkeys(blackouts + passed):
            when = self._wording.when(end)
            outlook = (
                f"It is taken to go on until {when}; if it won't, set its expected_end."
                if one.expected_end is None
                else f"It is expected to end on {when}."
            )
            self._warn(one.row, f"{one.label} runs {' and '.join(obstacles)}. {outlook}")
