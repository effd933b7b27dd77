"""A Dask cluster: the user's, or one that is started on loopback."""

import sys
import threading
import time
import uuid
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from itertools import islice
from typing import Any

from dvrp.lab.backends.pool import ClusterError, Keep, Lost, Pool
from dvrp.lab.runs.setting import Setting
from dvrp.lab.runs.task import Finished, Task, execute
from dvrp.problem import InputError
from dvrp.problem.errors import require_extra

OWN_SCHEDULER = {
    "dashboard_address": "127.0.0.1:0",
    "allowed_failures": 0,  # the runner counts a run's attempts
}

_CONNECT_SECONDS = 10
_POLL_SECONDS = 0.5
_FETCH_SECONDS = 20
_SILENT_SECONDS = 2  # a worker that died is often back within these


@dataclass(frozen=True)
class Dask:
    address: str | None = None

    def __post_init__(self) -> None:
        require_extra("distributed", "dask")

    @contextmanager
    def open(self, workers: int, settings: Sequence[Setting]) -> Iterator[Pool]:
        if self.address:
            with connected(self.address) as pool:
                yield pool
            return
        for setting in settings:
            setting.compile_kernels()
        cluster = import_module("distributed").LocalCluster(
            n_workers=workers,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=OWN_SCHEDULER["dashboard_address"],
            scheduler_kwargs=dict(OWN_SCHEDULER),
        )
        with cluster, connected(cluster) as pool:
            yield pool


@contextmanager
def connected(cluster: Any, tend: Callable[[], None] = lambda: None) -> Iterator[Pool]:
    """`tend` is called now and then while runs are in flight."""
    try:
        client = import_module("distributed").Client(cluster, timeout=_CONNECT_SECONDS)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {cluster}: {error}") from None
    with client, warnings.catch_warnings():
        # A day's matrices travel with each run: data scattered ahead would die with its worker.
        warnings.filterwarnings("ignore", "Sending large graph")
        yield _DaskPool(client, tend)


class _DaskPool:
    """Keeps two runs in flight for each thread, however workers come and go."""

    def __init__(self, client: Any, tend: Callable[[], None]) -> None:
        self._client, self._tend = client, tend
        self._complain_at = time.monotonic() + _SILENT_SECONDS
        self._one_ended = threading.Event()

    def __call__(self, tasks: Iterable[Task], keep: Keep) -> list[Lost]:
        waiting = iter(tasks)
        lost: list[Lost] = []
        in_flight: dict[Any, tuple[Task, int]] = {}
        while True:
            room = 2 * max(self._count_threads(), 1) - len(in_flight)
            in_flight |= {self._submit(task): (task, 0) for task in islice(waiting, max(room, 0))}
            if not in_flight:
                return lost
            self._tend()
            for future, answer in self._answers(list(in_flight)):
                task, deaths = in_flight.pop(future)
                if isinstance(answer, Finished):
                    keep(answer)
                elif deaths + answer == 1 and in_flight:
                    # Most likely its job ended, so the cluster need not stand still to retry it.
                    in_flight[self._submit(task)] = task, 1
                else:
                    lost.append(Lost(task, deaths + answer))

    def _submit(self, task: Task) -> Any:
        # In a partial, Dask does not search the instance for futures.
        future = self._client.submit(partial(_execute, task), key=f"run-{uuid.uuid4()}")
        future.add_done_callback(lambda _: self._one_ended.set())
        return future

    def _answers(self, futures: list[Any]) -> Iterator[tuple[Any, Finished | int]]:
        """Each future that ends soon, with its run or the number of workers that died under it."""
        self._one_ended.wait(_POLL_SECONDS)
        self._one_ended.clear()
        for future in [future for future in futures if future.done()]:
            try:
                yield future, future.result(_FETCH_SECONDS)
            except TimeoutError:  # its worker has just died, and Dask computes it again
                continue
            except import_module("distributed").KilledWorker as killed:
                yield future, killed.allowed_failures + 1
            except InputError:
                raise
            except Exception as error:
                raise ClusterError(f"the Dask cluster failed: {error!r}") from None

    def _count_threads(self) -> int:
        try:
            threads: int = sum(self._client.nthreads().values())
        except (OSError, AttributeError, RuntimeError):  # the last two from a client that gave up
            raise ClusterError("the Dask scheduler no longer answers") from None
        if threads:
            self._complain_at = time.monotonic() + _SILENT_SECONDS
        elif time.monotonic() > self._complain_at:
            print("Waiting for a worker to join the cluster ...", file=sys.stderr)
            self._complain_at = float("inf")
        return threads


def _execute(task: Task) -> Finished:
    try:
        return execute(task)
    except InputError as error:
        address = import_module("distributed").get_worker().address
        raise InputError(f"{address} is refused: {error}") from None
