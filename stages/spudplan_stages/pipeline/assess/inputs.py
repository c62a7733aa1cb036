"""What the assess stage is given, and what it returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

import pyarrow as pa

from spudplan_stages.model.oilfield import Limits, Oilfield
from spudplan_stages.model.settings.risk import Risk
from spudplan_stages.model.tables import PARTITIONS


@dataclass(frozen=True, kw_only=True)
class AssessInput:
    """The stage's cache key is the content of all of this."""

    oilfield: Oilfield
    """With the `row` columns, and every estimated duration."""
    routed: pa.Table
    refined: pa.Table
    given: pa.Table
    """SCHEDULES, like the two above: the planner's own, the adopted one, a smaller fleet's."""
    plugins: Mapping[str, str]
    """For "route" and "refine", the plugin as messages name it."""
    paper_order: pa.Table
    """ORDERS: the best order of the partition of least T_Y."""
    partitions: pa.Table = field(default_factory=lambda: PARTITIONS.table({}))
    """Those that the router's orders came from."""
    quickest: pa.Table
    adopted: pa.Table
    """These two as in RefineInput."""
    limits: Limits
    keep: int
    cost_bound: float | None
    risk: Risk
    seed: int
    start: date
    sources: Mapping[str, str]


@dataclass(frozen=True)
class Assessment:
    plans: pa.Table
    """PLANS, by rank; `plan` equals `rank`."""
    schedule: pa.Table
    """SCHEDULE, by plan and start; the dates are filled in when it is published."""
    warnings: list[str]
