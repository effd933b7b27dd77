"""A server on loopback that speaks OSRM's protocol, and fails on demand."""

import json
import threading
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from itertools import pairwise
from urllib.parse import parse_qs, urlsplit


def metres(a, b):
    """Along a grid, and a tenth longer westward."""
    east, north = b[0] - a[0], b[1] - a[1]
    return round(1e5 * (abs(east) * (1.1 if east < 0 else 1) + abs(north)), 1)


class StandIn(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.address = f"http://127.0.0.1:{self.server_port}"
        self.asked, self.mishaps, self.ended = [], [], threading.Event()
        self.limit, self.speed, self.moved, self.metres = 100, 10, {}, metres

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

    def table(self, points, query):
        sources, targets = (
            [points[int(n)] for n in query[name][0].split(";")]
            for name in ("sources", "destinations")
        )
        if len(sources) * len(targets) > self.limit**2:
            return None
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
        if mishap == "silence":
            server.ended.wait(60)
        elif mishap is None:
            reply = getattr(server, service)(points, parse_qs(url.query))
            self._send(*((200, {"code": "Ok", **reply}) if reply else (400, {"code": "TooBig"})))
        elif mishap != "hang up":
            self._send(*mishap)

    def _send(self, status, content):
        with suppress(OSError):
            self.send_response(status)
            self.end_headers()
            self.wfile.write(
                (content if isinstance(content, str) else json.dumps(content)).encode()
            )

    def log_message(self, *_):
        pass
