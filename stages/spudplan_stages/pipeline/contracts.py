"""What each kind of plugin is given.

Tables hold only the columns named here, so that a stage isn't rerun for an edit that it can't
see; `plugin(reads=...)` asks for more. Plugins never build these objects, so they can gain fields.
"""

from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import Literal

import pyarrow as pa

from spudplan_stages.model.model import Model
from spudplan_stages.model.oilfield import Limits, Oilfield
from spudplan_stages.model.tables import STEP_SCHEDULES
from spudplan_stages.pipeline.job import Job


@dataclass(frozen=True, kw_only=True)
class EstimateInput:
    """Return DURATIONS. For a well in `tenders`, the stage replaces your rows by the tender's."""

    wells: pa.Table
    """well, days, complexity"""
    crews: pa.Table
    """crew, productivity"""
    tenders: pa.Table
    """well, crew, days"""
    finished: pa.Table
    """well, crew, days: what finished wells really took"""
    job: Job


@dataclass(frozen=True, kw_only=True)
class MovesInput:
    """Return MOVES. The stage puts `listed` pairs, and their reverses, over your rows."""

    sites: pa.Table
    """site, kind, latitude, longitude, x_km, y_km, has_wells"""
    listed: pa.Table
    """from, to, days"""
    base_days: float
    km_per_day: float
    skid_days: float
    job: Job


@dataclass(frozen=True, kw_only=True)
class ValueInput:
    """Return VALUES. For a well that has a `value`, the stage replaces your rows by that."""

    wells: pa.Table
    """well, rate, decline, b, curve, value"""
    curves: pa.Table
    """curve, month, rate"""
    price_deck: pa.Table
    """from, price: at least one row, by ascending day. The first holds before its day too."""
    discount: float
    life_years: float
    start: date
    """The date of day 0."""
    first_day: float
    """No well comes onstream before this day."""
    job: Job


@dataclass(frozen=True, kw_only=True)
class PartitionInput:
    """Return PARTITIONS: the `keep` of least T_Y that you find, and the quickest.

    The stage numbers them from 1 by T_Y, and drops repeats and any beyond those.
    """

    wells: pa.Table
    """well"""
    crews: pa.Table
    """crew, wage, ready"""
    durations: pa.Table
    """well, crew, days: only the pairs that forced crews, ties and rig classes allow"""
    keep: int
    labour_weight: float
    balance: Literal["load", "finish"]
    clone_wells: int
    """The clone filter's N₀. A search that proves nothing should keep partitions further apart."""
    job: Job


@dataclass(frozen=True, kw_only=True)
class ClonesInput:
    """Return the rows of the partitions to keep. The stage keeps the quickest in any case."""

    partitions: pa.Table
    """partition, well, crew; numbered from 1, best first"""
    clone_wells: int
    job: Job


@dataclass(frozen=True, kw_only=True)
class OrderInput:
    """Return ORDERS: up to `keep` for each partition, a partition's best with its least number.

    The stage applies `order.drop_below`, and renumbers from 1 by partition, then by your number.
    """

    wells: pa.Table
    """well, rate, testing_days"""
    crews: pa.Table
    """crew, ready"""
    durations: pa.Table
    partitions: pa.Table
    horizon: float | None
    keep: int
    job: Job


@dataclass(frozen=True, kw_only=True)
class _WholeCampaign:
    """What routers and refiners are given: the drilling alone, and the model of everything."""

    oilfield: Oilfield
    """Without pauses, or the columns for lists, capabilities, lags and money. Plans that ignore
    those, or the steps, are repaired and completed by `dispatch`."""
    full_oilfield: Oilfield | None = None
    """What `model` is made from, if not from `oilfield`."""

    @cached_property
    def model(self) -> Model:
        return Model(self.full_oilfield or self.oilfield)


@dataclass(frozen=True, kw_only=True)
class RouteInput(_WholeCampaign):
    """Return SCHEDULES or STEP_SCHEDULES: any number of plans for the orders.

    Order 1 is the paper's baseline. One that can't be routed may be skipped.
    """

    orders: pa.Table
    waiting: bool
    job: Job


@dataclass(frozen=True, kw_only=True)
class RefineInput(_WholeCampaign):
    """Return SCHEDULES or STEP_SCHEDULES: better or different plans.

    Those in `plans` stay candidates anyway.
    """

    plans: pa.Table
    """SCHEDULES to start from: the routed plans, the planner's own, the adopted one. There may be
    none, and some may break rules or lack wells."""
    quickest: pa.Table
    """well, crew: the quickest partition, against which a refined plan counts as continuous"""
    adopted: pa.Table
    """well, crew, rig, start_day: the adopted plan's rows for these wells; empty unless replanning.
    Each of them whose crew, rig or predecessor in the crew's queue differs costs `prices.change`.
    Predecessors are taken from this table and from the new plan; a crew's first well has none."""
    limits: Limits
    keep: int
    job: Job
    step_plans: pa.Table = field(default_factory=STEP_SCHEDULES.empty)
    adopted_steps: pa.Table = field(default_factory=STEP_SCHEDULES.empty)
    """STEP_SCHEDULES: `plans` and `adopted`, with the rows of their other steps too."""
