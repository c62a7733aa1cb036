"""A plan's money for people: the parts of its NPV, and its cash by month and by year."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from spudplan_stages.report.view import Plan, RunView

SPENDING = ("capex", "step_costs", "day_rates", "other_costs")
_FLOWS = ("production", "revenue", *SPENDING)


def npv_parts(view: RunView, plan: Plan) -> list[tuple[str, float]]:
    """Each part's name and discounted amount, leaving out those that are nothing."""
    parts = view.table("npv_parts", plan).to_pylist()
    return [
        (view.language.say(f"part.{row['part']}"), row["amount"]) for row in parts if row["amount"]
    ]


def cash_by_month(view: RunView, plan: Plan) -> pa.Table:
    """MONTHS with `day`, on which the month begins, and with the totals."""
    months = view.table("months", plan)
    since_start = months["month"].to_numpy() - np.datetime64(view.campaign.settings.start)
    return _with_totals(months.append_column("day", pa.array(since_start / np.timedelta64(1, "D"))))


def cash_by_year(view: RunView, plan: Plan) -> pa.Table:
    months = view.table("months", plan)
    years = months.append_column("year", pc.year(months["month"])).group_by(["plan", "year"])
    sums = years.aggregate([(name, "sum") for name in _FLOWS]).sort_by("year")
    return _with_totals(sums.rename_columns({f"{name}_sum": name for name in _FLOWS}))


def _with_totals(periods: pa.Table) -> pa.Table:
    spending = np.sum([periods[name].to_numpy() for name in SPENDING], axis=0)
    net = periods["revenue"].to_numpy() - spending
    for name, values in {"spending": spending, "net": net, "cumulative": net.cumsum()}.items():
        periods = periods.append_column(name, pa.array(values, pa.float64()))
    return periods


def payback(view: RunView, plan: Plan) -> str:
    """How much cash the plan needs at most, and when it has come back for good."""
    months, language = cash_by_month(view, plan), view.language
    balance = months["cumulative"].to_numpy()
    if not (balance < 0).any():
        return language.say("money.never_negative")
    lowest, repaid = int(balance.argmin()), int(np.flatnonzero(balance < 0)[-1]) + 1
    dates = [language.month(month) for month in months["month"].to_pylist()]
    return language.say(
        "money.payback" if repaid < len(dates) else "money.no_payback",
        amount=view.money(-balance[lowest]),
        lowest=dates[lowest],
        repaid=dates[min(repaid, len(dates) - 1)],
    )


def delay_costs(view: RunView, plan: Plan) -> pa.Table:
    """WORTHS of the wells that aren't onstream yet, the dearest to delay first."""
    schedule = view.schedule(plan)
    if view.today is not None:
        schedule = schedule.filter(pc.field("onstream_day") > view.today)
    worths = view.table("worths", plan)
    ahead = worths.filter(pc.is_in(worths["well"], schedule["well"].combine_chunks()))
    return ahead.sort_by([("delay_cost", "descending")])
