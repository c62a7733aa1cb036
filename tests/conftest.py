import gc

import pytest
from hypothesis import HealthCheck, settings

# Seeded, and with no deadline: the first example may have to compile a kernel.
settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=30,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

# As the command does: the libraries' lasting objects need not be searched for cycles all the time.
gc.set_threshold(200_000)

# What `make quick` leaves out. One worker takes each line, and so makes its runs and servers once.
# They start in this order, so that no worker is left with a long one at the end.
SLOW = [
    "orchestration/test_serve.py",
    "refine/",
    "orchestration/test_embedded.py",
    "orchestration/",
    "replan/",
    "scenarios/test_sweep.py",
    "board/",
    "report/",
    "plugins/test_scaffold.py",
    "packaging/",
    "manual/test_commands.py",
    "plugins/test_conformance.py",
    "pipeline/test_edges.py",
    "wider/",
    "plugins/test_kernels.py",
    "safety/test_kills.py",
    "pipeline/test_planted.py",
    "promises/",
    "conflicts/test_soundness.py",
]


def pytest_configure(config):
    config.addinivalue_line("markers", "slow: left out of `make quick`")


def pytest_itemcollected(item):
    group = item.nodeid.partition("::")[0]
    if (turn := _turn(item)) < len(SLOW):
        item.add_marker("slow")
        group = SLOW[turn]
    item.add_marker(pytest.mark.xdist_group(group))


def pytest_collection_modifyitems(items):
    items.sort(key=_turn)


def _turn(item):
    name = item.nodeid.removeprefix("tests/")
    return next((turn for turn, start in enumerate(SLOW) if name.startswith(start)), len(SLOW))
