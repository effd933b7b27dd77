"""A sweep's folder: what was asked for, and the files that hold what came of it."""

import json
import shlex
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any

from dvrp.formats.plans.plan_file import parse_json
from dvrp.formats.text.files import blaming, decode, read_bytes, write_text
from dvrp.problem import InputError
from dvrp.problem.costs import Costs
from dvrp.problem.errors import require_format
from dvrp.suites.registry import rules_of

FORMAT = 3
"""Format 1 had no what-if sweeps, and format 2 no live days. The fields' defaults describe them."""

MANIFEST, RUNS, DYNAMICS, MAP = "sweep.json", "runs.csv", "dynamics.csv", "map.json"
EXTRA_TABLES = (
    "claims",
    "what_if_days",
    "service_levels",
    "cost_terms",
    "table7",
    "summary",
    "pairs",
    "factor_shares",
    "against_first",
    "case_by_case",
    "published",
)

MEASURES = (
    *("cost", "vehicles", "unserved", "evaluations", "cpu_seconds", "requests"),
    *("dod", "effective_dod", "em_dod", "to_previous", "to_final"),
)
FIGURES = ("decisions", "distance", "working_time", "mean_wait", "longest_wait")
REMARKS = ("cost_unit", "distance_unit", "work_unit", "wait_unit", "why_unserved")
"""Text. Format 1 has neither these columns nor `FIGURES`."""
SERVICE = ("on_time", "lateness", "accepted", "left_out", "later", "later_accepted", "owed")
COSTS = tuple(f"cost_{term}" for term in Costs._fields)
"""Format 2 has neither these columns nor `SERVICE`."""
CONDITIONS = ("answer", "keep_vehicle", "margin", "delays", "breakdowns", "replan")
"""Sweeping one of these keys asks "what if?", as sweeping a reading flag does."""
CURVES = ("pending", "vehicles", "to_previous", "to_final")


@dataclass(frozen=True)
class InstanceInfo:
    name: str
    digest: str
    benchmark: str | None
    """The name that figures are published under, if it is a benchmark's."""


@dataclass(frozen=True)
class Column:
    """One setting of the sweep, which is a column in its tables."""

    key: str
    """The key of its runs in the store; in a what-if sweep, then a dash and its row's number."""
    code: str
    algo: str
    encoding: str
    penalty: str
    method: str
    variant: str
    """The overrides that set it apart from others of its method."""
    role: str
    """`paper` (a method as the paper ran it), `solver`, or `reference` (it saw the future)."""
    seeds: int
    settings: dict[str, Any] = field(default_factory=dict)
    digests: list[str] = field(default_factory=list)
    """In a what-if sweep, the instances' digests when read with its `read.*` overrides."""

    @property
    def overrides(self) -> dict[str, str]:
        return dict(word.partition("=")[::2] for word in shlex.split(self.variant))


@dataclass(frozen=True)
class TableSpec:
    name: str
    title: str
    columns: list[str] = field(default_factory=list)
    show: list[str] = field(default_factory=lambda: ["avg"])
    published: int | None = None
    """The paper's table whose columns to show. Without one, those that match ours."""
    bonferroni: bool = False
    note: str = ""

    def __post_init__(self) -> None:
        is_taken = self.name.lower() in EXTRA_TABLES or f"{self.name.lower()}.csv" in (
            RUNS,
            DYNAMICS,
        )
        if is_taken or Path(self.name).name != self.name:
            raise InputError(
                f"a table cannot be called {self.name}: its files would replace others"
            )


@dataclass(frozen=True)
class Manifest:
    command: str
    note: str
    instances: list[InstanceInfo]
    columns: list[Column]
    tables: list[TableSpec]
    store: str = ""
    """Relative to the sweep's folder, where it can be."""
    versions: dict[str, str] = field(default_factory=dict)
    benchmark: str = ""
    """The benchmark that its days belong to, or stand in for."""
    on_time: float = 0.95
    """The share of orders that a what-if aims to keep on time."""

    @property
    def varied(self) -> list[str]:
        """The `read.*` keys that the sweep varies."""
        keys = (key for column in self.columns for key in column.overrides)
        return [key for key in dict.fromkeys(keys) if key.startswith("read.")]

    @property
    def is_what_if(self) -> bool:
        solvers = [column.overrides for column in self.columns if column.role != "reference"]
        asked = [key for key in CONDITIONS if key not in rules_of(self.benchmark)]
        return bool(self.varied) or len({tuple(map(own.get, asked)) for own in solvers}) > 1

    def runs(self) -> Iterator[tuple[Column, InstanceInfo, int]]:
        """Every run, seed by seed, so that an unfinished sweep is balanced."""
        for seed in range(max(column.seeds for column in self.columns)):
            for index, info in enumerate(self.instances):
                for column in self.columns:
                    own = replace(info, digest=column.digests[index]) if column.digests else info
                    if seed < column.seeds:
                        yield column, own, seed

    def save(self, folder: Path) -> None:
        write_text(
            folder / MANIFEST, json.dumps({"format": FORMAT} | asdict(self), indent=1) + "\n"
        )

    @classmethod
    def load(cls, folder: Path) -> "Manifest":
        with blaming(folder / MANIFEST):
            data = parse_json(decode(read_bytes(folder / MANIFEST)).content)
            require_format("sweep", data, FORMAT)
            if data.pop("format") < 3 and "read." in str(data.get("command")):
                data["command"] += " decide=slices"  # order files now decide by events
            parts = {"instances": InstanceInfo, "columns": Column, "tables": TableSpec}
            try:
                built = {key: [kind(**item) for item in data[key]] for key, kind in parts.items()}
                return cls(**data | built)
            except (KeyError, TypeError) as error:
                raise InputError(f"the file is damaged: {error}") from None
