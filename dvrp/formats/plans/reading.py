"""The reading options that a plan keeps, so that it can be checked from any folder."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from dvrp.formats.reading.options import PATHS
from dvrp.problem import InputError


def to_keep(options: Mapping[str, Any]) -> dict[str, Any]:
    return {
        name: str(Path(value).resolve()) if name in PATHS and Path(value).exists() else value
        for name, value in options.items()
    }


def as_kept(kept: object, folders: Sequence[Path]) -> dict[str, Any]:
    """A file that has moved is looked for in `folders`. No rule depends on the history."""
    if not isinstance(kept, dict):
        raise InputError("its `read` must hold the options that the file was read with")
    return {
        name: _found(value, folders) if name in PATHS and isinstance(value, str) else value
        for name, value in kept.items()
        if name != "history"
    }


def _found(kept: str, folders: Sequence[Path]) -> str:
    parts = Path(kept).parts
    moved = (folder.joinpath(*parts[n:]) for n in range(len(parts)) for folder in folders)
    return next((str(path) for path in (Path(kept), *moved) if path.is_file()), kept)
