"""SLURM's commands: `sbatch`, `squeue` and `scancel`."""

import getpass
import os
import re
import shlex
import shutil
import subprocess
from contextlib import suppress
from typing import Any, NamedTuple

from dvrp.lab.backends.pool import ClusterError

_ANSWER_SECONDS = 30
_RECEIPTS = (
    r"Submitted batch job (?P<job_id>\d+)(?: on cluster (?P<cluster>\S+))?",
    r"(?m)^(?P<job_id>\d+)(?:;(?P<cluster>\S+))?$",  # with --parsable
)


class JobId(NamedTuple):
    number: str
    cluster: str | None
    """Where `-M` sent the job. Each cluster numbers its own, so the number alone is another job."""

    def __str__(self) -> str:
        return f"{self.number} on {self.cluster}" if self.cluster else self.number


def submit(job: Any) -> JobId:
    """`job` is dask-jobqueue's."""
    command = shlex.split(job.submit_command)
    if not shutil.which(command[0]):
        raise ClusterError(f"backend=slurm needs {command[0]}, which is not on the PATH")
    with job.job_file() as script:
        answer = subprocess.run([*command, script], capture_output=True, text=True)
    # dask-jobqueue's pattern comes last: it takes any number, as from a site's greeting.
    for pattern in (*_RECEIPTS, job.job_id_regexp):
        if not answer.returncode and (found := re.search(pattern, answer.stdout)):
            return JobId(found["job_id"], found.groupdict().get("cluster"))
    message = (answer.stderr + answer.stdout).strip() or f"status {answer.returncode}"
    raise ClusterError(f"SLURM refused a job: {message}")


def cancel(job: JobId, command: str) -> None:
    _ask(*shlex.split(command), *_on(job.cluster), job.number)


def unlisted(jobs: list[JobId]) -> set[JobId]:
    """Those that have left their cluster's queue. A cluster that does not answer loses none."""
    gone: set[JobId] = set()
    user = f"--user={getpass.getuser()}"
    for cluster in {job.cluster for job in jobs}:
        answer = _ask("squeue", *_on(cluster), "--all", "--noheader", "--format=%i", user)
        if answer is not None:
            listed = set(re.findall(r"(?m)^\s*(\d+)", answer))  # an array's are 12_3 or 12_[4-9]
            gone |= {job for job in jobs if job.cluster == cluster and job.number not in listed}
    return gone


def _on(cluster: str | None) -> list[str]:
    return [f"--clusters={cluster}"] if cluster else []


def _ask(*command: str) -> str | None:
    """Without the user's defaults, such as `SQUEUE_PARTITION`, which would hide our jobs."""
    own = {k: v for k, v in os.environ.items() if not k.startswith(("SQUEUE_", "SCANCEL_"))}
    with suppress(OSError, subprocess.SubprocessError):
        return subprocess.check_output(
            command, env=own, stderr=subprocess.DEVNULL, text=True, timeout=_ANSWER_SECONDS
        )
    return None
