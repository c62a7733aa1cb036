"""`spudplan scenarios`"""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from cyclopts import Parameter

from spudplan.cli.flags import NO_FLAGS, Campaign, Direct, Json, RunFlags

if TYPE_CHECKING:
    from spudplan.scenarios.sweep import Sweep


def scenarios(
    campaign: Campaign,
    /,
    file: Annotated[Path | None, Parameter(help="A TOML file of named scenarios.")] = None,
    *,
    crews: Annotated[str | None, Parameter(help="Numbers of crews: 6..10, or 6,8,12.")] = None,
    rigs: Annotated[str | None, Parameter(help="Numbers of rigs, likewise.")] = None,
    units: Annotated[
        list[str] | None, Parameter(help="Numbers of units of a kind: frac=1..3. Repeatable.")
    ] = None,
    dask: Annotated[
        str | None, Parameter(help="The address of a Dask scheduler to run on.")
    ] = None,
    flags: RunFlags = NO_FLAGS,
    direct: Direct = False,
    json: Json = False,
) -> int:
    """Compare fleet sizes, or any what-ifs, side by side."""
    from spudplan.cli.progress import showing_progress
    from spudplan.orchestration import sweep_with_prefect
    from spudplan.scenarios.study import SweepRequest
    from spudplan.scenarios.sweep import run_sweep

    asked = SweepRequest(
        request=flags.request(campaign),
        crews=crews,
        rigs=rigs,
        units=tuple(units or ()),
        file=file,
        dask=dask,
    )
    with showing_progress():
        sweep = run_sweep(asked) if direct else sweep_with_prefect(asked)
    _show(sweep, json)
    statuses = set(sweep.table["status"].to_pylist())
    return 0 if "planned" in statuses else 2 if "failed" in statuses else 1


def _show(sweep: "Sweep", as_json: bool) -> None:
    from spudplan.cli.terminal import print_json, print_rows, say, say_warnings, short_path
    from spudplan.scenarios.summary import answers, table_rows

    warnings = sweep.comparison.warnings
    say_warnings(warnings)
    if as_json:
        print_json({"run": sweep.path, "scenarios": sweep.table.to_pylist(), "warnings": warnings})
        return
    say()
    print_rows(table_rows(sweep), words=["Scenario"])
    say()
    for line in answers(sweep):
        say(line)
    say()
    say(f"Report:  {short_path(sweep.path) / 'report.html'}")
    say(f"Table:   {short_path(sweep.path) / 'scenarios.parquet'}")
