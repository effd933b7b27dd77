"""Read a day from any path: in one of the common formats, or in a benchmark's own."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from dvrp.formats.reading.reader import options_of, read_file
from dvrp.formats.text.files import blaming
from dvrp.problem import Instance
from dvrp.suites.benchmark import Benchmark
from dvrp.suites.registry import BENCHMARKS


class Opened(NamedTuple):
    day: Instance
    is_orders: bool
    """Whether the file holds orders and not an instance."""
    benchmark: Benchmark | None = None
    """The one whose format it has, and whose rules it follows."""


def read(path: str | os.PathLike[str], **options: Any) -> Instance:
    """An instance file, or orders in CSV or xlsx. The options are `ReadOptions`'s."""
    return open_day(path, options).day


def open_day(path: str | os.PathLike[str], options: Mapping[str, Any]) -> Opened:
    if not ((benchmark := format_owner(Path(path))) and benchmark.reader):
        return Opened(*read_file(path, options))
    chosen = options_of(options)
    with blaming(path):
        return Opened(benchmark.reader.read(Path(path), chosen), False, benchmark)


def format_owner(path: Path) -> Benchmark | None:
    return next((b for b in BENCHMARKS.values() if b.reader and b.reader.recognises(path)), None)
