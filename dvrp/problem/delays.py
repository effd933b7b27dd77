"""How long drives really take on a simulated day that does not go to plan."""

import hashlib
import math
from dataclasses import dataclass
from statistics import NormalDist

from dvrp.problem.errors import require_number
from dvrp.problem.sites import Site


@dataclass(frozen=True, slots=True)
class Delays:
    """Each drive takes its usual time times a lognormal draw of mean 1."""

    variation: float
    """The draws' coefficient of variation."""
    seed: int = 0

    def __post_init__(self) -> None:
        require_number("delays", self.variation, 0, 10)
        require_number("the seed", self.seed, 0, whole=True)

    def factor(self, origin: Site, target: Site) -> float:
        """It depends on the seed and the two places alone, so every solver meets the same roads."""
        places = [(site.id, site.x + 0.0, site.y + 0.0) for site in (origin, target)]
        text = " ".join(f"{id_} {x:.17g} {y:.17g}" for id_, x, y in places)
        bits = int.from_bytes(hashlib.sha256(f"{self.seed} {text}".encode()).digest()[:6])
        variance = math.log1p(self.variation**2)
        normal = NormalDist().inv_cdf((bits + 0.5) / 2**48)
        return math.exp(math.sqrt(variance) * normal - variance / 2)
