"""The arguments of `dvrp serve`, beside those that read a file."""

import argparse
from pathlib import Path

from dvrp.cli.live_flags import add_live_flags


def add_serve_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("store", type=Path, metavar="DAY.db", help="where the day is kept; it goes on from there")
    add(
        "overrides",
        nargs="*",
        metavar="[ORDERS] OVERRIDE",
        help="a file with the depot and any orders known so far, and then overrides",
    )
    add("--seed", type=int, default=0)
    add("--clock", default="real", help="real (default), manual, or a speed such as 60x")
    add("--port", type=int, default=8000, help="default 8000; 0 takes a free one")
    add("--host", default="127.0.0.1", help="an address other than loopback needs a token")
    add("--token", help="the secret that every request must carry (default: $DVRP_TOKEN)")
    add_live_flags(parser, without=("delays", "breakdowns"))
