"""The activities that have begun, from the progress table's rows, with a time for each date."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from spudplan_stages.model.activity_keys import Key, key
from spudplan_stages.model.campaign import Campaign
from spudplan_stages.model.tables import DRILL
from spudplan_stages.replan.adopted_plan import RESOURCES, Row, label
from spudplan_stages.verify.checker.lookup import Lookup
from spudplan_stages.verify.checker.wording import listed

MINUTE = 1 / 1440
"""Times that have been through a spreadsheet agree no better than this."""


@dataclass(kw_only=True, eq=False)
class Begun:
    """A well's drilling, or another step of one or more wells, that is under way or finished."""

    wells: list[str]
    site: str
    step: str | None = None
    batch: str | None = None
    per_site: bool = False
    crew: str | None = None
    rig: str | None = None
    unit: str | None = None
    start: float
    end: float
    """Unless it is `finished`, infinite until `Actuals` has estimated it."""
    finished: bool
    expected_end: float | None = None
    date_alone: bool = False
    """Whether its start was reported with no time."""
    row: int | None = None
    planned: Row | None = None
    """Its row in the adopted plan."""

    @property
    def names(self) -> Row:
        """The columns that name it and its resources in a schedule."""
        own = {name: getattr(self, name) for name in ("step", "site", "batch", *RESOURCES)}
        return own | {"well": None if self.per_site else self.wells[0]}

    @property
    def label(self) -> str:
        return label(self.names)

    @property
    def resources(self) -> list[tuple[str, str]]:
        return [(kind, name) for kind in RESOURCES if (name := getattr(self, kind))]


def agrees(reported: float, planned: float) -> bool:
    """A date with no time agrees with any time on that day."""
    return abs(reported - planned) <= MINUTE or reported == math.floor(planned)


def activity_key(lookup: Lookup, well: str, step: str) -> Key:
    """The activity in which a well has that step."""
    row = {"well": well, "step": step, "started": 0.0, "finished": None}
    return key(_begun(row, lookup).names)


def begun_activities(
    campaign: Campaign, lookup: Lookup, adopted: list[Row], warnings: list[str]
) -> list[Begun]:
    """In order of start. A date alone is the planned time if that is on the same day."""
    planned: dict[Key, list[Row]] = defaultdict(list)
    for row in adopted:
        planned[key(row)].append(row)
    drilling = [
        _begun(row | {"started": row["spudded"]}, lookup)
        for row in campaign.progress.to_pylist()
        if row["spudded"] is not None
    ]
    rows = [row for row in campaign.step_progress.to_pylist() if row["well"] in lookup.wells]
    steps = _joined([_begun(row, lookup) for row in rows])
    in_plan = {row["well"] for row in adopted} | {one.wells[0] for one in drilling}
    _add_neighbours(steps, drilling, in_plan, lookup)
    if unreported := _joined(list(_unreported(drilling + steps, planned, lookup))):
        warnings.append(
            "Not in the progress table, but taken as finished since a later step has begun: "
            f"{listed(one.label for one in unreported)}."
        )
        steps += unreported
        _add_neighbours(steps, drilling, in_plan, lookup)
    begun = drilling + steps
    for one in begun:
        rivals = planned.get(key(one.names), ())
        one.planned = min(rivals, key=lambda row: abs(row["start_day"] - one.start), default=None)
    begun.sort(key=lambda one: (one.start, one.end, _turn(one, lookup)))
    _give_times(begun)
    return sorted(begun, key=lambda one: (one.start, one.end))


def _begun(row: Row, lookup: Lookup) -> Begun:
    well, step = lookup.wells[row["well"]], lookup.steps.get(row.get("step", ""))
    told: Row = {name: row.get(name) for name in ("step", *RESOURCES, "expected_end", "row")}
    per_site = bool(step and step.per == "site")
    return Begun(
        wells=[well.name],
        site=well.site,
        per_site=per_site,
        batch=well.batch if step and per_site and step.index > 0 else None,
        start=row["started"],
        end=math.inf if row["finished"] is None else row["finished"],
        finished=row["finished"] is not None,
        **told,
    )


