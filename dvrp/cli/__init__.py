"""The `dvrp` command. Each subcommand is imported when it is asked for, so help comes at once."""

import os
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module

from dvrp.cli.arguments import parse_arguments
from dvrp.cli.status import Status


def main(argv: Sequence[str] | None = None) -> int:
    arguments = parse_arguments(sys.argv[1:] if argv is None else argv)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")  # for terminals that are not Unicode
    sys.path.append(os.getcwd())  # noqa: PTH109 - where a user's own solver is

    from dvrp.dispatch import InvalidPlanError
    from dvrp.problem import InputError

    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_: print(f"note: {message}", file=sys.stderr)
            return int(import_module(f"dvrp.cli.{arguments.module}").main(arguments))
    except InputError as error:
        return _fail(error, Status.BAD_INPUT)
    except InvalidPlanError as error:
        return _fail(f"the solver's plan was refused: {error}", Status.FAILED)
    except BrokenPipeError:
        return Status.FAILED
    except OSError as error:
        return _fail(f"{error.filename or 'a file'}: {error.strerror or error}", Status.FAILED)
    except KeyboardInterrupt:
        return _fail("interrupted", Status.INTERRUPTED)


def _fail(message: object, status: Status) -> int:
    print(f"dvrp: {message}", file=sys.stderr)
    return status
