"""What can be asked of a served day, in the terms of its users: ids, names and clock times."""

from collections.abc import Callable
from dataclasses import astuple
from http import HTTPStatus

from dvrp.dispatch import Dispatcher
from dvrp.dispatch.background import state_of
from dvrp.dispatch.model.settings import AT_ONCE
from dvrp.dispatch.state.state import State
from dvrp.formats.text.clock import show_time
from dvrp.problem import InputError, Instance
from dvrp.problem.tolerance import exceeds
from dvrp.serve.desk import Desk
from dvrp.serve.names import Names
from dvrp.serve.posted import PostedRows
from dvrp.serve.progress import progress_of
from dvrp.serve.store import Json

_UNPLACED: Json = dict.fromkeys(("eta", "vehicle", "reason"))


class RefusalError(Exception):
    """The request is well formed, but the day as it stands does not allow it."""

    def __init__(self, status: HTTPStatus, message: str) -> None:
        super().__init__(message)
        self.status = status


class ServedDay:
    def __init__(
        self, desk: Desk, at_first: Instance, rows: PostedRows, salt: str, depot_ids: dict[str, str]
    ) -> None:
        self.depot_ids = depot_ids
        self.desk, self.at_first, self.salt, self._rows = desk, at_first, salt, rows
        events = desk.store.events
        self._orders = {answer["id"]: (asked, answer) for asked, answer in events("order")}
        self._cancelled = {answer["id"] for _, answer in events("cancel")}

    def names(self, state: State) -> Names:
        return Names(self.at_first.fleet, state.roster)

    def shown(self, time: float | None) -> str | float | None:
        """As the day's files have it."""
        clock = self.at_first.clock
        return show_time(time, clock) if clock and time is not None else time

    def label(self, state: State, name: str) -> int:
        if (label := self.names(state).label(name)) is None:
            raise RefusalError(HTTPStatus.NOT_FOUND, f"there is no vehicle called {name}")
        return label

    def post_order(self, values: Json) -> Json:
        # Reading may wait for roads, so it takes no turn. Neither value is ever half changed.
        request, unused = self._rows.order(values, self.desk.state.now, self.desk.state.day)

        def offer(dispatcher: Dispatcher) -> Json:
            state, told = self.desk.state, {"accepted": None, **_UNPLACED}
            if state.rules.answer == AT_ONCE:
                accepted, eta, label, reason = astuple(dispatcher.offer(request))
                vehicle = None if label is None else self.names(state).of(label)
                told = {
                    "accepted": accepted,
                    "eta": self.shown(eta),
                    "vehicle": vehicle,
                    "reason": reason,
                }
            else:
                dispatcher.add(request)
            return {"id": request.id, **told, "unused": unused}

        def once() -> Json:
            asked, answer = self._orders.get(request.id, (None, {}))
            if request.id in self._cancelled:
                raise RefusalError(HTTPStatus.CONFLICT, f"the id {request.id} was cancelled")
            if asked is None and request.id not in self.desk.state.ids:
                answer = self.desk.record("order", values, offer)
                self._orders[request.id] = values, answer
            elif asked != values:
                raise RefusalError(HTTPStatus.CONFLICT, f"another order has the id {request.id}")
            return answer

        return self.desk.in_turn(once)

    def order(self, id_: str) -> Json:
        return self.desk.in_turn(lambda: self._order(id_))

    def cancel(self, id_: str) -> Json:
        def withdraw(dispatcher: Dispatcher) -> Json:
            dispatcher.cancel(id_)
            return {"id": id_, "status": "cancelled"}

        def once() -> Json:
            if self._order(id_)["status"] != "cancelled":
                self.desk.record("cancel", {"id": id_}, self._or_conflict(withdraw))
                self._cancelled.add(id_)
            return self._order(id_)

        return self.desk.in_turn(once)

    def done(self, id_: str, at: object, is_pickup: bool, driver: str | None = None) -> Json:
        """With a `driver`, it must be that driver's order."""
        time = None if at is None else self._rows.time(at, "`at`")

        def finish(dispatcher: Dispatcher) -> Json:
            owner = (
                self._order(id_)["vehicle"] if not driver or id_ in self.desk.state.ids else None
            )
            if driver and owner != driver:
                raise RefusalError(HTTPStatus.FORBIDDEN, f"order {id_} is not one of your stops")
            if time is not None and exceeds(time, now := self.desk.state.now):
                raise InputError(f"`at` is in the future: it is {self.shown(now)}")
            dispatcher.finished(id_, time, pickup=is_pickup)
            return self._order(id_)

        return self._report("done", {"id": id_, "at": at, "pickup": is_pickup}, finish)

    def delay(self, name: str, minutes: float) -> Json:
        def delay(dispatcher: Dispatcher) -> Json:
            dispatcher.delay(self.label(self.desk.state, name), minutes * self.desk.clock.minute)
            return {"vehicle": name}

        return self._report("delay", {"vehicle": name, "minutes": minutes}, delay)

    def break_down(self, name: str) -> Json:
        def break_down(dispatcher: Dispatcher) -> Json:
            dispatcher.break_down(self.label(state_of(dispatcher), name))
            return {"vehicle": name}

        act = self._or_conflict(break_down)
        return self.desk.record_search("breakdown", {"vehicle": name}, act)

    def add_vehicle(self, values: Json) -> Json:
        kind = self._rows.vehicle(values, self.desk.state.day)

        def join(dispatcher: Dispatcher) -> Json:
            state = state_of(dispatcher)
            if all(kind.id != own.id for own in state.roster.types):
                self.names(state).require_free(kind.id)
            label = dispatcher.add_vehicle(kind)
            return {"vehicle": self.names(state).of(label)}

        return self.desk.record_search("vehicle", {"type": values}, self._or_conflict(join))

    def move_clock(self, to: object) -> Json:
        time, now = self._rows.time(to, "`to`"), self.desk.state.now
        if self.desk.clock.speed:
            raise RefusalError(HTTPStatus.CONFLICT, "only a day with --clock manual can be moved")
        if time < now:
            raise RefusalError(HTTPStatus.CONFLICT, f"`to` is in the past: it is {self.shown(now)}")
        self.desk.move_to(time, {"to": to})
        return {"now": self.shown(self.desk.state.now)}

    def _order(self, id_: str) -> Json:
        state, told = self.desk.state, dict(_UNPLACED)
        if id_ in self._cancelled:
            return {"id": id_, "status": "cancelled", **told}
        if id_ not in state.ids:
            raise RefusalError(HTTPStatus.NOT_FOUND, f"there is no order with the id {id_}")
        status, label = progress_of(state, id_)
        told["eta"], told["reason"] = (
            self.shown(self.desk.dispatcher.eta(id_)),
            state.unserved.get(id_),
        )
        told["vehicle"] = None if label is None else self.names(state).of(label)
        return {"id": id_, "status": status, **told}

    def _report(self, kind: str, asked: Json, act: Callable[[Dispatcher], Json]) -> Json:
        return self.desk.in_turn(lambda: self.desk.record(kind, asked, self._or_conflict(act)))

    def _or_conflict(self, act: Callable[[Dispatcher], Json]) -> Callable[[Dispatcher], Json]:
        def guarded(dispatcher: Dispatcher) -> Json:
            try:
                return act(dispatcher)
            except InputError as error:
                words = self.names(state_of(dispatcher)).in_words(str(error))
                raise RefusalError(HTTPStatus.CONFLICT, words) from None

        return guarded
