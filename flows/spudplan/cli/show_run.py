"""A finished run in the terminal: its plans, and where the files are."""

from typing import Any

from spudplan.cli.terminal import print_json, print_rows, say, say_warnings, short_path
from spudplan.display import differences, figure, plan_rows
from spudplan_stages.pipeline.summary import optimality
from spudplan_stages.runs.run import StoredRun


def show_run(run: StoredRun, as_json: bool) -> None:
    plans = run.plans.to_pylist()
    say_warnings(run.warnings)
    if as_json:
        stages = run.record.model_dump()["stages"]
        print_json({"run": run.path, "plans": plans, "stages": stages, "warnings": run.warnings})
        return
    say()
    print_rows(plan_rows(run), words=["Best at"])
    say()
    for line in _verdict(run, plans[0]):
        say(line)
    say()
    folder = short_path(run.path)
    say(f"Report:    {folder / 'report.html'}")
    say(f"Workbook:  {folder / 'plan.xlsx'}")
    say(f"StoredRun:       {folder}")


def _verdict(run: StoredRun, best: dict[str, Any]) -> list[str]:
    cost = f"{figure(best['cost'], 0)}{optimality(run.record.stages['refine'], digits=0)}"
    lines = [f"Plan 1 costs {cost}."]
    if best["gain_cost"] is not None and not best["baseline"]:
        steps = {name: -best[f"gain_{name}"] for name in ("cost", "move_days", "hired_rigs")}
        steps["production"] = best["gain_production"]
        lines.append(f"Against the paper's baseline: {differences(steps)}.")
    return [*lines, f"Production is counted to day {figure(best['horizon_day'])}."]
