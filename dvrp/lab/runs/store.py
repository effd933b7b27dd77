"""Finished runs on disk: a JSON file each, named after all that decides its result.

Files appear by an atomic rename and never change, so sweeps share a store without locks.
"""

import hashlib
import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple, Self

from dvrp.formats.text.files import write_text
from dvrp.problem.errors import require_format
from dvrp.report.manifest import Column, InstanceInfo, Manifest

FORMAT = 3
"""Format 1 lacks `worker`, `remarks` and the summary's `FIGURES`, which are read as unknown.

Format 2 lacks the summary's `SERVICE` and `COSTS`. Its runs decided by slices and went to plan.
"""

_SEAL = '{"sha256": "'
_BODY_STARTS = len(_SEAL) + 64 + len('", ')


class RunId(NamedTuple):
    setting: str
    code: str
    instance: str
    seed: int

    @classmethod
    def of(cls, column: Column, instance: InstanceInfo, seed: int) -> Self:
        return cls(column.key.partition("-")[0], column.code, instance.digest, seed)


class DamagedRecordError(Exception):
    pass


def seal(content: dict[str, Any]) -> str:
    """JSON whose first member is the hash of the text that follows it."""
    body = json.dumps({"format": FORMAT} | content, allow_nan=False)[1:]
    return f'{_SEAL}{hashlib.sha256(body.encode()).hexdigest()}", {body}\n'


@dataclass(frozen=True)
class Store:
    folder: Path

    def path(self, run: RunId) -> Path:
        return self.folder / f"{run.setting}-{run.code}" / f"{run.instance}-{run.seed}.json"

    def failure_path(self, run: RunId) -> Path:
        return self.path(run).with_suffix(".failed.json")

    def count(self, manifest: Manifest) -> int:
        """How many of a sweep's runs are here."""
        return sum(self.path(RunId.of(*run)).exists() for run in manifest.runs())

    def save(self, run: RunId, record: str, succeeded: bool) -> None:
        write_text(self.path(run) if succeeded else self.failure_path(run), record)
        if succeeded:
            self.failure_path(run).unlink(missing_ok=True)

    def load(self, run: RunId, *, failed: bool = False) -> dict[str, Any] | None:
        path = self.failure_path(run) if failed else self.path(run)
        try:
            data = path.read_bytes()
        except (FileNotFoundError, NotADirectoryError):
            return None
        checksum = hashlib.sha256(data[_BODY_STARTS:].rstrip()).hexdigest()
        if not data.startswith(f'{_SEAL}{checksum}", '.encode()):
            raise DamagedRecordError(f"{path} is damaged")
        record: dict[str, Any] = json.loads(data)
        require_format("record", record, FORMAT)
        if record["id"] != run._asdict():
            raise DamagedRecordError(f"{path} holds another run")
        return record
