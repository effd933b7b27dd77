"""Solvers that misbehave on request."""

import os
import time
from dataclasses import dataclass
from pathlib import Path

from dvrp.solvers.insertion import complete, extend_last_plan


@dataclass
class Moody:
    """Its plan depends on the seed. `fault` strikes on days of seven requests."""

    pause: float = 0.0
    fault: str = ""

    def solve(self, snapshot, rng):
        time.sleep(self.pause)
        if len(snapshot.seen.sizes) == 7 and snapshot.depot.closes > 36:
            if self.fault == "raise":
                raise ZeroDivisionError("on purpose")
            if self.fault == "die" or (self.fault == "die_once" and not Path("died").exists()):
                with Path("died").open("a") as deaths:
                    deaths.write(f"{os.getpid()}\n")
                os._exit(9)
        if (
            not snapshot.used
            and len(snapshot.vehicles) == len(snapshot.requests)
            and rng.random() < 0.5
        ):
            return [[node] for node in snapshot.requests]
        return extend_last_plan(snapshot)


@dataclass
class Gated(Moody):
    """On days of seven requests it waits for as long as the file `gate` exists."""

    gate: str = ""

    def solve(self, snapshot, rng):
        while snapshot.depot.closes > 36 and len(snapshot.seen.sizes) == 7 and self._is_shut():
            time.sleep(0.05)
        return super().solve(snapshot, rng)

    def _is_shut(self):
        if is_shut := Path(self.gate).exists():
            Path(f"{self.gate}-{os.getpid()}").touch()
        return is_shut


@dataclass
class Tunable:
    """The further `spread` is from 2, the more requests get a vehicle each. `idle` is unused."""

    spread: float = 8.0
    idle: float = 0.0
    mood: str = "calm"
    pause: float = 0.0

    def __post_init__(self):
        if self.spread < 0:
            raise ValueError("spread is negative")

    def solve(self, snapshot, rng):
        time.sleep(self.pause)
        if self.mood == "cross" and snapshot.depot.closes > 36:
            raise ZeroDivisionError("on purpose")
        alone = min(int(abs(self.spread - 2)), len(snapshot.requests))
        return complete(snapshot, [[node] for node in snapshot.requests[:alone]])
