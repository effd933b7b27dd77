"""What the runner asks of a backend."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import AbstractContextManager
from typing import NamedTuple, Protocol

from dvrp.lab.runs.setting import Setting
from dvrp.lab.runs.task import Finished, Task

Keep = Callable[[Finished], None]


class Lost(NamedTuple):
    """A task that was in flight when a worker died. It need not be the cause."""

    task: Task
    deaths: int


class Pool(Protocol):
    def __call__(self, tasks: Iterable[Task], keep: Keep) -> list[Lost]:
        """Hands each run to `keep` as it ends. It may stop drawing tasks once one is lost."""


class Backend(Protocol):
    def open(self, workers: int, settings: Sequence[Setting]) -> AbstractContextManager[Pool]: ...


class ClusterError(Exception):
    """The cluster can do no more of the sweep."""
