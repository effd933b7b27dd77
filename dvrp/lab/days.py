"""A sweep's instances, read once for each set of reading flags."""

import json
from dataclasses import dataclass
from typing import Any

from dvrp.formats.digest import digest
from dvrp.problem import InputError, Instance
from dvrp.report.manifest import InstanceInfo
from dvrp.suites.loading import load_suite
from dvrp.suites.registry import published_name


@dataclass(frozen=True, eq=False)
class Reading:
    instances: list[Instance]
    infos: list[InstanceInfo]
    note: str
    benchmark: str


class Days:
    def __init__(self, suite: str, wanted: list[str] | None) -> None:
        self._suite, self._wanted = suite, wanted
        self._readings: dict[str, Reading] = {}
        self.by_digest: dict[str, Instance] = {}

    @property
    def first(self) -> Reading:
        return next(iter(self._readings.values()))

    def read(self, flags: dict[str, Any], varied: dict[str, Any]) -> Reading:
        """`varied` are the keys that tell this reading from the sweep's others."""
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
        suite = load_suite(self._suite, self._wanted, flags)
        infos = []
        for instance in suite.instances:
            numbers = digest(instance)
            self.by_digest.setdefault(numbers, instance)
            infos.append(InstanceInfo(instance.name, numbers, published_name(instance)))
        return Reading(suite.instances, infos, suite.note, suite.benchmark)
