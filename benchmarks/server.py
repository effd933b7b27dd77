"""The server's answers under load, and its restart, with the real command on loopback."""

import http.client
import json
import re
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.evaluations import Rows
from dvrp import Dispatcher, Request
from dvrp.serve.store import Store
from dvrp.solvers import SISR

CLIENTS, PENDING, ORDERS, EVENTS = 20, 1000, 400, 10_000
PAUSE = 0.5  # seconds between a client's orders, on average
CLOSES, SLICES = 2000, 40
FLAGS = f"--capacity 100 --day 0-{CLOSES} --clock manual --port 0"

Order = dict[str, Any]


class Client(http.client.HTTPConnection):
    def __init__(self, port: int) -> None:
        super().__init__("127.0.0.1", port, timeout=600)

    def post(self, path: str, body: Order) -> Order:
        self.request("POST", path, json.dumps(body).encode(), {"Content-Type": "application/json"})
        answer = json.load(response := self.getresponse())
        if response.status != 200:
            raise RuntimeError(f"{path}: {answer}")
        return dict(answer)


def orders(prefix: str, count: int, seed: int) -> list[Order]:
    rng = np.random.default_rng(seed)
    places, sizes = rng.uniform(-25, 25, (count, 2)).round(3), rng.integers(1, 10, count)
    return [
        {"id": f"{prefix}{n}", "x": x, "y": y, "demand": size, "service": 3}
        for n, ((x, y), size) in enumerate(zip(places.tolist(), sizes.tolist(), strict=True))
    ]


def write_day(folder: Path, known: list[Order]) -> None:
    rows = [",".join(map(str, order.values())) for order in known]
    text = "\n".join(["id,x,y,demand,service", "depot,0,0,0,0", *rows])
    (folder / "orders.csv").write_text(text, encoding="utf-8")


@contextmanager
def server(folder: Path, *overrides: str) -> Iterator[int]:
    """Its port. It ends by `kill -9`."""
    command = [sys.executable, "-m", "dvrp", "serve", "day.db", "orders.csv", *FLAGS.split()]
    with subprocess.Popen([*command, *overrides], cwd=folder, stdout=subprocess.PIPE) as process:
        try:
            assert process.stdout
            if not (ready := re.search(rb":(\d+)/", process.stdout.readline())):
                raise RuntimeError("the server did not start")
            yield int(ready[1])
        finally:
            process.kill()


def answers(effort: float) -> Rows:
    new = orders("new", max(round(ORDERS * effort), CLIENTS), 1)
    yield f"Milliseconds to an answer over HTTP, with {CLIENTS} clients and {PENDING:,} pending"
    yield ["Case", "Orders a second", "Median", "Above `offer`", "99th percentile", "Searches"]
    with tempfile.TemporaryDirectory() as scratch:
        (first := Path(scratch, "first")).mkdir()
        write_day(first, orders("old", PENDING, 0))
        with server(first):
            pass
        times = _offers(Path(shutil.copytree(first, Path(scratch, "alone"))), new)
        alone = float(np.median(times))
        yield ["`offer` in Python", "", alone, "", float(np.percentile(times, 99)), ""]
        for case, pause, is_searching in (
            ("Each client pauses between orders", PAUSE, False),
            ("The same, with a search running all the time", PAUSE, True),
            ("No client pauses, so they queue", 0.0, False),
        ):
            with server(Path(shutil.copytree(first, Path(scratch, case)))) as port:
                times, rate, searches = _load(port, new, pause, is_searching)
            median, slowest = np.percentile(times, [50, 99]).tolist()
            yield [case, round(rate), median, median - alone, slowest, searches]


def _offers(folder: Path, new: list[Order]) -> list[float]:
    with closing(Store(folder / "day.db")) as store:
        dispatcher = Dispatcher.restore(store.saved(), SISR())
    times = []
    for order in new:
        request = Request(order["id"], order["x"], order["y"], order["demand"], 0, order["service"])
        started = time.perf_counter()
        dispatcher.offer(request)
        times.append(1000 * (time.perf_counter() - started))
    return times


def _load(
    port: int, new: list[Order], pause: float, is_searching: bool
) -> tuple[list[float], float, int]:
    """Each answer's time, the orders in a second, and the slices that were searched meanwhile."""
    is_over = threading.Event()

    def shop(number: int) -> list[float]:
        rng, times = np.random.default_rng(number), []
        with closing(Client(port)) as client:
            for order in new[number::CLIENTS]:
                time.sleep(rng.uniform(0, 2 * pause))
                if is_searching and searches.done():
                    break
                started = time.perf_counter()
                client.post("/orders", order)
                times.append(1000 * (time.perf_counter() - started))
        return times

    def search() -> int:
        with closing(Client(port)) as client:
            for done in range(SLICES // 2):  # no trip is due so soon, so all stay pending
                if is_over.is_set() or not is_searching:
                    return done
                client.post("/clock", {"to": (done + 1) * CLOSES / SLICES})
        return SLICES // 2

    with ThreadPoolExecutor(CLIENTS + 1) as pool:
        started, searches = time.perf_counter(), pool.submit(search)
        try:
            times = [each for own in pool.map(shop, range(CLIENTS)) for each in own]
        finally:
            is_over.set()
        return times, len(times) / (time.perf_counter() - started), searches.result()


def restart(effort: float) -> Rows:
    """Nine events in ten are orders, and the others move the clock or report a delay."""
    events, quick = round(EVENTS * effort), "budget.scale=0.01"
    with tempfile.TemporaryDirectory() as scratch:
        write_day(folder := Path(scratch), [])
        with server(folder, quick) as port, closing(Client(port)) as client:
            for number, order in enumerate(orders("o", events, 2)):
                now = 0.8 * CLOSES * number / events
                if number % 10:
                    answer = client.post("/orders", order | {"latest": now + 200})
                elif number % 100 or not number:
                    client.post("/clock", {"to": now})
                else:
                    client.post(f"/vehicles/{answer['vehicle']}/delay", {"minutes": 5})
        megabytes = sum(file.stat().st_size for file in folder.glob("day.db*")) / 1e6
        started = time.perf_counter()
        with server(folder, quick):
            seconds = time.perf_counter() - started
    yield "From the command to its ready line, after kill -9"
    yield ["Events", "File (MB)", "Seconds"]
    yield [f"{events:,}", megabytes, seconds]
