"""A Python object that compiled code sees as one C struct.

The search is many small functions over some sixty arrays. Handing those over as a tuple costs
reference counts on every call and minutes of compilation; a struct of bare pointers costs neither.
"""

import ctypes
from collections.abc import Callable
from typing import Any, TypeVar, cast, get_type_hints

import numba
import numpy as np
from numba.core.boxing import unbox_record
from numba.extending import models, overload, register_jitable, register_model, typeof_impl, unbox

from spudplan_plugins.field import Days, Indices

F = TypeVar("F", bound=Callable[..., Any])
R = TypeVar("R", bound="Record")

_SCALARS = {float: (ctypes.c_double, numba.float64), int: (ctypes.c_int64, numba.int64)}
_ELEMENTS: dict[Any, np.dtype[Any]] = {Days: np.dtype(np.float64), Indices: np.dtype(np.int64)}
_ARRAYS: dict[type, dict[str, np.dtype[Any]]] = {}


class Record(ctypes.Structure):
    """Subclass it, annotate fields as float, int, Days or Indices, and decorate with `laid_out`.

    In compiled code an array is flat, has no length, and takes no negative index.
    """

    @property
    def data(self) -> memoryview:
        """Where numba looks for a record's bytes."""
        return memoryview(self)

    def __setattr__(self, name: str, value: Any) -> None:
        dtype = _ARRAYS[type(self)].get(name)
        if dtype is None:
            super().__setattr__(name, value)
            return
        array = np.ascontiguousarray(value, dtype).reshape(-1)
        self.__dict__[name] = array
        super().__setattr__(f"_{name}", array.ctypes.data)


class _Struct(numba.types.Record):  # type: ignore[misc]
    """numba's own records must be numpy's too, and numpy has no pointers."""

    @property
    def dtype(self) -> np.dtype[np.void]:
        return np.dtype((np.void, self.size))


register_model(_Struct)(models.RecordModel)
unbox(_Struct)(unbox_record)


def laid_out(cls: type[R]) -> type[R]:
    """Give each annotated field eight bytes, and tell ctypes and numba so."""
    fields: list[tuple[str, Any]] = []
    members: list[tuple[str, Any]] = []
    arrays = {}
    for name, hint in get_type_hints(cls).items():
        if hint in _SCALARS:
            c_type, member = _SCALARS[hint]
            fields.append((name, c_type))
        else:
            arrays[name] = _ELEMENTS[hint]
            member = numba.types.CPointer(numba.from_dtype(arrays[name]))
            fields.append((f"_{name}", ctypes.c_void_p))
        members.append((name, {"type": member, "offset": 8 * len(members)}))
    cls._fields_ = fields
    _ARRAYS[cls] = arrays
    struct = _Struct(members, 8 * len(members), aligned=True)
    typeof_impl.register(cls)(lambda value, context: struct)
    return cls


def step(function: F) -> F:
    """A part of a kernel: compiled into the kernels that call it, and plain Python elsewhere."""
    return cast(F, register_jitable(error_model="numpy", no_cfunc_wrapper=True)(function))


def small_step(function: F) -> F:
    """As `step`, but pasted into its callers."""
    options = {"error_model": "numpy", "no_cfunc_wrapper": True, "forceinline": True}
    return cast(F, register_jitable(**options)(function))


def shaped(array: Any, shape: tuple[int, ...]) -> Any:
    """A record's array with its shape back, for functions that take ordinary arrays."""
    return array.reshape(shape)


@overload(shaped)
def _compiled_shaped(array, shape):  # type: ignore[no-untyped-def]
    return lambda array, shape: numba.carray(array, shape)
