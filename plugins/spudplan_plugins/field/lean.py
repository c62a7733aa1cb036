"""Kernels that count no references."""

from collections.abc import Callable
from typing import Any, TypeVar

from spudplan_stages import kernel

F = TypeVar("F", bound=Callable[..., Any])


def lean_kernel(function: F) -> F:
    """As `kernel`, for a function that neither makes nor returns an array.

    Otherwise each call counts a reference to every array passed, atomically. With a few tuples of
    arrays that takes longer than the work, and the threads contend for the counters.
    """
    compiled = kernel(function)
    getattr(compiled, "targetoptions", {})["_nrt"] = False  # none under NUMBA_DISABLE_JIT
    return compiled


def inner_kernel(function: F) -> F:
    """As `lean_kernel`, for one that only kernels call. It compiles sooner with no way in from
    Python, and must never be called from there."""
    compiled = lean_kernel(function)
    getattr(compiled, "targetoptions", {})["no_cpython_wrapper"] = True
    return compiled
