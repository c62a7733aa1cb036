"""`make bench` runs every benchmark; `make bench ARGS="refine --seeds 1"` runs one."""

from collections.abc import Callable

from cyclopts import App

from benchmarks import nights, optima, partition, refine, risk, speed, sweep

app = App(name="benchmarks", result_action="return_none")
BENCHMARKS: dict[str, Callable[..., None]] = {
    "partition": partition.main,
    "optima": optima.main,
    "refine": refine.main,
    "rules": refine.with_rules,
    "startup": speed.startup,
    "risk": risk.main,
    "scale": speed.scale,
    "sweep": sweep.main,
    "nights": nights.main,
}
for name, benchmark in BENCHMARKS.items():
    app.command(benchmark, name=name)


@app.default
def everything() -> None:
    """Run them all, which takes well over an hour."""
    for name in BENCHMARKS:
        print(f"\n## {name}\n", flush=True)
        app([name])


if __name__ == "__main__":
    app()
