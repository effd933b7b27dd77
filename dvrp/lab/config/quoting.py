"""Paths, names, times and places stay as typed, where Hydra's grammar would convert or split."""

import re
from collections.abc import Sequence
from dataclasses import fields
from typing import get_args

from hydra.core.override_parser.types import Quote, QuotedString

from dvrp.formats.reading.options import TITLES, ReadOptions

_NEVER_SWEPT = ("out", "store", "suite", "experiment", "backend.address")
_READ_TEXTS = {f"read.{flag.name}" for flag in fields(ReadOptions) if str in get_args(flag.type)}
_READ_TITLES = tuple(f"read.{name}" for name in TITLES)

_QUOTED = r"""'[^']*'|"[^"]*\""""
_ITEM = re.compile(rf"\s*(?:{_QUOTED})(?=\s*(?:,|$))|(?:\$\{{[^}}]*\}}|[^,])+")
_POINT = re.compile(r"\s*[-+]?[\d.]+\s*,\s*[-+]?[\d.]+\s*")


def quote_texts(key: str, raw: str) -> str:
    """The value of an override, in Hydra's grammar. Interpolations still work within quotes."""
    if key == "instances" and raw != "null":  # names such as 007 or 1e3
        return f"[{','.join(_items(raw.strip('[]')))}]"
    is_point = key == "read.depot" and _POINT.fullmatch(raw)
    is_role_and_title = key in _READ_TITLES and re.match(r"\w+=", raw)
    if key in _NEVER_SWEPT or is_point or is_role_and_title:
        return _quoted(raw)
    if key in _READ_TEXTS or names_a_role(key):
        listed = re.fullmatch(r"choice\((.*)\)", raw)
        return ",".join(_items(listed[1] if listed else raw)) or _quoted(raw)
    return raw


def names_a_role(key: str) -> bool:
    """As `read.column.demand` does. No file of settings lists such keys."""
    return key.rpartition(".")[0] in _READ_TITLES


def with_commas_as_text(words: Sequence[str]) -> list[str]:
    """The other way to read `read.sheet=North, east`: as one name."""
    parts = (word.partition("=") for word in words)
    return [
        f"{head}={_quoted(raw)}"
        if head.lstrip("+") in _READ_TEXTS and "," in raw
        else head + equals + raw
        for head, equals, raw in parts
    ]


def _items(raw: str) -> list[str]:
    items = _ITEM.findall(raw)
    return [_quoted(item.strip() if len(items) > 1 else item) for item in items if item.strip()]


def _quoted(raw: str) -> str:
    if raw == "null":
        return raw
    is_quoted = len(raw) > 1 and raw[0] == raw[-1] and raw[0] in "'\""
    return QuotedString(raw[1:-1] if is_quoted else raw, Quote.single).with_quotes()
