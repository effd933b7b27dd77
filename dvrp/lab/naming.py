"""What a setting is called in tables."""

import shlex
from dataclasses import replace

from dvrp.lab.config import Config, compose_config
from dvrp.lab.setting import Setting, is_reference, setting_of
from dvrp.problem import Instance
from dvrp.report.manifest import Column

_SHOWN_AS = {
    **{name: name.upper() for name in ("pso", "de", "ga", "sisr")},
    **{"cmaes": "CMA-ES", "pyvrp": "PyVRP", "hindsight": "Hindsight", "insertion": "Insertion"},
}
_CONTINUOUS_ONLY = ("encoding", "penalty", "contdvrp")


def describe(config: Config, setting: Setting, instances: list[Instance]) -> Column:
    is_continuous = "optimiser" in setting.solver
    algo = config.names["algo"]
    encoding = config.names["encoding"] if is_continuous else "none"
    penalty = config.names["penalty"] if is_continuous else "none"
    words = [_SHOWN_AS.get(algo, algo), encoding, "penalty" if penalty == "fleet" else penalty]

    changes = {key.lstrip("+"): value for key, value in config.applied.items()}
    changes |= {"cutoff": setting.cutoff, "budget.scale": setting.scale}
    changes["budget.seconds"] = setting.seconds
    if setting.scale == 1 and "budget.scale" not in config.applied:
        del changes["budget.scale"]
    variant = [
        f"{key}={value:g}"
        if isinstance(value, float) and float(f"{value:g}") == value
        else f"{key}={value}"
        for key, value in changes.items()
        if value is not None
        and key not in ("seeds", "cutoff.share")
        and (is_continuous or not key.startswith(_CONTINUOUS_ONLY))
    ]
    return Column(
        key=setting.key,
        code=setting.code(),
        algo=algo,
        encoding=encoding,
        penalty=penalty,
        method=" ".join(word for word in words if word != "none"),
        variant=shlex.join(variant),
        role="reference" if is_reference(setting.build()) else _role(config, setting, instances),
        seeds=config.values["seeds"],
    )


def _role(config: Config, setting: Setting, instances: list[Instance]) -> str:
    """`paper` if, but for the budget, it is a method as the paper ran it."""
    names = config.names
    is_builtin = names["encoding"] in ("clusters", "priorities") and names["penalty"] in (
        "none",
        "fleet",
    )
    if setting.cutoff is None or not (
        names["algo"] == "ga" or (names["algo"] in ("pso", "de") and is_builtin)
    ):
        return "solver"
    plain = compose_config((names if is_builtin else {"algo": "ga"}) | {"cutoff": setting.cutoff})
    is_plain = setting_of(plain, instances) == replace(setting, scale=1.0, seconds=None)
    return "paper" if is_plain else "solver"
