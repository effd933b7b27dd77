"""What a search leaves for programs: `trials.csv`, `held_out.csv` and `best.yaml`."""

import shlex
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import yaml

from dvrp.formats.text.files import write_text
from dvrp.formats.text.spreadsheet import format_csv
from dvrp.lab.config.keys import SWEEP_KEYS
from dvrp.lab.config.overrides import root_of
from dvrp.lab.sweeps.days import orders_digest
from dvrp.lab.tuning.plan import Tuning, joined
from dvrp.lab.tuning.trial import Score, Trial
from dvrp.problem import InputError

TRIALS, HELD_OUT, BEST = "trials.csv", "held_out.csv", "best.yaml"

Rows = list[dict[str, Any]]


def clear_folder(folder: Path, report_files: Sequence[str]) -> None:
    """Remove what an earlier search wrote, but refuse to write over anything else."""
    paths = [folder / name for name in (TRIALS, HELD_OUT, BEST, *report_files)]
    is_ours = paths[0].is_file() and paths[0].read_bytes().startswith(b"trial,state")
    for path in paths:
        if path.exists() and not is_ours:
            raise InputError(f"{path} would be overwritten; choose another folder with out=")
    for path in paths[1:]:
        path.unlink(missing_ok=True)


def trial_rows(tuning: Tuning, trials: Sequence[Trial]) -> Rows:
    """Each trial's means, and how it compares with the default on the runs that it had."""
    rows = []
    for trial in trials:
        runs = len(trial.scores)
        own, default = Score.total(trial.scores), Score.total(trials[0].scores[:runs])
        given = {override.key: override.value for override in trial.overrides}
        values = given if trial.number else tuning.default_values
        figures = {
            "unserved": own.unserved,
            "cost": own.cost / max(runs, 1),
            "cpu_seconds": round(own.cpu_seconds / max(runs, 1), 4),
            "more_unserved": own.unserved - default.unserved,
            "percent_dearer": round(100 * (own.cost - default.cost) / (default.cost or 1), 4),
        }
        rows.append(
            {"trial": trial.number, "state": trial.state}
            | {parameter.key: values.get(parameter.key) for parameter in tuning.parameters}
            | {"runs": runs}
            | (dict.fromkeys(figures) if trial.state == "failed" else figures)
            | {"error": trial.error}
        )
    return rows


def held_out_rows(default: Trial, tuned: Trial) -> Rows:
    return [
        {"setting": name, "instance": task.instance.name, "cutoff": task.setting.cutoff}
        | {"seed": task.seed, **score._asdict()}
        for name, trial in (("default", default), ("tuned", tuned))
        for task, score in zip(trial.tasks, trial.scores, strict=True)
    ]


def write_rows(path: Path, rows: Rows) -> None:
    write_text(path, format_csv([rows[0].keys(), *(row.values() for row in rows)]))


def write_best(tuning: Tuning, best: Trial) -> None:
    """An experiment. It knows the days of the search, so that a table on them can say so."""
    words = joined(tuning.shared, best.overrides)
    experiment = {
        "title": "The tuned setting",
        "columns": [shlex.join(word for word in words if root_of(word) not in SWEEP_KEYS)],
        "tuned_on": sorted({orders_digest(task.instance) for task in best.tasks}),
    }
    text = yaml.safe_dump(experiment, sort_keys=False, allow_unicode=True, width=10_000)
    write_text(tuning.out / BEST, text)


def command_for_best(tuning: Tuning) -> str:
    days = [word for word in tuning.shared if root_of(word) in ("suite", "instances", "read")]
    folder = [] if tuning.config_dir is None else ["--config-dir", str(tuning.config_dir)]
    return shlex.join(["dvrp", "run", *folder, f"experiment={tuning.out / BEST}", *days])
