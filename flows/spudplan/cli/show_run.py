"""A finished run in the terminal: its plans, and where the files are."""

from typing import Any

from spudplan.cli.terminal import figure, print_json, print_table, say, say_warnings, short_path
from spudplan_stages.pipeline.summary import optimality
from spudplan_stages.runs.run import Run

_BEST_AT = {
    "present_fleet": "present fleet",
    "plan_days": "even loads",
    "finish_day": "earliest finish",
    "move_days": "fewest moves",
    "min_slack_days": "most slack",
    "production": "most production",
    "labour_days": "least labour",
    "idle_days": "least idle",
    "cost": "cheapest",
}
_FIGURES = {
    "cost": ("Cost", 0),
    "production": ("Production", 0),
    "finish_day": ("Finish\nday", 0),
    "late_days": ("Late\ndays", 1),
    "hired_rigs": ("Hired\nrigs", 0),
    "move_days": ("Move\ndays", 0),
    "idle_days": ("Idle\ndays", 0),
    "min_slack_days": ("Least\nslack", 1),
    "changed_wells": ("Changed\nwells", 0),
}
_ONLY_IF_ANY = ("late_days", "changed_wells")


def show_run(run: Run, as_json: bool) -> None:
    plans = run.plans.to_pylist()
    say_warnings(run.warnings)
    if as_json:
        stages = run._record.model_dump()["stages"]
        print_json({"run": run.path, "plans": plans, "stages": stages, "warnings": run.warnings})
        return
    shown = [n for n in _FIGURES if n not in _ONLY_IF_ANY or any(plan[n] for plan in plans)]
    say()
    print_table(
        ["Plan", *(_FIGURES[name][0] for name in shown), "Best at"],
        ([p["plan"], *(figure(p[n], _FIGURES[n][1]) for n in shown), _label(p)] for p in plans),
        align=">" * (1 + len(shown)) + "<",
    )
    say()
    for line in _verdict(run, plans[0]):
        say(line)
    say()
    folder = short_path(run.path)
    say(f"Report:    {folder / 'report.html'}")
    say(f"Workbook:  {folder / 'plan.xlsx'}")
    say(f"Run:       {folder}")


def _label(plan: dict[str, Any]) -> str:
    words = [_BEST_AT.get(word, word) for word in plan["best_at"].split(", ") if word]
    return ", ".join(words + ["paper's baseline"] * plan["baseline"])


def _verdict(run: Run, best: dict[str, Any]) -> list[str]:
    cost = f"{figure(best['cost'], 0)}{optimality(run._record.stages['refine'], digits=0)}"
    lines = [f"Plan 1 costs {cost}."]
    if best["gain_cost"] is not None and not best["baseline"]:
        lines.append(
            f"Against the paper's baseline: cost {-best['gain_cost']:+,.0f}, "
            f"production {best['gain_production']:+,.0f}, "
            f"move days {-best['gain_move_days']:+,.0f}, hired rigs {-best['gain_hired_rigs']:+d}."
        )
    return [*lines, f"Production is counted to day {figure(best['horizon_day'])}."]
