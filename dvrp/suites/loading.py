"""The sets of instances that a sweep can run on."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from dvrp.formats.options import ReadOptions
from dvrp.formats.reader import read
from dvrp.problem import InputError, Instance
from dvrp.suites import kilby
from dvrp.suites.generator import Shape, generate

_SYNTHETIC: dict[Shape, tuple[int, ...]] = {
    "uniform": (50, 75, 100, 150, 200),
    "clustered": (70, 100, 120, 135),
    "heavy": (75, 75, 75, 75, 100, 100, 100, 100, 150, 150, 150, 150),
}
_NOT_INSTANCES = {".sol", ".md", ".json", ".geojson", ".html", ".png", ".pdf", ".yaml", ".py"}
_NOTES = ("readme", "license", "licence", "sha256sums", ".", "~$")


@dataclass(frozen=True)
class Suite:
    instances: list[Instance]
    note: str = ""
    """What every table on it has to say."""


def load_suite(name: str, wanted: Sequence[str] | None, options: Mapping[str, Any]) -> Suite:
    """`auto`, `kilby`, `synthetic`, or the path of a file or folder; all of it, or `wanted`."""
    if name in ("auto", "kilby", "synthetic") and ReadOptions(**options).given():
        raise InputError(f"read.* settings are for suite=PATH, not for suite={name}")
    suite = _whole_suite(name, options)
    if wanted is None:
        return suite
    by_name = {instance.name: instance for instance in suite.instances}
    unknown = [name for name in wanted if name not in by_name]
    if unknown or not wanted:
        which = f"no instance is called {unknown[0]}" if unknown else "instances is empty"
        raise InputError(f"{which}; there are {', '.join(by_name)}. {suite.note}".strip())
    return replace(suite, instances=[by_name[name] for name in dict.fromkeys(wanted)])


def synthetic() -> list[Instance]:
    """21 generated days, of the sizes and shapes of Kilby's."""
    return [
        generate(size, shape, seed=sizes[:index].count(size))
        for shape, sizes in _SYNTHETIC.items()
        for index, size in enumerate(sizes)
    ]


def _whole_suite(name: str, options: Mapping[str, Any]) -> Suite:
    if name == "synthetic":
        return Suite(synthetic(), "Synthetic days, not Kilby's instances.")
    if name not in ("auto", "kilby"):
        return Suite(_from_path(Path(name).expanduser(), options))
    if instances := kilby.load():
        return Suite(instances)
    if name == "kilby":
        raise InputError(f"Kilby's instances were not found. {kilby.how_to_get()}")
    note = "Synthetic days: Kilby's instances were not found (`dvrp data fetch` gets them)."
    return Suite(synthetic(), note)


def _from_path(path: Path, options: Mapping[str, Any]) -> list[Instance]:
    if not path.exists():
        raise InputError(f"suite={path}: not auto, kilby, synthetic, or a file or folder")
    if not path.is_dir():
        return [read(path, **options)]
    files = [
        file
        for file in sorted(path.iterdir())
        if file.is_file()
        and file.suffix.lower() not in _NOT_INSTANCES
        and not file.name.lower().startswith(_NOTES)
    ]
    if not files:
        raise InputError(f"suite={path}: the folder has no instance files")
    instances = [read(file, **options) for file in files]
    names = [instance.name for instance in instances]
    return [
        replace(instance, name=file.name) if names.count(instance.name) > 1 else instance
        for file, instance in zip(files, instances, strict=True)
    ]
