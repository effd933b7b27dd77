"""What a setting is called in tables."""

import shlex
from dataclasses import asdict, replace
from typing import Any

from dvrp.lab.config.composer import Composer, Config
from dvrp.lab.config.keys import CONTINUOUS_ONLY, SWEEP_KEYS
from dvrp.lab.config.overrides import override_of, root_of
from dvrp.lab.runs import live
from dvrp.lab.runs.setting import Setting, is_reference, setting_of
from dvrp.problem import Instance
from dvrp.report.manifest import Column

_SHOWN_AS = {
    **{name: name.upper() for name in ("pso", "de", "ga", "sisr")},
    **{"cmaes": "CMA-ES", "pyvrp": "PyVRP", "hindsight": "Hindsight", "insertion": "Insertion"},
}


def describe(
    config: Config, setting: Setting, instances: list[Instance], read: dict[str, Any]
) -> Column:
    """The setting's column in a report. `read` holds the reading flags that the sweep varies."""
    is_continuous = "optimiser" in setting.solver
    algo = config.names["algo"]
    encoding = config.names["encoding"] if is_continuous else "none"
    penalty = config.names["penalty"] if is_continuous else "none"
    words = [_SHOWN_AS.get(algo, algo), encoding, "penalty" if penalty == "fleet" else penalty]

    sees_all = is_reference(setting.build())
    unused = (*SWEEP_KEYS, *(live.DEFAULTS if sees_all else ()))
    changes = {key: value for key, value in config.changes.items() if root_of(key) not in unused}
    changes |= {"cutoff": setting.cutoff, "budget.scale": setting.scale}
    changes["budget.seconds"] = setting.seconds
    if setting.scale == 1 and "budget.scale" not in config.changes:
        del changes["budget.scale"]
    variant = [
        _word(key, value)
        for key, value in changes.items()
        if (value is not None or key.startswith("~"))
        and key not in ("seeds", "cutoff.share")
        and (is_continuous or root_of(key) not in CONTINUOUS_ONLY)
    ]
    variant += [_word(key, "null" if value is None else value) for key, value in read.items()]
    return Column(
        key=setting.key,
        code=setting.code(),
        algo=algo,
        encoding=encoding,
        penalty=penalty,
        method=" ".join(word for word in words if word != "none"),
        variant=shlex.join(variant),
        role="reference" if sees_all else _role(config, setting, instances),
        seeds=config.values["seeds"],
        settings=asdict(setting),
    )


def _word(key: str, value: object) -> str:
    if key.startswith("~"):
        return key
    is_short = isinstance(value, float) and float(f"{value:g}") == value
    return f"{key}={value:g}" if is_short else f"{key}={value}"


def _role(config: Config, setting: Setting, instances: list[Instance]) -> str:
    """`paper` for a method with the paper's own values, at any budget; otherwise `solver`."""
    names = config.names
    is_builtin = names["encoding"] in ("clusters", "priorities") and names["penalty"] in (
        "none",
        "fleet",
    )
    if setting.cutoff is None or not (
        names["algo"] == "ga" or (names["algo"] in ("pso", "de") and is_builtin)
    ):
        return "solver"
    options = (names if is_builtin else {"algo": "ga"}) | {"cutoff.share": setting.cutoff}
    plain = Composer().compose({key: override_of(key, value) for key, value in options.items()})
    is_plain = setting_of(plain, instances) == replace(setting, scale=1.0, seconds=None)
    return "paper" if is_plain else "solver"
