"""What a site's `jobqueue.yaml`, or any other of Dask's settings, says of SLURM jobs."""

import os
from contextlib import AbstractContextManager
from importlib import import_module
from typing import Any

from dvrp.lab.config.quoting import is_text
from dvrp.lab.config.yaml_texts import as_typed, spellings


def site_settings(section: str) -> dict[str, Any]:
    """Those under `jobqueue.<section>`, with `_` for `-` in their names, and text as typed."""
    import_module("dask_jobqueue")  # it adds its defaults
    settings = {}
    for name, value in import_module("dask").config.get(f"jobqueue.{section}", {}).items():
        argument = name.replace("-", "_")
        is_doubtful = is_text(f"backend.cluster.{argument}") and not isinstance(value, str | None)
        settings[argument] = (
            _spelling(f"jobqueue.{section}.{name}", value) if is_doubtful else value
        )
    return settings


def texts_as_typed(section: str) -> AbstractContextManager[Any]:
    """Within it, dask-jobqueue sees the site's text as typed too. It reads it anew for each job."""
    settings = {f"jobqueue.{section}.{k}": value for k, value in site_settings(section).items()}
    context: AbstractContextManager[Any] = import_module("dask").config.set(settings)
    return context


def _spelling(key: str, value: Any) -> Any:
    """Dask keeps only what it made of the text, so the setting's source is read again."""
    config = import_module("dask").config
    variable = os.environ.get("DASK_" + key.upper().replace(".", "__").replace("-", "_"))
    if variable is not None and config.interpret_value(variable) == value:
        return as_typed(value, variable) if isinstance(value, int | float) else value
    for path, settings in reversed(list(config.collect_yaml(config.paths, return_paths=True))):
        if config.get(key, None, settings) == value:
            return as_typed(value, config.get(key, None, spellings(path)))
    return value
