"""Where runs execute: never in the process that stores them."""

from typing import Any

from hydra.utils import get_object

from dvrp.lab.backends.dask import Dask
from dvrp.lab.backends.local import Local
from dvrp.lab.backends.pool import Backend
from dvrp.lab.backends.slurm import Slurm
from dvrp.problem import InputError

__all__ = ["Backend", "Dask", "Local", "Slurm", "make_backend"]


def make_backend(config: dict[str, Any]) -> Backend:
    options = {key: value for key, value in config.items() if key != "_target_"}
    try:
        backend: Backend = get_object(config.get("_target_", ""))(**options)
    except (ImportError, TypeError) as error:
        raise InputError(f"cannot use this backend: {error}") from None
    return backend
