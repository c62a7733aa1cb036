"""numba compilation that is cached, announced, and never stale."""

import hashlib
import inspect
import logging
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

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
    # numba watches only the kernel's own file, though callees from other files are compiled in.
    compiled._cache._cache_file._source_stamp = _source_stamp(function.__module__)
    return cast(F, compiled)


@cache
def _source_stamp(module: str) -> str:
    """A hash of the module's source and that of all it imports from its own package."""
    digest = hashlib.sha256(Path(__file__).read_bytes())
    for name in sorted(_imported_modules(module, set())):
        if file := getattr(sys.modules[name], "__file__", None):
            digest.update(Path(file).read_bytes())
    return digest.hexdigest()


def _imported_modules(module: str, found: set[str]) -> set[str]:
    found.add(module)
    package = module.partition(".")[0]
    if hasattr(sys.modules[module], "__path__"):
        # A package's attributes include whichever of its modules happen to be loaded by now.
        values = [v for v in vars(sys.modules[module]).values() if not inspect.ismodule(v)]
    else:
        values = list(vars(sys.modules[module]).values())
    for value in values:
        name = value.__name__ if inspect.ismodule(value) else getattr(value, "__module__", None)
        if isinstance(name, str) and name.partition(".")[0] == package and name not in found:
            _imported_modules(name, found)
    return found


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
