"""The flags for a live day. Each is another way to write the override of its name."""

import argparse
from collections.abc import Container
from typing import Any

_FLAGS: dict[str, dict[str, Any]] = {
    "decide": {
        "choices": ["events", "slices"],
        "help": "events: also decide when an order or a report comes (the default for orders)",
    },
    "answer": {
        "choices": ["at-once", "later"],
        "help": "at-once: accept or refuse each order as it comes (the default when serving)",
    },
    "keep_vehicle": {
        "action": "store_const",
        "const": True,
        "help": "an accepted order stays with the vehicle named in its answer",
    },
    "margin": {
        "type": float,
        "metavar": "SHARE",
        "help": "plan as if drives took this much longer, as 0.2 for a fifth",
    },
    "delays": {
        "type": float,
        "metavar": "CV",
        "help": "let real driving times vary at random, with this coefficient of variation",
    },
    "breakdowns": {
        "type": int,
        "metavar": "N",
        "help": "let so many vehicles fail at seeded times",
    },
    "replan": {
        "action": argparse.BooleanOptionalAction,
        "help": "plan again after a delay or a breakdown (the default), or drive the first plan",
    },
}


def add_live_flags(parser: argparse.ArgumentParser, without: Container[str] = ()) -> None:
    group = parser.add_argument_group("a live day")
    for name, options in _FLAGS.items():
        if name not in without:
            group.add_argument(f"--{name.replace('_', '-')}", **options)


def live_overrides(arguments: argparse.Namespace) -> list[str]:
    given = {name: getattr(arguments, name, None) for name in _FLAGS}
    return [f"{name}={value}" for name, value in given.items() if value is not None]
