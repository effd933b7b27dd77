"""`dvrp data fetch`: download a benchmark's files."""

from argparse import Namespace

from dvrp.cli.status import Status
from dvrp.problem import InputError
from dvrp.suites.registry import BENCHMARKS
from dvrp.suites.storage import fetch


def main(arguments: Namespace) -> Status:
    if arguments.suite not in BENCHMARKS:
        raise InputError(f"there are data for {', '.join(BENCHMARKS)}, not {arguments.suite}")
    benchmark = BENCHMARKS[arguments.suite]
    print(f"Fetching {benchmark.title}. {benchmark.licence}".strip(), flush=True)
    print(f"They are in {fetch(benchmark, arguments.url)}")
    return Status.DONE
