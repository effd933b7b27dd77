"""A Dask scheduler in this process, with its workers in SLURM jobs."""

from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any

from dvrp.lab.backends.dask import OWN_SCHEDULER, connected
from dvrp.lab.backends.jobs import Jobs
from dvrp.lab.backends.pool import Pool
from dvrp.lab.setting import Setting
from dvrp.problem import InputError
from dvrp.problem.errors import require_extra, require_number


@dataclass(frozen=True)
class Slurm:
    cluster: dict[str, Any] = field(default_factory=dict)
    replacements: int = 5

    def __post_init__(self) -> None:
        require_extra("dask_jobqueue", "slurm")
        require_number("backend.replacements", self.replacements, 0, whole=True)

    def options(self) -> dict[str, Any]:
        """For `SLURMCluster`. The user's add to those that keep dashboards off the network."""
        return self.cluster | {
            "scheduler_options": OWN_SCHEDULER | (self.cluster.get("scheduler_options") or {}),
            "worker_extra_args": ["--no-dashboard", *(self.cluster.get("worker_extra_args") or [])],
        }

    @contextmanager
    def open(self, workers: int, settings: Sequence[Setting]) -> Iterator[Pool]:
        try:
            cluster = import_module("dask_jobqueue").SLURMCluster(**self.options())
        except (TypeError, ValueError, RuntimeError) as error:
            raise InputError(f"backend.cluster: {error}") from None
        with cluster, closing(Jobs(cluster, self.replacements)) as jobs:
            jobs.submit(workers)
            with connected(cluster, jobs.tend) as pool:
                yield pool
