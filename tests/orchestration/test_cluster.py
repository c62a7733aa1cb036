import logging
from dataclasses import replace

import pytest
from benchmarks.cluster import dask_cluster

from spudplan.request import Request
from spudplan.scenarios.study import SweepRequest
from spudplan.scenarios.sweep import run_sweep
from spudplan.scenarios.work import require_versions
from spudplan_stages.errors import SpudplanError
from support.campaigns import FIELD_20
from support.third_party import install  # noqa: F401

QUICK = {"effort": 0.01, "partition.keep": 2, "order.keep": 1, "risk.draws": 10}


def asked(out, settings=None, **more):
    request = Request(campaign=FIELD_20, out=out, settings=QUICK | (settings or {}))
    return SweepRequest(request=request, crews="3..4", rigs="4..5", **more)


def in_a_flow(sweep_request):
    from spudplan.scenarios.flow import scenarios_flow

    return scenarios_flow(sweep_request)


@pytest.fixture(scope="module")
def cluster():
    with dask_cluster([{}, {}]) as started:
        yield started


@pytest.fixture(scope="module")
def local(server, tmp_path_factory):
    return in_a_flow(asked(tmp_path_factory.mktemp("local"))).table


def test_each_scenario_is_a_named_task(local, server):
    run = server.latest_run()
    assert set(server.tasks(run, 5)) == {"intake", *local["scenario"].to_pylist()}
    assert set(server.artifacts(run)) == {"report", "scenarios", "warnings"}


def test_a_plugin_that_the_workers_lack_is_a_clear_error(cluster, install, tmp_path):
    source = "@plugin(contract=1)\ndef run(inputs: ClonesInput, options: Options): pass"
    install("clone_filters", "mine", source)
    with pytest.raises(SpudplanError, match=r'"mine" is not installed.*Install acme 1\.0'):
        run_sweep(asked(tmp_path, {"clones.plugin": "mine"}, dask=cluster.address))


def test_another_version_on_a_worker_is_a_clear_error():
    with pytest.raises(SpudplanError, match=r"A worker has spudplan .* machine has spudplan 9"):
        require_versions({("", ""): "spudplan 9"})


def test_a_scenario_that_fails_on_a_worker_stops_no_other(cluster, server, tmp_path):
    file = tmp_path / "what-if.toml"
    file.write_text('["{too} soon"]\nsettings = { limits.finish_day = 5 }\n')
    sweep = in_a_flow(
        replace(asked(tmp_path, file=file, dask=cluster.address), crews=None, rigs=None)
    )
    assert sweep.table["status"].to_pylist() == ["planned", "impossible"]


def test_two_workers_give_the_local_results(local, cluster, tmp_path):
    assert in_a_flow(asked(tmp_path, dask=cluster.address)).table.equals(local)


def test_so_they_do_when_one_is_killed_midway(local, cluster, tmp_path):
    class Killer(logging.Handler):
        def emit(self, record):
            # The other worker is busy with the second scenario that follows the first.
            if "cost" in record.getMessage() and not record.getMessage().startswith("3 crews, 4"):
                cluster.workers[0].kill()

    killer = Killer()
    logging.getLogger("spudplan").addHandler(killer)
    try:
        sweep = in_a_flow(asked(tmp_path, dask=cluster.address))
    finally:
        logging.getLogger("spudplan").removeHandler(killer)
    assert cluster.workers[0].poll() is not None
    assert sweep.table.equals(local)
