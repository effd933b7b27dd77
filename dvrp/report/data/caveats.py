"""What makes some results less than the full experiment."""

from dvrp.report.data.published import benchmark_behind
from dvrp.report.data.results import Results

PAPER_SEEDS = 30


def caveats(results: Results, keys: list[str]) -> list[str]:
    columns = [results.columns[key] for key in keys]
    found = [results.manifest.note] if results.manifest.note else []

    benchmark, small = benchmark_behind(results.manifest), []
    full = benchmark.runs if benchmark else PAPER_SEEDS
    seeds = sorted({column.seeds for column in columns})
    if seeds[0] < full <= seeds[-1]:
        found.append(f"Fewer than the paper's {full} seeds: {_with_fewer(results, keys, full)}.")
    elif seeds[0] < full:
        span = f"{seeds[0]} to {seeds[-1]}" if len(seeds) > 1 else seeds[0]
        small.append(f"{span} of the paper's {full} seeds")
    scales = sorted({column.settings["scale"] for column in columns})
    if scales[-1] < 1:  # where some have the whole budget, the others' titles give theirs
        small.append(f"{', '.join(f'{100 * scale:g}%' for scale in scales)} of the default budget")
    by_name = {case.name for case in benchmark.cases if not case.digest} if benchmark else ()
    cases = sum(bool(i.benchmark) or i.name in by_name for i in results.manifest.instances)
    if benchmark and 0 < cases < len(benchmark.cases):
        small.append(f"{cases} of {benchmark.title}, out of {len(benchmark.cases)}")
    if small:
        found.append(f"A small run: {'; '.join(small)}.")
    if scales[0] > 1:
        found.append(f"{', '.join(f'{scale:g}' for scale in scales)} times the default budget.")
    if limits := sorted({column.settings["seconds"] for column in columns} - {None}):
        seconds = ", ".join(f"{limit:g}" for limit in limits)
        found.append(f"Runs limited to {seconds} s depend on the machine and are not repeatable.")

    statuses = results.runs.loc[results.runs["setting"].isin(keys), "status"]
    for status, meaning in (
        ("missing", "are missing"),
        ("failed", "failed"),
        ("unserved", "left requests unserved and are not averaged"),
    ):
        if count := int(statuses.eq(status).sum()):
            found.append(f"{count} of {len(statuses)} runs {meaning}.")
    return found


def _with_fewer(results: Results, keys: list[str], full: int) -> str:
    """Names a method alone where all its settings have that many seeds, else each setting."""
    columns, names = [results.columns[key] for key in keys], []
    for column, label in zip(columns, results.titles(keys).values(), strict=True):
        if column.seeds < full:
            is_alike = all(c.seeds == column.seeds for c in columns if c.method == column.method)
            names.append(f"{column.method if is_alike else label} ({column.seeds})")
    return "; ".join(dict.fromkeys(names))
