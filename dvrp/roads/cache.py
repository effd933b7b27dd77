"""Where graphs and tables are kept between runs."""

import os
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

import platformdirs


def cache_folder() -> Path:
    chosen = os.environ.get("DVRP_ROADS_CACHE")
    return Path(chosen).expanduser() if chosen else platformdirs.user_cache_path("dvrp") / "roads"


@contextmanager
def writing(path: Path) -> Iterator[BinaryIO]:
    """Other commands may share the cache, so a file appears only once it is whole."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        with draft.open("wb") as file:
            yield file
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
