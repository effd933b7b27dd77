"""Compose Hydra's groups into plain data."""

import copy
import difflib
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from hydra import compose, initialize_config_dir
from hydra.core.global_hydra import GlobalHydra
from omegaconf import OmegaConf

from dvrp.lab.overrides import Choice
from dvrp.problem import InputError
from dvrp.resources import CONF

GROUPS = ("algo", "encoding", "penalty", "cutoff", "budget", "backend")
SWEEP_KEYS = (
    "experiment",
    "suite",
    "instances",
    "read",
    "workers",
    "out",
    "store",
    "dry_run",
    "backend",
)
_BUILT = ("algo", "encoding", "penalty", "backend")  # a new key goes to a constructor
_DEFAULT_NAMES = {"algo": "pso", "encoding": "clusters", "penalty": "none"}


@dataclass(frozen=True)
class Config:
    values: dict[str, Any]
    names: dict[str, str]
    """The choice of algo, encoding and penalty."""
    applied: Choice
    """The overrides of single values that this composition has a place for."""
    ignored: set[str]
    """The keys of the others."""


def compose_config(choice: Choice, extra: Path | None = None) -> Config:
    """`extra` is a folder of the user's with more choices for the groups."""
    choice = dict(choice)
    if "algo._target_" in choice:
        choice["algo"] = choice.pop("algo._target_")
    groups = {key: str(choice.pop(key)) for key in GROUPS if key in choice}
    names = {key: groups.get(key, default) for key, default in _DEFAULT_NAMES.items()}
    implied: Choice = {}
    if "." in names["algo"] and names["algo"] not in _choices("algo", extra):
        groups["algo"], implied["algo._target_"] = "custom", names["algo"]
    if "cutoff" in groups and groups["cutoff"] not in _choices("cutoff", extra):
        implied["cutoff.share"] = _number(groups.pop("cutoff"))
    for group, name in groups.items():
        if name not in (known := _choices(group, extra)):
            raise InputError(f"{group}={name}: the choices are {', '.join(known)}")

    config = copy.deepcopy(_compose(tuple(sorted(groups.items())), extra))
    keys = set(leaf_keys(OmegaConf.to_container(config)))
    # Our own algorithms' files list all that they take, so a new key is for a user's.
    is_own = "algo._target_" in implied or not str(
        OmegaConf.select(config, "algo._target_")
    ).startswith("dvrp.")
    applied = {
        key: value
        for key, value in choice.items()
        if key.lstrip("+") in keys or (_is_new(key) and (is_own or root_of(key) != "algo"))
    }
    try:
        for key, value in (implied | applied).items():
            literal = value.replace("${", r"\${") if isinstance(value, str) else value
            OmegaConf.update(config, key.lstrip("+"), literal, merge=False, force_add=True)
        values: Any = OmegaConf.to_container(config, resolve=True, throw_on_missing=True)
    except Exception as error:
        raise InputError(str(error).splitlines()[0]) from None
    return Config(values, names, applied, choice.keys() - applied.keys())


def unknown_key(key: str, configs: list[Config]) -> InputError:
    known = {*GROUPS, *(leaf for config in configs for leaf in leaf_keys(config.values))}
    group = root_of(key)
    near = difflib.get_close_matches(key, sorted(known), n=1, cutoff=0.75)
    siblings = sorted(k for k in known if k.startswith(f"{group}.") and "_target_" not in k)
    hint = f"did you mean {near[0]}?" if near else f"there are {', '.join(siblings)}"
    if not near and not siblings:
        hint = "`dvrp run --help` lists the main ones"
    return InputError(f"there is no setting {key}; {hint}")


def root_of(key: str) -> str:
    return key.lstrip("+").partition(".")[0]


def leaf_keys(values: Any, prefix: str = "") -> Iterator[str]:
    for key, value in values.items():
        if isinstance(value, dict):
            yield from leaf_keys(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}"


def _is_new(key: str) -> bool:
    return key.startswith("+") and root_of(key) in _BUILT and "." in key


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise InputError(f"cutoff must be a number from 0 to 1, not {text!r}") from None


def _choices(group: str, extra: Path | None) -> list[str]:
    folders = [CONF, extra] if extra else [CONF]
    return sorted({path.stem for folder in folders for path in (folder / group).glob("*.yaml")})


@cache
def _compose(groups: tuple[tuple[str, str], ...], extra: Path | None) -> Any:
    overrides = [f"{group}='{name}'" for group, name in groups]  # Hydra wants numbers quoted
    if extra:
        overrides.append(f"hydra.searchpath=['file://{extra.resolve().as_posix()}']")
    GlobalHydra.instance().clear()
    try:
        with initialize_config_dir(str(CONF), version_base="1.3"):
            return compose("config", overrides)
    except Exception as error:  # from a user's YAML: Hydra's, OmegaConf's or the parser's
        raise InputError(f"cannot compose {' '.join(overrides)}: {error}") from None
