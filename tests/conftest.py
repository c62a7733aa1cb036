import gc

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

# What `make quick` leaves out. They start first and in this order, so that no worker is left with
# a long one at the end: first one that compiles the search, beside some that don't need it.
SLOW = [
    "refine/",
    "packaging/",
    "orchestration/test_serve.py",
    "orchestration/",
    "scenarios/test_cluster.py",
    "scenarios/test_sweep.py",
    "board/",
    "manual/test_commands.py",
    "plugins/test_conformance.py",
    "plugins/test_scaffold.py",
    "replan/",
    "report/",
    "pipeline/test_edges.py",
    "pipeline/test_planted.py",
    "wider/",
    "safety/test_kills.py",
    "conflicts/test_soundness.py",
    "promises/",
    "plugins/test_kernels.py",
]


def pytest_configure(config):
    config.addinivalue_line("markers", "slow: left out of `make quick`")


def pytest_itemcollected(item):
    if _turn(item) < len(SLOW):
        item.add_marker("slow")


def pytest_collection_modifyitems(items):
    items.sort(key=_turn)


def _turn(item):
    name = item.nodeid.removeprefix("tests/")
    return next((turn for turn, start in enumerate(SLOW) if name.startswith(start)), len(SLOW))
