"""The published tables of the plans that were chosen."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

import pyarrow as pa

from spudplan_stages.model.results import ACTIVITIES, PLANS, SCHEDULE, YOURS
from spudplan_stages.model.settings.risk import Risk
from spudplan_stages.model.shape import Shape
from spudplan_stages.model.tables import TOLERANCE
from spudplan_stages.pipeline.assess.inputs import Assessment
from spudplan_stages.pipeline.assess.money import Accounts
from spudplan_stages.pipeline.risk import estimate_risk
from spudplan_stages.verify.checker import Checker, Judgement

Row = Mapping[str, Any]


def tabulate(
    judgements: Sequence[Judgement],
    labels: Sequence[Row],
    checker: Checker,
    *,
    start: date,
    risk: Risk,
    seed: int,
    horizon: float | None = None,
    as_of_day: float | None = None,
) -> Assessment:
    """Every figure of some ranked plans; all but `warnings` and `left_out` are filled in.

    `labels` are rows of PLANS, for what a schedule doesn't tell: origin, best_at, the bounds and
    so on. The `horizon` is by default rank 1's. Nothing varies that happened by `as_of_day`.
    """
    if horizon is None:
        horizon = float(judgements[0].indicators["horizon_day"])
    risks = estimate_risk(judgements, checker, horizon, risk, seed, as_of_day)
    rows, tables = [], defaultdict(list)
    for rank, (judgement, label, odds) in enumerate(zip(judgements, labels, risks, strict=True), 1):
        figures = checker.indicators(judgement, horizon)
        rows.append({**label, "plan": rank, "rank": rank, **figures, **odds.of_plan})
        tables["schedule"].append(_numbered(SCHEDULE, judgement.schedule, rank, **odds.of_wells))
        tables["activities"].append(_numbered(ACTIVITIES, judgement.activities, rank))
        if economics := checker.lookup.oilfield.economics:
            accounts = Accounts(rank, judgement, checker, economics, start)
            tables["npv_parts"].append(accounts.npv_parts())
            tables["months"].append(accounts.months())
            tables["worths"].append(accounts.worths())
    plans = PLANS.from_rows(row | _gaps(row) | _gains(row, rows) for row in rows)
    whole = {name: pa.concat_tables(parts) for name, parts in tables.items()}
    return Assessment(plans=plans, warnings=[], **whole)


def is_bound(bound: float, cost: float) -> bool:
    return bound <= cost + TOLERANCE * max(1.0, abs(cost))


def _numbered(shape: Shape, table: pa.Table, plan: int, **columns: Any) -> pa.Table:
    own = dict(zip(table.column_names, table.columns, strict=True))
    return shape.table(own | columns | {"plan": [plan] * len(table)})


def _gaps(row: Row) -> dict[str, float | None]:
    """A bound that the plan beats is left out, as is the fleet's where the plan hires."""
    gaps: dict[str, float | None] = {}
    for name, applies in (("cost", True), ("fleet_cost", not row["hired_rigs"])):
        bound = row.get(f"{name}_bound")
        if bound is None or not applies or not is_bound(bound, row["cost"]):
            bound = None
        gaps[f"{name}_bound"] = bound
        gaps[f"{name}_gap"] = max(0.0, row["cost"] / bound - 1) if bound and bound > 0 else None
    return gaps


def _gains(row: Row, rows: Sequence[Row]) -> dict[str, Any]:
    def gain(name: str, other: Row | None) -> Any:
        if other is None or row[name] is None:
            return None
        return row[name] - other[name] if name in ("production", "npv") else other[name] - row[name]

    baseline = next((other for other in rows if other["baseline"]), None)
    yours = next((other for other in rows if other["origin"] == YOURS), None)
    names = ("production", "move_days", "hired_rigs", "cost", "npv")
    return {f"gain_{name}": gain(name, baseline) for name in names} | {
        "gain_over_yours": gain("cost" if row["npv"] is None else "npv", yours)
    }
