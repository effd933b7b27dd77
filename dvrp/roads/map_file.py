"""OSRM in this process, on a file of OpenStreetMap's. It opens no port."""

import hashlib
import sys
from collections.abc import Callable, Sequence
from functools import cache, cached_property
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from dvrp.problem import InputError
from dvrp.roads.engine import Point
from dvrp.roads.graph import SUFFIXES, graph_of


class MapFile:
    def __init__(self, path: Path) -> None:
        if not path.is_file() or not path.name.endswith(SUFFIXES):
            cause = "is not named as a map is" if path.exists() else "is not there"
            raise InputError(
                f"{path} {cause}; roads come from an .osm.pbf file, or from an OSRM server "
                "given as http://HOST:PORT"
            )
        self._path, status = path, path.stat()
        self.identity = _digest(path.resolve(), status.st_size, status.st_mtime_ns)

    def table(self, points: Sequence[Point], sources: range, destinations: range) -> Any:
        question = self._bindings.TableParameters(
            coordinates=list(points),
            sources=list(sources),
            destinations=list(destinations),
            annotations=["duration", "distance"],
            generate_hints=False,
        )
        return self._ask(self._engine.Table, question)

    def route(self, points: Sequence[Point]) -> Any:
        question = self._bindings.RouteParameters(
            coordinates=list(points),
            steps=True,
            geometries="geojson",
            overview="false",
            continue_straight=False,
            generate_hints=False,
        )
        return self._ask(self._engine.Route, question)

    @cached_property
    def _bindings(self) -> Any:
        if find_spec("osrm") and find_spec("osrm.osrm_ext"):
            return import_module("osrm")
        advice = "run pip install '.[roads]' in a clone"
        if sys.version_info < (3, 12):
            advice = f"that needs Python 3.12 or newer, and this is 3.11: with one, {advice}"
        raise InputError(
            f"a map file needs the roads extra; {advice}. "
            "Or give the address of an OSRM server, which needs no extra"
        )

    @cached_property
    def _engine(self) -> Any:
        start, graph = self._bindings.OSRM, graph_of(self._path, self.identity)
        try:
            return start(storage_config=str(graph), algorithm="CH", use_shared_memory=False)
        except RuntimeError as error:
            raise InputError(f"OSRM cannot load the graph in {graph.parent}: {error}") from None

    def _ask(self, service: Callable[[Any], Any], question: Any) -> Any:
        try:
            return service(question)
        except RuntimeError as error:
            raise InputError(f"on the map {self._path}, OSRM says {error}") from None


@cache
def _digest(path: Path, _size: int, _changed: int) -> str:
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()[:20]
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}") from None
