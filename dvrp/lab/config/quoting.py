"""Paths, names, times and places stay as typed, where Hydra's grammar would convert or split."""

import re
from collections.abc import Sequence
from dataclasses import fields
from typing import get_args

from hydra.core.override_parser.types import Quote, QuotedString

from dvrp.formats.reading.options import TITLES, ReadOptions

_NEVER_SWEPT = ("out", "store", "suite", "experiment", "backend.address")
_READ_TEXTS = {f"read.{flag.name}" for flag in fields(ReadOptions) if str in get_args(flag.type)}
_READ_TITLES = tuple(f"read.{name}" for name in (*TITLES, "capacity"))

# The arguments of `SLURMCluster` that are written into a job's script.
_CLUSTER = "backend.cluster."
_CLUSTER_TEXTS = (
    *("account", "project", "queue", "walltime", "job_mem", "name", "job_name", "config_name"),
    *("interface", "python", "log_directory", "local_directory", "shared_temp_directory"),
)
_CLUSTER_LISTS = (
    *("worker_extra_args", "job_extra_directives", "job_directives_skip", "job_script_prologue"),
    *("extra", "job_extra", "header_skip", "env_extra"),  # their older names
)

_QUOTED = r"""'[^']*'|"[^"]*\""""
_ITEM = re.compile(rf"\s*(?:{_QUOTED})(?=\s*(?:,|$))|(?:\$\{{[^}}]*\}}|[^,])+")
_POINT = re.compile(r"\s*[-+]?[\d.]+\s*,\s*[-+]?[\d.]+\s*")
_WORD = r"[\w.+-]+(?=\s*[],}])"
_WORD_OF_LIST = re.compile(rf"{_QUOTED}|\$\{{[^}}]*\}}|([\[,]\s*)({_WORD})")
_ENTRY = re.compile(rf"{_QUOTED}|([{{,]\s*(\w+)\s*:\s*)({_WORD}|\[(?:{_QUOTED}|[^]'\"])*\])")


def is_text(key: str) -> bool:
    """Whether the value, or each item of it, is text even where it looks like a number."""
    if key.startswith(_CLUSTER):
        return key.removeprefix(_CLUSTER) in (*_CLUSTER_TEXTS, *_CLUSTER_LISTS)
    return key in (*_NEVER_SWEPT, *_READ_TEXTS, "instances") or key.startswith("read.column.")


def quote_texts(key: str, raw: str) -> str:
    """The value of an override, in Hydra's grammar. Interpolations still work within quotes."""
    if key == "instances" and raw != "null":  # names such as 007 or 1e3
        return f"[{','.join(_items(raw.strip('[]')))}]"
    if key.startswith(_CLUSTER):
        return _cluster_value(key.removeprefix(_CLUSTER), raw)
    if key in ("backend", "backend.cluster"):  # as a dictionary
        return _ENTRY.sub(lambda m: m[1] + _cluster_value(m[2], m[3]) if m[1] else m[0], raw)
    is_point = key in ("read.depot", "read.end_at") and _POINT.fullmatch(raw)
    is_role_and_title = key in _READ_TITLES and re.match(r"\w+=", raw)
    if key in _NEVER_SWEPT or is_point or is_role_and_title:
        return _quoted(raw)
    if key in _READ_TEXTS or names_a_role(key):
        listed = re.fullmatch(r"choice\((.*)\)", raw)
        return ",".join(_items(listed[1] if listed else raw)) or _quoted(raw)
    return raw


def names_a_role(key: str) -> bool:
    """Whether it is like `read.column.demand` or `read.capacity.volume`, which `conf/` lacks."""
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


def _cluster_value(name: str, raw: str) -> str:
    if name in _CLUSTER_LISTS:
        return _WORD_OF_LIST.sub(lambda m: m[1] + _quoted(m[2]) if m[1] else m[0], raw)
    is_marked_as_text = raw.startswith(("'", '"')) or "\\" in raw
    return _quoted(raw) if name in _CLUSTER_TEXTS and not is_marked_as_text else raw


def _items(raw: str) -> list[str]:
    items = _ITEM.findall(raw)
    return [_quoted(item.strip() if len(items) > 1 else item) for item in items if item.strip()]


def _quoted(raw: str) -> str:
    if raw == "null":
        return raw
    is_quoted = len(raw) > 1 and raw[0] == raw[-1] and raw[0] in "'\""
    return QuotedString(raw[1:-1] if is_quoted else raw, Quote.single).with_quotes()
