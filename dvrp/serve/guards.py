"""Who may ask what."""

import hmac
import ipaddress
import re
from http import HTTPStatus
from urllib.parse import urlsplit

from starlette.datastructures import Headers, QueryParams
from starlette.responses import JSONResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from dvrp.problem import InputError

MAX_BODY = 64 * 1024
_HEADERS = {
    b"content-security-policy": b"default-src 'none'; script-src 'unsafe-inline'; "
    b"style-src 'unsafe-inline'; connect-src 'self'; img-src data:; base-uri 'none'; "
    b"form-action 'none'; frame-ancestors 'none'",
    b"cross-origin-resource-policy": b"same-origin",
    b"referrer-policy": b"same-origin",  # a link holds its token
    b"x-content-type-options": b"nosniff",
    b"cache-control": b"no-store",
}
_Refusal = tuple[HTTPStatus, str]


def is_loopback(host: str) -> bool:
    try:
        return host.lower() == "localhost" or ipaddress.ip_address(host).is_loopback
    except ValueError:
        return False


def require_token(host: str, token: str | None) -> None:
    if token is None and not is_loopback(host):
        raise InputError(
            f"--host {host} lets other machines in, so it needs a secret: "
            "pass --token, or set DVRP_TOKEN"
        )
    if token is not None and not re.fullmatch(r"[\w.~+/=-]+", token, re.ASCII):
        raise InputError("the token must be one or more letters, digits or any of . ~ + / = - _")


class Keys:
    """The dispatcher's token, and those of the drivers, which follow from it and last for a day."""

    def __init__(self, token: str | None, salt: str) -> None:
        self.token, self._salt = token, salt

    def of_driver(self, name: str) -> str | None:
        """It begins with the name, so it can be checked without knowing the fleet."""
        if self.token is None:
            return None
        signature = hmac.new(self.token.encode(), f"{self._salt} {name}".encode(), "sha256")
        return f"{name.encode().hex()}.{signature.hexdigest()[:32]}"

    def is_dispatcher(self, given: str) -> bool:
        return self.token is None or _are_same(given, self.token)

    def driver_with(self, given: str) -> str | None:
        try:
            name = bytes.fromhex(given.partition(".")[0]).decode()
        except ValueError:
            return None
        return name if name and _are_same(given, self.of_driver(name) or "") else None


class Guard:
    """It stands before every route. A driver's name is handed on as the scope's `driver`."""

    def __init__(self, app: ASGIApp, keys: Keys) -> None:
        self._app, self._keys = app, keys

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_guarded(message: Message) -> None:
            if message["type"] == "http.response.start":
                message["headers"] = [*message["headers"], *_HEADERS.items()]
            await send(message)

        headers, app = Headers(scope=scope), self._app
        refusal = self._stranger(scope, headers) or self._without_key(scope, headers)
        if refusal := refusal or _unfit_body(scope, headers):
            challenge = {"www-authenticate": "Bearer"} if refusal[0] == 401 else None
            app = JSONResponse({"detail": refusal[1]}, refusal[0], challenge)
        await app(scope, receive, send_guarded)

    def _stranger(self, scope: Scope, headers: Headers) -> _Refusal | None:
        """Another site's page, even one that has pointed its own name at this machine."""
        host = headers.get("host", "").lower()
        if self._keys.token is None and not is_loopback(_parts(f"//{host}")[0]):
            return HTTPStatus.FORBIDDEN, "without a token, the Host must be localhost or 127.0.0.1"
        site, origin = headers.get("sec-fetch-site"), headers.get("origin")
        is_link = scope["method"] == "GET" and headers.get("sec-fetch-dest") == "document"
        if site is None:  # a program, an old browser, or any browser on plain HTTP to a LAN
            is_foreign = origin is not None and _parts(origin)[1] != host
        else:
            is_foreign = site not in ("same-origin", "none") and not is_link
        return (
            (HTTPStatus.FORBIDDEN, "pages of other sites may not use this") if is_foreign else None
        )

    def _without_key(self, scope: Scope, headers: Headers) -> _Refusal | None:
        scheme, _, given = headers.get("authorization", "").partition(" ")
        if scheme.lower() != "bearer":
            given = QueryParams(scope["query_string"]).get("token", "")
        if self._keys.is_dispatcher(given):
            return None
        if (name := self._keys.driver_with(given)) is None:
            return HTTPStatus.UNAUTHORIZED, "this needs the token, as Authorization: Bearer TOKEN"
        scope["driver"], route = name, f"{scope['method']} {scope['path']}"
        own = (f"GET /drivers/{name}", f"GET /stops/{name}", f"POST /vehicles/{name}/delay")
        if route in own or re.fullmatch("POST /orders/.+/done", route):
            return None
        return HTTPStatus.FORBIDDEN, "a driver's link opens that driver's stops only"


def _unfit_body(scope: Scope, headers: Headers) -> _Refusal | None:
    length = headers.get("content-length", "0")
    if int(length) > MAX_BODY:
        return HTTPStatus.REQUEST_ENTITY_TOO_LARGE, f"a body may have {MAX_BODY:,} bytes at most"
    kind = headers.get("content-type", "").partition(";")[0].strip().lower()
    has_body = int(length) or "transfer-encoding" in headers
    if scope["method"] == "POST" and has_body and kind != "application/json":
        return HTTPStatus.UNSUPPORTED_MEDIA_TYPE, "send JSON, with Content-Type: application/json"
    return None


def _parts(address: str) -> tuple[str, str]:
    """The host, and the host with its port."""
    try:
        parts = urlsplit(address)
        return parts.hostname or "", parts.netloc.lower() or "?"
    except ValueError:
        return "", "?"


def _are_same(one: str, other: str) -> bool:
    return hmac.compare_digest(one.encode(errors="replace"), other.encode())
