"""What a day was begun with. It can go on only with the same."""

import hashlib
import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from dvrp.formats.reading.options import PATHS
from dvrp.problem import InputError
from dvrp.serve.store import Json

_BY_CONTENT = "a file whose SHA-256 begins"


def flags_of(orders: Path | None, options: Mapping[str, Any], overrides: Mapping[str, str]) -> Json:
    """Only what the user gave, so that a later release with other defaults still agrees."""
    flags = {f"--{name.replace('_', '-')}": _value(name, own) for name, own in options.items()}
    flags |= {"the orders": _content(orders)} if orders else {}
    return dict(json.loads(json.dumps({**flags, **overrides})))


def require_same(path: Path, begun: Json, given: Json) -> None:
    def shown(flags: Json, name: str) -> str:
        return str(flags.get(name, "not given")).removesuffix(".0")

    differences = [
        f"{name} was {shown(begun, name)}, and is now {shown(given, name)}"
        for name in sorted({*begun, *given})
        if begun.get(name) != given.get(name)
    ]
    if differences:
        raise InputError(
            f"{path} was begun with other flags: {'; '.join(differences)}. "
            "Give the same ones to go on with that day, or name a new file"
        )


def _value(name: str, value: Any) -> Any:
    """Past days may be added to, and a server of roads may move."""
    if name in ("history", "roads"):
        return "given"
    return _content(Path(value).expanduser()) if name in PATHS else value


def _content(path: Path) -> str:
    with path.open("rb") as file:
        return f"{_BY_CONTENT} {hashlib.file_digest(file, 'sha256').hexdigest()[:16]}"
