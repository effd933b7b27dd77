"""Where a matrix has no road from one place to another, the way leads through other places."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csgraph

from dvrp.formats.matrices.file import Measured
from dvrp.formats.text.files import listed, note
from dvrp.problem.metric import Floats


def components(values: Floats) -> NDArray[np.int_]:
    """Two places have the same number if each can be reached from the other."""
    return np.asarray(csgraph.connected_components(_graph(values), connection="strong")[1])


def through_others(tables: Sequence[Measured], size: int) -> list[Floats]:
    """The tables of the first `size` places, with detours filled in; infinite if there is none.

    The ways are the shortest by the first table. The others follow them if they have those roads.
    """
    first = tables[0]
    roads, filled = np.isfinite(first.values), []
    before = _ways(first.values, size)
    for table in tables:
        is_alike = table.ids == first.ids and np.array_equal(np.isfinite(table.values), roads)
        filled.append(_along(table.values, before if is_alike else _ways(table.values, size), size))
    return filled


def note_missing(ids: Sequence[str], given: Floats, filled: Floats) -> None:
    pairs = np.argwhere(np.isinf(given) & np.isfinite(filled))
    if len(pairs):
        named = ", ".join(f"from {ids[a]} to {ids[b]}" for a, b in pairs[:3].tolist())
        more = f" and {len(pairs) - 3:,} more" * (len(pairs) > 3)
        note(f"the matrix has no road {named}{more}, so those legs go through other places")
    if apart := np.flatnonzero(np.isinf(filled[0] + filled[:, 0])).tolist():
        names = listed([ids[index] for index in apart])
        note(f"the matrix has no road from {ids[0]} to {names} and back")


def _graph(values: Floats) -> Any:
    """SciPy would take a 0 in a dense table for no road."""
    return csgraph.csgraph_from_dense(np.where(np.isnan(values), np.inf, values), null_value=np.inf)


def _ways(values: Floats, size: int) -> dict[int, NDArray[np.int32]]:
    """For each origin that needs them, every place's predecessor on the shortest way there."""
    group = components(values)[:size]
    is_needed = np.isinf(values[:size, :size]) & (group[:, None] == group)
    if not len(origins := np.flatnonzero(is_needed.any(axis=1))):
        return {}
    before = csgraph.dijkstra(_graph(values), indices=origins, return_predecessors=True)[1]
    return dict(zip(origins.tolist(), before, strict=True))


def _along(values: Floats, ways: dict[int, NDArray[np.int32]], size: int) -> Floats:
    """Sum the values along each detour. A value that the file gives is kept, even if longer."""
    filled, places = values[:size, :size].copy(), np.arange(len(values))
    for origin, before in ways.items():
        back = np.where(before < 0, origin, before)
        total = np.where(before < 0, np.inf, values[back, places])
        total[origin] = 0
        while (back != origin).any():  # each round doubles the legs that are summed
            total, back = total + total[back], back[back]
        filled[origin] = np.where(np.isinf(filled[origin]), total[:size], filled[origin])
    return filled
