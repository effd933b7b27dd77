"""What a served day shows. Each view is made from a copy, so that no answer waits for it."""

import secrets
import threading
from dataclasses import replace
from urllib.parse import quote

from dvrp.dispatch.background import state_of
from dvrp.dispatch.state.state import State
from dvrp.dispatch.updates import instance_of, plan_of
from dvrp.formats.plans.plan_file import plan_to_dict
from dvrp.problem import Instance
from dvrp.problem.travel import Remembered
from dvrp.serve.board import board_of, order_fields
from dvrp.serve.day import ServedDay
from dvrp.serve.export import orders_csv
from dvrp.serve.guards import Keys
from dvrp.serve.names import title_of
from dvrp.serve.stops import stops_of
from dvrp.serve.store import Json
from dvrp.templating import render_template


class Views:
    def __init__(self, day: ServedDay, keys: Keys) -> None:
        self._day, self._keys = day, keys
        self._run = secrets.token_hex(4)  # versions count from 0 again after a restart
        self._board: Json = {}
        self._drawing = threading.Lock()

    def plan(self) -> Json:
        plan, labels = plan_of(state := self._state())
        content, names = plan_to_dict(plan, self._day.at_first.clock), self._day.names(state)
        pairs = zip(labels, content["vehicles"], strict=True)
        return content | {"vehicles": [{"name": names.of(label), **own} for label, own in pairs]}

    def orders(self) -> str:
        return orders_csv(self._instance(self._state()), self._day.depot_ids)

    def board(self, seen: str) -> Json:
        """The time, and the rest only if it has changed since the version that was `seen`."""
        desk = self._day.desk
        with self._drawing:
            if self._board.get("version") != f"{self._run}.{desk.version}":
                twin, version = desk.twin()
                state = state_of(twin)
                board = board_of(state, self._instance(state), self._day.names(state))
                for driver in board["drivers"]:
                    driver["link"] = self._link(driver["name"])
                self._board = board | {"version": f"{self._run}.{version}"}
            news = {} if seen == self._board["version"] else self._board
        return news | {"now": desk.state.now, "speed": desk.clock.speed * desk.clock.minute / 60}

    def board_page(self) -> str:
        day, news = self._day.at_first, self.board("")
        return render_template(
            ["dvrp.serve", "dvrp.replay"],
            "board.html",
            name=day.name,
            news=news,
            fields=order_fields(day),
            is_manual=not self._day.desk.clock.speed,
            is_on_roads=isinstance(day.travel, Remembered),
        )

    def stops(self, name: str) -> Json:
        state = self._state()
        return stops_of(state, self._instance(state), self._day.label(state, name))

    def drivers_page(self, name: str) -> str:
        values = {"name": name, "title": title_of(name), "news": self.stops(name)}
        return render_template("dvrp.serve", "driver.html", **values)

    def _state(self) -> State:
        return state_of(self._day.desk.twin()[0])

    def _instance(self, state: State) -> Instance:
        return replace(instance_of(state), clock=self._day.at_first.clock)

    def _link(self, name: str) -> str:
        token = self._keys.of_driver(name)
        return f"/drivers/{quote(name, safe='')}" + (f"?token={token}" if token else "")
