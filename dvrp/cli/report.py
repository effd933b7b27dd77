"""`dvrp report`: rebuild a sweep's tables, figures and page."""

from argparse import Namespace

from dvrp.cli.status import Status
from dvrp.formats.text.files import require_writable
from dvrp.lab.runs.store import Store
from dvrp.lab.sweeps.collect import collect
from dvrp.problem import InputError
from dvrp.report.build import build_report
from dvrp.report.data.results import load_results
from dvrp.report.manifest import MANIFEST, RUNS, Manifest
from dvrp.report.merging import take_runs


def main(arguments: Namespace) -> Status:
    folder = arguments.folder
    has_runs, has_manifest = (folder / RUNS).is_file(), (folder / MANIFEST).is_file()
    if not has_runs and not has_manifest:
        raise InputError(f"{folder} is not a sweep's folder: it has no {RUNS} or {MANIFEST}")
    require_writable(folder)
    if has_manifest:
        manifest = Manifest.load(folder)
        store = Store(folder / manifest.store)
        statuses = load_results(folder).runs["status"] if has_runs else None
        stored = 0 if statuses is None else int(statuses.isin(["ok", "unserved"]).sum())
        # The store is read only if it knows more: the folder alone may be all that was kept.
        if statuses is None or (stored < len(statuses) and store.count(manifest) > stored):
            collect(manifest, store, folder)
    for source in arguments.take:
        print("\n".join(take_runs(folder, source)))
    build_report(folder)
    return Status.DONE
