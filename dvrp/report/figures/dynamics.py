"""How a day unfolds: the paper's Figures 1, 9 and 10."""

from collections.abc import Iterator

import pandas as pd
from matplotlib.axes import Axes

from dvrp.report.data.caveats import caveats
from dvrp.report.data.results import Results
from dvrp.report.figures.style import PAPERS_METHODS, Picture, draw_band, finish, panels, pen
from dvrp.report.statistics.intervals import t_interval

_CUTOFFS = (0.5, 0.6, 0.7)
_MOST_LINES = 7
_CURVES = {
    "pending": ("Pending requests", "Share of all requests"),
    "vehicles": ("Vehicles in the plan", "Relative to the final plan"),
    "to_previous": ("Distance to the previous plan", "Share of requests reassigned"),
    "to_final": ("Distance to the final plan", "Share of requests assigned otherwise"),
}
_BANDS = "Lines are means over runs; bands are Student's 95% intervals over instances."


def dynamics_figures(results: Results) -> Iterator[Picture]:
    if results.dynamics is None or results.dynamics.empty:
        return
    for name, method, which in (
        ("figure1", "PSO clusters", "Figure 1: without"),
        ("figure9", "PSO clusters penalty", "Figure 9: with"),
    ):
        keys = {key: f"Cut-off {c}" for c in _CUTOFFS if (key := results.find(method, c))}
        if len(keys) > 1:
            caption = (
                f"{which} the penalty, requests and vehicles of PSO on clusters at each cut-off."
            )
            yield _picture(results, name, caption, keys, ["pending", "vehicles"])

    keys = {key: method for method in PAPERS_METHODS if (key := results.find(method, 0.5))}
    if len(keys) == len(PAPERS_METHODS):
        yield _picture(
            results, "figure10", "Figure 10: three methods at cut-off 0.5.", keys, list(_CURVES)
        )
    else:
        solvers = [key for key, column in results.columns.items() if column.role != "reference"]
        first = f" The first {_MOST_LINES} settings." if len(solvers) > _MOST_LINES else ""
        if solvers:
            labels = results.titles(solvers[:_MOST_LINES])
            yield _picture(
                results,
                "dynamics",
                f"How the plans change through the day.{first}",
                labels,
                list(_CURVES),
            )


def _picture(
    results: Results, name: str, caption: str, labels: dict[str, str], curves: list[str]
) -> Picture:
    assert results.dynamics is not None
    figure, axes = panels(len(curves) // 2, 2)
    for letter, curve, panel in zip("abcd", curves, axes, strict=False):
        for index, (key, label) in enumerate(labels.items()):
            _draw(panel, results.dynamics[results.dynamics["setting"] == key], curve, index, label)
        title, meaning = _CURVES[curve]
        panel.set(title=f"({letter}) {title}", xlabel="Share of the working day", ylabel=meaning)
        panel.set_xlim(0, 1)
        panel.set_ylim(bottom=0)
    finish(figure, caveats(results, list(labels)))
    return Picture(name, f"{caption} {_BANDS}", figure)


def _draw(panel: Axes, points: pd.DataFrame, curve: str, index: int, label: str) -> None:
    if curve == "to_previous":
        points = points[points["time"] > 0]  # the first plan has none before it
    by_time = points.groupby("time")[curve]
    panel.plot(by_time.mean(), label=label, **pen(index))
    draw_band(panel, {time: t_interval(values) for time, values in by_time}, index)
