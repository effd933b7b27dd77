"""The columns of a snapshot that go by node."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dvrp.dispatch.model.routing import plain_columns
from dvrp.dispatch.state.state import State, Stop, key_of
from dvrp.problem import Request
from dvrp.problem.columns import COLUMNS


def load_at(
    request: Request, measures: Sequence[str], is_pickup: bool, is_on_board: bool
) -> tuple[list[float], list[float]]:
    """By measure, the goods from the depot that a stop takes, and any other change of the load."""
    sizes = request.sizes_in(measures)
    nothing, collects = [0.0] * len(sizes), request.collects_in(measures)
    if is_pickup:
        return nothing, sizes
    if request.pickup or is_on_board:
        return nothing, [taken - size for taken, size in zip(collects, sizes, strict=True)]
    return sizes, collects


def node_table(
    state: State, keys: NDArray[np.int64], stops: Sequence[Stop], nodes: int, is_rich: bool
) -> dict[str, Any]:
    """Node i is `stops[i]`: the depot, the requests with these keys, and their pickups."""
    requests, seen = slice(1, len(keys) + 1), state.table.columns
    measures = 1 + len(state.duties.measures)
    table: dict[str, Any] = {column.array: np.full(nodes, column.blank) for column in COLUMNS}
    for name, values in table.items():
        values[requests] = seen[name][keys]
    table |= plain_columns(table["sizes"], len(keys), measures)
    if state.promised:
        table["promised"][requests] = [key in state.promised for key in keys.tolist()]
    if is_rich:
        _fill_rich(state, stops, table)
    if state.extended:
        for node, stop in enumerate(stops):
            if stop in state.extended:
                table["latest"][node] = state.extended[stop]
    for values in table.values():
        values.flags.writeable = False  # the solver's answer is vetted against them
    return table


def _fill_rich(state: State, stops: Sequence[Stop], table: dict[str, Any]) -> None:
    node_of, measures = {stop: node for node, stop in enumerate(stops)}, state.duties.measures
    for node, stop in enumerate(stops):
        if stop is None:
            continue
        request, is_on_board = state.seen[key_of(stop)], stop in state.on_board
        loads = load_at(request, measures, stop < 0, is_on_board)
        table["deliveries"][node], table["changes"][node] = loads
        table["partners"][node] = node_of.get(~stop, 0)
        if stop < 0 and (pickup := request.pickup):
            table["earliest"][node], table["latest"][node] = pickup.earliest, pickup.latest
            table["services"][node], table["releases"][node] = pickup.service, request.release
            continue
        table["on_board"][node], table["collects"][node] = is_on_board, request.collects_any
        table["from_depot"][node] = request.is_from_depot and not is_on_board
        table["promised"][node] |= is_on_board
        if not table["promised"][node]:
            table["prizes"][node] = request.prize
