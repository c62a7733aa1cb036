"""`make bench` runs every benchmark; `make bench ARGS="tied workovers-80"` runs part of one."""

from collections.abc import Callable

from cyclopts import App

from benchmarks import board, nights, optima, partition, plans, risk, speed, sweep

app = App(name="benchmarks", result_action="return_none")
BENCHMARKS: dict[str, Callable[..., None]] = {
    "partition": partition.main,
    "optima": optima.main,
    "refine": plans.refine,
    "rules": plans.rules,
    "latency": plans.latency,
    "windows": plans.windows,
    "tied": plans.tied,
    "shops": plans.shops,
    "money": plans.money,
    "first-run": speed.first_run,
    "startup": speed.startup,
    "risk": risk.main,
    "scale": speed.scale,
    "steps": speed.steps,
    "sweep": sweep.main,
    "nights": nights.main,
    "board": board.main,
}
for name, benchmark in BENCHMARKS.items():
    app.command(benchmark, name=name)


@app.default
def everything() -> None:
    """Run them all, which takes hours."""
    for name in BENCHMARKS:
        print(f"\n## {name}\n", flush=True)
        app([name])


if __name__ == "__main__":
    app()
