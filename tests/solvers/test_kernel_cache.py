"""The machine code on disk is never stale and never trusted when damaged. On tiny kernels."""

import os
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import numba
import numpy as np
import pytest

from dvrp.problem.metric import EARTH_RADIUS_KM
from dvrp.solvers.kernels import jit
from dvrp.solvers.kernels.ingredients import ingredients
from dvrp.solvers.policies.approximation import CostApproximation
from dvrp.solvers.ruin.search import steps
from tests.helpers import ROOT

FILES = {
    "far_away": """
from enum import IntEnum
from typing import NamedTuple
import numpy as np
from numba.extending import overload
from dvrp.solvers.kernels.jit import inline

RADIUS, OFFSET, FACTOR, UNUSED = 1, 10, 100, 7
TABLE = np.zeros(2000, np.int64)
TABLE[1000] = 1000

class Kind(IntEnum):
    ONE = 10_000

class Pair(NamedTuple):
    left: int
    right: int

class Made(NamedTuple):
    value: int = 100_000

MADE = Made()

@inline
def callee(extra=1_000_000):
    return extra + 10_000_000

def chosen():
    raise NotImplementedError

@overload(chosen)
def _chosen():
    return lambda: FACTOR
""",
    "probe": """
import far_away
from dvrp.solvers.kernels.jit import kernel
from far_away import MADE, RADIUS, TABLE, Kind, callee, chosen

@kernel
def total(nested):
    constants = RADIUS + far_away.OFFSET + TABLE[1000] + Kind.ONE.value + MADE.value
    return constants + chosen() + callee() + nested[0].left
""",
}
TOTAL = 11_111_111


@pytest.fixture(autouse=True)
def probe(in_scratch_folder, monkeypatch):
    for name, source in FILES.items():
        Path(f"{name}.py").write_text(source)
    monkeypatch.syspath_prepend(Path.cwd())
    monkeypatch.setattr(sys, "dont_write_bytecode", True)  # an edit can keep size and second
    monkeypatch.setattr(jit, "cache_folder", lambda: Path("cache"))


def run():
    """The kernel's value after a new import, and whether its code came from the disk."""
    try:
        total, far_away = import_module("probe").total, import_module("far_away")
        return total((far_away.Pair(0, 5),)), bool(total.stats.cache_hits)
    finally:
        for name in FILES:
            del sys.modules[name]


def edit(old, new):
    assert FILES["far_away"].count(old) == 1
    Path("far_away.py").write_text(FILES["far_away"].replace(old, new))


def python(code, **environment):
    command, environment = [sys.executable, "-c", code], os.environ | environment
    return subprocess.run(command, env=environment, capture_output=True, text=True, check=True)


@pytest.mark.parametrize(
    ("old", "new", "change"),
    [
        pytest.param("= 1, 10,", "= 2, 10,", 1, id="an imported constant"),
        pytest.param("= 1, 10,", "= 1, 20,", 10, id="a module's attribute"),
        pytest.param(" 100, 7", " 200, 7", 100, id="a constant of an overload"),
        pytest.param("] = 1000", "] = 2000", 1000, id="the middle of an array"),
        pytest.param("ONE = 1", "ONE = 2", 10_000, id="an enum's member"),
        pytest.param("int = 1", "int = 2", 100_000, id="a constant named tuple"),
        pytest.param("extra=1", "extra=2", 1_000_000, id="a callee's default"),
        pytest.param("extra + 1", "extra + 2", 10_000_000, id="a callee's code"),
        pytest.param("left: int\n    right", "right: int\n    left", 5, id="an argument's fields"),
    ],
)
def test_an_edit_to_anything_compiled_in_is_never_missed(old, new, change):
    assert [run(), run()] == [(TOTAL, False), (TOTAL, True)]
    edit(old, new)
    assert run() == (TOTAL + change, False)


def test_an_edit_that_no_kernel_sees_compiles_nothing():
    run()
    edit(" 100, 7", " 100, 8\n# and a comment")
    assert run() == (TOTAL, True)


@pytest.mark.parametrize(
    "damaged",
    [
        lambda sound: b"",
        lambda sound: sound[: len(sound) // 2],
        lambda sound: sound[:500] + bytes(500) + sound[1000:],
    ],
    ids=["empty", "truncated", "zeroed within"],
)
def test_a_damaged_file_is_compiled_and_kept_again(damaged):
    run()
    (path,) = Path("cache").iterdir()
    path.write_bytes(damaged(path.read_bytes()))
    assert [run(), run()] == [(TOTAL, False), (TOTAL, True)]


def test_a_cache_that_cannot_be_written_does_not_stop_the_kernel():
    Path("cache").write_text("a file")
    assert [run(), run()] == [(TOTAL, False)] * 2


def test_the_wait_is_explained_once_and_the_next_process_compiles_nothing():
    code = "import numpy; from dvrp.solvers.kernels.chance import uniform\n"
    code += "print(uniform(numpy.zeros(1, 'u8')))"
    cold, warm = (python(code, NUMBA_CACHE_DIR="own") for _ in range(2))
    assert (cold.stderr.count("Compiling kernels"), warm.stderr) == (1, "")
    assert cold.stdout == warm.stdout
    assert len(list(Path("own").rglob("uniform-*.nbc"))) == 1


def test_the_search_is_named_after_the_earths_radius_and_the_approximations_fields():
    kernels = [value for value in vars(steps).values() if hasattr(value, "py_func")]
    assert f"{EARTH_RADIUS_KM}/0" in ingredients(*kernels)
    problem = numba.typeof((np.zeros(1), CostApproximation()))
    assert {f"{field!r}/0" for field in CostApproximation._fields} <= set(ingredients(problem))


def test_every_kernel_has_the_same_name_in_every_process():
    paths = [p for p in (ROOT / "dvrp").rglob("*.py") if b"kernels.jit import" in p.read_bytes()]
    modules = sorted(".".join(path.relative_to(ROOT).with_suffix("").parts) for path in paths)
    code = """
from hashlib import sha256
from importlib import import_module
from dvrp.solvers.kernels.ingredients import ingredients
for module in {}:
    for name, value in list(vars(import_module(module)).items()):
        if hasattr(value, "py_func"):
            print(module, name, sha256(repr(ingredients(value)).encode()).hexdigest())
"""
    one, other = (
        sorted(python(code.format(order), PYTHONHASHSEED=seed).stdout.splitlines())
        for order, seed in ((modules, "1"), (modules[::-1], "2"))
    )
    assert one == other
    assert len(one) > 100
