"""What a page needs for a Gantt chart: its files, and the data of one plan."""

from dataclasses import asdict
from typing import Any

import pyarrow as pa

from spudplan_stages.model.activity_keys import key, wells_by_activity
from spudplan_stages.model.campaign import Campaign
from spudplan_stages.model.results import ACTIVITIES, SCHEDULE
from spudplan_stages.pipeline.views import rows_of_wells
from spudplan_stages.report.language import HERE
from spudplan_stages.report.page import json_columns
from spudplan_stages.report.resources import resources
from spudplan_stages.report.view import by_well, has_crews, other_steps

GANTT_STYLES = (HERE / "styles" / "gantt.css",)
GANTT_SCRIPTS = tuple(
    HERE / "scripts" / f"gantt{part}.js"
    for part in ("_lanes", "_drawing", "_details", "_controls", "")
)


def gantt_data(
    campaign: Campaign,
    schedule: pa.Table,
    activities: pa.Table | None = None,
    today: float | None = None,
    worths: pa.Table | None = None,
) -> dict[str, Any]:
    """JSON for `Gantt.setData`, from one plan's rows of SCHEDULE, ACTIVITIES and WORTHS.

    Their `plan`, their dates and the columns about risk may be left out.
    """
    schedule = SCHEDULE.from_table(schedule)
    activities = ACTIVITIES.from_table(ACTIVITIES.empty() if activities is None else activities)
    money = (
        json_columns(by_well(worths, schedule).select(["worth", "delay_cost"]), 0) if worths else {}
    )
    return {
        "start": campaign.settings.start.isoformat(),
        "today": today,
        "currency": campaign.settings.economics.currency,
        "crews": has_crews(campaign),
        "steps": other_steps(campaign),
        "resources": [asdict(one) for one in resources(campaign, schedule, activities)],
        "blackouts": json_columns(campaign.blackouts.drop_columns("row")),
        "wells": _in_days(schedule) | _about_wells(campaign, schedule) | money,
        "activities": _in_days(activities) | {"wells": _covered(campaign, schedule, activities)},
    }


def _in_days(table: pa.Table) -> dict[str, list[Any]]:
    unused = [name for name in table.column_names if name == "plan" or name.endswith("_date")]
    lengths = [name for name in table.column_names if name.endswith("_days")]
    return json_columns(table.drop_columns(unused + lengths)) | json_columns(
        table.select(lengths), 2
    )


def _about_wells(campaign: Campaign, schedule: pa.Table) -> dict[str, list[Any]]:
    wells = by_well(campaign.wells, schedule)
    kinds = dict(zip(*campaign.sites.select(["site", "kind"]).to_pydict().values(), strict=True))
    has_rates = any(rate != 1 for rate in campaign.wells["rate"].to_pylist())
    return json_columns(wells.select(["due", *["rate"] * has_rates])) | {
        "on_pad": [kinds.get(site) == "named" for site in schedule["site"].to_pylist()],
        "from_base": [kinds.get(site) == "rig" for site in schedule["from_site"].to_pylist()],
    }


def _covered(
    campaign: Campaign, schedule: pa.Table, activities: pa.Table
) -> list[list[str] | None]:
    """The wells of each activity that is a site's."""
    drilled = rows_of_wells(campaign.wells, schedule)
    members = wells_by_activity(drilled, campaign.steps, campaign.well_steps)
    return [
        None if row["well"] else members[key(row)]
        for row in activities.select(["well", "step", "site", "batch"]).to_pylist()
    ]
