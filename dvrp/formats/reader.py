"""Read a day from any file, by what is in it."""

import os
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

from dvrp.formats.instances.markers import parser_for
from dvrp.formats.instances.waves import waves
from dvrp.formats.options import ReadOptions
from dvrp.formats.orders.table import parse_orders
from dvrp.formats.text.files import blaming, decode, read_bytes
from dvrp.formats.text.sheets import read_csv, read_workbook
from dvrp.problem import InputError, Instance


def read(path: str | os.PathLike[str], **options: Any) -> Instance:
    """A VRPTEST or VRPLIB instance, or orders in CSV or xlsx. The options are `ReadOptions`'s."""
    known = [field.name for field in fields(ReadOptions)]
    if unknown := options.keys() - known:
        raise InputError(f"there is no option {min(unknown)!r}; there are {', '.join(known)}")
    chosen = ReadOptions(**options)
    with blaming(path):
        day = _parse(read_bytes(Path(path)), Path(path).stem, chosen)
        return day if chosen.waves is None else waves(day, chosen.waves)


def _parse(data: bytes, name: str, options: ReadOptions) -> Instance:
    if data.startswith(b"PK\x03\x04"):
        return parse_orders(read_workbook(data, options.sheet), name, options)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("an old xls workbook, or one with a password; save it as xlsx or CSV")
    text = decode(data, options.encoding)
    if sheet := read_csv(text):
        return parse_orders(sheet, name, options)
    if parse := parser_for(text.content):
        if options.depot or options.date:
            raise InputError("--depot and --date are for orders, not for an instance file")
        instance = parse(text.content, name, options)
        is_garbled = text.is_guessed and not instance.name.isascii()
        return replace(instance, name=name) if is_garbled else instance
    raise InputError(
        "neither VRPTEST nor VRPLIB, nor Solomon's or Cordeau's format, "
        "and no header row has the columns x and y, or lat and lon"
    )
