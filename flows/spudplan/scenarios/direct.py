"""A sweep with no orchestrator."""

from spudplan.scenarios.cluster import dask_workers
from spudplan.scenarios.local import local_workers
from spudplan.scenarios.question import SweepRequest, prepared, read_question
from spudplan.scenarios.sweep import Sweep, run_sweep
from spudplan_stages.pipeline.graph import run_directly


def sweep_directly(asked: SweepRequest) -> Sweep:
    question = prepared(read_question(asked), run_directly)
    if asked.dask:
        return run_sweep(question, dask_workers(question, asked.dask))
    return run_sweep(question, local_workers(question, run_directly))
