"""Hydra's two steps: it composes the groups, then applies the values.

They are taken apart because the first is slow, and settings that differ in values share it.
"""

import copy
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any, NamedTuple

from hydra import compose, initialize_config_dir
from hydra._internal.config_loader_impl import ConfigLoaderImpl
from hydra._internal.sources_registry import SourcesRegistry
from hydra.core.global_hydra import GlobalHydra
from hydra.core.hydra_config import HydraConfig
from hydra.core.plugins import Plugins
from omegaconf import DictConfig, OmegaConf, open_dict

from dvrp.lab.config.keys import flatten
from dvrp.lab.config.overrides import (
    Override,
)
from dvrp.lab.config.yaml_texts import TextKeepingSource
from dvrp.problem import InputError
from dvrp.resources import CONF


class Request(NamedTuple):
    """A choice, as Hydra is given it."""

    groups: tuple[str, ...]
    values: list[Override]
    ignored: set[str]

    @property
    def lines(self) -> tuple[str, ...]:
        return *self.groups, *map(str, self.values)


@contextmanager
def hydra_session() -> Iterator[Any]:
    GlobalHydra.instance().clear()
    Plugins.instance()  # registers Hydra's own sources
    sources = SourcesRegistry.instance().types
    hydras_own, sources["file"] = sources["file"], TextKeepingSource
    try:
        with initialize_config_dir(str(CONF), job_name="dvrp", version_base="1.3"):
            yield GlobalHydra.instance().hydra
    finally:
        sources["file"] = hydras_own


class Composed(NamedTuple):
    job: DictConfig
    flat: dict[str, Any]
    options: dict[str, str]


@cache
def composed(groups: tuple[str, ...]) -> Composed:
    try:
        with hydra_session():
            job = compose("config", list(groups), return_hydra_config=True)
    except Exception as error:  # from a user's YAML: Hydra's, OmegaConf's or the parser's
        raise InputError(f"cannot compose {' '.join(groups)}: {error}") from None
    with open_dict(job):
        options = dict(job.pop("hydra").runtime.choices)
    return Composed(job, flatten(OmegaConf.to_container(job)), options)


def tree_of(request: Request) -> DictConfig:
    tree = copy.deepcopy(composed(request.groups).job)
    ConfigLoaderImpl._apply_overrides_to_config([value.parsed for value in request.values], tree)
    if "${hydra:" in str(tree):
        with hydra_session():
            HydraConfig.instance().set_config(compose("config", list(request.lines), True))
    return tree


@contextmanager
def explained() -> Iterator[None]:
    try:
        yield
    except (InputError, BrokenPipeError):
        raise
    except Exception as error:  # Hydra's, OmegaConf's or a resolver's
        first, *details = (line.strip() for line in str(error).splitlines() or [repr(error)])
        keys = [line.removeprefix("full_key: ") for line in details if "full_key: " in line]
        raise InputError(": ".join([*keys[:1], first])) from None
