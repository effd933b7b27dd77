"""A server on loopback that speaks OSRM's protocol, and fails on demand."""

import json
import threading
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from itertools import pairwise
from math import inf
from urllib.parse import parse_qs, urlsplit

import numpy as np

from dvrp.problem import Site


def metres(a, b):
    """Along a grid, and a tenth longer westward."""
    east, north = b[0] - a[0], b[1] - a[1]
    return round(1e5 * (abs(east) * (1.1 if east < 0 else 1) + abs(north)), 1)


SITES = [Site(f"s{n}", round(5 + n % 5 / 100, 2), round(52 + n / 100, 2)) for n in range(13)]
KM = np.array([[metres(a[1:], b[1:]) for b in SITES] for a in SITES]) / 1000


class StandIn(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.address = f"http://127.0.0.1:{self.server_port}"
        self.asked, self.mishaps, self.ended = [], [], threading.Event()
        self.limit, self.speed, self.moved, self.metres = 100, 10, {}, metres
        self.pairs, self.radius, self.longest_url, self.at_long_url = 0, inf, inf, "hang up"

    def __enter__(self):
        threading.Thread(target=self.serve_forever, args=[0.005], daemon=True).start()
        return self

    def __exit__(self, *_):
        self.stop()

    def stop(self):
        if not self.ended.is_set():
            self.ended.set()
            self.shutdown()
            self.server_close()

    def answer(self, service, points, query):
        for number, point in enumerate(points):
            if self.moved.get(point, 0) > self.radius:
                message = f"Could not find a matching segment for coordinate {number}"
                return 400, {"code": "NoSegment", "message": message}
        reply = getattr(self, service)(points, query)
        return (200, {"code": "Ok", **reply}) if reply else (400, {"code": "TooBig"})

    def table(self, points, query):
        sources, targets = (
            [points[int(n)] for n in query[name][0].split(";")] if name in query else points
            for name in ("sources", "destinations")
        )
        if len(sources) * len(targets) > self.limit**2:
            return None
        self.pairs += len(sources) * len(targets)
        distances = [[self.metres(a, b) for b in targets] for a in sources]
        return {
            "distances": distances,
            "durations": [[d and d / self.speed for d in row] for row in distances],
            "sources": [{"distance": self.moved.get(point, 0)} for point in sources],
            "destinations": [{"distance": self.moved.get(point, 0)} for point in targets],
        }

    def route(self, points, _):
        lines = [[a, (b[0], a[1]), b] for a, b in pairwise(points)]
        legs = [{"steps": [{"geometry": {"coordinates": line}}]} for line in lines]
        return {"routes": [{"legs": legs}]} if len(points) <= self.limit else None


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        url, server = urlsplit(self.path), self.server
        _, service, _, _, places = url.path.split("/")
        points = [tuple(map(float, place.split(","))) for place in places.split(";")]
        server.asked.append((service, len(points)))
        mishap = server.mishaps.pop(0) if server.mishaps else None
        if len(self.path) > server.longest_url:
            mishap = server.at_long_url
        if mishap == "silence":
            server.ended.wait(60)
        elif mishap is None:
            self._send(*server.answer(service, points, parse_qs(url.query)))
        elif mishap != "hang up":
            self._send(*mishap)

    def _send(self, status, content, retry_after=None):
        with suppress(OSError):
            self.send_response(status)
            if retry_after:
                self.send_header("Retry-After", retry_after)
            self.end_headers()
            self.wfile.write(
                (content if isinstance(content, str) else json.dumps(content)).encode()
            )

    def log_message(self, *_):
        pass
