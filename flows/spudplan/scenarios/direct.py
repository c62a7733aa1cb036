"""A sweep with no orchestrator."""

from spudplan.scenarios.cluster import dask_workers
from spudplan.scenarios.local import local_workers
from spudplan.scenarios.study import SweepRequest, prepared, read_study
from spudplan.scenarios.sweep import Sweep, run_sweep
from spudplan_stages.pipeline.graph import run_directly


def sweep_directly(asked: SweepRequest) -> Sweep:
    study = prepared(read_study(asked), run_directly)
    if asked.dask:
        return run_sweep(study, dask_workers(study, asked.dask))
    return run_sweep(study, local_workers(study, run_directly))
