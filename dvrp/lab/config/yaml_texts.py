"""Text in a YAML file stays as typed, where YAML would make a number of it.

Unquoted, `12:00:00` is 43200 to YAML, `2024_017` is 2024017 and `010` is 8.
"""

from pathlib import Path
from typing import Any

import yaml
from hydra._internal.core_plugins.file_config_source import FileConfigSource
from hydra.plugins.config_source import ConfigResult
from omegaconf import OmegaConf

from dvrp.lab.config.keys import flatten
from dvrp.lab.config.quoting import is_text


class _SpellingLoader(yaml.SafeLoader):
    """Leaves numbers, dates and yes or no as they are spelled."""


for _kind in ("int", "float", "timestamp", "bool"):
    _SpellingLoader.add_constructor(f"tag:yaml.org,2002:{_kind}", lambda _, node: node.value)
_SpellingLoader.add_multi_constructor("tag:yaml.org,2002:python/", lambda *_: None)  # a Path


def spellings(path: Path) -> Any:
    with path.open("rb") as file:
        return yaml.load(file, _SpellingLoader)


def as_typed(value: Any, spelled: Any) -> Any:
    """The spelling of a value or of a list's items, where printing them would give other text."""
    if isinstance(value, list) and isinstance(spelled, list):
        return [as_typed(*item) for item in zip(value, spelled, strict=True)]
    is_changed = isinstance(spelled, str) and str(value).lower() != spelled.lower()
    return spelled if is_changed else value


class TextKeepingSource(FileConfigSource):
    """Takes the place of Hydra's reader of a folder of YAML files."""

    def load_config(self, config_path: str) -> ConfigResult:
        result = super().load_config(config_path)
        name = self._normalize_file_name(config_path)
        group = name.rpartition("/")[0].replace("/", ".")
        package = (result.header["package"] or "_group_").replace("_group_", group)
        prefix = f"{package}.".removeprefix("_global_").lstrip(".")
        tree = OmegaConf.to_container(result.config)
        for key, value in flatten(tree if isinstance(tree, dict) else {}).items():
            if is_text(prefix + key) and isinstance(value, int | float | list):
                spelled = flatten(spellings(Path(self.path, name))).get(key)
                if (typed := as_typed(value, spelled)) != value:
                    OmegaConf.update(result.config, key, typed, merge=False)
        return result
