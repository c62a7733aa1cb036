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


def cash_need(view: RunView, plan: Plan) -> tuple[float, str, str | None]:
    """The most cash that the plan needs, in which month, and the month when it is back for good."""
    months = cash_by_month(view, plan)
    balance = months["cumulative"].to_numpy()
    if not (balance < 0).any():
        return 0.0, "", None
    dates = [*map(view.language.month, months["month"].to_pylist()), None]
    lowest, repaid = int(balance.argmin()), int(np.flatnonzero(balance < 0)[-1]) + 1
    return -balance[lowest], str(dates[lowest]), dates[repaid]


def payback(view: RunView, plan: Plan) -> str:
    amount, lowest, repaid = cash_need(view, plan)
    key = "payback" if repaid else "no_payback" if amount else "never_negative"
    return view.language.say(
        f"money.{key}", amount=view.money(amount), lowest=lowest, repaid=repaid
    )


def delay_costs(view: RunView, plan: Plan) -> pa.Table:
    """WORTHS of the wells that aren't onstream yet, the dearest to delay first."""
    schedule = view.schedule(plan)
    if view.today is not None:
        schedule = schedule.filter(pc.field("onstream_day") > view.today)
    worths = view.table("worths", plan)
    ahead = worths.filter(pc.is_in(worths["well"], schedule["well"].combine_chunks()))
    return ahead.sort_by([("delay_cost", "descending")])
