"""The flows that are deployed. Their parameters and docstrings make the UI's forms."""

import logging
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Annotated, Any, cast

from prefect import flow
from pydantic import Field

from spudplan.adopting import run_adopt
from spudplan.orchestration.artifacts import show_lines, show_run
from spudplan.orchestration.missed import missed, superseded
from spudplan.orchestration.reporting import reported
from spudplan.orchestration.tasks import run_as_task
from spudplan.orchestration.text import cause_of
from spudplan.replanning import run_replan
from spudplan.request import Request
from spudplan.scenarios.flow import sweep_as_tasks
from spudplan.scenarios.study import SweepRequest
from spudplan_stages.errors import InputError, SpudplanError
from spudplan_stages.model.settings.layers import parse_assignments
from spudplan_stages.pipeline.kinds import KINDS, STAGES
from spudplan_stages.pipeline.registry import plugin_names
from spudplan_stages.runs.history import read_history
from spudplan_stages.runs.prune import prune
from spudplan_stages.runs.run import StoredRun

log = logging.getLogger("spudplan")

AS_SET = "(as in the settings)"


def plugin_choices() -> dict[str, list[str]]:
    """For each of the form's fields that picks a plugin."""
    return {kind.noun: [AS_SET, *plugin_names(kind)] for kind in KINDS.values()}


def _one_of(names: Sequence[str]) -> Any:
    return Field(json_schema_extra={"enum": [*names]})


_PLUGIN = {field: _one_of(names) for field, names in plugin_choices().items()}
Stage = Annotated[str, _one_of(STAGES)]
Positive = Annotated[float, Field(gt=0)]
Seed = Annotated[int, Field(ge=0)]


@flow(name="replan", persist_result=False)
@reported
def replan(
    campaign: str,
    as_of: date | None = None,
    trial: bool = False,
    effort: Positive | None = None,
    time_limit: Positive | None = None,
    seed: Seed | None = None,
    estimator: Annotated[str, _PLUGIN["estimator"]] = AS_SET,
    move_estimator: Annotated[str, _PLUGIN["move_estimator"]] = AS_SET,
    valuer: Annotated[str, _PLUGIN["valuer"]] = AS_SET,
    partitioner: Annotated[str, _PLUGIN["partitioner"]] = AS_SET,
    clone_filter: Annotated[str, _PLUGIN["clone_filter"]] = AS_SET,
    orderer: Annotated[str, _PLUGIN["orderer"]] = AS_SET,
    router: Annotated[str, _PLUGIN["router"]] = AS_SET,
    refiner: Annotated[str, _PLUGIN["refiner"]] = AS_SET,
    settings: Sequence[str] = (),
    rerun: Sequence[Stage] = (),
    out: str = "",
    config: str = "",
) -> StoredRun:
    """Replan from what has really happened, and adopt the recommended plan.

    Args:
        campaign: A folder of tables, or a workbook, on the machine that does the run.
        as_of: Nothing new starts before this date. Unset, it is today.
        trial: Publish the run, but leave the plan in force as it is.
        effort: Scales how much work the searches do; 1 is usual.
        time_limit: Seconds after which the searches return their best so far.
        seed: The same seed gives the same plans.
        estimator: Estimates how long each crew takes for each well.
        move_estimator: Estimates how long rig moves take.
        valuer: Works out what each well is worth, where money is on.
        partitioner: Shares the wells among the crews.
        clone_filter: Drops near-copies among the partitions.
        orderer: Orders each crew's wells.
        router: Gives each well a rig.
        refiner: Improves crews, order and rigs together.
        settings: Any other settings as KEY=VALUE, such as replan.freeze_days=7.
        rerun: Stages to run even if they are cached.
        out: The folder of the campaign's runs and its adopted plan.
        config: A TOML file of settings, over the campaign's own.
    """
    if superseded():
        return cast(StoredRun, missed())
    plugins = (
        estimator,
        move_estimator,
        valuer,
        partitioner,
        clone_filter,
        orderer,
        router,
        refiner,
    )
    fields: dict[str, Any] = {"effort": effort, "time_limit": time_limit, "seed": seed}
    fields |= {f"{stage}.plugin": name for stage, name in zip(KINDS, plugins, strict=True)}
    request = _request(campaign, out, config, settings, fields)
    run = run_replan(replace(request, rerun=tuple(rerun), trial=trial), as_of, run_as_task)
    show_run(run, trial)
    if not trial:
        _prune_beside(run)
    return run


