"""A well's drilling and its other steps, with all the dates that follow from a schedule."""

from collections.abc import Iterator, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import NamedTuple

from spudplan_stages.model.tables import DRILL, TOLERANCE
from spudplan_stages.verify.checker.activities import Activity
from spudplan_stages.verify.checker.blackouts import ALWAYS_OPEN, Blackout, Calendar
from spudplan_stages.verify.checker.records import Crew, Rig, Unit, Well


@dataclass(frozen=True, slots=True)
class Move:
    """A rig's or a unit's way to an activity."""

    origin: str
    free: float
    """When the rig or the unit could first have left."""
    start: float
    days: float

    @property
    def end(self) -> float:
        return self.start + self.days


class ActualTimes(NamedTuple):
    """What is known to have happened. What is None follows from the rules, as in any plan."""

    end_day: float | None = None
    move_start_day: float | None = None
    move_days: float | None = None


@dataclass(slots=True, eq=False, repr=False)  # A repr would follow the chains of earlier work.
class _Work:
    """What any activity of a plan has: first as its row gives it, then what `TimedPlan` adds."""

    row: int | None
    start: float
    days: float
    """Of work: pauses add to the time from start to end, but not to this."""
    any_time: bool
    """The row has a date alone."""
    actuals: ActualTimes
    _: KW_ONLY
    end: float = 0.0
    move: Move | None = None
    """None for a hired rig's first well, and for a unit that comes from nowhere."""
    calendar: Calendar = ALWAYS_OPEN
    closed: Sequence[Blackout] = ()
    """The work that `clear_km` keeps apart from it."""
    wait_days: float = 0.0
    wait_reason: str | None = None


@dataclass(slots=True, eq=False, repr=False)
class TimedWell(_Work):
    """The drilling of a well."""

    well: Well
    crew: Crew
    rig: Rig
    crew_before: "TimedWell | None" = None
    rig_before: "TimedWell | None" = None
    site_before: "TimedWell | None" = None
    """Of the wells that started earlier, the last to end; by site only under one_rig_per_site."""
    steps: Sequence["TimedStep"] = ()
    """The well's other steps, in order."""

    @property
    def name(self) -> str:
        return self.well.name

    @property
    def earliest(self) -> float | None:
        return self.well.earliest

    @property
    def pin(self) -> float | None:
        return self.well.start

    @property
    def onstream(self) -> float:
        end = max(self.end, self.steps[-1].end) if self.steps else self.end
        return end + self.well.testing_days

    @property
    def free(self) -> float:
        """Where its wait begins: when its crew is free."""
        return self.crew.ready if self.crew_before is None else self.crew_before.end

    @property
    def step_before(self) -> "TimedStep | None":
        return next((s for s in reversed(self.steps) if s.activity.step.index < 0), None)

    @property
    def slack_days(self) -> float | None:
        if self.move is None or self.move.origin == self.well.site:
            return None
        return snapped(self.start - self.move.end)

    @property
    def late_days(self) -> float:
        due, latest = self.well.due, self.well.latest
        late = 0.0 if due is None else max(0.0, snapped(self.end - due))
        return late if latest is None else late + max(0.0, snapped(self.start - latest))


@dataclass(slots=True, eq=False, repr=False)
class TimedStep(_Work):
    """An activity other than drilling."""

    activity: Activity
    unit: Unit | None
    unit_before: "TimedStep | None" = None
    previous: list["TimedWell | TimedStep"] = field(default_factory=list)
    """The step before it, of each of its wells."""

    @property
    def name(self) -> str:
        return self.activity.name

    @property
    def earliest(self) -> float | None:
        return self.activity.earliest

    @property
    def pin(self) -> float | None:
        return self.activity.pin

    @property
    def free(self) -> float:
        """Where its wait begins: when its unit is free or, with none, when its wells are."""
        if self.unit:
            return self.unit_before.end if self.unit_before else self.unit.ready
        return max((before.end for before in self.previous), default=self.earliest or 0.0)


Timed = TimedWell | TimedStep


def onstream_days(
    wells: Sequence[TimedWell], steps: Sequence[TimedStep]
) -> Iterator[tuple[Well, float]]:
    """Of `wells`, and of the wells that were drilled before the plan and have steps in it."""
    for this in wells:
        yield this.well, this.onstream
    for step in steps:
        for well in step.activity.wells:
            if DRILL not in well.steps and step.activity.step.name == next(reversed(well.steps)):
                yield well, step.end + well.testing_days


def snapped(days: float) -> float:
    """Rounding noise is no wait, slack or lateness."""
    return 0.0 if abs(days) <= TOLERANCE else days
