"""A sweep in a few lines and a table, for the terminal and for Prefect's UI."""

from spudplan.display import TextRow
from spudplan.scenarios.sweep import Sweep
from spudplan_stages.scenarios.page import SweepView

_WITH_MONEY = {
    "npv": "NPV",
    "gain_npv": "Over base",
    "capex": "Capex",
    "wells_left_out": "Left out",
}
_WITHOUT_MONEY = {"cost": "Cost", "production": "Production"}
_IN_ANY_CASE = {
    "finish_day": "Finish",
    "idle_days": "Idle days",
    "late_days": "Late days",
    "hired_rigs": "Hired rigs",
}


def table_rows(sweep: Sweep) -> list[TextRow]:
    view, rows = _view(sweep), sweep.comparison.rows
    headers = (_WITH_MONEY if view.has_money else _WITHOUT_MONEY) | _IN_ANY_CASE
    shown = {c: h for c, h in headers.items() if c == "idle_days" or any(row[c] for row in rows)}
    if not view.has_crews:
        del shown["idle_days"]
    for axis in sweep.comparison.valued:
        verb = "adds" if view.has_money else "saves"
        shown[axis.worth] = " ".join(filter(None, ["Next", axis.kind, axis.noun, verb]))
    return [
        {"Scenario": row["scenario"], **{h: view.figure(row, c) for c, h in shown.items()}}
        for row in rows
    ]


def answers(sweep: Sweep) -> list[str]:
    view, comparison = _view(sweep), sweep.comparison
    lines = [
        f"{row['scenario']}: {row['status']}: {'; '.join(row['message'].splitlines())}"
        for row in comparison.rows
        if row["status"] != "planned"
    ]
    if view.has_money and (best := comparison.best_fleet()):
        lines.append(f"Best fleet: {view.fleet(best)}, with an NPV of {view.money(best['npv'])}.")
    if view.has_money and comparison.valued:
        lines.append("The next one adds NPV, after its day rate from first move to last job.")
    if comparison.asks_about_waiting:
        busy = "; ".join(map(view.fleet, comparison.smallest_fleets("crews_busy")))
        lines.append(f"Fewest rigs that keep the crews busy: {busy or 'none of these fleets'}.")
    if comparison.grid and view.has_due_dates:
        fleet = comparison.smallest_on_time()
        size = view.fleet(fleet) if fleet else "none of these"
        lines.append(f"Smallest fleet that meets the due dates: {size}.")
    if comparison.horizon is not None and not view.has_money:
        lines.append(f"Production is counted to {view.date(comparison.horizon)}.")
    return lines


def _view(sweep: Sweep) -> SweepView:
    return SweepView(sweep.comparison, "en", in_terminal=True)
