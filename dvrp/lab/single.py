"""The one setting of a command that plans a single day."""

from collections.abc import Sequence
from pathlib import Path

from dvrp.lab.config import SWEEP_KEYS, compose_config, root_of, unknown_key
from dvrp.lab.overrides import combinations, parse_overrides
from dvrp.lab.setting import Setting, setting_of
from dvrp.problem import InputError, Instance


def single_setting(
    overrides: Sequence[str], instance: Instance, config_dir: Path | None = None
) -> tuple[Setting, str]:
    """The setting that the overrides ask for, with SISR by default, and the name of its algo."""
    given = parse_overrides(overrides)
    for key, values in given.items():
        if root_of(key) in (*SWEEP_KEYS, "seeds") or len(values) > 1:
            raise InputError(
                f"{key}: that is for sweeps; see `dvrp run --help` and `dvrp solve --help`"
            )
    config = compose_config({"algo": "sisr"} | combinations(given)[0], config_dir)
    if config.ignored:
        raise unknown_key(min(config.ignored), [config])
    setting = setting_of(config, [instance])
    if "algo" not in given and (
        unused := {"encoding", "penalty", "contdvrp"} & set(map(root_of, given))
    ):
        raise InputError(
            f"{min(unused)} is not used by the default, algo=sisr; add algo=pso or algo=de"
        )
    return setting, config.names["algo"]
