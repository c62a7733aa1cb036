"""numba compilation that is cached, announced, and never stale."""

import logging
from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar, cast

from spudplan_stages.model.fingerprint import source_hash

F = TypeVar("F", bound=Callable[..., Any])

log = logging.getLogger("spudplan")


def kernel(function: F) -> F:
    """Compile `function` with numba: without the GIL, and cached on disk where one can write."""
    return _compile(function, inline="never")


def inlined(function: F) -> F:
    """As `kernel`, but pasted into its callers, which spares counting references to its arrays."""
    return _compile(function, inline="always")


def _compile(function: F, inline: str) -> F:
    import numba

    _announce_compilation()
    # No C callback wrapper: nothing uses one, and it costs a share of every compilation.
    compiled = numba.njit(nogil=True, inline=inline, no_cfunc_wrapper=True)(function)
    if compiled is function:  # NUMBA_DISABLE_JIT
        return function
    try:
        compiled.enable_caching()
    except RuntimeError:
        return cast(F, compiled)  # No writable folder at all: compile in each process.
    # numba watches only the kernel's own file, though code from other files is compiled in.
    compiled._cache._cache_file._source_stamp = source_hash(function.__module__.partition(".")[0])
    return cast(F, compiled)


@cache
def _announce_compilation() -> None:
    from numba.core import event

    class Announcer(event.Listener):  # type: ignore[misc]
        announced = False

        def on_start(self, _: object) -> None:
            if not self.announced:
                self.announced = True
                log.info("Compiling solvers for this machine. Each is compiled only once.")

        def on_end(self, _: object) -> None:
            pass

    event.register("numba:compile", Announcer())
