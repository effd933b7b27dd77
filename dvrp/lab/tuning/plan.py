"""From the command line of `dvrp tune` to a checked search and its two sets of days."""

import re
import shlex
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from dvrp.lab.config.composer import Composer, Config
from dvrp.lab.config.keys import GROUPS, SWEEP_KEYS, flatten
from dvrp.lab.config.overrides import Override, choices_of, combinations, root_of
from dvrp.lab.runs.task import Task
from dvrp.lab.sweeps.days import orders_digest
from dvrp.lab.sweeps.sweep import Sweep, deciding, folder_name, plan_sweep
from dvrp.lab.tuning.space import Parameter, split_overrides
from dvrp.problem import InputError
from dvrp.problem.errors import require_extra, require_number
from dvrp.suites.registry import rules_of, score_of

_OWN_KEYS = {"trials": 30, "holdout": 0.3}
_SEEDS = 2


@dataclass(frozen=True)
class Tuning:
    command: str
    shared: list[str]
    """The overrides of every trial. Alone, they give the default that trials are compared with."""
    parameters: list[Parameter]
    trials: int
    default: Sweep
    training: list[str]
    held_out: list[str]
    """Days, by name."""
    out: Path
    config_dir: Path | None

    @property
    def note(self) -> str:
        """What every table of this search has to say."""
        live = {key for setting in self.default.settings.values() for key in setting.live}
        has_limits = any(day.late_cost is None for day in self.default.days.values())
        counts_late = has_limits and bool(live & {"delays", "breakdowns"})
        late = " An order that is served after its window counts as unserved here." * counts_late
        score = score_of(self.default.manifest.benchmark)
        short = f"what falls short of {score.perfect:g} in " if score.perfect else ""
        cost = f" Cost here is {short}{score.meaning}." * (score.column != "cost")
        return (self.default.manifest.note + late + cost).strip()

    def tasks(self, overrides: Sequence[Override], days: Sequence[str]) -> list[Task]:
        """A setting's runs on these days. Every setting has the same ones, in the same order."""
        words = joined(self.shared, overrides)
        sweep = plan_sweep(words, self.config_dir, like=self.default)
        rank = {name: index for index, name in enumerate(days)}
        runs = zip(sweep.manifest.runs(), sweep.tasks(), strict=True)
        own = [(seed, rank[info.name], task) for (_, info, seed), task in runs if info.name in rank]
        return [task for *_, task in sorted(own, key=lambda run: run[:2])]

    def in_use(self, overrides: Sequence[Override]) -> list[Override]:
        """Less those that the chosen solver has no place for, where solvers are searched too."""
        ignored = self._config(overrides).ignored
        return [override for override in overrides if override.key not in ignored]

    @cached_property
    def default_values(self) -> dict[str, Any]:
        """What each parameter is when it is left alone, or None where that is not one value."""
        config = self._config([])
        times = {setting.commitment for setting in self.default.settings.values()}
        values = flatten(config.values) | config.names
        values["commitment"] = times.pop() if len(times) == 1 else None
        solver = next(iter(self.default.settings.values())).build()
        algo = getattr(solver, "optimiser", solver)  # a user's class holds its own defaults
        own = {f"algo.{name}": value for name, value in getattr(algo, "__dict__", {}).items()}
        return {one.key: (own | values).get(one.key) for one in self.parameters}

    def _config(self, overrides: Sequence[Override]) -> Config:
        composer = Composer(self.config_dir)
        words = [w for w in joined(self.shared, overrides) if root_of(w) not in SWEEP_KEYS]
        rules = choices_of(rules_of(self.default.manifest.benchmark))
        return composer.compose(combinations(rules | composer.parse(words))[0])


def plan_tuning(words: Sequence[str], config_dir: Path | None = None) -> Tuning:
    require_extra("optuna", "tune")
    composer = Composer(config_dir)
    own = composer.parse(word for word in words if root_of(word) in _OWN_KEYS)
    values: dict[str, Any] = _OWN_KEYS | {
        key: given[0].value if len(given) == 1 else [one.value for one in given]
        for key, given in own.items()
    }
    require_number("trials", values["trials"], 1, 100_000, whole=True)
    require_number("holdout", values["holdout"], 0, 0.9)
    if any(root_of(word) == "experiment" for word in words):
        raise InputError("tune takes overrides, not an experiment; see `dvrp tune --help`")
    shared, parameters = split_overrides([w for w in words if root_of(w) not in own], composer)

    given = set(map(root_of, shared))
    shared += [f"seeds={_SEEDS}"] * ("seeds" not in given)
    keys = [word.partition("=")[0].lstrip("+") for word in shared]
    if not {"algo", "algo._target_"} & set(keys):
        shared.append(_default_solver(shared, parameters, config_dir))
    default = plan_sweep(shared, config_dir)
    for parameter in parameters:
        _require_usable(parameter, parameters, shared, default, config_dir)

    asked = deciding(words)
    name = folder_name([re.sub(r"=\w+\(.*", "", w) for w in asked if root_of(w) != "trials"])
    return Tuning(
        shlex.join(["dvrp", "tune", *asked]),
        shared,
        parameters,
        values["trials"],
        default,
        *_split_days(default, values["holdout"]),
        default.out if "out" in given else Path("outputs", f"tune-{name}"),
        config_dir,
    )


def joined(shared: Sequence[str], overrides: Sequence[Override | str]) -> list[str]:
    own = [str(override) for override in overrides]
    keys = {word.partition("=")[0] for word in own}
    return [*(word for word in shared if word.partition("=")[0] not in keys), *own]


def _default_solver(shared: list[str], parameters: list[Parameter], config_dir: Path | None) -> str:
    """The first of those that are searched, or else the one that `dvrp run` would take."""
    for parameter in parameters:
        if parameter.key == "algo":
            return str(parameter.options[0])
    return f"algo={plan_sweep(shared, config_dir).manifest.columns[0].algo}"


def _require_usable(
    parameter: Parameter,
    every: list[Parameter],
    shared: list[str],
    default: Sweep,
    config_dir: Path | None,
) -> None:
    """Build the solver at each end of the range, with each option of the searched groups."""
    groups = [
        f"{other.key}={','.join(str(option.text) for option in other.options)}"
        for other in every
        if other.key in GROUPS and other is not parameter
    ]
    settings = set()
    for end in parameter.ends:
        try:
            sweep = plan_sweep(joined(shared, [*groups, end]), config_dir, like=default)
        except InputError as error:
            raise InputError(f"with {end}: {error}") from None
        settings.add(frozenset(sweep.settings))
    if len(settings) == 1:
        raise InputError(f"{parameter.key} makes no difference to this solver")


def _split_days(sweep: Sweep, share: float) -> tuple[list[str], list[str]]:
    """At random, but the same each time. Copies of one day stay on one side."""
    copies: dict[str, list[str]] = {}
    for info in sweep.manifest.instances:
        copies.setdefault(orders_digest(sweep.days[info.digest]), []).append(info.name)
    days = list(copies.values())
    if share and len(days) < 2:
        raise InputError("holding out a day takes at least two; give more days, or holdout=0")
    count = min(max(round(share * len(days)), 1), len(days) - 1) if share else 0
    shuffled = [days[index] for index in np.random.default_rng(0).permutation(len(days))]
    return sum(shuffled[count:], []), sum(shuffled[:count], [])  # noqa: RUF017
