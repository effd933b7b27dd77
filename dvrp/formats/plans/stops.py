"""Stop lists, for the people who drive a plan."""

import unicodedata
from itertools import count, groupby
from pathlib import Path

from dvrp.formats.plans.stop_rows import StopLists
from dvrp.formats.text.files import write_text
from dvrp.formats.text.spreadsheet import format_csv
from dvrp.problem import Instance, Plan

FILES = ("driver-*.csv", "unserved.csv")
"""What a folder of stop lists may hold."""
_LONGEST_NAME = 200  # bytes; file systems take 255
_JOINERS = "_\u200c\u200d"  # Persian and Indian scripts spell with the last two


def write_stop_lists(path: Path, instance: Instance, plan: Plan) -> None:
    """All drivers in one file if `path` ends in .csv; otherwise a folder with a file for each."""
    lists = StopLists(instance, plan)
    if path.suffix.lower() == ".csv":
        files = {path: [row for rows in (*lists.drivers, lists.unserved) for row in rows]}
    else:
        names = _file_names([str(rows[0]["driver"]) for rows in lists.drivers])
        files = {path / name: rows for name, rows in zip(names, lists.drivers, strict=True)}
        files |= {path / "unserved.csv": lists.unserved} if lists.unserved else {}
        for stale in files_in(path) - files.keys():
            if stale.read_bytes().startswith("driver,stop,".encode("utf-8-sig")):
                stale.unlink()  # ours, from a plan with other drivers
    for target, rows in files.items():
        table = [lists.columns, *(row.values() for row in rows)]
        write_text(target, format_csv(table), "utf-8-sig")  # Excel needs the mark


def files_in(folder: Path) -> set[Path]:
    """The folder's files that are named like stop lists."""
    return {file for pattern in FILES for file in folder.glob(pattern) if file.is_file()}


def _file_names(drivers: list[str]) -> list[str]:
    """Safe on any system, and distinct even where it ignores case."""
    taken: dict[str, str] = {}
    for driver in drivers:
        stem = f"driver-{_file_words(driver.removeprefix('driver ')) or 'unnamed'}"
        names = (stem if number == 1 else f"{stem}-{number}" for number in count(1))
        name = next(name for name in names if _as_compared(name) not in taken)
        taken[_as_compared(name)] = f"{name}.csv"
    return list(taken.values())


def _file_words(name: str) -> str:
    """The name's letters, digits and symbols, joined by `-`. Marks stay, as many are vowels."""

    def is_kept(character: str) -> bool:
        category = unicodedata.category(character)
        return category[0] in "LMN" or category == "So" or character in _JOINERS

    runs = groupby(unicodedata.normalize("NFC", name), is_kept)
    words = "-".join("".join(run) for is_word, run in runs if is_word)
    end = len(words.encode()[:_LONGEST_NAME].decode(errors="ignore"))
    while 0 < end < len(words) and unicodedata.category(words[end])[0] == "M":
        end -= 1
    return words[:end].rstrip("-")


def _as_compared(name: str) -> str:
    """Windows compares names in upper case, and macOS without their joiners too."""
    plain = unicodedata.normalize("NFD", name.upper().casefold())
    return "".join(c for c in plain if unicodedata.category(c) != "Cf")
