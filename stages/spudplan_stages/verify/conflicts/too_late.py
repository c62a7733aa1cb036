"""In words: why a well can't be drilled in time even with the field to itself."""

from collections.abc import Iterator

from spudplan_stages.errors import Problem
from spudplan_stages.verify.checker.blackouts import Blackout
from spudplan_stages.verify.checker.records import Well
from spudplan_stages.verify.checker.wording import Row, counted, figure
from spudplan_stages.verify.conflicts.precedence import arrows
from spudplan_stages.verify.conflicts.premises import MARGIN, Premises, or_never
from spudplan_stages.verify.conflicts.timeline import Attempt, Timeline


def wells_too_late(given: Premises, timeline: Timeline, held: str | None) -> Iterator[Problem]:
    for name, attempts in timeline.failed.items():
        if given.is_required(well := given.lookup.wells[name]):
            yield Explanation(given, timeline).told(well, attempts, is_held=name == held)


def last_well_past_limit(given: Premises, timeline: Timeline) -> Iterator[Problem]:
    """Only the last: a limit that is far too early would otherwise name every well."""
    proved = [
        (well, attempt)
        for well in filter(given.is_required, given.wells)
        if (attempt := timeline.best.get(well.name)) and attempt.end == timeline.end[well.index]
    ]
    if proved:
        well, attempt = max(proved, key=lambda pair: pair[1].end)
        if attempt.end > given.finish + MARGIN:
            yield Explanation(given, timeline).told(well, [attempt])


def slack_clause(given: Premises) -> str:
    least = given.limits.min_slack_days
    return f", with limits.min_slack_days of {figure(least)}" if least else ""


class Explanation:
    """The words for why a well can't be drilled sooner, and the rows that they come to mention."""

    def __init__(self, given: Premises, timeline: Timeline) -> None:
        self._given, self._timeline, self._when = given, timeline, given.wording.when
        self._rows: list[Row] = []

    def told(self, well: Well, attempts: list[Attempt], is_held: bool = False) -> Problem:
        nearest = min(attempts, key=lambda attempt: (attempt.miss(well), attempt.end))
        failure = self._failure(well, nearest)
        if len(attempts) > 1 and any(table in ("crews", "rigs") for table, _ in self._rows):
            others = "rig" if nearest.crew.kind == "rig" else "crew or rig"
            failure += f"; no other {others} comes nearer"
        if nearest.start <= or_never(well.start) + MARGIN:
            failure = f"{well.name} can't be finished in time: {failure}"
        elif not is_held:
            pin = self._when(or_never(well.start))
            failure = f"{well.name} can't start on its pinned date, {pin}: {failure}"
        wording = self._given.wording
        rows = [row for row in self._rows if row != ("wells", well.row)]
        return wording.problem(failure + wording.cite(*rows), ("wells", well.row))

    def _failure(self, well: Well, attempt: Attempt) -> str:
        if attempt.start > or_never(well.start) + MARGIN:
            return self.hold(well, attempt)
        crew, rig = attempt.crew, attempt.rig
        if crew.until is not None and attempt.end > crew.until + MARGIN:
            self._rows.append(("crews", crew.row))
            deadline, day = f"the contract of {crew.kind} {crew.name} runs to", crew.until
        elif rig and rig.until is not None and attempt.end > rig.until + MARGIN:
            self._rows.append(("rigs", rig.row))
            deadline, day = f"the contract of rig {rig.name} runs to", rig.until
        elif attempt.end >= self._given.wording.never + MARGIN:
            hold = self.hold(well, attempt)
            if pause := self._pause(well, attempt):
                hold += f", and it meets {pause.told(self._given.wording)}"
            return f"{hold}, so it would end after the year 9999"
        else:
            deadline, day = "limits.finish_day is", self._given.finish
        return f"{self.soonest_end(well, attempt)}, but {deadline} {self._when(day, closing=True)}"

    def soonest_end(self, well: Well, attempt: Attempt) -> str:
        takes = counted(attempt.days)
        if self._pause(well, attempt):
            takes += f" ({figure(attempt.end - attempt.start)} with pauses)"
        hold, end = self.hold(well, attempt), self._when(attempt.end)
        return f"{hold}, and it takes {takes}, so it can't end before {end}"

    def _pause(self, well: Well, attempt: Attempt) -> Blackout | None:
        """The pause that draws the work out most, if any does."""
        if attempt.end <= attempt.start + attempt.days + MARGIN:
            return None
        rig = attempt.rig.name if attempt.rig else None
        calendar = self._given.lookup.blackouts.of_drilling(attempt.crew.name, rig, well.site)
        if pause := calendar.longest_stop(attempt.start, attempt.end):
            self._rows.append(("blackouts", pause.row))
        return pause

    def hold(self, well: Well, attempt: Attempt) -> str:
        """What keeps the well from starting sooner."""
        start = self._when(attempt.start)
        if blackout := attempt.blackout:
            self._rows.append(("blackouts", blackout.row))
            stop = "it doesn't fit before" if blackout.pace is None else "nothing starts during"
            return f"{stop} {blackout.told(self._given.wording)}"
        if attempt.held_by == "crew":
            crew, rigs = attempt.crew, self._given.lookup.rigs
            is_rig = crew.kind == "rig" and crew.name in rigs
            self._rows.append(("rigs", rigs[crew.name].row) if is_rig else ("crews", crew.row))
            return f"{crew.kind} {crew.name} is ready on {start}"
        if attempt.held_by == "rig" and attempt.rig:
            self._rows.append(("rigs", attempt.rig.row))
            return (
                f"rig {attempt.rig.name} can't be there before {start}{slack_clause(self._given)}"
            )
        if well.name in self._timeline.follows:
            return self._chain(well)
        if attempt.start == self._timeline.prepared.get(well.name):
            return f"the steps before drilling hold it until {start}"
        pinned = well.start is not None and attempt.start <= well.start + MARGIN
        return f"it is pinned to {start}" if pinned else f"its earliest date is {start}"

    def _chain(self, well: Well) -> str:
        chain = [self._timeline.follows[well.name]]
        while chain[-1].name in self._timeline.follows and self._only_follows(chain[-1]):
            chain.append(self._timeline.follows[chain[-1].name])
        first = chain[-1]
        self._rows += [("wells", link.row) for link in (first, *reversed(chain[:-1][:3]))]
        gap = f" by {counted(well.after_days)}" if well.after_days else ""
        follows = f"it follows {arrows(chain[::-1])}{gap}, which"
        end = f"can't end before {self._when(self._timeline.end.item(chain[0].index))}"
        attempt = self._timeline.best.get(first.name)
        if attempt is None:
            return f"{follows} {end}"
        if attempt.start != first.earliest:
            return f"{follows} {end} (as for {first.name}, {self.hold(first, attempt)})"
        permit = f"waits for its permit until {self._when(attempt.start)}"
        if len(chain) == 1:
            return f"{follows} {permit} and {end}"
        return f"{follows} {end} ({first.name} {permit})"

    def _only_follows(self, well: Well) -> bool:
        attempt = self._timeline.best.get(well.name)
        return attempt is None or (attempt.held_by == "release" and attempt.blackout is None)
