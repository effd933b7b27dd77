"""The paper's claims, as ranges that a measure should lie in."""

import math
from typing import NamedTuple

from dvrp.dispatch.model.settings import COMMITMENT

LITTLE = 2.0  # percent of the cost
ABOUT = 0.25  # either side of a claimed figure, as a share of it


class Claim(NamedTuple):
    """A claim that a measure, or its percent change from `base`, lies in the range `claimed`."""

    statement: str
    meaning: str
    measure: str
    methods: tuple[str, ...]
    base: tuple[str, ...]
    claimed: tuple[float, float]
    cutoff: float = 0.5
    commitment: float | None = None
    """One T_AC for all the methods, in place of each one's own."""


class Thesis(NamedTuple):
    """The claim that these encodings' costs lie further apart than these optimisers' do."""

    statement: str
    encodings: tuple[str, ...]
    optimisers: tuple[str, ...] = ("PSO", "DE")
    cutoff: float = 0.5


def _about(figure: float) -> tuple[float, float]:
    low, high = sorted([figure * (1 - ABOUT), figure * (1 + ABOUT)])
    return low, high


THESES = (
    Thesis("The search space matters more than the optimiser", ("clusters", "priorities", "tour")),
    Thesis(
        "The search space matters more than the optimiser, of Table 4's two spaces",
        ("clusters", "priorities"),
    ),
)

_GA, _PLAIN, _PENALTY = ("GA",), ("PSO clusters",), ("PSO clusters penalty",)
_PSO, _DE = ("PSO clusters", "PSO priorities"), ("DE clusters", "DE priorities")
_COST, _TIME = ("cost", "cost"), ("CPU time", "cpu_seconds")
_UNSTABLE = "distance to the final plan", "to_final"
_SMALL = -LITTLE, LITTLE
# Table 7 gives the two sides of each of these different commitment times.
_CONFOUNDED = (
    Claim("Continuous encodings beat the GA", *_COST, _PSO + _DE, _GA, (-math.inf, 0)),
    Claim(
        "Assignments are about 40% more stable than the GA's", *_UNSTABLE, _PLAIN, _GA, _about(-40)
    ),
    Claim("The penalty adds about 10% stability", *_UNSTABLE, _PENALTY, _PLAIN, _about(-10)),
    Claim("The penalty changes cost little", *_COST, _PENALTY, _PLAIN, _SMALL),
    Claim("The penalty takes about 23% longer", *_TIME, _PENALTY, _PLAIN, _about(23)),
)
CLAIMS = (
    Claim("PSO and DE differ little", "DE's cost", "cost", _DE, _PSO, _SMALL),
    *_CONFOUNDED,
    *(
        claim._replace(statement=f"{claim.statement}, at one T_AC", commitment=COMMITMENT[0.5])
        for claim in _CONFOUNDED
    ),
    *(
        Claim(
            f"em.dod is about {figure} at cut-off {cutoff}",
            "em.dod with the penalty",
            "em_dod",
            _PENALTY,
            (),
            _about(figure),
            cutoff,
        )
        for cutoff, figure in {0.5: 0.2, 0.6: 0.4, 0.7: 0.55}.items()
    ),
)
