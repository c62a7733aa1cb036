"""The tables that a run publishes."""

import pyarrow as pa

from spudplan_stages.model.shape import Column, Shape, flag, integer, number, text

_FLAG = flag()
_DATE = Column(pa.timestamp("ms"), nullable=True)
_OPTIONAL = number(nullable=True)

BEST_AT = (
    "recommended",
    "present_fleet",
    "continuous",
    "plan_days",
    "finish_day",
    "move_days",
    "min_slack_days",
    "production",
    "labour_days",
    "idle_days",
    "cost",
    "npv",
    "yours",
)
"""What a plan can be labelled best at."""

WAIT_REASONS = (
    *("rig", "permit", "blackout", "predecessor", "site", "pinned", "planned"),
    *("step", "move", "clearance"),
)
"""Why a crew or a unit waits: "planned" is a wait that no rule asks for, "step" one for the well's
previous step, "move" a unit's own move, and "clearance" one that `clear_km` asks for."""

NOT_YOURS = "not in your plan"
"""In place of "not chosen", where it was the planner who left the well out."""
LEFT_OUT_REASONS = (
    "does not pay",
    "no rig suits it",
    "no time",
    "no budget",
    "follows one left out",
    "not chosen",
    NOT_YOURS,
)

NPV_PART_NAMES = ("revenue", "capex", "steps", "rigs", "units", "crews", "moves", "hires", "finish")

YOURS = "your schedule"
"""The `origin` of the planner's own schedule, listed as it was given and labelled "yours"."""

PLANS = Shape(
    {
        "plan": integer(),
        "rank": integer(),
        "best_at": text(),  # words of BEST_AT, separated by ", "
        "origin": text(),
        "baseline": _FLAG,  # the paper's own best plan
        "continuous": _FLAG,
        "late_days": number(),
        "hired_rigs": integer(),
        "cost": number(),
        "production": number(),
        "plan_days": number(),
        "labour_days": number(),
        "move_days": number(),
        "min_slack_days": _OPTIONAL,
        "idle_days": number(),
        "finish_day": number(),
        "next_plan_day": _OPTIONAL,
        "reserve_days": _OPTIONAL,
        "horizon_day": number(),
        "cost_bound": _OPTIONAL,
        "cost_gap": _OPTIONAL,  # (cost - cost_bound) / cost_bound
        # Gains over the paper's baseline: more is better in each.
        "gain_production": _OPTIONAL,
        "gain_move_days": _OPTIONAL,
        "gain_hired_rigs": integer(nullable=True),
        "gain_cost": _OPTIONAL,
        "changed_wells": integer(nullable=True),  # against the adopted plan
        # Plain percentiles: P10 is the value that 10% of the draws stay below.
        "finish_p10": _OPTIONAL,
        "finish_p50": _OPTIONAL,
        "finish_p90": _OPTIONAL,
        "production_p10": _OPTIONAL,
        "production_p50": _OPTIONAL,
        "production_p90": _OPTIONAL,
        "expected_idle_days": _OPTIONAL,
        "within_limits": flag(nullable=True),
        # No plan on the rigs that rank 1 uses costs less.
        "fleet_cost_bound": _OPTIONAL,
        "fleet_cost_gap": _OPTIONAL,
        # Where money is on.
        "npv": _OPTIONAL,
        "capex": _OPTIONAL,
        "wells_left_out": integer(nullable=True),
        "npv_p10": _OPTIONAL,
        "npv_p50": _OPTIONAL,
        "npv_p90": _OPTIONAL,
        "gain_npv": _OPTIONAL,  # over the paper's baseline
        # Over the planner's own schedule: npv gained where money is on, else cost saved.
        "gain_over_yours": _OPTIONAL,
    },
    unique=("plan",),
)

SCHEDULE = Shape(
    {
        "plan": integer(),
        "well": text(),
        "crew": text(),
        "rig": text(),
        "site": text(),
        "from_site": text(nullable=True),  # empty for a hired rig's first well
        "status": text(among=("planned", "drilling", "finished")),
        "start_day": number(),
        "end_day": number(),
        "onstream_day": number(),
        "move_start_day": _OPTIONAL,
        "move_days": number(least=0),
        "slack_days": _OPTIONAL,  # only for a move between different sites
        "wait_days": number(least=0),
        "wait_reason": text(nullable=True, among=WAIT_REASONS),
        "late_days": number(least=0),
        "due_chance": number(nullable=True, least=0, most=1),
        "delay_chance": number(nullable=True, least=0, most=1),  # of holding up another well
        "start_date": _DATE,
        "end_date": _DATE,
        "onstream_date": _DATE,
        "move_start_date": _DATE,
    },
    unique=("plan", "well"),
)
"""Published with the extra columns of the user's wells table after these."""

ACTIVITIES = Shape(
    {
        "plan": integer(),
        "step": text(),
        "well": text(nullable=True),  # empty for a site's activity
        "site": text(),
        "batch": text(nullable=True),
        "unit": text(nullable=True),
        "status": text(among=("planned", "under way", "finished")),
        "start_day": number(),
        "end_day": number(),
        "move_days": number(least=0),
        "wait_days": number(least=0),
        "wait_reason": text(nullable=True, among=WAIT_REASONS),
        "start_date": _DATE,
        "end_date": _DATE,
    }
)
"""The steps other than drilling."""

LEFT_OUT = Shape(
    {"plan": integer(), "well": text(), "reason": text(among=LEFT_OUT_REASONS)},
    unique=("plan", "well"),
)

CHANGES = Shape(
    {
        "plan": integer(),
        "well": text(nullable=True),  # empty for a site's activity
        # "new", "cancelled", "added" or "dropped" (an optional well); or else any of "crew",
        # "rig", "unit", "queue" and "date", separated by ", ".
        "change": text(),
        "old_crew": text(nullable=True),
        "new_crew": text(nullable=True),
        "old_rig": text(nullable=True),
        "new_rig": text(nullable=True),
        "old_start_day": _OPTIONAL,
        "new_start_day": _OPTIONAL,
        "reason": text(nullable=True),
        "step": text(nullable=True),  # empty for drilling
        "site": text(nullable=True),
        "batch": text(nullable=True),
        "old_unit": text(nullable=True),
        "new_unit": text(nullable=True),
    }
)
"""A replan's differences from the adopted plan."""

NPV_PARTS = Shape(
    {"plan": integer(), "part": text(among=NPV_PART_NAMES), "amount": number()},
    unique=("plan", "part"),
)
"""Discounted, with spending below 0, so that a plan's rows add up to its npv."""

MONTHS = Shape(
    {
        "plan": integer(),
        "month": Column(pa.timestamp("ms")),  # its first day
        "production": number(),
        "revenue": number(),
        "capex": number(),
        "step_costs": number(),
        "day_rates": number(),  # of rigs and units
        "other_costs": number(),  # crews, moves, hires and the finish day
    },
    unique=("plan", "month"),
)
"""Undiscounted cash by calendar month, without a gap, until the plan's last well stops earning."""

WORTHS = Shape(
    {"plan": integer(), "well": text(), "worth": number(), "delay_cost": number()},
    unique=("plan", "well"),
)
"""A well's worth on its onstream day, and the npv lost if it came onstream a month later."""

PUBLISHED = {"plans": PLANS, "schedule": SCHEDULE, "activities": ACTIVITIES, "left_out": LEFT_OUT}
"""The results at the top of a run's folder, by name."""
MONEY_TABLES = {"npv_parts": NPV_PARTS, "months": MONTHS, "worths": WORTHS}
"""Results under tables/, for the report. They are empty where money is off."""
