"""Optuna proposes trials, and each races the best so far over the same runs.

Nothing but the store is kept between two calls. The proposals are seeded and depend only on stored
results, so the same command retraces its trials at no cost and goes on where it was stopped.
"""

import math
from collections.abc import Callable, Sequence
from statistics import fmean
from typing import Any

from dvrp.lab.sweeps.runner import Runner
from dvrp.lab.tuning.plan import Tuning
from dvrp.lab.tuning.trial import Score, Trial
from dvrp.problem import InputError
from dvrp.suites.registry import score_of

AT_ONCE = 4  # trials. Not the number of workers, which must not change what is proposed
_STAGES = (1 / 8, 1 / 4, 1 / 2, 3 / 4, 1)  # of the runs; after each, a trial may be dropped
_REDRAWS = 10
_FEWEST_RUNS = 4  # with fewer, Wilcoxon's test can show nothing


class FailedRunError(Exception):
    """A run failed that the search cannot do without."""


def search(tuning: Tuning, runner: Runner, on_trials: Callable[[list[Trial]], None]) -> list[Trial]:
    """The default, and then the trials. `on_trials` is shown all of them whenever some end."""
    default = Trial(0, [], tuning.tasks([], tuning.training))
    run_whole([default], runner)
    on_trials(trials := [default])
    study, space = _study(tuning, default)
    while (left := tuning.trials + 1 - len(trials)) > 0:
        asked = [_ask(study, space) for _ in range(min(left, AT_ONCE))]
        batch = [_trial(tuning, len(trials) + n, one.params) for n, one in enumerate(asked)]
        best = best_of(trials)
        _race(batch, best, runner)
        for one, trial in zip(asked, batch, strict=True):
            study.tell(one, _value(trial, best, default))
        on_trials(trials := trials + batch)
    return trials


def best_of(trials: Sequence[Trial]) -> Trial:
    return min((trial for trial in trials if trial.state == "complete"), key=lambda t: t.rank)


def run_whole(trials: Sequence[Trial], runner: Runner) -> None:
    _run_up_to(len(trials[0].tasks), trials, runner)
    for trial in trials:
        if trial.state == "failed":
            which = f"trial {trial.number}" if trial.number else "the default setting"
            raise FailedRunError(f"{which} failed on {trial.error}")
        trial.state = "complete"


def _study(tuning: Tuning, default: Trial) -> tuple[Any, dict[str, Any]]:
    """A study that knows the default's result, if the default lies within the ranges."""
    import optuna

    optuna.logging.set_verbosity(optuna.logging.WARNING)
    at_random = min(max(tuning.trials // 4, AT_ONCE), 10)
    sampler = optuna.samplers.TPESampler(seed=0, n_startup_trials=at_random)
    study = optuna.create_study(sampler=sampler)
    space = {parameter.key: parameter.distribution() for parameter in tuning.parameters}
    values = tuning.default_values
    draws = {one.key: one.draw_for(values[one.key]) for one in tuning.parameters}
    if None not in draws.values():
        study.add_trial(optuna.create_trial(params=draws, distributions=space, value=0.0))
    return study, space


def _ask(study: Any, space: dict[str, Any]) -> Any:
    """Values that no trial has had, if a few draws find any. Optuna ignores a failed trial."""
    from optuna.trial import TrialState

    tried = [trial.params for trial in study.get_trials(False) if trial.state != TrialState.FAIL]
    for _ in range(_REDRAWS):
        if (asked := study.ask(space)).params not in tried:
            return asked
        study.tell(asked, state=TrialState.FAIL)
    return study.ask(space)


def _trial(tuning: Tuning, number: int, draws: dict[str, Any]) -> Trial:
    trial = Trial(number, [one.override(draws[one.key]) for one in tuning.parameters])
    try:
        trial.overrides = tuning.in_use(trial.overrides)
        trial.tasks = tuning.tasks(trial.overrides, tuning.training)
    except InputError as error:  # values that the solver takes one by one, but not together
        trial.state, trial.error = "failed", str(error)
    return trial


def _race(batch: list[Trial], best: Trial, runner: Runner) -> None:
    total = len(best.tasks)
    for runs in sorted({min(max(math.ceil(s * total), _FEWEST_RUNS), total) for s in _STAGES}):
        _run_up_to(runs, [trial for trial in batch if trial.state == "running"], runner)
        for trial in batch:
            if trial.state == "running" and runs == total:
                trial.state = "complete"
            elif trial.state == "running" and trial.is_clearly_worse_than(best):
                trial.state = "pruned"


def _run_up_to(runs: int, trials: Sequence[Trial], runner: Runner) -> None:
    runner.run(task for trial in trials for task in trial.tasks[len(trial.scores) : runs])
    for trial in trials:
        _read_scores(trial, runs, runner)


def _read_scores(trial: Trial, runs: int, runner: Runner) -> None:
    store, judged_by = runner.store, score_of(runner.sweep.manifest.benchmark)
    for task in trial.tasks[len(trial.scores) : runs]:
        record = store.load(task.id) or store.load(task.id, failed=True) or {"error": "no record"}
        if "error" in record:
            cause = record["error"].strip().splitlines()[-1]
            trial.state, trial.error = "failed", f"{task.instance.name}, seed {task.seed}: {cause}"
            return
        trial.scores.append(Score.of(record["summary"], judged_by))


def _value(trial: Trial, best: Trial, default: Trial) -> float:
    """The mean excess over the default. A pruned trial's is judged by way of the best one's."""
    if trial.state == "failed":
        return math.inf
    if trial.state == "complete":
        return fmean(trial.excess_over(default))
    return fmean(best.excess_over(default)) + fmean(trial.excess_over(best))
