"""`--cfg` and `--info`: what a command would use, in place of running it."""

from argparse import Namespace

from dvrp.cli.status import Status
from dvrp.lab.sweeps.showing import Question, show


def main(arguments: Namespace) -> Status:
    question = Question(arguments.cfg, arguments.package, arguments.resolve, arguments.info)
    show(question, arguments.overrides, arguments.config_dir, is_sweep=arguments.command == "run")
    return Status.DONE
