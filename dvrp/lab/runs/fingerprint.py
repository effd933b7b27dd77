"""A hash of the code that computes a run, so that a stored run is not reused after a change."""

import ast
import hashlib
import sys
import sysconfig
from collections.abc import Iterator
from functools import cache
from importlib import import_module, metadata
from importlib.machinery import ModuleSpec, PathFinder
from importlib.util import find_spec, resolve_name
from pathlib import Path

_FACADES = ("dvrp", "dvrp.solvers")
_INSTALLED = {Path(sysconfig.get_path(kind)).resolve() for kind in ("purelib", "platlib")}


@cache
def fingerprint(modules: frozenset[str]) -> str:
    """Covers these modules and all that they import: by source, or libraries by version.

    Comments, docstrings and layout do not count.
    """
    own_packages = {module.partition(".")[0] for module in modules}
    parts: dict[str, str] = {}
    queue = list(modules)
    while queue:
        name = queue.pop()
        top = name.partition(".")[0]
        if name in parts or (top in sys.stdlib_module_names and top not in own_packages):
            continue
        if top not in own_packages and (version := _library_version(top)):
            parts[top] = version
        elif spec := _find(name):
            parts[name], imported = _read(name, spec.origin, spec.parent)
            queue.extend(imported)
            if top not in ("dvrp", name):
                queue.append(name.rpartition(".")[0])  # its package's __init__ runs too
    return hashlib.sha256(repr(sorted(parts.items())).encode()).hexdigest()[:20]


@cache
def _find(name: str) -> ModuleSpec | None:
    """Find a module without importing it or its parents."""
    parent_name = name.rpartition(".")[0]
    try:
        if not parent_name:
            return find_spec(name)
        parent = _find(parent_name)
        folders = parent and parent.submodule_search_locations
        return PathFinder.find_spec(name, list(folders)) if folders else None
    except (ImportError, ValueError, KeyError):
        return None


@cache
def _library_version(top: str) -> str | None:
    spec = _find(top)
    if not spec or not spec.origin or not _INSTALLED & set(Path(spec.origin).resolve().parents):
        return None
    try:
        return metadata.version(top)
    except metadata.PackageNotFoundError:
        names = metadata.packages_distributions().get(top, [])
        return " ".join(map(metadata.version, names)) or None


@cache
def _read(name: str, origin: str | None, package: str | None) -> tuple[str, tuple[str, ...]]:
    if origin is None or not Path(origin).is_file():
        return "", ()
    source = Path(origin).read_bytes()
    if not origin.endswith(".py"):
        return hashlib.sha256(source).hexdigest(), ()
    tree = ast.parse(source)
    for node in ast.walk(tree):
        if isinstance(body := getattr(node, "body", None), list):
            body[:] = [statement for statement in body if not _is_docstring(statement)]
    return ast.unparse(tree), tuple(_imports(tree, package or name))


def _is_docstring(statement: ast.AST) -> bool:
    return isinstance(statement, ast.Expr) and isinstance(statement.value, ast.Constant)


def _imports(tree: ast.AST, package: str) -> Iterator[str]:
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            # Follow only the imported names, or a plug-in would depend on every solver.
            if module in _FACADES:
                homes = import_module(module)._HOMES
                yield from (f"{module}.{homes.get(a.name, a.name)}" for a in node.names)
                yield from (module for alias in node.names if alias.name == "*")
                continue
            yield module
            yield from (f"{module}.{alias.name}" for alias in node.names)
