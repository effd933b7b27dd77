"""The one place that reads bytes and decodes text, and the one that writes files."""

import codecs
import os
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from dvrp.problem import InputError

MAX_FILE_BYTES = 20 * 2**20

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


@dataclass(frozen=True)
class Text:
    content: str
    """Every line ends in a line feed alone, whatever the file used."""
    is_guessed: bool = False
    """The file is in some legacy code page, so letters outside ASCII may be the wrong ones."""


@contextmanager
def blaming(place: object) -> Iterator[None]:
    """Put a file or a line in front of the message of any `InputError`."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"the file is above the limit of {MAX_FILE_BYTES // 2**20} MB")
    return data


def decode(data: bytes, encoding: str | None = None) -> Text:
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    encoding = marked or encoding or _unmarked_utf16(data)
    is_guessed = False
    try:
        content = data.decode(encoding or "utf-8")
    except LookupError:
        raise InputError(f"there is no text encoding called {encoding!r}") from None
    except UnicodeError as error:
        if encoding:
            raise InputError(f"not valid {encoding}, or cut short: {error}") from None
        content, is_guessed = data.decode("cp1252", errors="replace"), True
    content = content.lstrip("\ufeff").rstrip("\x1a")
    if "\0" in content:
        raise InputError("not a text file or an xlsx workbook")
    if not content.strip():
        raise InputError("the file is empty")
    return Text(content.replace("\r\n", "\n").replace("\r", "\n"), is_guessed)


def _unmarked_utf16(data: bytes) -> str | None:
    for name, high_bytes in (("utf-16-le", data[1:200:2]), ("utf-16-be", data[0:200:2])):
        if high_bytes.count(0) > len(high_bytes) / 2:
            return name
    return None


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A temporary path that takes the place of `path` only once it is written whole."""
    if path.exists() and not path.is_file() and not path.is_dir():
        yield path  # a pipe or a terminal cannot be replaced
        return
    temporary = path.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        yield temporary
        temporary.replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None
    finally:
        with suppress(OSError):
            temporary.unlink()


def write_text(path: Path, text: str, encoding: str = "utf-8") -> None:
    with replacing(path) as temporary:
        temporary.write_bytes(text.encode(encoding))


def require_writable(folder: Path) -> None:
    """Find out before the work, not after it."""
    probe = folder / f".{uuid.uuid4().hex}.tmp"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        try:
            probe.write_bytes(b"probe")
        finally:
            probe.unlink(missing_ok=True)
    except OSError as error:
        cause = "it is a file" if isinstance(error, FileExistsError) else error.strerror
        raise InputError(f"cannot write to the folder {folder}: {cause}") from None
