"""Listen on a port, until the process is told to stop."""

import gc
import signal
import socket
import sys
import threading
from collections.abc import Callable
from contextlib import suppress

import uvicorn

from dvrp.problem import InputError
from dvrp.problem.errors import require_number
from dvrp.serve.app import app_for
from dvrp.serve.day import ServedDay
from dvrp.serve.guards import Keys

_SWITCH = 0.0002  # seconds. An answer asks for Python's lock many times, and a search may hold it


def bind(host: str, port: int) -> socket.socket:
    """It refuses connections until `serve` has it."""
    require_number("the port", port, 0, 65_535, whole=True)
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    # asyncio turns off Nagle's delay only on a socket that names its protocol.
    listener = socket.socket(family, socket.SOCK_STREAM, socket.IPPROTO_TCP)
    try:
        if (
            sys.platform != "win32"
        ):  # so that a restart need not wait; on Windows it shares the port
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        listener.bind((host, port))
    except OSError as error:
        listener.close()
        raise InputError(
            f"cannot listen on {host}, port {port}: {error.strerror or error}"
        ) from None
    return listener


def server_for(day: ServedDay, token: str | None) -> uvicorn.Server:
    config = uvicorn.Config(
        app_for(day, Keys(token, day.salt)),
        lifespan="off",
        ws="none",
        log_level="warning",
        access_log=False,  # a driver's link holds a token
        server_header=False,
        proxy_headers=False,
        timeout_graceful_shutdown=5,
    )
    config.load()
    return uvicorn.Server(config)


def serve(
    day: ServedDay, listener: socket.socket, token: str | None, on_ready: Callable[[], None]
) -> None:
    server = server_for(day, token)
    sys.setswitchinterval(_SWITCH)
    gc.freeze()  # a collection would otherwise walk all of Numba, in the middle of an answer
    if day.desk.clock.speed:
        threading.Thread(target=day.desk.keep_time, daemon=True).start()
    listener.listen()
    # Uvicorn raises a signal again once it has stopped, and the file is still to be closed then.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with suppress(KeyboardInterrupt):
        on_ready()
        server.run([listener])
