"""The sheets of plan.xlsx that hold money: NPV's parts, cash, and the wells left out."""

import pyarrow as pa

from spudplan_stages.model.results import NPV_PART_NAMES
from spudplan_stages.report import money
from spudplan_stages.report.sheet import Layout, SheetColumn, Sheets, columns_of
from spudplan_stages.report.view import RunView

_PLAN: Layout = [("Plan", "count", "plan")]
_CASH = ("revenue", *money.SPENDING, "spending", "net", "cumulative")


def add_money(sheets: Sheets, view: RunView) -> None:
    _add_npv(sheets, view)
    _add_cash(sheets, view)
    if len(view.run.left_out):
        layout: Layout = [*_PLAN, ("Left-out well", "text", "well"), ("Reason", "text", "reason")]
        title, note = (view.language.say(f"left_out.{key}") for key in ("title", "note"))
        sheets.add("Left out", title, note, columns_of(view.run.left_out, layout), sortable=True)


def _add_npv(sheets: Sheets, view: RunView) -> None:
    names = [view.language.say(f"part.{part}") for part in NPV_PART_NAMES]
    parts = [dict(money.npv_parts(view, plan)) for plan in view.plans]
    names = [name for name in names if any(name in found for found in parts)]
    total = frozenset([len(names)])
    columns = [SheetColumn("Part", "text", [*names, "NPV"], total)]
    for plan, found in zip(view.plans, parts, strict=True):
        amounts = [*(found.get(name, 0) for name in names), plan["npv"]]
        columns.append(
            SheetColumn(f"Plan {plan['plan']}, {view.unit('money')}", "amount", amounts, total)
        )
    rate = view.language.amount(100 * view.campaign.settings.economics.discount)
    note = f"Discounted to {view.date(0)} at {rate}% a year."
    sheets.add("NPV", view.language.say("money.parts"), note, columns, sortable=False)


def _add_cash(sheets: Sheets, view: RunView) -> None:
    flows: Layout = [(f"Production, {view.unit('production')}", "amount", "production")]
    flows *= view.has_production
    flows += [(view.language.say(f"column.{name}"), "amount", name) for name in _CASH]
    periods: Layout = [("Year", "count", "year"), ("Month", "month", "day")]
    note = f"In {view.unit('money')}, undiscounted, for as long as the wells earn."
    for period, cash in zip(periods, (money.cash_by_year, money.cash_by_month), strict=True):
        table = pa.concat_tables(cash(view, plan) for plan in view.plans)
        name = f"Cash by {period[0].lower()}"
        sheets.add(name, name, note, columns_of(table, [*_PLAN, period, *flows]), sortable=True)
