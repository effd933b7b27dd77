"""Where runs execute. Each backend sets joblib up, and says what a lost worker raises."""

import os
import shutil
import signal
import sys
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any, NamedTuple, Protocol

import joblib
import psutil
from hydra.utils import get_object
from joblib.externals.loky import get_reusable_executor
from joblib.externals.loky.process_executor import BrokenProcessPool

from dvrp.lab.setting import Setting
from dvrp.lab.task import prepare
from dvrp.problem import InputError
from dvrp.problem.errors import require_extra

Needs = Sequence[tuple[Setting, str]]
"""The settings to be run, each with the fingerprint of its code."""

_LOOPBACK = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
_CONNECT_SECONDS = 10


class Pool(NamedTuple):
    in_flight: int | str
    """joblib's `pre_dispatch`."""
    worker_lost: type[Exception]


class Backend(Protocol):
    def open(self, workers: int, needs: Needs) -> AbstractContextManager[Pool]: ...


def make_backend(config: dict[str, Any]) -> Backend:
    options = {key: value for key, value in config.items() if key != "_target_"}
    try:
        backend: Backend = get_object(config["_target_"])(**options)
    except (ImportError, TypeError) as error:
        raise InputError(f"cannot use this backend: {error}") from None
    return backend


@dataclass(frozen=True)
class Local:
    """Processes on this machine: even a single one, so that its crash is not the sweep's."""

    @contextmanager
    def open(self, workers: int, needs: Needs) -> Iterator[Pool]:
        for setting, _ in needs:
            setting.compile_kernels()  # here, or each worker would compile for itself
        try:
            with joblib.parallel_config(
                "loky",
                n_jobs=max(workers, 2),  # with 1, joblib would run them in this process
                inner_max_num_threads=1,
                max_nbytes=None,
                initializer=_follow_parent,
                initargs=(os.getpid(),),
            ):
                yield Pool(2 * workers if workers > 1 else 1, BrokenProcessPool)
        finally:
            get_reusable_executor(reuse=True).shutdown(kill_workers=True)


def _follow_parent(parent_id: int) -> None:
    """Leave Ctrl-C to the parent, and end with it however it ends."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        try:
            parent = psutil.Process(parent_id)
            while parent.is_running() and parent.status() != psutil.STATUS_ZOMBIE:
                time.sleep(0.5)
        finally:
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


@dataclass(frozen=True)
class Dask:
    address: str | None = None

    def __post_init__(self) -> None:
        require_extra("distributed", "dask")

    @contextmanager
    def open(self, workers: int, needs: Needs) -> Iterator[Pool]:
        if self.address:
            with _on_cluster(self.address, needs) as pool:
                yield pool
            return
        for setting, _ in needs:
            setting.compile_kernels()
        cluster = import_module("distributed").LocalCluster(
            n_workers=workers, threads_per_worker=1, **_LOOPBACK
        )
        with cluster, _on_cluster(cluster, needs) as pool:
            yield pool


@dataclass(frozen=True)
class Slurm:
    cluster: dict[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        require_extra("dask_jobqueue", "slurm")

    @contextmanager
    def open(self, workers: int, needs: Needs) -> Iterator[Pool]:
        scheduler = {"dashboard_address": _LOOPBACK["dashboard_address"]}
        options = {"scheduler_options": scheduler, "worker_extra_args": ["--no-dashboard"]}
        launcher = import_module("dask_jobqueue").SLURMCluster
        if not shutil.which(launcher.job_cls.submit_command):
            raise InputError("backend=slurm needs SLURM's sbatch, which is not on the PATH")
        try:
            cluster = launcher(**options | self.cluster)
        except (TypeError, ValueError, RuntimeError) as error:
            raise InputError(f"backend.cluster: {error}") from None
        with cluster:
            cluster.scale(jobs=workers)
            with _on_cluster(cluster, needs) as pool:
                yield pool


@contextmanager
def _on_cluster(cluster: Any, needs: Needs) -> Iterator[Pool]:
    distributed = import_module("distributed")
    try:
        client = distributed.Client(cluster, timeout=_CONNECT_SECONDS)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {cluster}: {error}") from None
    with client:
        if not client.nthreads():
            print("Waiting for a worker to join the cluster ...", file=sys.stderr)
            client.wait_for_workers(1)
        for setting, code in needs:
            for worker, answer in client.run(prepare, setting, code, on_error="return").items():
                if isinstance(answer, Exception):
                    raise InputError(f"{worker} is refused: {answer}")
        with joblib.parallel_config("dask", n_jobs=-1, wait_for_workers_timeout=0):
            # Room for workers that join later, as SLURM's do.
            yield Pool(max(4 * sum(client.nthreads().values()), 256), distributed.KilledWorker)
