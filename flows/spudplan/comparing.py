"""Every installed plugin of a kind on the same input."""

import time
from dataclasses import dataclass, field, replace

from spudplan.request import Request
from spudplan_stages.errors import SpudplanError
from spudplan_stages.pipeline.graph import Pipeline
from spudplan_stages.pipeline.kinds import KINDS, Kind, require_stage, with_other_plugins
from spudplan_stages.pipeline.quality import quality
from spudplan_stages.pipeline.registry import plugin_names
from spudplan_stages.pipeline.state import RunState
from spudplan_stages.pipeline.store import Store


@dataclass(frozen=True)
class PluginResult:
    """How one plugin did: its time and figures, or why it failed."""

    plugin: str
    seconds: float | None = None
    quality: dict[str, float] = field(default_factory=dict)
    error: str | None = None


def compare_plugins(kind: Kind, request: Request) -> list[PluginResult]:
    """Earlier stages come from the cache where they can; the plugins compared never do."""
    state = RunState(request.read())
    require_stage(kind.stage, state.campaign.settings)
    upstream = list(KINDS)[: list(KINDS).index(kind.stage)]
    pipeline = Pipeline(state, Store.under(request.runs_folder), rerun=request.rerun, only=upstream)
    for stage in upstream:
        pipeline.run(stage)
        if stage == "value":
            pipeline.refuse_impossible()
    return [_result(kind.stage, name, state.copy()) for name in plugin_names(kind)]


def _result(stage: str, name: str, state: RunState) -> PluginResult:
    settings = with_other_plugins(state.campaign.settings, {f"{stage}.plugin": name}, "compare")
    state.campaign = replace(state.campaign, settings=settings)
    try:
        pipeline = Pipeline(state, only=[stage])
        began = time.perf_counter()
        pipeline.run(stage)
    except SpudplanError as error:
        return PluginResult(name, error=str(error))
    return PluginResult(name, time.perf_counter() - began, quality(stage, state))
