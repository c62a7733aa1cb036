"""What the assess stage is given, and what it returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

import pyarrow as pa

from spudplan_stages.model import results
from spudplan_stages.model.oilfield import Limits, Oilfield
from spudplan_stages.model.settings.risk import Risk
from spudplan_stages.model.shape import Shape
from spudplan_stages.model.tables import PARTITIONS


@dataclass(frozen=True, kw_only=True)
class AssessInput:
    """The candidates, and all that decides among them. Its content is the stage's cache key."""

    oilfield: Oilfield
    """With the `row` columns, and every estimated duration."""
    routed: pa.Table
    refined: pa.Table
    given: pa.Table
    """STEP_SCHEDULES, like the two above: the planner's own, the adopted one, a smaller fleet's."""
    plugins: Mapping[str, str]
    """For "route" and "refine", the plugin as messages name it."""
    paper_order: pa.Table
    """ORDERS: the best order of the partition of least T_Y."""
    partitions: pa.Table = field(default_factory=lambda: PARTITIONS.table({}))
    """Those that the router's orders came from."""
    quickest: pa.Table
    adopted: pa.Table
    """These two as `quickest` and `adopted_steps` of RefineInput."""
    unfrozen: Mapping[str, pa.Table] = field(default_factory=dict)
    """Where a replan's freeze is written into the oilfield's tables, those tables without it."""
    limits: Limits
    keep: int
    however_dear: tuple[str, ...] = ()
    """Words of BEST_AT whose plans are listed even if they are far dearer or later than rank 1."""
    cost_bound: float | None
    fleet_bound: float | None = None
    risk: Risk
    seed: int
    start: date
    sources: Mapping[str, str]

    def result_shapes(self) -> dict[str, Shape]:
        """The tables of an `Assessment` that can have rows."""
        shapes = {"plans": results.PLANS, "schedule": results.SCHEDULE}
        if self.oilfield.well_steps.num_rows:
            shapes["activities"] = results.ACTIVITIES
        if self.oilfield.economics:
            shapes |= {"left_out": results.LEFT_OUT, **results.MONEY_TABLES}
        return shapes


@dataclass(frozen=True)
class Assessment:
    """The plans that a run offers, in the tables of results.py. Publishing fills in the dates."""

    plans: pa.Table
    """By rank; `plan` equals `rank`."""
    schedule: pa.Table
    warnings: list[str]
    activities: pa.Table = field(default_factory=results.ACTIVITIES.empty)
    left_out: pa.Table = field(default_factory=results.LEFT_OUT.empty)
    npv_parts: pa.Table = field(default_factory=results.NPV_PARTS.empty)
    months: pa.Table = field(default_factory=results.MONTHS.empty)
    worths: pa.Table = field(default_factory=results.WORTHS.empty)
