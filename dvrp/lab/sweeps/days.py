"""A sweep's instances, read once for each set of reading flags."""

import hashlib
import json
from dataclasses import dataclass, replace
from typing import Any

from dvrp.formats.reading.digest import digest
from dvrp.problem import InputError, Instance
from dvrp.report.manifest import InstanceInfo
from dvrp.suites.loading import Suite, load_suite
from dvrp.suites.registry import published_name


def orders_digest(day: Instance) -> str:
    """A hash of a day's orders alone, without its name, its fleet or its windows."""
    orders = sorted((r.id, *map(float, (r.x, r.y, r.size, r.release))) for r in day.requests)
    return hashlib.sha256(repr(orders).encode()).hexdigest()[:16]


@dataclass(frozen=True, eq=False)
class Reading:
    instances: list[Instance]
    infos: list[InstanceInfo]
    note: str
    benchmark: str
    are_orders: bool


class Days:
    def __init__(self, suite: str, wanted: list[str] | None, waves: list[int | None]) -> None:
        """With `waves`, a reading has the days that each of these seeds draws."""
        self._suite, self._wanted, self._waves = suite, wanted, waves
        self._readings: dict[str, Reading] = {}
        self.by_digest: dict[str, Instance] = {}

    @property
    def first(self) -> Reading:
        return next(iter(self._readings.values()))

    def read(self, flags: dict[str, Any], varied: dict[str, Any]) -> Reading:
        """The days read with these flags. An error names `varied`, the flags that are swept."""
        flags = flags | {"waves": None} if self._waves else flags
        key = json.dumps(flags, sort_keys=True)
        if key not in self._readings:
            try:
                self._readings[key] = self._load(flags)
            except InputError as error:
                if not varied:
                    raise
                which = " ".join(f"{name}={value}" for name, value in varied.items())
                raise InputError(f"with {which}: {error}") from None
        return self._readings[key]

    def _load(self, flags: dict[str, Any]) -> Reading:
        suite = self._drawn(flags) if self._waves else load_suite(self._suite, self._wanted, flags)
        infos = []
        for instance in suite.instances:
            numbers = digest(instance)
            self.by_digest.setdefault(numbers, instance)
            infos.append(InstanceInfo(instance.name, numbers, published_name(instance)))
        return Reading(suite.instances, infos, suite.note, suite.benchmark, suite.are_orders)

    def _drawn(self, flags: dict[str, Any]) -> Suite:
        return Suite(
            [
                day if seed is None else replace(day, name=f"{day.name}, waves {seed}")
                for seed in self._waves
                for day in load_suite(self._suite, self._wanted, flags | {"waves": seed}).instances
            ]
        )
