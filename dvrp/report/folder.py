"""Keep a sweep's folder free of an earlier sweep's results."""

from contextlib import suppress
from pathlib import Path

from dvrp.problem import InputError
from dvrp.report.manifest import DYNAMICS, EXTRA_TABLES, MANIFEST, MAP, RUNS, Manifest

PAGE = "report.html"
FIGURES = "figures"
TABLE_FORMATS = ("md", "csv", "tex")
PICTURES = (
    "figure1",
    "figure9",
    "figure10",
    "figure11",
    "dynamics",
    "cutoffs",
    "frontier",
    "stability",
    "routes",
)


def clear_results(folder: Path) -> None:
    """Remove what an earlier sweep wrote here, and nothing else. Its runs stay in the store."""
    if not (folder / MANIFEST).exists():
        return
    names = list(EXTRA_TABLES)
    with suppress(InputError):
        names += [table.name for table in Manifest.load(folder).tables]
    tables = [folder / f"{name}.{ending}" for name in names for ending in TABLE_FORMATS]
    figures = [
        folder / FIGURES / f"{name}.{ending}" for name in PICTURES for ending in ("png", "pdf")
    ]
    for path in [*(folder / name for name in (RUNS, DYNAMICS, MAP, PAGE)), *tables, *figures]:
        path.unlink(missing_ok=True)
