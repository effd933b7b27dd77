"""The sets of instances that a sweep can run on."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, TypeVar

from dvrp.formats.reading.options import ReadOptions
from dvrp.formats.text.files import day_files
from dvrp.problem import InputError, Instance
from dvrp.suites.benchmark import Benchmark, Case
from dvrp.suites.generator import Shape, generate
from dvrp.suites.kilby import KILBY
from dvrp.suites.opening import format_owner, open_day
from dvrp.suites.registry import BENCHMARKS
from dvrp.suites.storage import how_to_get, is_present, load

_SYNTHETIC: dict[Shape, tuple[int, ...]] = {
    "uniform": (50, 75, 100, 150, 200),
    "clustered": (70, 100, 120, 135),
    "heavy": (75, 75, 75, 75, 100, 100, 100, 100, 150, 150, 150, 150),
}
_TRAINING = {f"{name}-training": one for name, one in BENCHMARKS.items() if one.training}
_NAMES = ("auto", *BENCHMARKS, *_TRAINING, "synthetic")

_Named = TypeVar("_Named", Case, Instance)


@dataclass(frozen=True)
class Suite:
    instances: list[Instance]
    note: str = ""
    """A remark that every table of results on this suite must show."""
    benchmark: str = ""
    """The benchmark that its days belong to, or stand in for."""
    are_orders: bool = False
    """Whether every day came from a file of orders, and none from an instance file."""


def load_suite(name: str, wanted: Sequence[object] | None, options: Mapping[str, Any]) -> Suite:
    """`auto`, a benchmark, `synthetic`, or the path of a file or folder; all of it, or `wanted`."""
    if name not in _NAMES:
        suite = _from_path(Path(name).expanduser(), options)
        return replace(suite, instances=_chosen(suite.instances, wanted))
    if ReadOptions(**options).given():
        raise InputError(f"read.* settings are for suite=PATH, not for suite={name}")
    if name in _TRAINING:
        return _from_benchmark(_TRAINING[name], _chosen(_TRAINING[name].training, wanted))
    if name in BENCHMARKS or (name == "auto" and is_present(KILBY)):
        benchmark = BENCHMARKS.get(name, KILBY)
        return _from_benchmark(benchmark, _chosen(benchmark.cases, wanted))
    if name == "synthetic":
        note = "Synthetic days, not Kilby's instances."
    else:
        note = "Synthetic days: Kilby's instances were not found (`dvrp data fetch` gets them)."
    return Suite(_chosen(synthetic(), wanted, note), note, KILBY.name)


def synthetic() -> list[Instance]:
    """21 generated days, of the sizes and shapes of Kilby's."""
    return [
        generate(size, shape, seed=sizes[:index].count(size))
        for shape, sizes in _SYNTHETIC.items()
        for index, size in enumerate(sizes)
    ]


def _chosen(
    whole: Sequence[_Named], wanted: Sequence[object] | None, note: str = ""
) -> list[_Named]:
    if wanted is None:
        return list(whole)
    by_name, names = {one.name: one for one in whole}, dict.fromkeys(map(str, wanted))
    unknown = [name for name in names if name not in by_name]
    if unknown or not names:
        which = f"no instance is called {unknown[0]}" if unknown else "instances is empty"
        raise InputError(f"{which}; there are {', '.join(by_name)}. {note}".strip())
    return [by_name[name] for name in names]


def _from_benchmark(benchmark: Benchmark, cases: Sequence[Case]) -> Suite:
    if is_present(benchmark):
        return Suite(load(benchmark, cases), benchmark=benchmark.name)
    if benchmark.stand_in is None:
        raise InputError(f"{benchmark.title} were not found. {how_to_get(benchmark)}")
    note = (
        f"Generated stand-in days: {benchmark.title} were not found "
        f"(`dvrp data fetch {benchmark.name}` gets them)."
    )
    return Suite([benchmark.stand_in(case) for case in cases], note, benchmark.name)


def _from_path(path: Path, options: Mapping[str, Any]) -> Suite:
    if not path.exists():
        raise InputError(f"suite={path}: not {', '.join(_NAMES)}, or a file or folder")
    files = [path]
    if path.is_dir() and not format_owner(
        path
    ):  # in a benchmark's own format, a day may be a folder
        files = [own for own in sorted(path.iterdir()) if format_owner(own)] or day_files(path)
    if not files:
        raise InputError(f"suite={path}: the folder has no instance files")
    instances, are_orders, owners = zip(*(open_day(file, options) for file in files), strict=True)
    names = [instance.name for instance in instances]
    days = [
        replace(instance, name=file.name) if names.count(instance.name) > 1 else instance
        for file, instance in zip(files, instances, strict=True)
    ]
    return Suite(days, benchmark=owners[0].name if owners[0] else "", are_orders=all(are_orders))
