"""Plan drilling campaigns: which crew drills which well, in what order, and how the rigs move."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from spudplan.api import (
        Check,
        InputError,
        NoPlanError,
        PluginError,
        Problem,
        Run,
        SpudplanError,
        check,
        plan,
    )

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
    if name in __all__:
        return getattr(import_module("spudplan.api"), name)
    raise AttributeError(f"module 'spudplan' has no attribute {name!r}")
