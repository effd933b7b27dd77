"""How a long search tells whoever is waiting for it how far it has come."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_watcher: ContextVar[Callable[[float], None] | None] = ContextVar("watcher", default=None)


def searched(share: float) -> None:
    """Report the share of the current search that is done, from the thread that began it."""
    if watcher := _watcher.get():
        watcher(share)


@contextmanager
def watching(watcher: Callable[[float], None]) -> Iterator[None]:
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)
