"""An OSRM server, over HTTP."""

import json
from collections.abc import Sequence
from http import HTTPStatus
from typing import Any

import urllib3
from urllib3.exceptions import HTTPError, LocationParseError, MaxRetryError, NewConnectionError

from dvrp.problem import InputError
from dvrp.roads.engine import Point, TooBigError, UnavailableError

TIMEOUT = urllib3.Timeout(connect=5, read=20)
_BUSY = (429, 500, 502, 503, 504)
_TOO_LONG = (413, 414, 431)
RETRIES = urllib3.Retry(
    total=2,
    backoff_factor=0.5,
    status_forcelist=_BUSY,
    raise_on_status=False,
    respect_retry_after_header=False,  # it could ask for hours
)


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

    def table(self, points: Sequence[Point], sources: range, destinations: range) -> Any:
        rows, columns = (";".join(map(str, some)) for some in (sources, destinations))
        query = f"annotations=duration,distance&sources={rows}&destinations={columns}"
        return self._ask("table", points, query)

    def route(self, points: Sequence[Point]) -> Any:
        query = "steps=true&geometries=geojson&overview=false&continue_straight=false"
        return self._ask("route", points, query)

    def _ask(self, service: str, points: Sequence[Point], query: str) -> Any:
        places = ";".join(f"{lon:.6f},{lat:.6f}" for lon, lat in points)
        url = f"{self.identity}/{service}/v1/driving/{places}?{query}&generate_hints=false"
        server = f"the road server {self.identity}"
        try:
            answer = self._pool.request(
                "GET", url, timeout=TIMEOUT, retries=RETRIES, redirect=False
            )
        except HTTPError as error:
            raise UnavailableError(f"{server} {_failure(error)}") from None
        try:
            reply = json.loads(answer.data)
            code = reply["code"]
        except (ValueError, TypeError, KeyError):
            reply, code = {}, None
        if code == "Ok" and answer.status == HTTPStatus.OK:
            return reply
        if code == "TooBig" or answer.status in _TOO_LONG:
            raise TooBigError(f"{server} refuses even {len(points)} places as too many")
        if answer.status in _BUSY:
            raise UnavailableError(f"{server} keeps failing, with HTTP status {answer.status}")
        if code:
            raise InputError(f"{server} says {code}: {reply.get('message', 'no reason given')}")
        moved = f", to {target}" if (target := answer.get_redirect_location()) else ""
        raise InputError(
            f"{server} does not answer as OSRM does (HTTP status {answer.status}{moved}); "
            "give its address up to, and without, /table/v1"
        )


def _failure(error: HTTPError) -> str:
    cause = error.reason if isinstance(error, MaxRetryError) else error
    if isinstance(cause, NewConnectionError):
        return f"cannot be reached: {getattr(cause.__cause__, 'strerror', None) or cause}"
    if isinstance(cause, urllib3.exceptions.TimeoutError):
        return "took too long to answer"
    return f"broke off: {cause}"