def _turn(one: Begun, lookup: Lookup) -> int:
    return lookup.steps[one.step].index if one.step else 0


def _joined(steps: list[Begun]) -> list[Begun]:
    """A site's step may be reported well by well: rows that adjoin are one activity."""
    latest: dict[tuple[Key, str | None], Begun] = {}
    joined = []
    for one in sorted(steps, key=lambda one: one.start):
        first = latest.get((key(one.names), one.unit))
        if first is None or one.start > first.end + 1:
            latest[key(one.names), one.unit] = one
            joined.append(one)
            continue
        first.wells += one.wells
        first.end, first.finished = max(first.end, one.end), first.finished and one.finished
        forecasts = [day for day in (first.expected_end, one.expected_end) if day is not None]
        first.expected_end = max(forecasts, default=None)
    return joined


def _add_neighbours(
    steps: list[Begun], drilling: list[Begun], in_plan: set[str], lookup: Lookup
) -> None:
    """One well's row speaks for its site's activity: for each well that was ready for it."""
    covered = {(well, one.step) for one in steps for well in one.wells}
    drilled_by = {one.wells[0]: one.end for one in drilling}
    on_site = defaultdict(list)
    for well in lookup.wells.values():
        on_site[well.site].append(well)
    for one in (one for one in steps if one.per_site):
        for well in on_site[one.site]:
            if _turn(one, lookup) > 0:
                ready = (
                    well.batch == one.batch and drilled_by.get(well.name, math.inf) < one.start + 1
                )
            else:
                ready = well.name in in_plan or not lookup.is_optional(well)
            if ready and one.step in well.steps and (well.name, one.step) not in covered:
                covered.add((well.name, one.step))
                one.wells.append(well.name)


def _unreported(
    begun: list[Begun], planned: dict[Key, list[Row]], lookup: Lookup
) -> Iterator[Begun]:
    """The steps ahead of a begun one that have no row: as planned, or else just in time."""
    starts = {(well, one.step or DRILL): one.start for one in begun for well in one.wells}
    for name in dict.fromkeys(well for well, _ in starts):
        due = None
        for step, own in reversed(lookup.wells[name].steps.items()):
            if (name, step) in starts or due is None:
                due = starts.get((name, step), due)
                continue
            row = {"well": name, "step": step, "started": due - own.days, "finished": due}
            one, needs = _begun(row, lookup), lookup.steps[step].needs
            one.unit = next((u.name for u in lookup.units.values() if u.kind == needs), None)
            for was in planned.get(key(one.names), [])[:1]:
                one.start, one.end = min(one.start, was["start_day"]), min(due, was["end_day"])
                one.unit = was["unit"] if was["unit"] in lookup.units else one.unit
            due = one.start
            yield one


def _give_times(begun: list[Begun]) -> None:
    """`begun` is in the reported order, which the times keep for each resource and well."""
    last: dict[tuple[str, str], Begun] = {}
    for one in begun:
        holders = [*one.resources, *(("well", well) for well in one.wells)]
        earlier = [last[name] for name in holders if name in last and last[name].finished]
        one.date_alone = one.start.is_integer()
        if was := one.planned:
            one.start = was["start_day"] if agrees(one.start, was["start_day"]) else one.start
            one.end = was["end_day"] if agrees(one.end, was["end_day"]) else one.end
            if one.expected_end is not None and agrees(one.expected_end, was["end_day"]):
                one.expected_end = was["end_day"]
        same_day = [other for other in earlier if agrees(math.floor(one.start), other.end)]
        if one.date_alone:
            one.start = max([one.start, *(other.end for other in same_day)])
        for other in same_day:
            other.end = max(other.start, min(other.end, one.start))
        one.end = max(one.end, one.start)
        last |= dict.fromkeys(holders, one)
