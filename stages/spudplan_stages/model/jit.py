"""numba compilation that is quick, cached, announced, and never stale."""

import atexit
import gc
import logging
import pkgutil
import subprocess
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast, get_type_hints

import numba
from filelock import FileLock
from numba import extending
from numba.core import codegen, compiler, event, types
from numba.core.compiler_lock import global_compiler_lock
from numba.core.runtime import rtsys

from spudplan_stages.model.fingerprint import source_hash

F = TypeVar("F", bound=Callable[..., Any])

log = logging.getLogger("spudplan")

_BUILT_IN = ("spudplan_stages.", "spudplan_plugins.")
_AHEAD: list[Any] = []


def kernel(function: F) -> F:
    """Compile `function` with numba: without the GIL, and cached on disk where one can write."""
    return _cached(function, inline="never")


def inlined(function: F) -> F:
    """As `kernel`, but pasted into its callers, which spares counting references to its arrays."""
    return _cached(function, inline="always")


def subroutine(function: F) -> F:
    """A part of a kernel: compiled into the kernels that call it, and plain Python elsewhere.

    It may be a method of a `Record`. Dividing by zero gives infinity, as in numpy.
    """
    return _linked(function, forceinline=False)


def inlined_subroutine(function: F) -> F:
    """As `subroutine`, but pasted into its callers: for an inner loop, as it compiles slower."""
    return _linked(function, forceinline=True)


def ahead(compiled: F) -> F:
    """Mark a kernel that every run needs late, and that `compile_ahead` should start on."""
    if hasattr(compiled, "_cache") and compiled._cache.cache_path:
        _AHEAD.append(compiled)
    return compiled


def compile_ahead(threads: int) -> None:
    """Have other processes compile the marked kernels, as numba keeps to one core in each.

    With this process, they are no more than `threads`.
    """
    # The last imported first: it is needed last, and this process meets the others by itself.
    uncached = [one for one in reversed(_AHEAD) if not one._cache._cache_file._load_index()]
    names = [f"{one.__module__}:{one.__name__}" for one in uncached]
    _AHEAD.clear()
    helpers = min(len(names), threads - 1)
    for first in range(helpers):
        code = f"from {__name__} import _compile_named; _compile_named({names[first::helpers]})"
        quiet = subprocess.DEVNULL
        helper = subprocess.Popen(
            [sys.executable, "-P", "-c", code], stdin=quiet, stdout=quiet, stderr=quiet
        )
        atexit.register(helper.terminate)


def _compile_named(names: list[str]) -> None:
    gc.disable()
    for name in names:
        compiled = pkgutil.resolve_name(name)
        hints = list(get_type_hints(compiled.py_func).values())[:-1]
        compiled.compile(
            tuple(getattr(hint, "_numba_type_", None) or numba.typeof(hint()) for hint in hints)
        )


def _linked(function: F, forceinline: bool) -> F:
    compiled = numba.njit(
        pipeline_class=_SubroutineCompiler,
        forceinline=forceinline,
        error_model="numpy",
        no_cpython_wrapper=True,
        no_cfunc_wrapper=True,
    )(function)
    if compiled is not function:  # NUMBA_DISABLE_JIT
        function.__dict__.update(_numba_type_=_SubroutineType(compiled), _compiled=compiled)
    return function


def _cached(function: F, inline: str) -> F:
    # No C callback wrapper: nothing uses one, and it costs a share of every compilation.
    compiled = numba.njit(nogil=True, inline=inline, no_cfunc_wrapper=True)(function)
    if compiled is function:
        return function
    try:
        compiled.enable_caching()
    except RuntimeError:
        return cast(F, compiled)  # No writable folder at all: compile in each process.
    # numba watches only the kernel's own file, though code from other files is compiled in.
    stamp = source_hash(_package_of(function.__module__)), source_hash(__package__)
    compiled._cache._cache_file._source_stamp = stamp
    _compile_in_turn(compiled)
    if function.__module__.startswith(_BUILT_IN):
        _load_without_compiler(compiled._cache)
    return cast(F, compiled)


def _compile_in_turn(compiled: Any) -> None:
    """A process that needs the kernel while another compiles it waits, and finds it cached."""
    compile_for, lock = compiled.compile, f"{compiled.__module__}.{compiled.__name__}.lock"

    def compile_or_wait(signature: Any) -> Any:
        # numba's lock first, or two threads could each hold the one that the other wants.
        with global_compiler_lock, FileLock(Path(compiled._cache.cache_path, lock)):
            return compile_for(signature)

    compiled.compile = compile_or_wait


def _load_without_compiler(kept: Any) -> None:
    """numba spends half a second on readying its compiler, even to load a cached kernel. Ours need
    only its memory management; a plugin's may need more."""

    def load(signature: Any, context: Any) -> Any:
        rtsys.initialize(context)
        with kept._guard_against_spurious_io_errors():
            return kept._load_overload(signature, context)

    kept.load_overload = load


def _package_of(module: str) -> str:
    """A plugin's kernel may use any file of its package; ours keep to their folder."""
    top = module.partition(".")[0]
    return (sys.modules[module].__package__ or top) if top == "spudplan_stages" else top


class _SubroutineType(types.Dispatcher):
    """Compiled once for each kind of argument, where numba would do so for each constant."""

    def get_call_type(self, context: Any, args: Any, kws: Any) -> Any:
        return super().get_call_type(context, tuple(map(types.unliteral, args)), kws)


extending.register_model(_SubroutineType)(extending.models.OpaqueModel)


class _SubroutineCode(codegen.JITCodeLibrary):
    """Code that is only linked into others.

    numba would optimise each function with all that it calls and make machine code of it, and
    then again for its caller. Doing that once, for the kernel, saves most of the time.
    """

    @property
    def codegen(self) -> "_SubroutineCode":
        return self

    def set_env(self, name: str, env: object) -> None:
        pass

    def get_pointer_to_function(self, name: str) -> int:
        return 0

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class _SubroutineCompiler(compiler.Compiler):
    """numba's compiler, writing into `_SubroutineCode`."""

    def __init__(self, typing: Any, target: Any, library: Any, *more: Any) -> None:
        super().__init__(typing, target, _SubroutineCode(target.codegen(), "subroutine"), *more)


class _Announcer(event.Listener):
    """Tells the user why the first run is slow."""

    def on_start(self, _: object) -> None:
        _announce()

    def on_end(self, _: object) -> None:
        pass


@cache
def _announce() -> None:
    log.info("Compiling solvers for this machine. Each is compiled only once.")


event.register("numba:compile", _Announcer())
