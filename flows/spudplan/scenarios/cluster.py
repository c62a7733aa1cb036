"""Workers on a Dask cluster. Each scenario takes one of a worker's threads, and uses no more."""

import pickle
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib.metadata import version
from typing import TYPE_CHECKING

from spudplan.scenarios.study import Study
from spudplan.scenarios.work import (
    ScenarioResult,
    ScenarioTask,
    Versions,
    Workers,
    carry_out,
    require_versions,
    versions_of,
)
from spudplan_stages.errors import SpudplanError
from spudplan_stages.pipeline.kinds import KINDS
from spudplan_stages.pipeline.registry import choose_all

if TYPE_CHECKING:
    from distributed import Client

Send = Callable[[str, bytes], bytes]
"""Runs `carry_out_packed` on the cluster, under a scenario's name."""

CONNECT_SECONDS = 20


def carry_out_packed(parcel: bytes) -> bytes:
    """As bytes, or Dask and Prefect would search every table in it for futures."""
    return pickle.dumps(carry_out(pickle.loads(parcel)))


@contextmanager
def dask_workers(study: Study, address: str, send: Send | None = None) -> Iterator[Workers]:
    """With no `send`, scenarios go to the cluster as plain Dask tasks."""
    from distributed import Client, KilledWorker

    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise SpudplanError(f"The Dask scheduler at {address} can't be reached: {error}") from None

    def on_cluster(work: ScenarioTask) -> ScenarioResult:
        parcel = pickle.dumps(work)
        try:
            if send:
                answer = send(work.name, parcel)
            else:
                answer = client.submit(carry_out_packed, parcel, pure=False).result()
        except KilledWorker:
            raise SpudplanError("every worker that tried it died") from None
        except ImportError as error:
            raise SpudplanError(f"A worker lacks spudplan or a part of it: {error}") from None
        done: ScenarioResult = pickle.loads(answer)
        return done

    with client:
        _refuse_unfit_workers(client, study)
        yield Workers(sum(client.nthreads().values()), 1, on_cluster)


def _refuse_unfit_workers(client: "Client", study: Study) -> None:
    if not client.nthreads():
        raise SpudplanError(f"The Dask scheduler at {client.scheduler.address} has no workers.")
    # First by a function of Python's own, which a worker without spudplan can run too.
    ours = version("spudplan")
    for worker, found in client.run(version, "spudplan", on_error="return").items():
        if found != ours:
            has = f"spudplan {found}" if isinstance(found, str) else "no spudplan"
            raise SpudplanError(f"Dask worker {worker} has {has}; install spudplan {ours} there.")
    wanted = versions_of(choose_all(study.campaign.settings, KINDS))
    for worker, fault in client.run(_fault, wanted).items():
        if fault:
            raise SpudplanError(f"Dask worker {worker}: {fault}")


def _fault(wanted: Versions) -> str | None:
    try:
        require_versions(wanted)
    except SpudplanError as error:
        return str(error)
    return None
