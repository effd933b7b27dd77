"""Hydra's `--cfg` and `--info`."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from dvrp.lab.config.composer import Composer
from dvrp.lab.config.expansion import expand
from dvrp.lab.config.hydra_calls import explained, hydra_session
from dvrp.lab.sweeps.single import single_config


class Question(NamedTuple):
    cfg: str | None
    package: str | None
    resolve: bool
    info: str | None


def show(
    question: Question, overrides: Sequence[str], config_dir: Path | None, *, is_sweep: bool
) -> None:
    """`--cfg` prints a YAML document for each setting, and `--info` describes the first."""
    composer = Composer(config_dir)
    configs = (
        expand(overrides, composer).configs if is_sweep else [single_config(overrides, composer)]
    )
    settings = list(dict.fromkeys(config.lines for config in configs))
    with explained(), hydra_session() as hydra:
        if question.info:
            hydra.show_info(question.info, "config", list(settings[0]))
            return
        for lines in settings:
            if len(settings) > 1:
                print("--- #", *(line for line in lines if not all(line in s for s in settings)))
            hydra.show_cfg("config", list(lines), question.cfg, question.package, question.resolve)
