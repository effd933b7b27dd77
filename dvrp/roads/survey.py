"""A table as OSRM gave it, and the places in it that cannot be used."""

import warnings
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from dvrp.problem import InputError, Site
from dvrp.problem.metric import Floats

_NOTED_KM, _REFUSED_KM = 0.25, 1.0  # OSRM itself moves a place any distance in silence
_NAMED = 5


class Survey(NamedTuple):
    """In kilometres and minutes.

    A pair with no road between is NaN, and one that has not been fetched yet is infinite.
    """

    distances: Floats
    times: Floats
    moved: Floats
    """How far each origin, and then each target, is from its road. Infinite if none was found."""

    @classmethod
    def blank(cls, origins: int, targets: int) -> "Survey":
        distances, times = np.full((2, origins, targets), np.inf)
        return cls(distances, times, np.zeros(origins + targets))

    @property
    def fetched(self) -> np.ndarray:
        return ~np.isposinf(self.distances)

    @property
    def is_refused(self) -> bool:
        """Whether `vetted` raises, whatever may still be fetched."""
        return bool((self.moved > _REFUSED_KM).any() or np.isnan(self.distances + self.times).any())

    def vetted(self, origins: Sequence[Site], targets: Sequence[Site]) -> tuple[Floats, Floats]:
        _require_near(dict(zip([*origins, *targets], self.moved.tolist(), strict=True)))
        if (gaps := np.isnan(self.distances + self.times)).any():
            raise InputError(
                f"no road leads both to and from {_listed(_cut_off(gaps, origins, targets))}; "
                "move the place to a through road, or use a map that covers more"
            )
        return self.distances, self.times


def _require_near(moved: dict[Site, float]) -> None:
    def beyond(limit: float) -> list[str]:
        return [_located(site, km) for site, km in moved.items() if km > limit]

    if far := beyond(_REFUSED_KM):
        raise InputError(
            f"far from any road: {_listed(far)}. "
            "Are latitude and longitude swapped, or does the map not cover the place?"
        )
    if doubtful := beyond(_NOTED_KM):
        warnings.warn(f"some way from the nearest road: {_listed(doubtful)}", stacklevel=1)


def _located(site: Site, km: float) -> str:
    distance = f"{km:,.1f} km" if km < np.inf else "beyond the server's --default-radius"
    return f"{site.id} ({distance}, at lat {site.y:g}, lon {site.x:g})"


def _cut_off(gaps: np.ndarray, origins: Sequence[Site], targets: Sequence[Site]) -> list[str]:
    """The few places that explain all gaps: the one with most, again and again."""
    sites = list(dict.fromkeys([*origins, *targets]))
    index = {site: number for number, site in enumerate(sites)}
    square = np.zeros((len(sites), len(sites)), np.int8)
    square[np.ix_([index[site] for site in origins], [index[site] for site in targets])] = gaps
    square = square + square.T
    counts, blamed = square.sum(axis=1), []
    while counts.max() > 0:
        worst = len(sites) - 1 - int(counts[::-1].argmax())  # depots come first, so spare them
        blamed.append(worst)
        counts -= square[worst]
        counts[worst] = 0
    return [sites[number].id for number in sorted(blamed)]


def _listed(names: Sequence[str]) -> str:
    more = f" and {len(names) - _NAMED} more" if len(names) > _NAMED else ""
    return ", ".join(names[:_NAMED]) + more
