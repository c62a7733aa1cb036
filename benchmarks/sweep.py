"""A sweep of 24 scenarios on one and on two single-thread Dask workers."""

import tempfile
import time
from pathlib import Path

from benchmarks.campaigns import field, on_disk
from benchmarks.cluster import dask_cluster
from benchmarks.measure import print_header, print_row
from spudplan.orchestration.connection import prefect_server
from spudplan.request import Request
from spudplan.scenarios.flow import scenarios_flow
from spudplan.scenarios.study import SweepRequest


def main(*, effort: float = 1) -> None:
    """60 wells, 6 to 9 crews and 8 to 13 rigs, as a Prefect flow through prefect-dask."""
    print_header("Workers", "Seconds", "Speed-up")
    with on_disk(field(60), "pads-60") as campaign, prefect_server():
        seconds = []
        for workers in (1, 2):
            with dask_cluster([{}] * workers) as cluster:
                _sweep(campaign, cluster.address, "6..7", "8..9", 0.01)  # Loads the kernels.
                seconds.append(_sweep(campaign, cluster.address, "6..9", "8..13", effort))
            print_row(workers, f"{seconds[-1]:.1f}", f"{seconds[0] / seconds[-1]:.2f}")


def _sweep(campaign: Path, address: str, crews: str, rigs: str, effort: float) -> float:
    with tempfile.TemporaryDirectory() as out:
        request = Request(campaign=campaign, out=Path(out), settings={"effort": effort})
        began = time.perf_counter()
        sweep = scenarios_flow(SweepRequest(request=request, crews=crews, rigs=rigs, dask=address))
        if set(sweep.table["status"].to_pylist()) != {"planned"}:
            raise RuntimeError(sweep.table["message"].drop_null()[0])
        return time.perf_counter() - began
