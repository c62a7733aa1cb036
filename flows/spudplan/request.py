"""What the user asks of a run, from the command line, from Python or from Prefect's form."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import pyarrow as pa

from spudplan_stages.errors import InputError, did_you_mean
from spudplan_stages.intake import read_campaign, read_schedule
from spudplan_stages.model.campaign import Campaign, campaign_name
from spudplan_stages.model.settings.layers import Layer, toml_layer
from spudplan_stages.pipeline.kinds import STAGES
from spudplan_stages.pipeline.reads import columns_read
from spudplan_stages.replan.adopted_plan import AdoptedPlan, open_adopted
from spudplan_stages.verify.checker.wording import listed

_MOST_SHOWN = 5


@dataclass(frozen=True)
class OwnPlan:
    """The planner's own schedule, and the files that hold its "schedule" and its "activities"."""

    rows: pa.Table
    sources: dict[str, str]


@dataclass(frozen=True, kw_only=True)
class Request:
    """A campaign to plan, the settings to plan it with, and what to do with the run."""

    campaign: Path
    out: Path | None = None
    settings: Mapping[str, Any] = field(default_factory=dict)
    """They go over those of `config`, which go over the campaign's own."""
    config: Path | None = None
    rerun: tuple[str, ...] = ()
    start_from: Path | None = None
    activities: Path | None = None
    """The steps other than drilling of the schedule `start_from`."""
    trial: bool = False
    """Publish the run, but leave the plan in force as it is."""

    def __post_init__(self) -> None:
        if self.activities and not self.start_from:
            raise InputError("--activities goes with a schedule: give --from SCHEDULE too")
        for name in self.rerun:
            if name not in STAGES:
                raise InputError(
                    f'--rerun: "{name}" is not a stage ({", ".join(STAGES)})'
                    + did_you_mean(name, STAGES)
                )

    @property
    def runs_folder(self) -> Path:
        """A folder of its own for each campaign, since it holds that campaign's adopted plan."""
        return (self.out or Path("runs") / campaign_name(self.campaign)).resolve()

    def read(self) -> Campaign:
        return read_campaign(self.campaign, self.layers(), plugin_columns=columns_read)

    def read_under_way(self, adopted: AdoptedPlan | None = None) -> Campaign:
        """Rows may still name what an earlier night knew; by default, the adopted plan's."""
        try:
            return self.read()
        except InputError as error:
            stale = list(error.unknown_names.items())
            if not (adopted := adopted or open_adopted(self.runs_folder)):
                raise
        campaign = read_campaign(self.campaign, self.layers(), adopted.names, columns_read)
        warnings = [
            f"Passed over, as it has left the campaign: {listed(names)} in {place}"
            for place, names in stale[:_MOST_SHOWN]
        ]
        if len(stale) > _MOST_SHOWN:
            warnings.append("More rows name what has left; `spudplan check` lists them.")
        return replace(campaign, warnings=(*campaign.warnings, *warnings))

    def read_own_plan(self, campaign: Campaign, warnings: list[str]) -> OwnPlan | None:
        if self.start_from is None:
            return None
        file = schedule_file(self.start_from)
        rows = read_schedule(file, campaign, None, warnings, self.activities)
        return OwnPlan(rows, schedule_sources(file.name, self.activities))

    def layers(self) -> list[Layer]:
        """The settings that go over the campaign's own, the weaker first."""
        config = [toml_layer(self.config)] if self.config else []
        return [*config, Layer("--set", self.settings)]


def schedule_file(path: Path) -> Path:
    """A run's folder stands for its schedule."""
    return path / "schedule.parquet" if (path / "run.json").is_file() else path


def schedule_sources(file: str, activities: Path | None = None) -> dict[str, str]:
    beside = "activities.parquet" if file == "schedule.parquet" else f"{file}, activities"
    return {"schedule": file, "activities": activities.name if activities else beside}
