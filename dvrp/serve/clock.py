"""What time it is in a served day."""

import math
import re
import time
from dataclasses import dataclass
from datetime import datetime, timedelta

from dvrp.formats.plans.figures import units_of
from dvrp.problem import InputError, Instance

REAL, MANUAL = "real", "manual"


def speed_of(clock: str) -> float:
    """How many times faster than the real one. A manual clock stands still."""
    if clock in (REAL, MANUAL):
        return float(clock == REAL)
    if not re.fullmatch(r"\d{1,6}(\.\d+)?x", clock) or not float(clock[:-1]):
        raise InputError(f"--clock must be real, manual or a speed such as 60x, not {clock!r}")
    return float(clock[:-1])


def minute_of(day: Instance) -> float:
    """In the day's unit of time. Where nothing says what that is, it counts as a minute."""
    return units_of(day).minute or 1.0


def real_origin(day: Instance, now: datetime) -> datetime:
    """The moment that is the day's time 0, for a day that is begun `now`.

    A day with no date is the next one that has not closed. One in plain numbers opens at once.
    """
    if day.clock is None:
        return now - timedelta(minutes=day.depot.opens / minute_of(day))
    closes = timedelta(minutes=day.depot.closes)
    if day.clock.midnight:
        midnight = datetime.fromisoformat(day.clock.midnight)
        midnights = [midnight]
    else:
        today = now.replace(hour=0, minute=0, second=0, microsecond=0, tzinfo=None)
        midnights = [today + timedelta(days) for days in (-1, 0, 1)]
    # The clocks may change between midnight and opening, so the zone is that of opening time.
    opens = timedelta(minutes=day.depot.opens)
    zoned = (own if own.tzinfo else (own + opens).astimezone() - opens for own in midnights)
    if origin := next((own for own in zoned if own + closes > now), None):
        return origin
    raise InputError(
        f"the orders are for {midnights[0].date()}, which is over; play it with --clock 60x"
    )


@dataclass(frozen=True)
class DayClock:
    speed: float
    minute: float
    start: float
    since: float
    """It showed `start` at this Unix time."""
    is_real: bool = False

    def read(self) -> float:
        """In whole seconds, as files have them."""
        seconds = math.floor(
            (time.time() - self.since) * self.speed + self.start * 60 / self.minute
        )
        return seconds * self.minute / 60
