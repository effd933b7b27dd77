"""Every setting against the best at its cut-off: the picture that opens a report."""

import pandas as pd
from matplotlib.axes import Axes

from dvrp.report.data.caveats import caveats
from dvrp.report.data.gaps import percent_above
from dvrp.report.data.published import published_columns
from dvrp.report.data.results import Results
from dvrp.report.data.standings import references, rivals
from dvrp.report.figures.style import COLOURS, GREY, Picture, finish, panels, shortened
from dvrp.report.statistics.intervals import t_interval

_MOST_ROWS, _MOST_PANELS = 16, 4


def overview(results: Results) -> Picture | None:
    ranked = rivals(results)
    rows = {c: [*references(results, c), *keys[:_MOST_ROWS]] for c, keys in ranked.items()}
    rows = dict([(cutoff, keys) for cutoff, keys in rows.items() if len(keys) > 1][:_MOST_PANELS])
    if not rows:
        return None
    heights = [len(keys) + 1 for keys in rows.values()]
    height = (0.23 * sum(heights) + 0.4) / len(rows) + 0.2
    figure, axes = panels(len(rows), 1, 7.6, height, sharex=True, height_ratios=heights)
    for (cutoff, keys), panel in zip(rows.items(), axes, strict=True):
        _draw(panel, results, keys, leader=ranked[cutoff][0])
        panel.set_title("" if cutoff is None else f"Cut-off {cutoff:g}", loc="left")
    axes[-1].set_xlabel("Mean cost above the best solver's, %")
    shown = [key for keys in rows.values() for key in keys]
    finish(figure, caveats(results, shown))
    is_cut = len(rows) == _MOST_PANELS or max(map(len, ranked.values())) > _MOST_ROWS
    caption = (
        "Each setting against the best solver, instance by instance. Each bar is Student's 95% "
        f"interval over instances, for that pair alone.{' The summary has them all.' * is_cut}"
    )
    return Picture("overview", caption, figure)


def _draw(panel: Axes, results: Results, keys: list[str], leader: str) -> None:
    costs, titles = results.means("cost"), results.titles(keys)
    published = published_columns(results.manifest.instances, None)

    def above(own: "pd.Series[float]") -> "pd.Series[float]":
        return percent_above(own, costs[leader])

    for row, key in enumerate(keys):
        is_reference = results.columns[key].role == "reference"
        colour, marker = (COLOURS[2], "D") if is_reference else (COLOURS[0], "o")
        label = "Knows the whole day" if is_reference else "Measured here"
        panel.plot(above(costs[key]).mean(), row, marker, color=colour, label=label, zorder=3)
        if interval := t_interval(above(costs[key])):
            panel.hlines(row, interval.low, interval.high, color=colour)
        for twin in (one for one in published if one.is_twin_of(results.columns[key])):
            place = above(twin.figures["avg"]).mean(skipna=False)
            panel.plot(place, row, "s", color=GREY, markerfacecolor="none", label="As published")
    panel.axvline(0, color=GREY, linewidth=0.8)
    panel.set_yticks(range(len(keys)), [shortened(titles[key]) for key in keys])
    panel.set_ylim(len(keys) - 0.4, -0.6)
