"""The day's SQLite file: what it was begun with, every event, and what each event decided."""

import json
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from dvrp.dispatch.journal import with_changes
from dvrp.problem import InputError
from dvrp.problem.errors import require_format

FORMAT = 1
_APPLICATION = int.from_bytes(b"dvrp")
_TABLES = (
    "CREATE TABLE day (terms TEXT NOT NULL, checkpoint TEXT NOT NULL, events INTEGER NOT NULL)",
    "CREATE TABLE events (number INTEGER PRIMARY KEY, time REAL NOT NULL, kind TEXT NOT NULL,"
    " asked TEXT NOT NULL, answer TEXT NOT NULL, change TEXT NOT NULL)",
)
"""`checkpoint` is the saved dispatcher after so many `events`. All text but `kind` is JSON."""

Json = dict[str, Any]


class StoreError(OSError):
    """The file could not be written, and is as it was."""


class Store:
    """It holds the file's lock until it is closed, or its process ends."""

    def __init__(self, path: Path) -> None:
        self.path = path
        with self._reading():
            self._file = sqlite3.connect(
                path.absolute(), timeout=1, isolation_level=None, check_same_thread=False
            )
            try:
                self.is_new = self._lock()
            except BaseException:
                self.close()
                raise

    def close(self) -> None:
        self._file.close()

    def begin(self, terms: Json, saved: str) -> None:
        with self._writing():
            self._file.execute(f"PRAGMA application_id = {_APPLICATION}")
            self._file.execute(f"PRAGMA user_version = {FORMAT}")
            for table in _TABLES:
                self._file.execute(table)
            self._file.execute("INSERT INTO day VALUES (?, ?, 0)", [json.dumps(terms), saved])

    def append(self, time: float, kind: str, asked: Json, answer: Json, change: str) -> None:
        row = [time, kind, json.dumps(asked), json.dumps(answer), change]
        with self._writing():
            self._file.execute("INSERT INTO events VALUES (NULL, ?, ?, ?, ?, ?)", row)

    def checkpoint(self, saved: str) -> None:
        """Later changes apply to this, so they never meet another release's saved format."""
        with self._writing():
            last = "(SELECT coalesce(max(number), 0) FROM events)"
            self._file.execute(f"UPDATE day SET checkpoint = ?, events = {last}", [saved])

    def terms(self) -> Json:
        with self._reading():
            return dict(json.loads(self._one("SELECT terms FROM day")))

    def saved(self) -> str:
        """The dispatcher as it was after the last event."""
        since = "SELECT change FROM events WHERE number > (SELECT events FROM day) ORDER BY number"
        with self._reading():
            changes = (change for (change,) in self._file.execute(since))
            return with_changes(self._one("SELECT checkpoint FROM day"), changes)

    def events(self, kind: str) -> list[tuple[Json, Json]]:
        """What was asked and what was answered."""
        query = "SELECT asked, answer FROM events WHERE kind = ? ORDER BY number"
        with self._reading():
            return [(json.loads(a), json.loads(b)) for a, b in self._file.execute(query, [kind])]

    def _one(self, query: str) -> Any:
        return self._file.execute(query).fetchone()[0]

    def _lock(self) -> bool:
        """Returns whether the file is empty. Somebody else's is refused before it is changed."""
        self._file.execute("PRAGMA locking_mode = EXCLUSIVE")
        if not (is_new := not self._one("SELECT count(*) FROM sqlite_master")):
            if self._one("PRAGMA application_id") != _APPLICATION:
                raise InputError(f"{self.path} is a database, but not a served day")
            require_format("served day", {"format": self._one("PRAGMA user_version")}, FORMAT)
        self._file.executescript(
            "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; BEGIN EXCLUSIVE; COMMIT"
        )
        return is_new

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except InputError:
            raise
        except (sqlite3.Error, LookupError, TypeError, ValueError) as error:
            causes = {
                "SQLITE_BUSY": "is in use: another server is running this day",
                "SQLITE_NOTADB": "is not a served day; name the day's file first, then the orders",
                "SQLITE_CORRUPT": "is damaged",
                "": f"is damaged: {error!r}",
            }
            cause = causes.get(getattr(error, "sqlite_errorname", ""), f"cannot be used: {error}")
            raise InputError(f"{self.path} {cause}") from None

    @contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            with self._file:  # commits, or rolls back
                self._file.execute("BEGIN")
                yield
        except sqlite3.Error as error:
            raise StoreError(0, f"cannot be written ({error})", str(self.path)) from None
