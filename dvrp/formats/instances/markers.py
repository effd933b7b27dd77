"""Tell the benchmark formats apart by their content."""

import re
from collections.abc import Callable

from dvrp.formats.instances.cordeau import parse_cordeau
from dvrp.formats.instances.li_lim import parse_li_lim
from dvrp.formats.instances.solomon import parse_solomon
from dvrp.formats.instances.vrplib import parse_vrplib
from dvrp.formats.instances.vrptest import parse_vrptest
from dvrp.formats.reading.options import ReadOptions
from dvrp.problem import Instance

Parser = Callable[[str, str, ReadOptions], Instance]
"""From a file's text, its name and the user's options."""

_GAP = r"[^\S\n]"
_TOP = r"\A\s*+(?:#.*\n\s*+)*+"


def _numbers(count: str) -> str:
    """A pattern for a line of `count` numbers."""
    return rf"(?:[-+\d.,]++{_GAP}*+){{{count}}}(?:\n\s*+|\Z)"


_MARKERS: dict[str, Parser] = {
    rf"^{_GAP}*(VRPTEST\b|NUM_VISITS{_GAP}*:|LOCATION_COORD_SECTION)": parse_vrptest,
    rf"^{_GAP}*(DIMENSION{_GAP}*:|NODE_COORD_SECTION|EDGE_WEIGHT_)": parse_vrplib,
    rf"^{_GAP}*VEHICLES?\s+NUMBER[\s\d:]+CAPACITY": parse_solomon,
    _TOP + _numbers("2,3") + _numbers("9"): parse_li_lim,
    _TOP + _numbers("3,4") + _numbers("2"): parse_cordeau,
}


def parser_for(text: str) -> Parser | None:
    return next(
        (parse for mark, parse in _MARKERS.items() if re.search(f"(?im){mark}", text)), None
    )
