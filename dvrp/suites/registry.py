"""The benchmarks that dvrp knows. Nothing here needs their data."""

from dvrp.problem import Instance
from dvrp.suites.benchmark import Benchmark, case_digest
from dvrp.suites.euro import EURO
from dvrp.suites.kilby import KILBY

BENCHMARKS = {benchmark.name: benchmark for benchmark in (KILBY, EURO)}


def published_name(day: Instance) -> str | None:
    """The name of the benchmark case that has exactly this day's numbers, if there is one."""
    numbers = case_digest(day)
    cases = (case for benchmark in BENCHMARKS.values() for case in benchmark.cases)
    return next((case.name for case in cases if case.digest == numbers), None)


def benchmark_of(name: str | None) -> Benchmark | None:
    """The benchmark that has a case of this published name."""
    owners = (b for b in BENCHMARKS.values() if any(case.name == name for case in b.cases))
    return next(owners, None)
