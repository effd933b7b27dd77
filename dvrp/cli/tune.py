"""`dvrp tune`: search for a better setting, and test it on days that were held out."""

import signal
from argparse import Namespace

from dvrp.cli.progress import say
from dvrp.cli.status import Status
from dvrp.formats.text.files import require_writable
from dvrp.lab.backends.pool import ClusterError
from dvrp.lab.sweeps.runner import Runner
from dvrp.lab.tuning import files
from dvrp.lab.tuning.plan import Tuning, plan_tuning
from dvrp.lab.tuning.search import FailedRunError, best_of, run_whole, search
from dvrp.lab.tuning.trial import Trial
from dvrp.report.tuning.build import REPORT_FILES, build_tuning_report
from dvrp.report.tuning.findings import Axis, Findings

_GO_ON = "Stopped. Finished runs are stored: the same command goes on from here."


def main(arguments: Namespace) -> Status:
    tuning = plan_tuning(arguments.overrides, arguments.config_dir)
    sweep = tuning.default
    if sweep.manifest.note:
        say(sweep.manifest.note)
    runs = len(tuning.tasks([], tuning.training))
    size = (
        f"{tuning.trials} trials of up to {runs} runs each, on {len(tuning.training)} day(s); "
        f"{len(tuning.held_out)} more held out"
    )
    if sweep.dry_run:
        print(size)
        return Status.DONE
    require_writable(tuning.out)
    require_writable(sweep.store)
    files.clear_folder(tuning.out, REPORT_FILES)
    say(size)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with Runner(sweep) as runner:
            findings = _tune(tuning, runner)
    except KeyboardInterrupt:
        say(_GO_ON)
        return Status.INTERRUPTED
    except (ClusterError, FailedRunError) as error:
        say(f"dvrp: {error}\n{_GO_ON}")
        return Status.FAILED
    build_tuning_report(findings, tuning.out)
    return Status.FAILED if findings.all_failed else Status.DONE


def _tune(tuning: Tuning, runner: Runner) -> Findings:
    def show(trials: list[Trial]) -> None:
        rows = files.trial_rows(tuning, trials)
        files.write_rows(tuning.out / files.TRIALS, rows)
        if best := best_of(trials).number:
            so_far = f"trial {best}, at {rows[best]['percent_dearer']:+.2f}% of cost"
            fewer = -rows[best]["more_unserved"]
            so_far += f" with {fewer} more request(s) served" if fewer else ""
        else:
            so_far = "the default"
        say(f"{len(trials) - 1}/{tuning.trials} trials; the best so far is {so_far}")

    trials = search(tuning, runner, show)
    best, held_out = best_of(trials), []
    files.write_best(tuning, best)
    if tuning.held_out and best.number:
        pair = [
            Trial(trial.number, trial.overrides, tuning.tasks(trial.overrides, tuning.held_out))
            for trial in (trials[0], best)
        ]
        run_whole(pair, runner)
        files.write_rows(tuning.out / files.HELD_OUT, held_out := files.held_out_rows(*pair))
    return Findings(
        command=tuning.command,
        command_for_best=files.command_for_best(tuning),
        note=tuning.note,
        axes=[Axis(one.key, bool(one.options), one.is_log) for one in tuning.parameters],
        trials=files.trial_rows(tuning, trials),
        best=best.number,
        training_days=len(tuning.training),
        held_out=held_out,
    )
