"""The benchmarks that dvrp knows. Nothing here needs their data."""

from dvrp.problem import Instance
from dvrp.suites.benchmark import Benchmark, Score, case_digest
from dvrp.suites.euro import EURO
from dvrp.suites.kilby import KILBY
from dvrp.suites.meals import MEALS
from dvrp.suites.vienna import VIENNA

BENCHMARKS = {benchmark.name: benchmark for benchmark in (KILBY, EURO, VIENNA, MEALS)}


def rules_of(name: str) -> dict[str, object]:
    """The overrides that a sweep on this benchmark begins with. Other days have none."""
    return {**own.rules, **own.restrictions} if (own := BENCHMARKS.get(name)) else {}


def score_of(name: str) -> Score:
    return BENCHMARKS[name].score if name in BENCHMARKS else Score("the cost")


def published_name(day: Instance) -> str | None:
    """The name of the benchmark case that has exactly this day's numbers, if there is one."""
    numbers = case_digest(day)
    cases = (case for benchmark in BENCHMARKS.values() for case in benchmark.cases)
    return next((case.name for case in cases if case.digest == numbers), None)


def benchmark_of(name: str | None) -> Benchmark | None:
    """The benchmark that has a case of this published name."""
    owners = (b for b in BENCHMARKS.values() if any(case.name == name for case in b.cases))
    return next(owners, None)
