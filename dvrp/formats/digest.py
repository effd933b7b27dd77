"""Recognise an instance by its numbers, however its file was named or saved."""

import hashlib
import json

from dvrp.problem import Instance


def digest(instance: Instance) -> str:
    depot, fleet = instance.depot, instance.fleet
    rows = [
        (instance.metric.value, *depot.place, depot.opens, depot.closes),
        (str(fleet.vehicles), fleet.capacity, fleet.speed, instance.default_cutoff),
        *((r.id, r.x, r.y, r.size, r.release, r.service) for r in instance.requests),
    ]
    plain = [[name, *(float(number) + 0.0 for number in numbers)] for name, *numbers in rows]
    return hashlib.sha256(json.dumps(plain).encode()).hexdigest()[:20]
