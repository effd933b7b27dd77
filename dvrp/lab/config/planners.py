"""The defaults for a planner's sweep, such as a what-if. Others use the paper's, in `conf/`."""

from dvrp.lab.config.keys import CONTINUOUS_ONLY
from dvrp.lab.config.overrides import Choices, override_of, root_of
from dvrp.problem import InputError

_SEEDS = 3


def with_planners_solver(given: Choices) -> Choices:
    if "algo._target_" in given or ("algo" in given and given["algo"][0].prefix != "~"):
        return given
    if unused := set(CONTINUOUS_ONLY) & set(map(root_of, given)):
        raise InputError(
            f"{min(unused)} is not used by the default, algo=sisr; add algo=pso or algo=de"
        )
    return given | {"algo": [override_of("algo", "sisr")]}


def with_planners_defaults(given: Choices) -> Choices:
    return {"seeds": [override_of("seeds", _SEEDS)]} | with_planners_solver(given)
