"""`dvrp data fetch`: the only command that uses the network."""

from argparse import Namespace

from dvrp.cli.status import Status
from dvrp.suites import kilby


def main(arguments: Namespace) -> Status:
    print(f"Kilby's instances are in {kilby.fetch(arguments.url or kilby.SOURCE)}")
    return Status.DONE
