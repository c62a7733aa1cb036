"""A finished run in the terminal: its plans, its money, and where the files are."""

import numpy as np
import pyarrow.compute as pc

from spudplan.cli.terminal import print_json, print_rows, say, say_warnings, short_path
from spudplan.display import TextRow, figure, plan_rows, view_of
from spudplan_stages.report import comparison, money, verdict
from spudplan_stages.report.assumptions import money_assumptions
from spudplan_stages.report.view import RunView
from spudplan_stages.runs.run import StoredRun


def show_run(run: StoredRun, as_json: bool) -> None:
    for line in run.record.unused:
        say(line, style="dim", stderr=True)
    say_warnings(run.warnings)
    if as_json:
        plans, stages = run.plans.to_pylist(), run.record.model_dump()["stages"]
        print_json({"run": run.path, "plans": plans, "stages": stages, "warnings": run.warnings})
        return
    view = view_of(run)
    say()
    if view.has_money:
        _show_money(view)
    print_rows(plan_rows(run), words=["Best at"])
    say()
    for line in _findings(view):
        say(line)
    say()
    folder = short_path(run.path)
    say(f"Report:    {folder / 'report.html'}")
    say(f"Workbook:  {folder / 'plan.xlsx'}")
    say(f"Run:       {folder}")


def _show_money(view: RunView) -> None:
    best, short = view.plans[0], view.language.short
    npv = f"{figure(best['npv'], 0)} {view.campaign.settings.economics.currency}".strip()
    say(f"Plan 1 has an NPV of {npv}.", style="bold")
    if parts := money.npv_parts(view, best):
        say(f"Discounted: {', '.join(f'{name.lower()} {short(part)}' for name, part in parts)}.")
    if best["npv_p50"] is not None:
        spread = ", ".join(f"P{chance} {short(best[f'npv_p{chance}'])}" for chance in (10, 50, 90))
        say(f"If work runs slower or faster than planned: {spread}.")
    if years := _year_rows(view):
        say()
        print_rows(years, words=["Year"])
        say(money.payback(view, best))
    say()


def _year_rows(view: RunView) -> list[TextRow]:
    """A row for each year with spending, and one for all that follow."""
    years, short = money.cash_by_year(view, view.plans[0]), view.language.short
    listed = int(np.flatnonzero(years["spending"].to_numpy()).max(initial=0)) + 1
    periods = [*(years.slice(row, 1) for row in range(listed)), years.slice(listed)]
    return [
        {
            "Year": "–".join(dict.fromkeys(str(period["year"][end]) for end in (0, -1))),
            **{
                name.title(): short(period[name].to_numpy().sum())
                for name in (*["production"] * view.has_production, "spending", "revenue")
            },
            "Cumulative cash": short(period["cumulative"][-1].as_py()),
        }
        for period in periods
        if any(period[name].to_numpy().any() for name in ("spending", "revenue"))
    ]


def _findings(view: RunView) -> list[str]:
    best = view.plans[0]
    lines = _money_findings(view) if view.has_money else _cost_findings(view)
    lines += verdict.dates_at_risk(view, best)
    # A replan has its own account of the changes.
    lines += [line for line, topic in verdict.findings(view, best) if topic != "changes"]
    baseline = None if view.record.replan else view.baseline
    if baseline and baseline is not best and len(view.schedule(best)):
        lines.append(
            f"Against the paper's baseline, plan 1 {comparison.phrases(view, best, baseline)}."
        )
    if assumed := money_assumptions(view):
        lines.append(f"Assumed: {' '.join(assumed)}")
    return lines


def _cost_findings(view: RunView) -> list[str]:
    best = view.plans[0]
    return [
        f"Plan 1 costs {figure(best['cost'], 0)}. "
        f"Production is counted to {view.end_date(best['horizon_day'])}.",
        *[comparison.gap(view)] * comparison.gap_is_telling(view),
    ]


def _money_findings(view: RunView) -> list[str]:
    wells = money.delay_costs(view, view.plans[0]).filter(pc.field("delay_cost") >= 0.5)
    names = view.first_wells(wells.slice(0, 3), "delay_cost", view.money)
    return [f"A month's delay costs most for {names}."] if len(wells) else []
