"""How kernels are compiled."""

import gc
import sys
from collections.abc import Callable
from functools import cached_property, update_wrapper
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from numba.core.types.misc import unliteral

from dvrp.solvers.kernels.cache import KernelCache, cache_folder
from dvrp.solvers.kernels.pipeline import InlineCompiler, KernelCompiler

F = TypeVar("F", bound=Callable[..., Any])

# No fast-math, so that a seed gives the same plan on every processor. No Numba runtime, so that
# passing arrays costs no reference counts; kernels therefore work in arrays made by the caller.
OPTIONS: dict[str, object] = {
    "nogil": True,
    "error_model": "numpy",
    "_nrt": False,
    "no_cfunc_wrapper": True,
    "pipeline_class": KernelCompiler,
}
INLINE_OPTIONS = OPTIONS | {
    "forceinline": True,
    "no_cpython_wrapper": True,
    "pipeline_class": InlineCompiler,
}


def kernel(function: F) -> F:
    """Compile a function on first use, and keep the machine code for later runs."""
    return _compile(function)


def inline(function: F) -> F:
    """A kernel that is merged into its callers, so that its arguments cost nothing to pass."""
    return cast(F, _Inline(function))


class _Inline:
    """An inline kernel. Its Python wrapper is slow to compile, so it is made only when called."""

    def __init__(self, function: Callable[..., Any]) -> None:
        update_wrapper(self, function)
        self.py_func = function

    @cached_property
    def _merged(self) -> Callable[..., Any]:
        """The version that kernels call. It needs no cache, as their machine code includes it."""
        return _compile(self.py_func, is_kept=False, **INLINE_OPTIONS)

    @property
    def _numba_type_(self) -> Any:
        return numba.typeof(self._merged)

    @cached_property
    def _callable(self) -> Callable[..., Any]:
        return _compile(self.py_func)

    def __call__(self, *arguments: Any) -> Any:
        return self._callable(*arguments)


def view(function: F) -> F:
    """A kernel that returns part of an array. Without Numba's runtime it must be inlined."""
    return _compile(function, inline="always")


def _compile(function: F, is_kept: bool = True, **options: object) -> F:
    compiled = numba.njit(function, **OPTIONS | options)
    if not numba.config.DISABLE_JIT:
        # Numba would otherwise compile a new copy for each constant that is passed as an argument.
        template = compiled.get_call_template
        compiled.get_call_template = lambda args, kws: template(tuple(map(unliteral, args)), kws)
        if is_kept and (folder := cache_folder()):
            compiled._cache = KernelCache(compiled, folder)
    return cast(F, compiled)


class _CompileNotice(event.Listener):  # type: ignore[misc]
    """Explains the wait, the first time that one of our kernels is not in the cache."""

    given = False

    def on_start(self, started: Any) -> None:
        function = started.data["dispatcher"].py_func
        if not self.given and function.__module__.startswith("dvrp."):
            self.given = True
            kept = cache_folder()
            how_often = "once for this install" if kept else "set NUMBA_CACHE_DIR to keep them"
            print(f"Compiling kernels ({how_often}) ...", file=sys.stderr, flush=True)

    def on_end(self, ended: Any) -> None:
        pass


class _CollectorPause(event.Listener):  # type: ignore[misc]
    """The compiler makes millions of objects, and looking for garbage among them slows it."""

    depth, was_enabled = 0, False

    def on_start(self, started: Any) -> None:
        if self.depth == 0:
            self.was_enabled = gc.isenabled()
            gc.disable()
        self.depth += 1

    def on_end(self, ended: Any) -> None:
        self.depth -= 1
        if self.depth == 0 and self.was_enabled:
            gc.enable()


event.register("numba:compile", _CompileNotice())
event.register("numba:compile", _CollectorPause())
