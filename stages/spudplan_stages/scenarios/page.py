"""The sweep's report.html."""

from pathlib import Path
from urllib.parse import quote

import pyarrow as pa

from spudplan_stages.model.campaign import Campaign
from spudplan_stages.report.language import Language
from spudplan_stages.report.page import write_page
from spudplan_stages.scenarios.comparison import Row, smallest_fleets, smallest_on_time

HERE = Path(__file__).parent
_CHARTED = ("cost", "finish_day", "production", "idle_days")


def write_sweep_page(table: pa.Table, campaign: Campaign, path: Path) -> None:
    language = Language(campaign.settings.report.language, HERE)
    rows = table.to_pylist()
    grid = [row for row in rows if row["in_grid"]]
    has_due = campaign.wells["due"].null_count < campaign.wells.num_rows
    horizon = next((row["horizon_day"] for row in rows if row["horizon_day"] is not None), None)

    def shown(row: Row, name: str) -> str:
        if name == "finish_day" and row[name] is not None:
            return language.date(campaign.settings.moment(row[name]))
        return language.number(row[name], 1 if name.endswith("_days") else 0)

    def size(row: Row) -> str:
        return f"{language.count('crew', row['crews'])}, {language.count('rig', row['rigs'])}"

    write_page(
        path,
        HERE / "sweep.html",
        language,
        data={"start": campaign.settings.start.isoformat(), "grid": grid, "charted": _CHARTED},
        styles=[HERE / "sweep.css"],
        scripts=[HERE / "sweep.js"],
        name=campaign.name,
        horizon=horizon and language.date(campaign.settings.moment(horizon)),
        rows=rows,
        cells={(row["crews"], row["rigs"]): row for row in grid},
        crew_counts=sorted({row["crews"] for row in grid}),
        rig_counts=sorted({row["rigs"] for row in grid}),
        charted=_CHARTED,
        columns=[*_CHARTED, "move_days", *["late_days"] * has_due],
        busy=smallest_fleets(rows, "crews_busy"),
        has_due=has_due,
        on_time=smallest_on_time(rows),
        shown=shown,
        size=size,
        link=lambda row: f"{quote(row['run'])}/report.html",
    )
