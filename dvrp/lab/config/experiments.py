"""Experiment files: a table each, or a list of other experiments."""

import shlex
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import yaml

from dvrp.formats.text.files import blaming, decode, read_bytes
from dvrp.lab.config.composer import Composer
from dvrp.lab.config.overrides import Choices, override_of
from dvrp.problem import InputError
from dvrp.report.manifest import TableSpec
from dvrp.resources import EXPERIMENTS

_TYPES: dict[str, type] = {
    "title": str,
    "note": str,
    "columns": list,
    "show": list,
    "published": int,
    "bonferroni": bool,
    "include": list,
    "seeds": int,
    "tuned_on": list,
}


@dataclass(frozen=True)
class Experiment:
    table: TableSpec
    lines: list[Choices] = field(default_factory=lambda: [{}])
    """Overrides; each line gives a column, or several where it sweeps."""
    tuned_on: frozenset[str] = frozenset()
    """The days that `dvrp tune` chose its setting on."""


def load_experiments(
    name: str, composer: Composer, within: tuple[Path, ...] = ()
) -> list[Experiment]:
    """By name, from `experiments/` here or in the package; or by path."""
    path = _locate(name, within)
    if path in within:
        raise InputError(f"{path} includes itself")
    with blaming(path):
        data = _parse(decode(read_bytes(path)).content)
        lines = [composer.parse(_words(line)) for line in data.pop("columns", [])]
    seeds = {"seeds": [override_of("seeds", data.pop("seeds"))]} if "seeds" in data else {}
    included = [
        load_experiments(str(other), composer, (*within, path)) for other in data.pop("include", [])
    ]
    tuned_on = frozenset(map(str, data.pop("tuned_on", [])))
    table = {"title": path.stem, **data}
    own = [Experiment(TableSpec(path.stem, **table), lines, tuned_on)] if lines else []
    every = [*own, *(experiment for some in included for experiment in some)]
    every = [replace(one, lines=[seeds | line for line in one.lines]) for one in every]
    return list({experiment.table.name: experiment for experiment in every}.values())


def _locate(name: str, within: tuple[Path, ...]) -> Path:
    folders = [*(path.parent for path in within[-1:]), Path("experiments"), EXPERIMENTS]
    paths = [Path(name)] if name.endswith((".yaml", ".yml")) else []
    for path in [*paths, *(folder / f"{name}.yaml" for folder in folders)]:
        if path.is_file():
            return path.resolve()
    known = sorted({path.stem for folder in folders for path in folder.glob("*.yaml")})
    raise InputError(f"there is no experiment {name}; there are {', '.join(known)}")


def _parse(text: str) -> dict[str, Any]:
    try:
        data = yaml.safe_load(text)
    except yaml.YAMLError as error:
        raise InputError(f"not valid YAML: {' '.join(str(error).split())}") from None
    if not isinstance(data, dict) or not (data.get("columns") or data.get("include")):
        raise InputError("an experiment needs `columns` or `include`")
    for key, value in data.items():
        if key not in _TYPES:
            raise InputError(f"there is no key {key!r}; there are {', '.join(_TYPES)}")
        if not isinstance(value, _TYPES[key]):
            raise InputError(f"{key} must be a {_TYPES[key].__name__}, not {value!r}")
    if data.get("show", ["avg"]) not in (["avg"], ["min", "avg"]):
        raise InputError("show must be [avg] or [min, avg]")
    if data.get("published", 2) not in (2, 4, 6, 8):
        raise InputError("published must be one of the paper's tables: 2, 4, 6 or 8")
    return data


def _words(line: object) -> list[str]:
    with suppress(ValueError):  # from a quote or a backslash left open
        if isinstance(line, str):
            return shlex.split(line)
    raise InputError(f"a column is a line of overrides, such as `algo=de cutoff=0.6`, not {line!r}")
