"""What the report's scripts draw."""

import zlib
from base64 import b64encode
from typing import Any

from spudplan_stages.report import money
from spudplan_stages.report.gantt import gantt_data
from spudplan_stages.report.indicators import MAIN, RISK, known
from spudplan_stages.report.page import compact_json, json_columns
from spudplan_stages.report.production import chart_days, cumulative_production
from spudplan_stages.report.view import Plan, RunView


def page_data(view: RunView) -> dict[str, Any]:
    campaign, replan = view.campaign, view.record.replan
    adopted = replan.adopted_indicators if replan else {}
    days = chart_days(view)
    tables = {
        "sites": json_columns(campaign.sites),
        "plans": [_tables(view, plan, days) for plan in view.plans],
    }
    return {
        "start": campaign.settings.start.isoformat(),
        "today": view.today,
        "horizon": view.plans[0]["horizon_day"],
        "adopted": {one.column: adopted.get(one.column) for one in MAIN},
        "hasProduction": view.has_production,
        "hasRates": view.has_rates,
        "units": {kind: view.unit(kind) for kind in ("production", "money")},
        "indicators": [
            {"column": one.column, "kind": one.kind, "unit": view.unit(one.kind)}
            for one in known([*MAIN, *RISK], view)
        ],
        "productionDays": days,
        "plans": [plan | {"labels": view.labels(plan)} for plan in view.plans],
        # Thousands of wells in each plan would take megabytes as text.
        "packed": b64encode(zlib.compress(compact_json(tables).encode())).decode(),
    }


def _tables(view: RunView, plan: Plan, days: list[float]) -> dict[str, Any]:
    schedule, changes = view.schedule(plan), view.changes(plan)
    return {
        "gantt": gantt_data(
            view.campaign, schedule, view.activities(plan), view.today, view.table("worths", plan)
        ),
        "produced": cumulative_production(view.campaign, schedule, days).round(2).tolist(),
        "leftOut": json_columns(view.left_out(plan)),
        "changes": None if changes is None else json_columns(changes),
        "money": _money(view, plan) if view.has_money else None,
    }


def _money(view: RunView, plan: Plan) -> dict[str, Any]:
    cash = ["spending", "revenue", "net", "cumulative"]
    return {
        "parts": money.npv_parts(view, plan),
        "payback": money.payback(view, plan),
        "months": json_columns(money.cash_by_month(view, plan).select(["day", *cash]), 0),
        "years": json_columns(
            money.cash_by_year(view, plan).select(["year", "production", *cash]), 0
        ),
    }
