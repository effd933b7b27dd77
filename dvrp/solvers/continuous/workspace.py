"""Lay out the arrays that the decoder works in."""

import numpy as np

from dvrp.solvers.continuous.assignment import LANES, Assignment
from dvrp.solvers.continuous.decoder import CACHED_ROUTE, Decoder
from dvrp.solvers.kernels.routing import Routing
from dvrp.solvers.kernels.trips import empty_trips
from dvrp.solvers.kernels.types import Flags, Floats

CACHE_ENTRIES = 2**15


def make_decoder(
    routing: Routing, points: Floats, slots: int, k: int, priorities: int, expected_vehicles: int
) -> Decoder:
    most = routing.requests + routing.used + slots + 2
    return Decoder(
        routing=routing,
        assignment=_assignment(routing, points, slots, k, priorities),
        slots=slots,
        has_priorities=priorities > 0,
        expected_vehicles=expected_vehicles,
        trips=empty_trips(routing),
        cache=np.zeros(CACHE_ENTRIES, CACHED_ROUTE),
        path=np.zeros(most, np.uint16),
        edge=np.zeros(most),
        sort_keys=np.zeros(most, np.int64),
        missed=np.zeros(most, np.int64),
        missed_key=np.zeros(most, np.uint64),
        missed_least=np.zeros(most),
        listed=np.zeros(most, np.uint16),
        listed_bounds=np.zeros(most, np.int64),
    )


def _assignment(routing: Routing, points: Floats, slots: int, k: int, offset: int) -> Assignment:
    requests = routing.requests
    nodes = 1 + np.argsort(-routing.size[1 : requests + 1], kind="stable")
    columns = np.zeros((2, -(-requests // LANES) * LANES), np.float32)
    columns[:, :requests] = points[nodes].T
    rows = np.minimum(np.arange(slots), routing.used)
    centres = np.flatnonzero(np.repeat(_can_serve_any(routing)[rows], k))
    slot_mask = 2 ** slots.bit_length() - 1  # above every slot, so it also stands for none
    room = np.full(slot_mask + 1, -1.0)
    room[:slots] = routing.room[rows]
    return Assignment(
        x=columns[0],
        y=columns[1],
        size=routing.size[nodes],
        node=nodes.astype(np.uint16),
        code=np.random.default_rng(0).integers(2**64, size=requests, dtype=np.uint64),
        centre_slot=(centres // max(k, 1)).astype(np.uint16),
        centre_at=(offset + 2 * centres).astype(np.uint32),
        slot_mask=np.uint32(slot_mask),
        full_room=room,
        nearest=np.zeros(columns.shape[1], np.uint32),
        slot=np.zeros(requests, np.uint16),
        room=room.copy(),
        key=np.zeros(len(room), np.uint64),
    )


def _can_serve_any(routing: Routing) -> Flags:
    """By row of `routing`. A vehicle that has no room or time for any request attracts none."""
    nodes = slice(1, routing.requests + 1)
    needed = routing.distance[routing.start, nodes] + routing.service[nodes]
    in_time = needed + routing.distance[0, nodes] <= routing.time_left[:, None]
    return np.asarray((in_time & (routing.size[nodes] <= routing.room[:, None])).any(axis=1))
