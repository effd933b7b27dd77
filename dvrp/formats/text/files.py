"""The one place that reads bytes and decodes text, and the one that writes files."""

import codecs
import os
import uuid
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from pathlib import Path

from dvrp.drafts import drafting
from dvrp.problem import InputError

MAX_FILE_BYTES = 20 * 2**20
MAX_MATRIX_BYTES = 256 * 2**20  # the largest matrix, with every digit of its numbers

_NOT_DAYS = {".sol", ".md", ".json", ".geojson", ".html", ".png", ".pdf", ".yaml", ".py", ".pbf"}
_NOTES = ("readme", "license", "licence", "sha256sums", ".", "~$")
_CLOSE_IT = "if it is open in a spreadsheet, close it and try again"
_other_file: ContextVar[str] = ContextVar("other_file", default="")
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


class _OtherFileError(InputError):
    """An error that already names its file, so that no other file's name is put in front."""


@contextmanager
def blaming(place: object) -> Iterator[None]:
    """Put a file or a line in front of the message of any `InputError`."""
    try:
        yield
    except _OtherFileError:
        raise
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


@contextmanager
def in_other_file(path: object) -> Iterator[None]:
    """While a file that an option names is read, errors and notes name that file alone."""
    token = _other_file.set(f"{path}: ")
    try:
        with blaming(path):
            yield
    except InputError as error:
        raise _OtherFileError(error) from None
    finally:
        _other_file.reset(token)


def note(text: str) -> None:
    """Say what was assumed or left out. The command prints it on standard error."""
    warnings.warn(_other_file.get() + text, stacklevel=1)


def listed(items: Sequence[object], most: int = 5) -> str:
    more = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(map(str, items[:most])) + more


def day_files(folder: Path) -> list[Path]:
    """The files of a folder that may hold days, by name."""
    return [
        file
        for file in sorted(folder.iterdir())
        if file.is_file()
        and file.suffix.lower() not in _NOT_DAYS
        and not file.name.lower().startswith(_NOTES)
    ]


def read_bytes(path: Path, limit: int = MAX_FILE_BYTES) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None
    require_size(data, limit)
    return data


def require_size(data: bytes, limit: int) -> None:
    if len(data) > limit:
        raise InputError(f"the file is above the limit of {limit // 2**20} MB")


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


def decode_companion(data: bytes, encoding: str | None) -> Text:
    """Decode a file beside the orders. It may be UTF-8 even if they need `encoding`."""
    text = decode(data)
    return decode(data, encoding) if text.is_guessed and encoding else text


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
    require_closed(path)
    is_written = False
    try:
        with drafting(path) as temporary:
            yield temporary
            is_written = True
    except OSError as error:
        # That is how Windows says that another program has the file.
        is_open = is_written and isinstance(error, PermissionError)
        cause = f"{error.strerror}; {_CLOSE_IT}" if is_open else error.strerror
        raise OSError(error.errno, cause, os.fspath(path)) from None


def require_closed(path: Path) -> None:
    """A spreadsheet that has a file open would show the old one, and may save it over the new."""
    if not path.is_file():
        return
    for name in (f".~lock.{path.name}#", f"~${path.name}"):  # LibreOffice's and Excel's
        if os.path.lexists(lock := path.with_name(name)):
            raise InputError(
                f"{path} is open in a spreadsheet; close it and try again "
                f"(if it is not open, delete {lock})"
            )
    if os.name == "nt":  # where Excel locks a CSV file, and leaves no mark of that
        try:
            path.open("r+b").close()
        except PermissionError as error:
            raise InputError(f"cannot write {path}: {error.strerror}; {_CLOSE_IT}") from None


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
