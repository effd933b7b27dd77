"""Keep a sweep's folder free of an earlier sweep's results."""

from pathlib import Path

from dvrp.problem import InputError
from dvrp.report.manifest import DYNAMICS, EXTRA_TABLES, MANIFEST, MAP, RUNS, Manifest, TableSpec

PAGE = "report.html"
FIGURES = "figures"
TABLE_FORMATS = ("md", "csv", "tex")
PICTURES = (
    "overview",
    "figure1",
    "figure9",
    "figure10",
    "figure11",
    "dynamics",
    "cutoffs",
    "frontier",
    "stability",
    "routes",
    "what_if",
)


def clear_results(folder: Path) -> None:
    """Remove what an earlier sweep wrote here, and nothing else. Its runs stay in the store."""
    for path in _earlier_files(folder):
        path.unlink(missing_ok=True)


def require_own(folder: Path, manifest: Manifest) -> None:
    """Refuse to write over a file that no sweep wrote."""
    for path in sorted(_files(folder, manifest.tables) - _earlier_files(folder)):
        if path.exists():
            raise InputError(f"{path} would be overwritten; choose another folder with out=")


def _earlier_files(folder: Path) -> set[Path]:
    if not (folder / MANIFEST).exists():
        return set()
    return _files(folder, Manifest.load(folder).tables)


def _files(folder: Path, tables: list[TableSpec]) -> set[Path]:
    names = [*EXTRA_TABLES, *(table.name for table in tables)]
    return {
        *(folder / name for name in (RUNS, DYNAMICS, MAP, PAGE)),
        *(folder / f"{name}.{ending}" for name in names for ending in TABLE_FORMATS),
        *(folder / FIGURES / f"{name}.{ending}" for name in PICTURES for ending in ("png", "pdf")),
    }
