"""Read a day from any file, by what is in it."""

import os
from collections.abc import Mapping
from dataclasses import fields
from pathlib import Path
from typing import Any

from dvrp.formats.instances.waves import waves
from dvrp.formats.orders.day import parse_orders
from dvrp.formats.orders.joining import Tables
from dvrp.formats.reading.history import with_history
from dvrp.formats.reading.options import ReadOptions
from dvrp.formats.reading.recognition import recognise
from dvrp.formats.text.files import blaming
from dvrp.problem import InputError, Instance


def read(path: str | os.PathLike[str], **options: Any) -> Instance:
    """An instance file, or orders in CSV or xlsx. The options are `ReadOptions`'s."""
    return read_file(path, options)[0]


def read_file(path: str | os.PathLike[str], options: Mapping[str, Any]) -> tuple[Instance, bool]:
    """The day, and whether the file holds orders and not an instance."""
    chosen = options_of(options)
    with blaming(path):
        found = recognise(file := Path(path), chosen)
        day = parse_orders(found, file.stem, chosen) if isinstance(found, Tables) else found(chosen)
        if chosen.history:
            day = with_history(day, file, chosen)
        elif chosen.waves is not None:
            day = waves(day, chosen.waves)
    return day, isinstance(found, Tables)


def options_of(options: Mapping[str, Any]) -> ReadOptions:
    known = [field.name for field in fields(ReadOptions)]
    if unknown := options.keys() - known:
        raise InputError(f"there is no option {min(unknown)!r}; there are {', '.join(known)}")
    return ReadOptions(**options)
