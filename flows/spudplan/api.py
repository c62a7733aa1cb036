"""The Python interface. Mistakes are raised as InputError, impossible rules as NoPlanError."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from spudplan.checking import Check, run_check
from spudplan.planning import run_plan
from spudplan.request import Request
from spudplan_stages.runs.run import Run


def plan(
    campaign: str | Path,
    *,
    out: str | Path | None = None,
    settings: Mapping[str, Any] | None = None,
    config: str | Path | None = None,
    start_from: str | Path | None = None,
    activities: str | Path | None = None,
    rerun: Sequence[str] = (),
    direct: bool = True,
) -> Run:
    """Plan a campaign and publish the run under `out`, as `spudplan plan` does.

    `settings` go over the campaign's own, as in `{"effort": 2, "route.plugin": "dispatch"}`.
    `activities` has the steps other than drilling of the schedule `start_from`.
    With `direct=False` it runs as a Prefect flow.
    """
    request = Request(
        campaign=Path(campaign),
        out=_path(out),
        settings=settings or {},
        config=_path(config),
        start_from=_path(start_from),
        activities=_path(activities),
        rerun=(rerun,) if isinstance(rerun, str) else tuple(rerun),
    )
    if direct:
        return run_plan(request)
    from spudplan.orchestration import plan_with_prefect

    return plan_with_prefect(request)


def check(
    campaign: str | Path,
    schedule: str | Path | None = None,
    *,
    plan: int | None = None,
    settings: Mapping[str, Any] | None = None,
    config: str | Path | None = None,
    activities: str | Path | None = None,
) -> Check:
    """Validate a campaign and judge a schedule. `plan` picks one from a file that has several.

    The steps other than drilling come from `activities`, or else from the schedule's run or
    workbook.
    """
    request = Request(campaign=Path(campaign), settings=settings or {}, config=_path(config))
    return run_check(request, _path(schedule), plan, activities=_path(activities))


def _path(path: str | Path | None) -> Path | None:
    return None if path is None else Path(path)
