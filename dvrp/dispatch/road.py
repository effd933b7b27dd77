"""A simulated day on the road: drives take as long as they do, and vehicles break down.

It tells the dispatcher only what a driver could, and through the same reports.
"""

import math
from collections import Counter

import numpy as np

from dvrp.dispatch.dispatcher import Dispatcher
from dvrp.dispatch.state.roster import Roster
from dvrp.problem import Instance, Leg
from dvrp.problem.delays import Delays
from dvrp.problem.stops import tour_of

_JUST_BEFORE = 1e-5  # a driver speaks up before the plan takes them to have arrived
# One who is overdue does not know for how long, and asks for these shares of the planned drive and
# of the delay so far.
_OF_DRIVE, _OF_DELAY = 0.1, 0.3


def drive(dispatcher: Dispatcher, day: Instance, delays: Delays, breakdowns: int) -> None:
    """Run the day until every vehicle has really arrived."""
    road, rng = (
        _Road(dispatcher, day, delays),
        np.random.default_rng([delays.seed, breakdowns, 0, 1]),
    )
    failures = sorted(
        (day.depot.time_at(when), which) for when, which in rng.random((breakdowns, 2)).tolist()
    )
    while True:
        decision = dispatcher.next_decision
        report, label = min(
            ((time, label) for label, time in road.next_report.items()), default=(math.inf, 0)
        )
        failure = failures[0][0] if failures else math.inf
        if (now := min(math.inf if decision is None else decision, report, failure)) == math.inf:
            return
        road.advance(max(now, dispatcher.now))
        if now == report and road.next_report.get(label) == report:
            road.report(label)
        elif now == failure:
            road.break_one(failures.pop(0)[1])


class _Road:
    def __init__(self, dispatcher: Dispatcher, day: Instance, delays: Delays) -> None:
        self._dispatcher, self._day, self._delays = dispatcher, day, delays
        self._requests = {request.id: request for request in day.requests}
        self._driven = Counter[int]()
        """By label, how many legs are really over."""
        self._known: set[int] = set()
        self._broken: set[int] = set()
        self.next_report: dict[int, float] = {}

    def advance(self, to: float, *labels: int) -> None:
        update = self._dispatcher.advance(to)
        self._known.update(update.legs, update.tentative)
        for label in {*update.legs, *update.withdrawn, *update.retimed, *labels}:
            self.next_report.pop(label, None)
            if current := self._current(label):
                leg, arrival = current
                is_overdue = arrival > leg.arrive + 1e-9
                self.next_report[label] = (
                    max(leg.arrive - _JUST_BEFORE, leg.depart)
                    if is_overdue
                    else min(arrival, leg.arrive)
                )

    def report(self, label: int) -> None:
        current = self._current(label)
        assert current is not None
        leg, arrival = current
        if arrival > leg.arrive + 1e-9:
            planned = leg.arrive - leg.depart - leg.delay
            self._dispatcher.delay(label, _OF_DRIVE * planned + _OF_DELAY * leg.delay)
        else:
            self._driven[label] += 1
            if arrival < leg.arrive - 1e-9:
                self._dispatcher.arrived(label)
        self.advance(self._dispatcher.now, label)

    def break_one(self, draw: float) -> None:
        """One that is out, if there is any, or else one that has had work or could get some."""
        working, roster = sorted(self._known - self._broken), Roster(self._day.fleet.kinds)
        spare = (
            next(roster.free_labels(kind, self._broken), None) for kind in range(len(roster.types))
        )
        out = [label for label in working if self._is_out(label)]
        if labels := out or working or [label for label in spare if label is not None]:
            self._broken.add(label := labels[int(draw * len(labels))])
            self._dispatcher.break_down(label)
            self.advance(self._dispatcher.now, label)

    def _is_out(self, label: int) -> bool:
        now = self._dispatcher.now
        begun = [leg for leg in self._dispatcher.legs_of(label) if leg.depart <= now]
        return bool(begun) and (begun[-1].arrive > now or begun[-1].to is not None)

    def _current(self, label: int) -> tuple[Leg, float] | None:
        """The first leg that is not really over, and when it will be."""
        legs, index = self._dispatcher.legs_of(label), self._driven[label]
        if index >= len(legs):
            return None
        kind, last_two = self._dispatcher.type_of(label), legs[max(index - 1, 0) : index + 1]
        stop = tour_of(self._day, kind, last_two, self._requests).stops[-1]
        return stop.leg, stop.leg.depart + stop.drive * self._delays.factor(stop.origin, stop.site)
