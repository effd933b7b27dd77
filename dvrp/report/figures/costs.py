"""Cost against the cut-off (the paper's Figure 11), CPU time and stability."""

from collections.abc import Callable, Iterator

import pandas as pd
from matplotlib.axes import Axes

from dvrp.report.data.caveats import caveats
from dvrp.report.data.gaps import best_known, gap_table, percent_above
from dvrp.report.data.results import Results
from dvrp.report.figures.style import (
    PAPERS_METHODS,
    Picture,
    draw_band,
    finish,
    panels,
    pen,
    use_log_scale,
)
from dvrp.report.statistics.intervals import t_interval

_BANDS = "Bands are Student's 95% intervals over instances."


def cutoff_figures(results: Results) -> Iterator[Picture]:
    if lines := _lines(results, _complete(results), "cutoff="):
        yield _by_cutoff(results, lines, results.means("cost"))


def trade_figures(results: Results) -> Iterator[Picture]:
    solvers = [key for key in _complete(results) if results.columns[key].role != "reference"]
    if lines := _lines(results, solvers, "budget."):
        seconds = results.means("cpu_seconds").mean()
        caption = "Cost against CPU time, at several budgets."
        picture = _trade(results, "frontier", caption, lines, seconds, "CPU seconds a run")
        for panel in picture.figure.axes:
            use_log_scale(panel)
        yield picture
    if lines := _lines(results, solvers, "algo.move_price="):
        moved = 100 * results.means("to_previous").mean()
        caption = "Cost against stability. The price on moving a request rises to the left."
        yield _trade(
            results, "stability", caption, lines, moved, "Requests reassigned at a decision, %"
        )


def _complete(results: Results) -> list[str]:
    whole = results.means("cost").notna().all()
    return [k for k, c in results.columns.items() if whole[k] and c.settings["cutoff"] is not None]


def _lines(results: Results, keys: list[str], swept: str) -> dict[str, list[str]]:
    """The lines to plot, by name: settings that differ only in `swept` and the cut-off."""
    lines = results.families(keys, swept, "cutoff=")

    def points(own: list[str]) -> int:
        cutoffs = len({results.columns[key].settings["cutoff"] for key in own})
        return cutoffs if swept == "cutoff=" else len(own) // cutoffs

    found = {name: own for name, own in lines.items() if points(own) > 1}
    return found if len(found) <= 12 else {}  # more would be a tangle


def _by_cutoff(results: Results, lines: dict[str, list[str]], costs: pd.DataFrame) -> Picture:
    is_papers = set(PAPERS_METHODS) <= lines.keys()
    if is_papers:
        lines = {name: lines[name] for name in (*PAPERS_METHODS, *lines)}
    keys = [key for own in lines.values() for key in own]
    cutoffs = sorted({results.columns[key].settings["cutoff"] for key in keys})
    base_cutoff = 0.5 if 0.5 in cutoffs else cutoffs[0]
    base = best_known(results, base_cutoff)
    gaps = pd.DataFrame({key: percent_above(costs[key], base) for key in keys})
    figure, (panel,) = panels(1, 1, width=6.8, height=4.2)
    for index, (name, own) in enumerate(lines.items()):
        _draw(panel, own, lambda key: results.columns[key].settings["cutoff"], gaps, index, name)
    panel.set(xlabel="Cut-off time", ylabel=f"Mean cost above the best known at {base_cutoff:g}, %")
    panel.set_xticks(cutoffs)
    finish(figure, caveats(results, keys))
    name, caption = ("figure11", "Figure 11: cost") if is_papers else ("cutoffs", "Cost")
    return Picture(name, f"{caption} as the cut-off comes later. {_BANDS}", figure)


def _trade(
    results: Results,
    name: str,
    caption: str,
    lines: dict[str, list[str]],
    across: "pd.Series[float]",
    meaning: str,
) -> Picture:
    keys, gaps = [key for own in lines.values() for key in own], gap_table(results)
    cutoffs = sorted({results.columns[key].settings["cutoff"] for key in keys})
    figure, axes = panels(1, len(cutoffs), width=6.8 if len(cutoffs) == 1 else 3.6, height=4)
    for cutoff, panel in zip(cutoffs, axes, strict=True):
        for index, (label, own) in enumerate(lines.items()):
            here = [key for key in own if results.columns[key].settings["cutoff"] == cutoff]
            _draw(panel, here, lambda key: float(across[key]), gaps, index, label)
        panel.set(title=f"Cut-off {cutoff:g}", xlabel=meaning)
    axes[0].set_ylabel("Mean cost above the best known, %")
    finish(figure, caveats(results, keys))
    return Picture(name, f"{caption} {_BANDS}", figure)


def _draw(
    panel: Axes,
    keys: list[str],
    place: Callable[[str], float],
    gaps: pd.DataFrame,
    index: int,
    label: str,
) -> None:
    keys = sorted(keys, key=place)
    across = [place(key) for key in keys]
    panel.plot(across, gaps[keys].mean(), label=label, markersize=5, **pen(index, marked=True))
    draw_band(panel, {place(key): t_interval(gaps[key]) for key in keys}, index)
