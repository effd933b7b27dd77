"""The operators that differ between the plain and the general variant of the search."""

from collections.abc import Callable
from typing import Any, cast

from numba import types
from numba.extending import overload

from dvrp.solvers.kernels.jit import INLINE_OPTIONS, F
from dvrp.solvers.ruin.operators import evaluation, repair
from dvrp.solvers.ruin.operators.general import insertion, mending


def _either(plain: F, general: F) -> F:
    """An inline kernel that is one of these two. Only the one that a search needs is compiled."""

    def chosen(search: Any, *arguments: Any) -> Any:
        return (plain if search.scratch is None else general)(search, *arguments)

    @overload(chosen, jit_options=INLINE_OPTIONS, strict=False)  # type: ignore[untyped-decorator]
    def choose(search: Any, *arguments: Any) -> Callable[..., Any]:
        is_plain = search.types[search.fields.index("scratch")] == types.none
        return (plain if is_plain else general).py_func  # type: ignore[attr-defined, no-any-return]

    return cast(F, chosen)


mend = _either(evaluation.mend, mending.mend)
insert = _either(repair.insert, insertion.insert)
