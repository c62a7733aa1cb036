"""Plan drilling campaigns: which crew drills which well, in what order, and how the rigs move."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from spudplan.api import check, plan
    from spudplan.checking import Check
    from spudplan_stages.errors import InputError, NoPlanError, PluginError, Problem, SpudplanError
    from spudplan_stages.runs.run import Run

__all__ = [
    "Check",
    "InputError",
    "NoPlanError",
    "PluginError",
    "Problem",
    "Run",
    "SpudplanError",
    "check",
    "plan",
]


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that `spudplan --help` doesn't wait for Arrow and pandera.
    if name not in __all__:
        raise AttributeError(f"module 'spudplan' has no attribute {name!r}")
    api = import_module("spudplan.api")
    return getattr(api if hasattr(api, name) else import_module("spudplan_stages.errors"), name)
