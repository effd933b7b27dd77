"""Servers on loopback, and a client for them."""

import http.client
import json
import re
import threading
from contextlib import closing, contextmanager
from typing import NamedTuple

from dvrp.cli.arguments import parse_arguments
from dvrp.cli.serve import opened
from dvrp.serve.running import bind, server_for
from tests.helpers import ROOT, start

FIELD = ["--depot", "0,0", "--capacity", 10, "--vehicles", 3, "--day", "0-600"]
FIELD += ["--clock", "manual", "slices=6", "algo=insertion"]
BAKERY_FLAGS = ["--fleet", ROOT / "examples/fleet.csv", "--speed", "30", "--day", "06:30-15:30"]
BAKERY = [ROOT / "examples/bakery.csv", *BAKERY_FLAGS, "--clock", "manual", "algo=insertion"]


class Reply(NamedTuple):
    status: int
    body: object
    headers: dict


class Client:
    def __init__(self, port, day=None):
        self.port, self.day, self.address = port, day, f"http://127.0.0.1:{port}"

    def ask(self, method, path, body=None, **headers):
        headers = {name.replace("_", "-"): value for name, value in headers.items()}
        if body is not None:
            headers.setdefault("content-type", "application/json")
        data = json.dumps(body) if isinstance(body, dict | list) else body
        with closing(http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)) as connection:
            connection.request(method, path, data, headers)
            response = connection.getresponse()
            text = response.read().decode()
        is_json = response.getheader("content-type") == "application/json"
        return Reply(response.status, json.loads(text) if is_json else text, dict(response.headers))

    def get(self, path, **headers):
        return self._body(self.ask("GET", path, **headers))

    def post(self, path, body=None, **headers):
        return self._body(self.ask("POST", path, body, **headers))

    def order(self, id_, x=10, y=0, **more):
        return self.post("/orders", {"id": id_, "x": x, "y": y, "demand": 1, **more})

    def saved(self):
        return self.day.desk.in_turn(self.day.desk.dispatcher.save)

    @staticmethod
    def _body(reply):
        assert reply.status == 200, reply
        return reply.body


@contextmanager
def serving(*words, token=None, store="day.db"):
    """In a thread of this process. A running clock is left for the test to move."""
    arguments = parse_arguments(["serve", store, *map(str, words)])
    with opened(arguments) as day, bind("127.0.0.1", 0) as listener:
        server = server_for(day, token)
        listener.listen()
        thread = threading.Thread(target=server.run, args=[[listener]])
        thread.start()
        try:
            yield Client(listener.getsockname()[1], day)
        finally:
            server.should_exit = server.force_exit = True
            thread.join()


@contextmanager
def process(*words, **options):
    """The real command, which is killed at the end."""
    with start("serve", "day.db", *words, "--port", 0, **options) as server:
        try:
            ready = re.search(r"ready at http://127.0.0.1:(\d+)/", server.stdout.readline())
            assert ready, server.stderr.read()
            yield server, Client(int(ready[1]))
        finally:
            server.kill()
