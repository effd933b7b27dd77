"""Sweeps of made-up runs, whose right answers are known."""

import shlex
from pathlib import Path

from dvrp.formats.text.spreadsheet import format_csv
from dvrp.report.data.results import load_results
from dvrp.report.manifest import MEASURES
from dvrp.suites.kilby import catalogue

KILBY = [known.name for known in catalogue()]


def results_of(costs, role="solver", benchmark=False, folder=Path(), **measures):
    """`costs` has a list for each setting and instance; None is a run that left a request out.

    A setting is `METHOD` or `METHOD | OVERRIDES`, and method H knows the future.
    """
    rows = []
    for setting, by_instance in costs.items():
        method, _, variant = setting.partition(" | ")
        given = dict(word.split("=") for word in shlex.split(variant))
        algo, encoding, penalty = [*method.split(), "", ""][:3]
        common = dict.fromkeys(MEASURES, 0.2) | measures
        common |= {"algo": algo, "encoding": encoding, "penalty": penalty, "method": method}
        common |= {"variant": variant, "setting": setting}
        common |= {"cutoff": given.get("cutoff", 0.5), "commitment": given.get("commitment", 0.04)}
        common["role"] = "reference" if method == "H" else role
        rows += [
            common
            | {"instance": name, "benchmark": name * benchmark, "seed": seed}
            | {"cost": cost or 1, "status": "ok" if cost else "unserved"}
            for name, runs in by_instance.items()
            for seed, cost in enumerate(runs)
        ]
    folder.mkdir(exist_ok=True)
    (folder / "runs.csv").write_text(format_csv([rows[0].keys(), *(row.values() for row in rows)]))
    return load_results(folder)
