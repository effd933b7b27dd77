"""The routes."""

import json
from http import HTTPStatus
from importlib.metadata import version
from typing import Any

from fastapi import Depends, FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import HTMLResponse, JSONResponse
from fastapi.security import HTTPBearer

from dvrp.problem import InputError
from dvrp.roads.engine import UnavailableError
from dvrp.serve import bodies
from dvrp.serve.day import RefusalError, ServedDay
from dvrp.serve.guards import MAX_BODY, Guard, Keys
from dvrp.serve.store import Json, StoreError
from dvrp.serve.views import Views

_PROBLEMS: dict[int | str, Json] = {
    "4XX": {"model": bodies.Problem, "description": "Refused. The detail names the cause."},
    "5XX": {"model": bodies.Problem, "description": "The disk is full (507), or roads fail (503)."},
}


class _Csv(Response):
    media_type = "text/csv"


def app_for(day: ServedDay, keys: Keys) -> Guard:
    app = FastAPI(
        title="dvrp",
        version=version("dvrp"),
        description=f"A live day. A body is JSON of at most {MAX_BODY:,} bytes.",
        docs_url=None,  # these two pages load their scripts from the internet
        redoc_url=None,
        redirect_slashes=False,
        max_body_size=MAX_BODY,
        responses=_PROBLEMS,
        dependencies=[Depends(HTTPBearer(auto_error=False))] if keys.token else [],
    )
    _add_events(app, day)
    _add_views(app, Views(day, keys))
    for kind in (RequestValidationError, RefusalError, InputError, StoreError):
        app.add_exception_handler(kind, _refused)
    return Guard(app, keys)


def _add_events(app: FastAPI, day: ServedDay) -> None:
    @app.post("/orders", response_model=bodies.Answer)
    def post_order(order: bodies.Order) -> Json:
        """The same order again gets the same answer. Another with its id gets 409."""
        return day.post_order(order.given())

    @app.get("/orders/{id:path}", response_model=bodies.Progress)
    def get_order(id: str) -> Json:
        return day.order(id)

    @app.delete("/orders/{id:path}", response_model=bodies.Progress)
    def cancel_order(id: str) -> Json:
        """Once a vehicle has been sent to it, this gets 409."""
        return day.cancel(id)

    @app.post("/orders/{id:path}/done", response_model=bodies.Progress)
    def finish_stop(id: str, request: Request, done: bodies.Done | None = None) -> Json:
        at, is_pickup = (done.at, done.pickup) if done else (None, False)
        return day.done(id, at, is_pickup, request.scope.get("driver"))

    @app.post("/vehicles", response_model=bodies.Named)
    def add_vehicle(vehicle: bodies.Vehicle | None = None) -> Json:
        return day.add_vehicle(vehicle.given() if vehicle else {})

    @app.post("/vehicles/{name:path}/delay", response_model=bodies.Named)
    def report_delay(name: str, delay: bodies.Delay) -> Json:
        """The vehicle's current drive or stop takes so much longer."""
        return day.delay(name, delay.minutes)

    @app.post("/vehicles/{name:path}/breakdown", response_model=bodies.Named)
    def report_breakdown(name: str) -> Json:
        """The orders that it has loaded are unserved, and its others go to other vehicles."""
        return day.break_down(name)

    @app.post("/clock", response_model=bodies.Now)
    def move_clock(move: bodies.Move) -> Json:
        """It answers once every decision on the way has been made."""
        return day.move_clock(move.to)


def _add_views(app: FastAPI, views: Views) -> None:
    @app.get("/plan")
    def get_plan() -> dict[str, Any]:
        """The legs that are committed, as a plan's file has them, with each vehicle's name."""
        return views.plan()

    @app.get("/orders.csv", response_class=_Csv)
    def get_orders() -> str:
        """The day as a file that `dvrp solve` and `--history` read."""
        return views.orders()

    @app.get("/", response_class=HTMLResponse)
    def board() -> str:
        return views.board_page()

    @app.get("/drivers/{name:path}", response_class=HTMLResponse)
    def drivers_page(name: str) -> str:
        return views.drivers_page(name)

    # What the pages ask for as they update themselves. It may change with any release.
    @app.get("/board", include_in_schema=False)
    def board_news(seen: str = "") -> Response:
        return JSONResponse(views.board(seen))

    @app.get("/stops/{name:path}", include_in_schema=False)
    def drivers_news(name: str) -> Response:
        return JSONResponse(views.stops(name))


async def _refused(request: Request, error: Exception) -> Response:
    status, detail = HTTPStatus.UNPROCESSABLE_ENTITY, str(error)
    if isinstance(error, RequestValidationError):
        detail = _in_words(error.errors()[0])
    elif isinstance(error, RefusalError):
        status = error.status
    elif isinstance(error, UnavailableError):
        status = HTTPStatus.SERVICE_UNAVAILABLE
    elif isinstance(error, StoreError):
        status = HTTPStatus.INSUFFICIENT_STORAGE
        detail = f"the day's file {error.strerror}, so nothing was changed"
    return Response(json.dumps({"detail": detail}), status, media_type="application/json")


def _in_words(fault: Json) -> str:
    if fault["type"] == "json_invalid":
        return f"the body is not JSON: {fault['ctx']['error']}, at character {fault['loc'][1]}"
    if len(fault["loc"]) < 2:
        return "the body must be a JSON object"
    is_a_cell = len(fault["loc"]) > 2  # the last part is the first of the types that it may have
    return f"{fault['loc'][1]}: {'must be text or a finite number' if is_a_cell else fault['msg']}"
