"""The one way to pass arrays to kernels: a Python object that compiled code sees as a C struct.

A search is many small functions over dozens of arrays. Handing those over as a tuple costs
reference counts on every call and minutes of compilation; one pointer costs neither.
"""

from typing import Any, ClassVar, get_type_hints

import numpy as np
from llvmlite import ir
from numba import extending
from numba.core import types
from numba.core.typing import templates
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]

_SCALARS: dict[Any, Any] = {float: types.float64, int: types.int64}
_ELEMENTS: dict[Any, np.dtype[Any]] = {
    Floats: np.dtype(np.float64),
    Integers: np.dtype(np.int64),
    Flags: np.dtype(np.bool_),
}


class Record:
    """Subclass it, and annotate fields as float, int, Floats, Integers, Flags or another Record.

    Kernels see those fields, and the methods marked `subroutine`. They may set numbers and the
    items of arrays. An array is flat; in a kernel it has no length and takes no negative index.
    """

    _layout: ClassVar[dict[str, tuple[int, Any]]] = {}
    """Each field's place among the eight-byte slots, and its annotation."""
    _pointers: ClassVar[dict[str, tuple[int, np.dtype[Any] | None]]] = {}
    """The same for the arrays, with their types, and for the records."""

    def __init_subclass__(cls) -> None:
        hints = get_type_hints(cls).items()
        fields = [(name, hint) for name, hint in hints if _member(hint) is not None]
        cls._layout = {name: (slot, hint) for slot, (name, hint) in enumerate(fields)}
        cls._pointers = {}
        for name, (slot, hint) in cls._layout.items():
            if hint in _SCALARS:
                setattr(cls, name, _scalar(slot, hint))
            else:
                cls._pointers[name] = slot, _ELEMENTS.get(hint)
        cls._numba_type_ = _RecordType(cls)

    def __new__(cls, *args: Any, **kwargs: Any) -> Any:
        record, slots = super().__new__(cls), np.zeros(len(cls._layout), np.int64)
        views = {"int": slots.data, "float": slots.view(np.float64).data}
        record.__dict__.update(_slots=views, _address=slots.ctypes.data)
        return record

    def __setattr__(self, name: str, value: Any) -> None:
        if name in self._pointers:
            slot, dtype = self._pointers[name]
            if dtype is not None:
                value = np.ascontiguousarray(value, dtype).reshape(-1)
                value = value if value.flags.writeable else value.copy()
            address = value._address if dtype is None else value.ctypes.data
            self._slots["int"][slot] = address
        super().__setattr__(name, value)

    def __copy__(self) -> Any:
        """Another record with the same numbers, which shares this one's arrays."""
        twin = Record.__new__(type(self))
        twin._slots["int"][:] = self._slots["int"]
        twin.__dict__.update(self.__dict__ | twin.__dict__)
        return twin


def _scalar(slot: int, kind: type) -> property:
    view = kind.__name__

    def write(record: Record, value: float) -> None:
        record._slots[view][slot] = kind(value)

    return property(lambda record: record._slots[view][slot], write)


def _member(hint: Any) -> Any:
    """A field's type in compiled code; None for an attribute that only Python sees."""
    if hint in _ELEMENTS:
        return types.CPointer(
            types.uint8 if hint == Flags else getattr(types, _ELEMENTS[hint].name)
        )
    if isinstance(hint, type) and issubclass(hint, Record):
        return _RecordType(hint)
    return _SCALARS.get(hint)


class _RecordType(types.Type):
    """A record in compiled code: a pointer to its slots."""

    def __init__(self, cls: type[Record]) -> None:
        self.cls = cls
        super().__init__(cls.__name__)

    @property
    def key(self) -> type[Record]:
        return self.cls


extending.register_model(_RecordType)(extending.models.OpaqueModel)


@extending.unbox(_RecordType)
def _unbox(_: _RecordType, record: Any, c: Any) -> Any:
    address = c.pyapi.object_getattr_string(record, "_address")
    pointer = c.pyapi.long_as_voidptr(address)
    c.pyapi.decref(address)
    return extending.NativeValue(pointer)


@extending.infer_getattr
class _Attributes(templates.AttributeTemplate):
    """The types of a record's fields and methods."""

    key = _RecordType

    def generic_resolve(self, record: _RecordType, name: str) -> Any:
        if name in record.cls._layout:
            return _member(record.cls._layout[name][1])
        # Typed by the class that defines it, so that subclasses share its compiled code.
        for cls in record.cls.__mro__:
            if hasattr(vars(cls).get(name), "_numba_type_"):
                return _BoundMethod(vars(cls)[name]._numba_type_, _RecordType(cls))
        return None


class _BoundMethod(types.BoundFunction):
    """A subroutine whose first argument is the record that it was taken from."""

    def __init__(self, method: Any, this: _RecordType) -> None:
        self.method, self.this = method, this
        types.Type.__init__(self, f"{method} of {this}")

    @property
    def key(self) -> tuple[Any, Any]:
        return self.method, self.this

    def get_call_type(self, context: Any, args: Any, kws: Any) -> Any:
        return self.method.get_call_type(context, (self.this, *args), kws).as_method()

    def get_impl_key(self, signature: Any) -> Any:
        return self.method.get_impl_key(signature)


extending.register_model(_BoundMethod)(extending.models.OpaqueModel)


@extending.lower_cast(_RecordType, _RecordType)
def _as_base_class(context: Any, builder: Any, record: Any, base: Any, value: Any) -> Any:
    return value  # A subclass's slots begin with those of its base.


def _field(context: Any, builder: Any, record: _RecordType, value: Any, name: str) -> Any:
    slot, hint = record.cls._layout[name]
    address = builder.gep(value, [ir.IntType(64)(8 * slot)], inbounds=True)
    return builder.bitcast(address, context.get_value_type(_member(hint)).as_pointer())


@extending.lower_getattr_generic(_RecordType)
def _load(context: Any, builder: Any, record: _RecordType, value: Any, name: str) -> Any:
    loaded = builder.load(_field(context, builder, record, value, name))
    if record.cls._layout[name][1] not in _SCALARS:
        # No kernel sets a pointer, so it needn't be read again after each store.
        loaded.set_metadata("invariant.load", builder.module.add_metadata([]))
    return loaded


@extending.lower_setattr_generic(_RecordType)
def _store(context: Any, builder: Any, signature: Any, args: Any, name: str) -> None:
    record, given = signature.args
    member = _SCALARS[record.cls._layout[name][1]]
    value = context.cast(builder, args[1], given, member)
    builder.store(value, _field(context, builder, record, args[0], name))
