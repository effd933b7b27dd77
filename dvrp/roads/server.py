"""An OSRM server, over HTTP."""

import json
import re
from collections.abc import Sequence
from http import HTTPStatus
from typing import Any

import urllib3
from urllib3.exceptions import (
    HTTPError,
    LocationParseError,
    MaxRetryError,
    NewConnectionError,
    ProtocolError,
)

from dvrp.problem import InputError
from dvrp.roads.engine import OffRoadError, Point, TooBigError, UnavailableError
from dvrp.roads.retries import BUSY, PoliteRetry

TIMEOUT = urllib3.Timeout(connect=5, read=20)
RETRIES = PoliteRetry(total=2, backoff_factor=0.5, status_forcelist=BUSY, raise_on_status=False)
_TOO_LONG = (413, 414, 431)


class Server:
    def __init__(self, address: str) -> None:
        try:
            url = urllib3.util.parse_url(address)
        except LocationParseError:
            url = None
        if url is None or url.scheme not in ("http", "https") or not url.host:
            raise InputError(f"{address} is not a server's address, as http://HOST:PORT is")
        if url.auth or url.query or url.fragment:
            raise InputError(
                "a road server's address is stored with plans, so it may hold no password or query"
            )
        self.identity = url.url.rstrip("/")
        self._pool = urllib3.PoolManager()

    def __str__(self) -> str:
        return f"the road server {self.identity}"

    def table(self, points: Sequence[Point], sources: range, destinations: range) -> Any:
        rows, columns = (";".join(map(str, some)) for some in (sources, destinations))
        query = f"annotations=duration,distance&sources={rows}&destinations={columns}"
        return self._ask("table", points, query)

    def route(self, points: Sequence[Point]) -> Any:
        query = "steps=true&geometries=geojson&overview=false&continue_straight=false"
        return self._ask("route", points, query)

    def _ask(self, service: str, points: Sequence[Point], query: str) -> Any:
        try:
            answer = self._get(service, points, query, RETRIES)
        except HTTPError as error:
            cause = error.reason if isinstance(error, MaxRetryError) else error
            if isinstance(cause, ProtocolError) and self._answers_less_than(points):
                raise self._too_big(points) from None
            raise UnavailableError(f"{self} {_failure(cause)}") from None
        reply = _reply_in(answer)
        if reply.get("code") == "Ok" and answer.status == HTTPStatus.OK:
            return reply
        raise self._refusal(answer, reply, points)

    def _get(
        self, service: str, points: Sequence[Point], query: str, retries: urllib3.Retry
    ) -> urllib3.BaseHTTPResponse:
        places = ";".join(f"{lon:.6f},{lat:.6f}" for lon, lat in points)
        url = f"{self.identity}/{service}/v1/driving/{places}?{query}&generate_hints=false"
        return self._pool.request("GET", url, timeout=TIMEOUT, retries=retries, redirect=False)

    def _answers_less_than(self, points: Sequence[Point]) -> bool:
        """Tells a question that is too long from a server that is down.

        At a URL beyond its `--max-header-size`, OSRM hangs up without a word, which a proxy in
        front of it reports as a bad gateway.
        """
        if len(points) <= 2:
            return False
        try:
            answer = self._get("table", points[:2], "sources=0", RETRIES.new(total=0))
        except HTTPError:
            return False
        return answer.status not in BUSY and "code" in _reply_in(answer)

    def _too_big(self, points: Sequence[Point]) -> TooBigError:
        return TooBigError(f"{self} refuses even {len(points)} places as too many")

    def _refusal(
        self, answer: urllib3.BaseHTTPResponse, reply: dict[str, Any], points: Sequence[Point]
    ) -> InputError:
        status, code = answer.status, reply.get("code")
        if code == "TooBig" or status in _TOO_LONG:
            return self._too_big(points)
        if status in BUSY and RETRIES.get_retry_after(answer):
            return UnavailableError(
                f"{self} is busy, and asks for a wait "
                f"(HTTP status {status}, Retry-After: {answer.headers['Retry-After']})"
            )
        if status == HTTPStatus.BAD_GATEWAY and self._answers_less_than(points):
            return self._too_big(points)
        if status in BUSY:
            return UnavailableError(f"{self} keeps failing, with HTTP status {status}")
        message = str(reply.get("message", "no reason given"))
        named = re.search(r"for coordinate (\d+)$", message)
        if code == "NoSegment" and named and int(named[1]) < len(points):
            lon, lat = point = points[int(named[1])]
            return OffRoadError(f"{self} finds no road near lat {lat}, lon {lon}", point)
        if code:
            return InputError(f"{self} says {code}: {message}")
        moved = f", to {target}" if (target := answer.get_redirect_location()) else ""
        return InputError(
            f"{self} does not answer as OSRM does (HTTP status {status}{moved}); "
            "give its address up to, and without, /table/v1"
        )


def _reply_in(answer: urllib3.BaseHTTPResponse) -> dict[str, Any]:
    try:
        reply = json.loads(answer.data)
    except ValueError:
        return {}
    return reply if isinstance(reply, dict) else {}


def _failure(cause: Exception | None) -> str:
    if isinstance(cause, NewConnectionError):
        return f"cannot be reached: {getattr(cause.__cause__, 'strerror', None) or cause}"
    if isinstance(cause, urllib3.exceptions.TimeoutError):
        return "took too long to answer"
    return f"broke off: {cause}"
