"""All that Numba compiles into a kernel, as text that is the same in every process.

Numba reads a function's bytecode and freezes the values of the names in it. So those names are
followed here too, from the kernel to its callees, constants and named tuples, in whichever module.
"""

import sys
from collections.abc import Iterator
from enum import Enum
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np
from numba.core import types
from numba.core.typing.templates import builtin_registry

_KNOWN_BY_VERSION = sys.stdlib_module_names | {"llvmlite", "numba", "numpy"}
_NUMBAS_PARTS = ("instance_class", "types", "dtype", "dispatcher")  # of an argument's type


def ingredients(*roots: object) -> list[str]:
    texts: list[str] = []
    seen: dict[int, tuple[int, object]] = {}  # holding a value keeps its id from being reused

    def visit(value: Any) -> None:
        if callable(value) and not isinstance(value, types.Type):
            if id(value) in seen:
                texts.append(f"as at {seen[id(value)][0]}")
                return
            seen[id(value)] = len(texts), value
        text, parts = _taken_apart(value)
        texts.append(f"{text}/{len(parts)}")
        for part in parts:
            visit(part)

    for root in roots:
        visit(root)
    return texts


def _taken_apart(value: Any) -> tuple[str, list[Any]]:
    """A value's own text, and the values that it is made of."""
    match value:
        case CodeType():
            shape = value.co_argcount, value.co_flags, value.co_names, value.co_varnames
            return repr((value.co_code, value.co_exceptiontable, shape)), [*value.co_consts]
        case tuple() | list():
            return "items", [type(value), *value]
        case dict():
            return "dict", sorted(value.items(), key=lambda item: repr(item[0]))
        case set() | frozenset():
            return "set", sorted(value, key=repr)
        case np.ndarray() | np.generic():  # whose repr leaves out items and digits
            return repr((type(value), value.dtype, value.shape, value.tobytes())), []
        case ModuleType():
            return value.__name__, []
        case types.Type():
            return str(value), [getattr(value, name, None) for name in _NUMBAS_PARTS]
        case type() if issubclass(value, Enum):
            return _name(value), [(k, member.value) for k, member in value.__members__.items()]
        case type():
            return _name(value), [getattr(value, "_fields", None)]
        case _ if hasattr(value, "py_func"):
            return _name(type(value)), [getattr(value, "targetoptions", None), value.py_func]
        case _ if hasattr(value, "__qualname__") and _is_library(value):
            return _name(value), []
        case FunctionType():
            cells = [cell.cell_contents for cell in value.__closure__ or ()]
            defaults = value.__defaults__, value.__kwdefaults__
            return _name(value), [value.__code__, defaults, cells, *_used_by(value)]
        case _ if hasattr(value, "__wrapped__"):  # an intrinsic
            return _name(type(value)), [value.__wrapped__]
    return repr(value), []  # if that holds an address, the kernel is compiled anew, never stale


def _used_by(function: FunctionType) -> Iterator[Any]:
    """The globals that it names, and the attributes that it names of modules among those."""
    names = list(dict.fromkeys(_names_in(function.__code__)))
    found = [(name, function.__globals__[name]) for name in names if name in function.__globals__]
    opened = set()
    for _, value in found:  # the list grows, for `package.module.NAME`
        if isinstance(value, ModuleType) and value not in opened and not _is_library(value):
            opened.add(value)
            found.extend((name, getattr(value, name)) for name in names if hasattr(value, name))
    for name, value in found:
        yield name, value, *(_overloads(value) if isinstance(value, FunctionType) else ())


def _overloads(function: FunctionType) -> Iterator[Any]:
    """What Numba compiles in the place of a plain function, by `@overload`."""
    if not _is_library(function):
        for replaced, kind in builtin_registry.globals:
            if replaced is function:
                overloads = [each for each in kind.templates if hasattr(each, "_overload_func")]
                yield [(each._overload_func, each._jit_options) for each in overloads]


def _names_in(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names_in(constant)


def _name(value: Any) -> str:
    return f"{getattr(value, '__module__', None)}.{value.__qualname__}"


def _is_library(value: Any) -> bool:
    is_module = isinstance(value, ModuleType)
    module = value.__name__ if is_module else getattr(value, "__module__", None)
    return (module or "builtins").partition(".")[0] in _KNOWN_BY_VERSION
