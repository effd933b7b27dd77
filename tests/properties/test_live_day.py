"""Random orders, cancellations, reports, saves and restores, on days with any mix of the rules."""

from dataclasses import replace

from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule

from dvrp import Dispatcher, InputError, faults
from dvrp.dispatch.simulator import dispatcher_for
from dvrp.problem.reasons import NO_VEHICLE_LEFT, ON_BOARD
from dvrp.solvers import Insertion
from tests.days import rich_day
from tests.wide_days import wide_day

picks = st.integers(0, 50)


class LiveDay(RuleBasedStateMachine):
    """Every call goes to a dispatcher and to its twin, which is now and then saved and restored."""

    @initialize(
        seed=st.integers(0, 10**6),
        decide=st.sampled_from(["events", "slices"]),
        keep_vehicle=st.booleans(),
    )
    def begin(self, seed, decide, keep_vehicle):
        self.day = (wide_day if seed % 2 else rich_day)(
            seed, 14, without=["orders until"] * (seed % 3 > 0)
        )
        options = {"slices": 6, "decide": decide, "keep_vehicle": keep_vehicle}
        self.own, self.twin = (dispatcher_for(self.day, Insertion(), **options) for _ in "ab")
        self.orders, self.added = list(self.day.requests), []
        self.promised, self.kept, self.pins, self.broken = set(), {}, {}, set()
        self.keeps, self.told, self.unserved, self.has_reports = keep_vehicle, {}, {}, False

    def call(self, name, *arguments):
        """The result, or the InputError, which must have changed nothing."""
        before = self.own.save()
        try:
            result = getattr(self.own, name)(*arguments)
        except InputError as error:
            assert self.own.save() == before
            return error
        assert getattr(self.twin, name)(*arguments) == result
        return result

    def report(self, name, *arguments, corrects=None):
        """Only `finished` may correct the past, and only that of its own vehicle."""
        now = self.own.now
        driven = {
            label: [leg for leg in legs if leg.arrive < now] for label, legs in self.told.items()
        }
        result = self.call(name, *arguments)
        self.has_reports |= not isinstance(result, InputError)
        self.hear(now)
        for label, legs in driven.items():
            assert label == corrects or self.told[label][: len(legs)] == legs
        return result

    def hear(self, until):
        """Keep the legs as a user would, from the updates alone."""
        update = self.call("advance", until)
        assert self.has_reports or not update.withdrawn
        for label, legs in update.withdrawn.items():
            assert self.told[label][-len(legs) :] == list(legs)
            del self.told[label][-len(legs) :]
        for label, legs in update.retimed.items():
            own, place = self.told[label], len(self.told[label])
            truth = self.own.legs_of(label)
            assert [truth[i] for i in range(place) if truth[i] != own[i]] == list(legs)
            own[:] = truth[:place]
        for label, legs in update.legs.items():
            self.told.setdefault(label, []).extend(legs)
        self.unserved |= {entry.request: entry.reason for entry in update.unserved}
        assert all(list(self.own.legs_of(label)) == legs for label, legs in self.told.items())

    def pick(self, number):
        return self.added[number % len(self.added)] if self.added else "nobody"

    @rule(is_offered=st.booleans())
    def order(self, is_offered):
        if not self.orders:
            return
        old = self.orders.pop()
        shift = self.own.now - old.release
        order = replace(
            old, release=self.own.now, earliest=old.earliest + shift, latest=old.latest + shift
        )
        answer = self.call("offer" if is_offered else "add", order)
        self.added.append(order.id)
        if is_offered and answer.accepted:
            assert answer.eta >= self.own.now
            self.promised.add(order.id)
            self.kept |= {order.id: answer.vehicle} if self.keeps else {}
        elif is_offered:
            assert answer.reason

    @rule(time=st.sampled_from([0, 0.5, 2, 5, 11]))
    def wait(self, time):
        self.hear(self.own.now + time)

    @rule(number=picks)
    def cancel(self, number):
        if self.call("cancel", id_ := self.pick(number)) is None:
            self.added.remove(id_)
            self.promised.discard(id_)
            self.unserved.pop(id_, None)

    @rule(label=st.integers(0, 4), time=st.sampled_from([0, 1, 7, 40]))
    def delay(self, label, time):
        self.report("delay", label, time)

    @rule(label=st.integers(0, 3))
    def arrive(self, label):
        self.report("arrived", label)

    @rule(number=picks, ago=st.sampled_from([0, 0, 3, -1]))
    def finish_a_stop(self, number, ago):
        self.hear(self.own.now)
        id_ = self.pick(number)
        label = next(
            (own for own, legs in self.told.items() for leg in legs if leg.to == id_), None
        )
        self.report("finished", id_, self.own.now - ago, corrects=label)

    @rule(label=st.integers(0, 9))
    def break_down(self, label):
        if self.report("break_down", label) is None:
            self.broken.add(label)

    @rule(number=picks, is_new=st.booleans())
    def join(self, number, is_new):
        kinds = self.day.fleet.kinds
        kind = replace(kinds[number % len(kinds)], **{"id": f"new {number}"} if is_new else {})
        if not isinstance(label := self.report("add_vehicle", kind), InputError):
            assert self.own.type_of(label).id == kind.id
            assert label not in self.broken

    @rule(number=picks, label=st.integers(0, 3))
    def pin(self, number, label):
        if self.report("pin", id_ := self.pick(number), label) is None:
            self.pins[id_] = label
            self.kept.pop(id_, None)

    @rule()
    def save_and_restore(self):
        self.twin = Dispatcher.restore(self.twin.save(), Insertion(), travel=self.day.travel)

    @invariant()
    def the_twins_agree(self):
        assert [self.own.eta(id_) for id_ in self.added] == [
            self.twin.eta(id_) for id_ in self.added
        ]

    def teardown(self):
        if not hasattr(self, "own"):
            return
        result = self.call("finish")
        assert not (broken := faults(self.own.instance, result.plan)), broken
        vehicles = zip(result.labels, result.plan.vehicles, strict=True)
        served = {
            leg.to: label for label, legs in vehicles for leg in legs if leg.to and not leg.action
        }
        unserved = {entry.request: entry.reason for entry in result.plan.unserved}
        assert sorted([*served, *unserved]) == sorted(self.added)
        assert self.unserved.items() <= unserved.items()
        for id_ in self.promised.intersection(unserved).difference(self.pins):
            assert self.broken
            assert unserved[id_] in (ON_BOARD, NO_VEHICLE_LEFT, "every vehicle has broken down")
        for id_, label in served.items():
            assert self.pins.get(id_, label) == label
            assert self.kept.get(id_, label) in (label, *self.broken)


LiveDay.TestCase.settings = settings(
    max_examples=60,
    stateful_step_count=40,
    deadline=None,
    derandomize=True,
    database=None,
    suppress_health_check=list(HealthCheck),
)
TestLiveDay = LiveDay.TestCase
