"""`dvrp waves`: play a day under the competition's judge, on standard input and output."""

import os
import sys
import time
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import TextIO

from dvrp.cli.status import Status
from dvrp.dispatch import Budget, InvalidPlanError, Solver, simulate
from dvrp.dispatch.deadline import UnderDeadline
from dvrp.dispatch.simulator import dispatcher_for
from dvrp.formats.instances.judge import Epoch, Judge, RefusedError
from dvrp.formats.instances.waves import waves
from dvrp.lab.runs.setting import Setting, is_reference
from dvrp.lab.sweeps.single import single_setting
from dvrp.problem import InputError
from dvrp.problem.errors import require_number
from dvrp.suites.groceries import grocery_day


def main(arguments: Namespace) -> Status:
    require_number("the seed", arguments.seed, 0, whole=True)
    with _output_of_our_own() as outgoing:
        practice = waves(grocery_day(30, seed=0), seed=0)
        setting, algo = single_setting(arguments.overrides, practice, arguments.config_dir)
        if is_reference(solver := setting.build()):
            raise InputError(f"algo={algo} needs the whole day, which the judge does not tell")
        if setting.cutoff != 1:
            raise InputError("the judge reveals the requests, so there is no cut-off to set")
        if setting.live:
            raise InputError(f"the judge runs the day, so there is no {min(setting.live)} to set")
        # The judge's clock starts at our first message, so the kernels are compiled before that.
        practice = replace(practice, requests=practice.requests[::10])
        simulate(practice, solver, budget=Budget(scale=0.01))
        try:
            _play(Judge(sys.stdin, outgoing), solver, setting, arguments.seed)
        except RefusedError as error:
            raise InvalidPlanError(f"the judge says: {error}") from None
    return Status.DONE


def _play(judge: Judge, solver: Solver, setting: Setting, seed: int) -> None:
    asked = time.perf_counter()
    epoch: Epoch | None
    day, limit, epoch = judge.reset()
    seconds = _seconds_an_epoch(setting, limit, len(day.decisions or ()))
    timed = UnderDeadline(solver)
    dispatcher = dispatcher_for(day, timed, commitment=setting.commitment, seed=seed)
    keys: dict[str, int] = {}
    while epoch:
        for request in epoch.requests:
            if request.id not in keys:
                keys[request.id] = len(keys)
                dispatcher.add(request)
        timed.urgent = {keys[id_] for id_ in epoch.urgent}
        timed.deadline = min(time.perf_counter() + seconds, asked + _usable(limit))
        trips = [[leg.to for leg in legs if leg.to] for legs in dispatcher.advance().legs.values()]
        asked = time.perf_counter()
        epoch = judge.step(trips)


def _usable(limit: float) -> float:
    """The rest is for vetting and sending the answer."""
    return limit - min(0.2 + 0.05 * limit, 2)


def _seconds_an_epoch(setting: Setting, limit: float, epochs: int) -> float:
    return setting.seconds / epochs if setting.seconds else setting.scale * limit


@contextmanager
def _output_of_our_own() -> Iterator[TextIO]:
    """Whatever else is printed, by a user's solver or a library in C, goes to standard error."""
    sys.stdout.flush()
    with os.fdopen(os.dup(1), "w", encoding="utf-8") as outgoing:
        os.dup2(2, 1)
        try:
            yield outgoing
        finally:
            sys.stdout.flush()
            os.dup2(outgoing.fileno(), 1)
