"""`dvrp serve`: a live day over HTTP, kept in a file."""

import os
from argparse import Namespace
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import datetime
from pathlib import Path
from urllib.parse import quote

from dvrp.cli.arguments import read_options
from dvrp.cli.status import Status
from dvrp.dispatch import Budget
from dvrp.dispatch.model.settings import AT_ONCE, EVENTS
from dvrp.formats.reading.options import ReadOptions
from dvrp.lab.runs.setting import Setting, is_reference
from dvrp.lab.sweeps.single import single_setting
from dvrp.problem import InputError, Instance
from dvrp.problem.errors import require_extra, require_number
from dvrp.serve.clock import speed_of
from dvrp.serve.day import ServedDay
from dvrp.serve.opening import read_day
from dvrp.serve.starting import start_day, warm_up_large, warm_up_live
from dvrp.serve.store import Store
from dvrp.serve.terms import flags_of, require_same
from dvrp.solvers import SISR

_DEFAULTS = {"decide": EVENTS, "answer": AT_ONCE}


def main(arguments: Namespace) -> Status:
    for module in ("fastapi", "uvicorn"):
        require_extra(module, "serve")
    from dvrp.serve.guards import require_token
    from dvrp.serve.running import bind, serve

    token = arguments.token or os.environ.get("DVRP_TOKEN") or None
    require_token(arguments.host, token)
    with opened(arguments) as day, bind(arguments.host, arguments.port) as listener:
        verb = "begins" if day.desk.store.is_new else "goes on"
        address = _address(arguments.host, listener.getsockname()[1], token)
        ready = f"{arguments.store} {verb} at {_time_of(day)}; ready at {address}"
        serve(day, listener, token, lambda: print(ready, flush=True))
    return Status.DONE


@contextmanager
def opened(arguments: Namespace) -> Iterator[ServedDay]:
    """With its kernels compiled, and every decision made that is due."""
    require_number("the seed", arguments.seed, 0, whole=True)
    speed_of(arguments.clock)
    orders, overrides = _orders_and_overrides(arguments.overrides)
    options = read_options(arguments)
    day = read_day(arguments.store, orders, options)
    setting = _setting(overrides, day, arguments.config_dir)
    own = {"seed": arguments.seed, "clock": arguments.clock}
    flags = flags_of(orders, options | own, dict(word.partition("=")[::2] for word in overrides))

    with closing(Store(arguments.store)) as store:
        if not store.is_new:
            require_same(arguments.store, store.terms()["flags"], flags)
        solver = setting.build()
        if setting.is_built_in:
            warm_up_live(solver, day)
        else:
            setting.compile_kernels()
        if type(solver) is SISR:
            warm_up_large(solver)
        served = start_day(
            store,
            flags,
            day,
            ReadOptions(**options),
            solver,
            cutoff=setting.cutoff,
            slices=setting.slices,
            commitment=setting.commitment,
            budget=Budget(setting.scale, setting.seconds, _search_threads()),
            seed=arguments.seed,
            **setting.live,
        )
        with closing(served.desk):
            yield served


def _orders_and_overrides(words: list[str]) -> tuple[Path | None, list[str]]:
    orders = next((word for word in words if "=" not in word or Path(word).is_file()), None)
    given = {word.partition("=")[0] for word in words}
    defaults = [f"{key}={value}" for key, value in _DEFAULTS.items() if key not in given]
    return Path(orders) if orders else None, [word for word in words if word != orders] + defaults


def _setting(overrides: list[str], day: Instance, config_dir: Path | None) -> Setting:
    setting, algo = single_setting(overrides, day, config_dir)
    if is_reference(setting.build()):
        raise InputError(f"algo={algo} needs the whole day in advance, so it cannot serve one")
    if simulated := {"delays", "breakdowns"} & setting.live.keys():
        raise InputError(f"{min(simulated)} is for simulations; on a served day they are reported")
    return setting


def _search_threads() -> int:
    """One core is left for the answers."""
    return max((os.cpu_count() or 1) - 1, 1)


def _time_of(day: ServedDay) -> str:
    """A real clock may have chosen tomorrow, so it says the date."""
    clock, now = day.desk.clock, day.desk.state.now
    if clock.is_real and day.at_first.clock:
        return f"{datetime.fromtimestamp(clock.since + 60 * now):%H:%M on %Y-%m-%d}"
    return str(day.shown(now))


def _address(host: str, port: int, token: str | None) -> str:
    host = f"[{host}]" if ":" in host else host
    return f"http://{host}:{port}/" + (f"?token={quote(token, safe='')}" if token else "")
