"""In words: why a well can't be drilled in time even with the field to itself."""

from collections.abc import Iterator

from spudplan_stages.errors import Problem
from spudplan_stages.verify.checker.records import Well
from spudplan_stages.verify.checker.wording import Row, counted, figure
from spudplan_stages.verify.conflicts.case import MARGIN, Case, or_never
from spudplan_stages.verify.conflicts.precedence import arrows
from spudplan_stages.verify.conflicts.timeline import Attempt, Timeline


def wells_too_late(case: Case, timeline: Timeline) -> Iterator[Problem]:
    for name, attempts in timeline.failed.items():
        yield _Story(case, timeline).told(case.lookup.wells[name], attempts)


def last_well_past_limit(case: Case, timeline: Timeline) -> Iterator[Problem]:
    """Only the last: a limit that is far too early would otherwise name every well."""
    proved = [
        (well, attempt)
        for well in case.wells
        if (attempt := timeline.best.get(well.name)) and attempt.end == timeline.end[well.index]
    ]
    if proved:
        well, attempt = max(proved, key=lambda pair: pair[1].end)
        if attempt.end > case.finish + MARGIN:
            yield _Story(case, timeline).told(well, [attempt])


def slack_clause(case: Case) -> str:
    least = case.limits.min_slack_days
    return f", with limits.min_slack_days of {figure(least)}" if least else ""


class _Story:
    """One message, and the rows that it comes to mention."""

    def __init__(self, case: Case, timeline: Timeline) -> None:
        self._case, self._timeline, self._when = case, timeline, case.wording.when
        self._rows: list[Row] = []

    def told(self, well: Well, attempts: list[Attempt]) -> Problem:
        nearest = min(attempts, key=lambda attempt: (attempt.miss(well), attempt.end))
        failure = self._failure(well, nearest)
        if len(attempts) > 1 and any(table in ("crews", "rigs") for table, _ in self._rows):
            failure += "; no other crew or rig comes nearer"
        if nearest.start <= or_never(well.start) + MARGIN:
            opening = f"{well.name} can't be finished in time"
        else:
            opening = (
                f"{well.name} can't start on its pinned date, {self._when(or_never(well.start))}"
            )
        wording = self._case.wording
        rows = [row for row in self._rows if row != ("wells", well.row)]
        cause = f"{opening}: {failure}{wording.cite(*rows)}"
        return wording.problem(cause, ("wells", well.row))

    def _failure(self, well: Well, attempt: Attempt) -> str:
        if attempt.start > or_never(well.start) + MARGIN:
            return self._hold(well, attempt)
        crew, rig = attempt.crew, attempt.rig
        if crew.until is not None and attempt.end > crew.until + MARGIN:
            self._rows.append(("crews", crew.row))
            deadline, day = f"the contract of crew {crew.name} runs to", crew.until
        elif rig and rig.until is not None and attempt.end > rig.until + MARGIN:
            self._rows.append(("rigs", rig.row))
            deadline, day = f"the contract of rig {rig.name} runs to", rig.until
        elif attempt.end >= self._case.wording.never + MARGIN:
            return f"{self._hold(well, attempt)}, so it would end after the year 9999"
        else:
            deadline, day = "limits.finish_day is", self._case.finish
        return (
            f"{self._hold(well, attempt)}, and it takes {counted(attempt.days)}, so it can't end "
            f"before {self._when(attempt.end)}, but {deadline} {self._when(day, closing=True)}"
        )

    def _hold(self, well: Well, attempt: Attempt) -> str:
        """What keeps the well from starting sooner."""
        start = self._when(attempt.start)
        if blackout := attempt.blackout:
            self._rows.append(("blackouts", blackout.row))
            return (
                f"it doesn't fit before the blackout of {blackout.subject} from "
                f"{self._when(blackout.begins)} to {self._when(blackout.ends, closing=True)}"
            )
        if attempt.held_by == "crew":
            self._rows.append(("crews", attempt.crew.row))
            return f"crew {attempt.crew.name} is ready on {start}"
        if attempt.held_by == "rig" and attempt.rig:
            self._rows.append(("rigs", attempt.rig.row))
            return f"rig {attempt.rig.name} can't be there before {start}{slack_clause(self._case)}"
        if well.name in self._timeline.follows:
            return self._chain(well, start)
        pinned = well.start is not None and attempt.start <= well.start + MARGIN
        return f"it is pinned to {start}" if pinned else f"its earliest date is {start}"

    def _chain(self, well: Well, start: str) -> str:
        chain = [self._timeline.follows[well.name]]
        while chain[-1].name in self._timeline.follows and self._only_follows(chain[-1]):
            chain.append(self._timeline.follows[chain[-1].name])
        first = chain[-1]
        self._rows += [("wells", link.row) for link in (first, *reversed(chain[:-1][:3]))]
        cause = f"it follows {arrows(chain[::-1])}, which can't end before {start}"
        if attempt := self._timeline.best.get(first.name):
            cause += f" (as for {first.name}, {self._hold(first, attempt)})"
        return cause

    def _only_follows(self, well: Well) -> bool:
        attempt = self._timeline.best.get(well.name)
        return attempt is None or (attempt.held_by == "release" and attempt.blackout is None)
