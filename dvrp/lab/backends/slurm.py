"""A Dask scheduler in this process, with its workers in SLURM jobs."""

from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any

from dvrp.lab.backends.dask import OWN_SCHEDULER, connected
from dvrp.lab.backends.jobs import Jobs
from dvrp.lab.backends.pool import Pool
from dvrp.lab.backends.site import site_settings, texts_as_typed
from dvrp.lab.runs.setting import Setting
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
        """For `SLURMCluster`, which lets an argument replace the site's setting of it.

        So the options of the scheduler and the workers are joined: ours, the site's, the user's.
        """
        site = site_settings(self._section)
        scheduler, worker = dict(OWN_SCHEDULER), ["--no-dashboard"]
        for origin, given in ("jobqueue.yaml: ", site), ("backend.cluster.", self.cluster):
            options = given.get("scheduler_options") or {}
            arguments = given.get("worker_extra_args") or given.get("extra") or []  # its old name
            if not isinstance(options, dict):
                raise InputError(f"{origin}scheduler_options must be a mapping, not {options!r}")
            if not isinstance(arguments, list | tuple):
                raise InputError(f"{origin}worker_extra_args must be a list, not {arguments!r}")
            scheduler |= {name.replace("-", "_"): value for name, value in options.items()}
            worker += arguments
        return self.cluster | {"scheduler_options": scheduler, "worker_extra_args": worker}

    @property
    def _section(self) -> str:
        return self.cluster.get("config_name") or "slurm"

    @contextmanager
    def open(self, workers: int, settings: Sequence[Setting]) -> Iterator[Pool]:
        options = self.options()
        with texts_as_typed(self._section):
            try:
                cluster = import_module("dask_jobqueue").SLURMCluster(**options)
            except (TypeError, ValueError, RuntimeError) as error:
                raise InputError(f"backend.cluster: {error}") from None
            with cluster, closing(Jobs(cluster, self.replacements)) as jobs:
                jobs.submit(workers)
                with connected(cluster, jobs.tend) as pool:
                    yield pool
