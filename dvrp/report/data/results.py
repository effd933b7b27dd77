"""A sweep's folder, loaded."""

import io
import math
import shlex
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import pandas as pd

from dvrp.formats.text.files import blaming, decode
from dvrp.formats.text.spreadsheet import from_text
from dvrp.problem import InputError
from dvrp.report.data.wording import in_words
from dvrp.report.manifest import (
    COSTS,
    DYNAMICS,
    MANIFEST,
    MEASURES,
    REMARKS,
    RUNS,
    SERVICE,
    Column,
    InstanceInfo,
    Manifest,
    TableSpec,
)

_TEXT = (
    "instance",
    "algo",
    "encoding",
    "penalty",
    "status",
    "method",
    "variant",
    "role",
    "benchmark",
    "setting",
)


@dataclass(frozen=True)
class Results:
    manifest: Manifest
    runs: pd.DataFrame
    dynamics: pd.DataFrame | None
    _means: dict[str, pd.DataFrame] = field(default_factory=dict, init=False, repr=False)

    @cached_property
    def valid(self) -> pd.DataFrame:
        """The runs that served every request. No other is ever averaged."""
        return self.runs[self.runs["status"] == "ok"]

    @cached_property
    def columns(self) -> dict[str, Column]:
        return {column.key: column for column in self.manifest.columns}

    @property
    def instances(self) -> list[str]:
        return [info.name for info in self.manifest.instances]

    def means(self, measure: str) -> pd.DataFrame:
        """Instances by settings. A cell is empty unless all its finished runs served everyone."""
        if measure not in self._means:
            spoilt = self.runs["status"].eq("unserved").groupby(self._cells(self.runs)).any()
            means = self.valid[measure].groupby(self._cells(self.valid)).mean()
            table = means.reindex(spoilt.index).mask(spoilt).unstack()
            table = table.reindex(index=self.instances, columns=list(self.columns))
            self._means[measure] = table.astype(float)
        return self._means[measure].copy()

    def find(self, method: str, cutoff: float, commitment: float | None = None) -> str | None:
        """The key of this method's untimed setting with the paper's values, or with this T_AC."""
        free = {"cutoff", "budget.scale"} | ({"commitment"} if commitment else set())
        matches = [
            column
            for column in self.manifest.columns
            if (column.method, column.settings["cutoff"]) == (method, cutoff)
            and (column.role == "paper" or column.overrides.keys() <= free)
            and commitment in (None, column.settings["commitment"])
            and not column.settings["seconds"]
        ]
        return min(matches, key=lambda c: abs(c.settings["scale"] - 1)).key if matches else None

    def labels(self, keys: list[str] | None = None) -> dict[str, str]:
        """Each setting's method, with those of its overrides that not all the settings share."""
        return self._named(keys or list(self.columns), str)

    def titles(self, keys: list[str] | None = None) -> dict[str, str]:
        """The labels in plain words."""
        return self._named(keys or list(self.columns), in_words)

    def families(self, keys: list[str], *swept: str) -> dict[str, list[str]]:
        """Group settings that differ only in the `swept` overrides, by their shared title."""
        families: dict[str, list[str]] = {}
        for key, words in self._own_overrides(keys).items():
            others = [in_words(word) for word in words if not word.startswith(swept)]
            column = self.columns[key]
            name = column.method + " (reference)" * (column.role == "reference")
            name += " (timed)" * bool(column.settings["seconds"] and "budget." in swept)
            families.setdefault(", ".join([name, *others]), []).append(key)
        return families

    def _named(self, keys: list[str], wording: Callable[[str], str]) -> dict[str, str]:
        names: dict[str, str] = {}
        for key, words in self._own_overrides(keys).items():
            name = ", ".join([self.columns[key].method, *map(wording, words)])
            names[key] = f"{name} ({key})" if name in names.values() else name
        return names

    def _own_overrides(self, keys: list[str]) -> dict[str, list[str]]:
        shared = self.shared_overrides(keys) if keys else []
        words = {key: shlex.split(self.columns[key].variant) for key in keys}
        return {key: [word for word in own if word not in shared] for key, own in words.items()}

    def shared_overrides(self, keys: list[str]) -> list[str]:
        first, *others = (shlex.split(self.columns[key].variant) for key in keys)
        return [word for word in first if all(word in other for other in others)]

    @staticmethod
    def _cells(runs: pd.DataFrame) -> list["pd.Series[str]"]:
        return [runs["instance"], runs["setting"]]


def load_results(folder: Path) -> Results:
    """`runs.csv` is enough. The other files add the experiments' layout and the curves."""
    runs = _read_csv(folder / RUNS)
    with blaming(folder / RUNS):
        if lacking := {*_TEXT, *MEASURES, "seed", "cutoff", "commitment"} - set(runs.columns):
            raise InputError(f"it lacks the columns {', '.join(sorted(lacking))}")
        if runs.empty or not runs["status"].isin(["ok", "unserved", "failed", "missing"]).all():
            raise InputError("it is empty, damaged or cut short")
        if runs["setting"].eq("").any():
            raise InputError("it is damaged or cut short")
    _add_service(runs)
    manifest = Manifest.load(folder) if (folder / MANIFEST).exists() else _manifest_of(runs)
    return Results(
        manifest, runs, _read_csv(folder / DYNAMICS) if (folder / DYNAMICS).exists() else None
    )


def _add_service(runs: pd.DataFrame) -> None:
    """Runs stored in formats 1 and 2 went to plan, refused nothing and had no optional orders."""
    is_old = runs["requests"].notna() & (runs["on_time"].isna() if "on_time" in runs else True)
    for name in (*SERVICE, *COSTS):
        runs[name] = runs.get(name, math.nan)
    runs.loc[is_old, ["lateness", "accepted", "left_out"]] = 0.0, 1.0, 0.0
    runs.loc[is_old, "on_time"] = 1 - runs["unserved"] / runs["requests"].clip(lower=1)


def _read_csv(path: Path) -> pd.DataFrame:
    with blaming(path):
        text = io.StringIO(decode(path.read_bytes()).content)
        try:
            table = pd.read_csv(text, dtype=str, keep_default_na=False).fillna("")
            for name in table.columns:
                if name in (*_TEXT, *REMARKS, "decide") or name.startswith("read."):
                    table[name] = table[name].map(from_text)
                else:
                    table[name] = table[name].replace("", "nan").map(float).astype(float)
        except ValueError as error:
            raise InputError(f"it is damaged: {error}") from None
    return table


def _manifest_of(runs: pd.DataFrame) -> Manifest:
    columns = []
    for key, own in runs.groupby("setting", sort=False):
        row = own.iloc[0]
        given = dict(word.partition("=")[::2] for word in shlex.split(row["variant"]))
        settings = {
            "cutoff": float(row["cutoff"]) if own["cutoff"].nunique() == 1 else None,
            "commitment": float(row["commitment"]),
            "scale": float(given.get("budget.scale", 1)),
            "seconds": float(given.get("budget.seconds", 0)) or None,
        }
        names = {
            name: row[name] for name in ("algo", "encoding", "penalty", "method", "variant", "role")
        }
        columns.append(
            Column(str(key), "", **names, seeds=own["seed"].nunique(), settings=settings)
        )
    benchmarks = dict(zip(runs["instance"], runs["benchmark"], strict=True))
    return Manifest(
        command="",
        note="" if all(benchmarks.values()) else "Not all of these days are a benchmark's.",
        instances=[InstanceInfo(name, "", known or None) for name, known in benchmarks.items()],
        columns=columns,
        tables=[TableSpec("table", "Sweep", [column.key for column in columns])],
    )
