"""The SLURM jobs of a cluster: submitted, watched, replaced and cancelled.

dask-jobqueue writes their scripts. Its own `scale` submits in the background, where a refusal
reaches no one, and it never notices a job that ends before its worker has joined.
"""

import itertools
import sys
import time
from dataclasses import dataclass
from importlib import import_module
from typing import Any

from dvrp.lab.backends import slurm_commands
from dvrp.lab.backends.pool import ClusterError
from dvrp.problem import InputError


@dataclass
class _Job:
    id: slurm_commands.JobId
    name: str
    """Its worker's. Where it has several, they add -0, -1 and so on."""
    replacements: int
    last_seen: float | None = None


class Jobs:
    def __init__(self, cluster: Any, replacements: int) -> None:
        self._cluster, self._replacements = cluster, replacements
        self._jobs: list[_Job] = []
        self._names = (f"dvrp{number}" for number in itertools.count())
        dask = import_module("dask")
        timeout = dask.config.get("distributed.deploy.lost-worker-timeout")
        self._patience: float = dask.utils.parse_timedelta(timeout)
        self._last_asked = time.monotonic()

    def submit(self, count: int) -> None:
        try:
            for _ in range(count):
                self._submit(self._replacements)
        except ClusterError as error:  # nothing has run yet, so the settings are at fault
            raise InputError(str(error)) from None

    def tend(self) -> None:
        """Replace the jobs that have ended. Raises once none is left."""
        for job in self._ended():
            self._cancel(job)
            self._jobs.remove(job)
            when = "" if job.last_seen else " before its worker joined"
            then = "submitting another" if job.replacements else "it is not replaced"
            print(f"SLURM job {job.id} ended{when}; {then}.", file=sys.stderr)
            if job.replacements:
                self._submit(job.replacements - 1)
            elif not self._jobs:
                advice = (
                    "Raise backend.cluster.walltime or backend.replacements."
                    if job.last_seen
                    else "See the jobs' logs. Does backend.cluster.interface name a shared network?"
                )
                raise ClusterError(
                    f"every SLURM job has ended, after {self._replacements} replacement(s) each. "
                    + advice
                )

    def close(self) -> None:
        while self._jobs:
            self._cancel(self._jobs.pop())

    def _ended(self) -> list[_Job]:
        """Those whose workers have left for good, or that the queue no longer lists."""
        now = time.monotonic()
        workers = list(self._cluster.scheduler_info["workers"].values())
        present = {str(worker["name"]).partition("-")[0] for worker in workers}
        for job in self._jobs:
            if job.name in present:
                job.last_seen = now
        absent = [job for job in self._jobs if job.name not in present]
        gone = set()
        if absent and now - self._last_asked > self._patience:
            gone, self._last_asked = slurm_commands.unlisted([job.id for job in absent]), now
        return [
            job for job in absent if now - (job.last_seen or now) > self._patience or job.id in gone
        ]

    def _submit(self, replacements: int) -> None:
        scheduler, name = self._cluster.scheduler, next(self._names)
        address = scheduler.contact_address or scheduler.address
        job = self._cluster.job_cls(address, name=name, **self._cluster.new_spec["options"])
        self._jobs.append(_Job(slurm_commands.submit(job), name, replacements))

    def _cancel(self, job: _Job) -> None:
        slurm_commands.cancel(job.id, self._cluster.job_cls.cancel_command)
