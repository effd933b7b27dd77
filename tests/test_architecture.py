import ast
from graphlib import TopologicalSorter

import pytest
from packaging.requirements import Requirement

import dvrp
import dvrp.solvers
from tests.helpers import ROOT

MAY_IMPORT = {
    "problem": set(),
    "roads": {"problem", "drafts"},
    "formats": {"problem", "roads", "drafts"},
    "dispatch": {"problem"},
    "solvers": {"problem", "dispatch", "lazy", "drafts"},
    "suites": {"problem", "formats"},
    "replay": {"problem", "formats", "roads", "dispatch", "templating"},
    "serve": {"problem", "formats", "roads", "dispatch", "replay", "templating"},
    "report": {"problem", "formats", "suites", "dispatch", "templating"},
    "lab": {"problem", "formats", "suites", "dispatch", "solvers", "report.manifest", "resources"},
    "cli": {
        "problem",
        "formats",
        "roads",
        "suites",
        "dispatch",
        "solvers",
        "replay",
        "serve",
        "report",
        "lab",
    },
}
FAMILIES = ("continuous", "genetic", "ruin", "kernels")


def imports(folder):
    for path in (ROOT / "dvrp" / folder).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom):
                yield node.module
            elif isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_imports_run_one_way(layer):
    allowed = tuple(f"dvrp.{name}" for name in {layer, *MAY_IMPORT[layer]})
    assert {
        name for name in imports(layer) if name.startswith("dvrp.") and not name.startswith(allowed)
    } == set()
    knows_hydra = any(name.startswith(("hydra", "omegaconf")) for name in imports(layer))
    assert knows_hydra == (layer == "lab")


def test_no_packages_import_each_other():
    used = {
        layer: {name.split(".")[1] for name in imports(layer) if name.startswith("dvrp.")} - {layer}
        for layer in MAY_IMPORT
    }
    order = list(TopologicalSorter(used).static_order())  # raises at a cycle
    assert order.index("problem") < order.index("roads") < order.index("formats")


@pytest.mark.parametrize("family", FAMILIES)
def test_no_family_of_solvers_imports_another(family):
    others = tuple(f"dvrp.solvers.{name}" for name in FAMILIES if name not in (family, "kernels"))
    assert [name for name in imports(f"solvers/{family}") if name.startswith(others)] == []


def test_each_part_of_the_dispatcher_uses_only_earlier_ones():
    parts = [f"dvrp.dispatch.{name}" for name in ("model", "state", "views", "deciding", "live")]
    for count, part in enumerate(parts, start=1):
        used = {name for name in imports(part[5:].replace(".", "/")) if "dvrp.dispatch" in name}
        assert {name for name in used if not name.startswith(tuple(parts[:count]))} == set()


def test_the_report_knows_no_suite_by_name():
    suites = {name for name in imports("report") if name.startswith("dvrp.suites")}
    assert suites == {"dvrp.suites.benchmark", "dvrp.suites.registry"}


def test_every_public_name_exists():
    for package in (dvrp, dvrp.solvers):
        assert all(getattr(package, name) is not None for name in package.__all__)


@pytest.mark.parametrize(
    ("system", "machine"),
    [("linux", "x86_64"), ("darwin", "arm64"), ("darwin", "x86_64"), ("win32", "AMD64")],
)
def test_each_platform_has_one_pin_for_each_package(system, machine):
    lines = (ROOT / "constraints.txt").read_text().splitlines()
    pins = [Requirement(line) for line in lines if line and not line.startswith("#")]
    platform = {"sys_platform": system, "platform_machine": machine}
    own = [pin.name for pin in pins if not pin.marker or pin.marker.evaluate(platform)]
    assert sorted(own) == sorted({pin.name for pin in pins})
