"""The progress table's rows about steps other than drilling: whom they cover, and their faults."""

from collections import defaultdict
from collections.abc import Collection, Iterator

from spudplan_stages.errors import did_you_mean
from spudplan_stages.model.campaign import Campaign
from spudplan_stages.model.tables import DRILL
from spudplan_stages.replan.adopted_plan import Row, label
from spudplan_stages.replan.history.reports import Fault, before, cited, end_of


def without_absent_wells(
    campaign: Campaign, drilling: list[Row], steps: list[Row], in_plan: Collection[str]
) -> list[Row]:
    """A row that names a site is not about its wells that are left out, or were drilled later."""
    turn = _turns(campaign)
    spuds = {row["well"]: row["spudded"] for row in drilling if row["spudded"] is not None}
    wells = campaign.wells.select(["well", "optional"]).to_pylist()
    left_out = {row["well"] for row in wells if row["optional"]} - {*in_plan, *spuds}

    def present(row: Row) -> bool:
        if turn[row["step"]] < turn[DRILL]:
            return row["well"] not in left_out
        return row["well"] in spuds and not before(row["started"], spuds[row["well"]])

    by_row = defaultdict(list)
    for row in steps:
        by_row[row["row"] or (row["well"], row["step"])].append(row)
    return [row for rows in by_row.values() for row in [*filter(present, rows)] or rows]


def step_faults(campaign: Campaign, drilling: list[Row], steps: list[Row]) -> Iterator[Fault]:
    if steps:
        yield from _unknown_units(campaign, steps)
        yield from _out_of_turn(campaign, drilling, steps)
        yield from _units_in_two_places(campaign, steps)


def _unknown_units(campaign: Campaign, steps: list[Row]) -> Iterator[Fault]:
    needs = {row["step"]: row["needs"] for row in campaign.steps.to_pylist()}
    units = campaign.units["unit"].to_pylist()
    for row in steps:
        if needs[row["step"]] and not row["unit"]:
            yield row, "unit", f"the {row['step']} has begun, so it needs its unit"
        elif row["unit"] and row["unit"] not in units:
            yield row, "unit", f'there is no unit "{row["unit"]}"{did_you_mean(row["unit"], units)}'


def _out_of_turn(campaign: Campaign, drilling: list[Row], steps: list[Row]) -> Iterator[Fault]:
    turn, known = _turns(campaign), set(campaign.wells["well"].to_pylist())
    spuds = [row | {"step": DRILL, "started": row["spudded"]} for row in drilling]
    spudded = {row["well"] for row in spuds if row["started"] is not None}
    begun = [row for row in steps + spuds if row["started"] is not None and row["well"] in known]
    last: dict[str, Row] = {}
    for row in sorted(begun, key=lambda row: turn[row["step"]]):
        well, ahead = row["well"], last.get(row["well"])
        what = f"{well} is spudded" if row["step"] == DRILL else f"{label(row)} has begun"
        if turn[row["step"]] > turn[DRILL] and well not in spudded:
            yield row, "spudded", f"{what}, but {well} is not spudded"
        elif ahead and before(row["started"], end_of(ahead)):
            state = "has no finished date" if ahead["finished"] is None else "finished later"
            yield row, "spudded", f"{what}, but the step {ahead['step']} of {cited(ahead)} {state}"
        last[well] = row


def _units_in_two_places(campaign: Campaign, steps: list[Row]) -> Iterator[Fault]:
    per_site = {row["step"] for row in campaign.steps.to_pylist() if row["per"] == "site"}
    sites = {
        row["well"]: row["site"] for row in campaign.wells.select(["well", "site"]).to_pylist()
    }

    def activity(row: Row) -> tuple[str, str | None]:
        return row["step"], sites.get(row["well"]) if row["step"] in per_site else row["well"]

    holders: dict[str, Row] = {}
    for row in sorted((r for r in steps if r["unit"]), key=lambda r: (r["started"], end_of(r))):
        held = holders.setdefault(row["unit"], row)
        if activity(held) != activity(row) and before(row["started"], end_of(held)):
            cause = f"unit {row['unit']} starts {label(row)}"
            yield row, "spudded", f"{cause}, but is still on the {held['step']} of {cited(held)}"
        if end_of(row) >= end_of(held):
            holders[row["unit"]] = row


def _turns(campaign: Campaign) -> dict[str, int]:
    return {step: turn for turn, step in enumerate(campaign.steps["step"].to_pylist())}
