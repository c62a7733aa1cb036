"""What the user asks of a run, from the command line, from Python or from Prefect's form."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from spudplan_stages.campaign import Campaign, campaign_name
from spudplan_stages.errors import InputError, did_you_mean
from spudplan_stages.intake import read_campaign
from spudplan_stages.pipeline.kinds import KINDS
from spudplan_stages.settings.layers import Layer, toml_layer


@dataclass(frozen=True, kw_only=True)
class Request:
    campaign: Path
    out: Path | None = None
    settings: Mapping[str, Any] = field(default_factory=dict)
    """They go over those of `config`, which go over the campaign's own."""
    config: Path | None = None
    rerun: tuple[str, ...] = ()
    start_from: Path | None = None

    def __post_init__(self) -> None:
        stages = [*KINDS, "assess"]
        for name in self.rerun:
            if name not in stages:
                raise InputError(
                    f'--rerun: "{name}" is not a stage ({", ".join(stages)})'
                    + did_you_mean(name, stages)
                )

    @property
    def runs_folder(self) -> Path:
        """A folder of its own for each campaign, since it holds that campaign's adopted plan."""
        return (self.out or Path("runs") / campaign_name(self.campaign)).resolve()

    def read(self) -> Campaign:
        config = [toml_layer(self.config)] if self.config else []
        return read_campaign(self.campaign, [*config, Layer("--set", self.settings)])
