"""What a long command tells the user meanwhile: messages, and a bar with the time left."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import timedelta

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

_SECONDS_BETWEEN_LINES = 30


def say(message: str) -> None:
    """On standard error, so that standard output holds only the answer."""
    print(message, file=sys.stderr)


@contextmanager
def progress_bar(total: int) -> Iterator[Callable[[], None]]:
    console = Console(stderr=True)
    columns = BarColumn(), MofNCompleteColumn(), "runs,", TimeRemainingColumn(), "left"
    with Progress(*columns, console=console, speed_estimate_period=600, transient=True) as bar:
        task, last_line = bar.add_task("", total=total), time.monotonic()

        def advance() -> None:
            nonlocal last_line
            bar.advance(task)
            if not console.is_terminal and time.monotonic() - last_line > _SECONDS_BETWEEN_LINES:
                last_line, state = time.monotonic(), bar.tasks[0]
                seconds = state.time_remaining  # unknown until two runs have ended
                left = f", {timedelta(seconds=round(seconds))} left" if seconds else ""
                console.print(f"{state.completed:.0f}/{total} runs{left}", highlight=False)

        yield advance
