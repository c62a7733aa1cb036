"""The kinds of plugin, in the order in which their stages run."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import pyarrow as pa

from spudplan_stages.errors import InputError, did_you_mean
from spudplan_stages.model import tables
from spudplan_stages.model.settings import Settings
from spudplan_stages.model.settings.layers import with_overrides
from spudplan_stages.model.shape import Shape
from spudplan_stages.pipeline import contracts, estimates, orders, partitions, schedules, values


@dataclass(frozen=True)
class Kind:
    """A kind of plugin: the stage that runs it, what it takes and what it returns."""

    stage: str
    noun: str
    input_type: type
    shape: Shape
    settle: Callable[[Any, pa.Table], pa.Table]
    """Checks the meaning of a plugin's table, and returns it as later stages expect it."""
    time_share: float = 0.0
    """Its share of the time left under a time limit; 0 for a stage that doesn't search."""

    @property
    def group(self) -> str:
        return f"spudplan.{self.noun}s"


KINDS = {
    kind.stage: kind
    for kind in (
        Kind(
            "estimate",
            "estimator",
            contracts.EstimateInput,
            tables.DURATIONS,
            estimates.settle_durations,
        ),
        Kind("moves", "move_estimator", contracts.MovesInput, tables.MOVES, estimates.settle_moves),
        Kind("value", "valuer", contracts.ValueInput, tables.VALUES, values.settle_values),
        Kind(
            "partition",
            "partitioner",
            contracts.PartitionInput,
            tables.PARTITIONS,
            partitions.settle_partitions,
            time_share=0.25,
        ),
        Kind(
            "clones",
            "clone_filter",
            contracts.ClonesInput,
            tables.PARTITIONS,
            partitions.settle_clones,
        ),
        Kind(
            "order",
            "orderer",
            contracts.OrderInput,
            tables.ORDERS,
            orders.settle_orders,
            time_share=0.2,
        ),
        Kind(
            "route",
            "router",
            contracts.RouteInput,
            tables.STEP_SCHEDULES,
            schedules.settle_schedules,
            time_share=0.3,
        ),
        Kind(
            "refine",
            "refiner",
            contracts.RefineInput,
            tables.STEP_SCHEDULES,
            schedules.settle_schedules,
            time_share=1.0,
        ),
    )
}
STAGES = (*KINDS, "assess")
"""All that are cached, and so can be rerun."""


def with_other_plugins(settings: Settings, overrides: Mapping[str, Any], source: str) -> Settings:
    """As `with_overrides`, but a plugin that is replaced takes its options with it."""
    dropped = {
        f"{stage}.{option}": None
        for stage in KINDS
        if overrides.get(f"{stage}.plugin") not in (None, getattr(settings, stage).plugin)
        for option in getattr(settings, stage).options
    }
    return with_overrides(settings, {**dropped, **overrides}, source)


def stages_of(settings: Settings) -> list[str]:
    """The plugin stages that a campaign goes through: wells are valued only where money is on."""
    return [stage for stage in KINDS if stage != "value" or settings.money_is_on]


def require_stage(stage: str, settings: Settings) -> None:
    if stage not in stages_of(settings):
        raise InputError("Wells are valued only where money is on: set economics.price, say.")


def kind_named(name: str) -> Kind:
    """By its stage (`route`) or its noun (`router`, `routers`)."""
    for kind in KINDS.values():
        if name.replace("-", "_") in (kind.stage, kind.noun, f"{kind.noun}s"):
            return kind
    raise InputError(
        f'"{name}" is not one of the plugin stages ({", ".join(KINDS)}){did_you_mean(name, KINDS)}'
    )