def _prune_beside(run: StoredRun) -> None:
    policy = run.campaign.settings.prune
    try:
        run_as_task("prune", lambda: log.info("%s", prune(run.path.parent, policy)))
    except (SpudplanError, OSError) as error:
        log.warning("The plan is published, but pruning failed: %s", cause_of(error))


@flow(name="adopt", persist_result=False)
@reported
def adopt(
    out: str,
    run: str = "",
    plan: Annotated[int, Field(ge=1)] = 1,
    note: str = "",
    redate: bool = False,
    original: bool = False,
) -> None:
    """Make one of a run's plans the plan in force, from which the next replan starts.

    Args:
        out: The folder of the campaign's runs.
        run: The run's name, from its report artifact. Left empty, it is the latest run.
        plan: The plan's number in that run. Your edits to it in the run's plan.xlsx count.
        note: Why plan.xlsx was edited; kept with the new run that the edits make.
        redate: Keep the queues in plan.xlsx, and work their dates out anew.
        original: Ignore any edits in plan.xlsx.
    """

    def work() -> tuple[Path, int]:
        chosen = StoredRun(Path(out) / run.strip()) if run.strip() else _latest(Path(out))
        if chosen.path.parent != Path(out).resolve():
            raise InputError(f"{chosen.path} is not one of the runs in {out}")
        edited = run_adopt(chosen, plan, note=note, redate=redate, original=original)
        return (edited.path, 1) if edited else (chosen.path, plan)

    path, number = run_as_task("adopt", work)
    log.info("Adopted plan %d of run %s.", number, path.name)
    lines = [f"Plan {number} of run {path.name}", f"Report: {path / 'report.html'}"]
    show_lines("adopted", "The plan in force", lines)


def _latest(out: Path) -> StoredRun:
    if not (runs := read_history(out).runs):
        raise InputError(f"There are no runs in {out} yet.")
    return runs[0]


@flow(name="scenarios", persist_result=False)
@reported
def scenarios(
    campaign: str,
    crews: str = "",
    rigs: str = "",
    units: Sequence[str] = (),
    file: str = "",
    dask: str = "",
    effort: Positive | None = None,
    time_limit: Positive | None = None,
    seed: Seed | None = None,
    settings: Sequence[str] = (),
    out: str = "",
    config: str = "",
) -> None:
    """Compare fleet sizes, or any what-ifs, side by side. The adopted plan stays as it is.

    Args:
        campaign: A folder of tables, or a workbook, on the machine that does the run.
        crews: Numbers of crews, such as 6..10 or 6,8,12.
        rigs: Numbers of rigs, likewise.
        units: Numbers of units of a kind, such as frac=1..3.
        file: A TOML file of named scenarios.
        dask: The address of a Dask scheduler. Left empty, this machine's cores do the work.
        effort: Scales the work of each scenario's searches.
        time_limit: Seconds for each scenario's searches.
        seed: The same seed gives the same answers.
        settings: Settings for every scenario as KEY=VALUE, such as refine.plugin=none.
        out: The folder under which the sweep is kept.
        config: A TOML file of settings, over the campaign's own.
    """
    fields = {"effort": effort, "time_limit": time_limit, "seed": seed}
    asked = SweepRequest(
        request=_request(campaign, out, config, settings, fields),
        crews=crews.strip() or None,
        rigs=rigs.strip() or None,
        units=tuple(filter(str.strip, units)),
        file=_path(file),
        dask=dask.strip() or None,
    )
    sweep_as_tasks(asked)


def _request(
    campaign: str, out: str, config: str, settings: Sequence[str], fields: dict[str, Any]
) -> Request:
    """The fields that are filled in go over `settings`."""
    filled = {name: value for name, value in fields.items() if value not in (None, AS_SET)}
    return Request(
        campaign=Path(campaign.strip()),
        out=_path(out),
        config=_path(config),
        settings=parse_assignments(filter(str.strip, settings)) | filled,
    )


def _path(text: str) -> Path | None:
    return Path(text.strip()) if text.strip() else None
