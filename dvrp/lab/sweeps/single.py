"""The one setting of a command that plans a single day."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from dvrp.lab.config.composer import Composer, Config
from dvrp.lab.config.keys import SWEEP_KEYS, unknown_key
from dvrp.lab.config.overrides import choices_of, combinations, root_of
from dvrp.lab.config.planners import with_planners_solver
from dvrp.lab.runs.setting import Setting, setting_of
from dvrp.problem import InputError, Instance


def single_setting(
    overrides: Sequence[str],
    instance: Instance,
    config_dir: Path | None = None,
    is_orders: bool = False,
    rules: Mapping[str, object] | None = None,
) -> tuple[Setting, str]:
    """The setting that the overrides ask for, with SISR by default, and the name of its algo."""
    config = single_config(overrides, Composer(config_dir), rules)
    return setting_of(config, [instance], is_orders), config.names["algo"]


def single_config(
    overrides: Sequence[str], composer: Composer, rules: Mapping[str, object] | None = None
) -> Config:
    given = composer.parse(overrides)
    for key, values in given.items():
        if root_of(key) in (*SWEEP_KEYS, "seeds") or len(values) > 1:
            raise InputError(
                f"{key}: that is for sweeps; see `dvrp run --help` and `dvrp solve --help`"
            )
    config = composer.compose(combinations(with_planners_solver(choices_of(rules) | given))[0])
    if config.ignored:
        raise unknown_key(min(config.ignored), [config.values])
    return config
