"""`dvrp run`: a sweep, from overrides to its report."""

import os
import signal
from argparse import Namespace
from contextlib import suppress
from dataclasses import replace
from datetime import timedelta

from dvrp.cli.progress import progress_bar, say
from dvrp.cli.status import Status
from dvrp.formats.text.files import require_writable
from dvrp.lab.backends.pool import ClusterError
from dvrp.lab.runs.store import Store
from dvrp.lab.sweeps.collect import collect, write_map
from dvrp.lab.sweeps.runner import Survey, compute, estimate_seconds, survey
from dvrp.lab.sweeps.sweep import Sweep, plan_sweep
from dvrp.report.folder import clear_results, require_own

_FAILURES_SHOWN = 5


def main(arguments: Namespace) -> Status:
    sweep = plan_sweep(arguments.overrides, arguments.config_dir)
    if sweep.manifest.note:
        say(sweep.manifest.note)
    if not sweep.dry_run:
        require_own(sweep.out, sweep.manifest)
        require_writable(sweep.out)
    found = survey(sweep)
    for damage in found.damaged:
        say(f"{damage}, and will be computed again")
    missing = len(found.missing)
    counts = f"{found.stored + missing} runs: {found.stored} stored, {missing} missing"
    if sweep.dry_run:
        print(f"{counts}; {_time_needed(sweep, found)}")
        return Status.DONE

    if found.missing:
        require_writable(sweep.store)
    say(counts)
    manifest = replace(sweep.manifest, store=_store_from_out(sweep))
    clear_results(sweep.out)
    manifest.save(sweep.out)
    if found.missing:
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        try:
            with progress_bar(len(found.missing)) as advance:
                compute(sweep, found.missing, advance)
        except KeyboardInterrupt:
            _say_how_to_go_on(sweep)
            return Status.INTERRUPTED
        except ClusterError as error:
            say(f"dvrp: {error}")
            _say_how_to_go_on(sweep)
            return Status.FAILED

    from dvrp.report.build import build_report  # pandas and Matplotlib need not wait in memory

    failures = collect(manifest, Store(sweep.store), sweep.out)
    write_map(manifest, sweep.days, Store(sweep.store), sweep.out)
    has_unserved = build_report(sweep.out).runs["status"].eq("unserved").any()
    if failures:
        say(f"{len(failures)} run(s) failed; the same command tries them again:")
        say("\n".join(f"  {failure}" for failure in failures[:_FAILURES_SHOWN]))
        return Status.FAILED
    return Status.UNSERVED if has_unserved else Status.DONE


def _say_how_to_go_on(sweep: Sweep) -> None:
    say("Stopped. Finished runs are stored: the same command goes on from here,")
    say(f"and `dvrp report {sweep.out}` shows what there is so far.")


def _time_needed(sweep: Sweep, found: Survey) -> str:
    try:
        time = timedelta(seconds=round(estimate_seconds(sweep, found)))
    except Exception as error:  # from a user's solver
        return f"the time is unknown, as a trial run failed: {error!r}"
    return f"roughly {time} on {sweep.workers} worker(s)"


def _store_from_out(sweep: Sweep) -> str:
    with suppress(ValueError):  # another drive, on Windows
        return os.path.relpath(sweep.store.resolve(), sweep.out.resolve()).replace(os.sep, "/")
    return str(sweep.store.resolve())
