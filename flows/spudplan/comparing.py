"""Every installed plugin of a kind on the same input."""

import time
from dataclasses import dataclass, field, replace

from spudplan.request import Request
from spudplan_stages.errors import SpudplanError
from spudplan_stages.pipeline.graph import Pipeline
from spudplan_stages.pipeline.kinds import KINDS, Kind
from spudplan_stages.pipeline.quality import quality
from spudplan_stages.pipeline.registry import plugin_names
from spudplan_stages.pipeline.store import Store
from spudplan_stages.pipeline.worksheet import Worksheet
from spudplan_stages.settings.layers import with_overrides


@dataclass(frozen=True)
class Trial:
    plugin: str
    seconds: float | None = None
    quality: dict[str, float] = field(default_factory=dict)
    error: str | None = None


def compare_plugins(kind: Kind, request: Request) -> list[Trial]:
    """Earlier stages come from the cache where they can; the plugins compared never do."""
    sheet = Worksheet(request.read())
    upstream = list(KINDS)[: list(KINDS).index(kind.stage)]
    pipeline = Pipeline(sheet, Store.under(request.runs_folder), rerun=request.rerun, only=upstream)
    for stage in upstream:
        pipeline.run(stage)
        if stage == "moves":
            pipeline.refuse_impossible()
    return [_trial(kind.stage, name, sheet) for name in plugin_names(kind)]


def _trial(stage: str, name: str, sheet: Worksheet) -> Trial:
    settings = sheet.campaign.settings
    section = getattr(settings, stage)
    if name != section.plugin:
        # The options in the settings are those of the plugin that the settings name.
        unset = {f"{stage}.{option}": None for option in section.options}
        settings = with_overrides(settings, {**unset, f"{stage}.plugin": name}, "compare")
    campaign = replace(sheet.campaign, settings=settings)
    sheet = replace(sheet, campaign=campaign, outputs=dict(sheet.outputs))
    try:
        pipeline = Pipeline(sheet, only=[stage])
        began = time.perf_counter()
        pipeline.run(stage)
    except SpudplanError as error:
        return Trial(name, error=str(error))
    return Trial(name, time.perf_counter() - began, quality(stage, sheet))
