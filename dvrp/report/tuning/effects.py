"""A panel for each parameter: every trial's cost against its value."""

import math
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from dvrp.report.figures.style import COLOURS, GREY, Picture, finish, panels, use_log_scale
from dvrp.report.tuning.findings import Axis, Findings, shown

_BINS = 5
_MARKS: dict[str, dict[str, Any]] = {
    "Complete": {"marker": "o", "color": COLOURS[0]},
    "Pruned": {"marker": "o", "facecolors": "none", "edgecolors": COLOURS[0]},
    "Serves fewer than the default": {"marker": "x", "color": COLOURS[1]},
    "Default": {"marker": "s", "color": "black", "zorder": 3},
    "Best": {"marker": "*", "color": COLOURS[2], "s": 190, "zorder": 4},
}


def effects(findings: Findings) -> Picture:
    trials = pd.DataFrame([t for t in findings.trials if t["state"] != "failed"], dtype=object)
    trials["mark"] = [_mark(trial, findings.best) for trial in trials.to_dict("records")]
    count = len(findings.axes)
    columns = min(count, 3 if count != 4 else 2)
    width = 6.4 if count == 1 else 4.0
    figure, axes = panels(math.ceil(count / columns), columns, width, 3.2, sharey=True)
    for axis, panel in zip(findings.axes, axes, strict=False):
        _draw(panel, axis, trials)
    for panel in axes[count:]:
        panel.remove()
    for panel in axes[:count:columns]:
        panel.set_ylabel("Cost above the default's, %")
    finish(figure, [findings.note] if findings.note else [])
    caption = (
        "The effect of each parameter, on the days of the search. A point is one trial, compared "
        "with the default on the same runs. All parameters vary at once, so read the trend."
    )
    return Picture("effects", caption, figure)


def _mark(trial: dict[Any, Any], best: int) -> str:
    if trial["trial"] in (0, best):
        return "Best" if trial["trial"] else "Default"
    return "Serves fewer than the default" if trial["more_unserved"] > 0 else trial["state"].title()


def _draw(panel: Axes, axis: Axis, trials: pd.DataFrame) -> None:
    if axis.is_choice:
        across, names = pd.factorize(trials[axis.key].map(shown), sort=True)
        panel.set_xticks(range(len(names)), list(names))
        panel.set_xlim(-0.5, len(names) - 0.5)
    else:
        across = pd.to_numeric(trials[axis.key], errors="coerce").to_numpy(float)
    points = trials.assign(x=across, y=trials["percent_dearer"].astype(float)).dropna(subset="x")
    for label, style in _MARKS.items():
        if len(own := points[points["mark"] == label]):
            panel.scatter(own["x"], own["y"], label=label, **{"s": 24} | style)
    if axis.is_choice:
        trend = points.groupby("x")["y"].median()
        panel.hlines(trend, trend.index - 0.25, trend.index + 0.25, GREY, label="Median")
    elif (bins := min(_BINS, len(points) // 3)) > 1:
        ordered = points.sort_values("x")[["x", "y"]].to_numpy(float)
        middles = np.array([np.median(part, axis=0) for part in np.array_split(ordered, bins)])
        panel.plot(*middles.T, color=GREY, label="Median")
    if axis.is_log:
        use_log_scale(panel)
    panel.axhline(0, color="black", linewidth=0.6)
    panel.set_xlabel(axis.key)
