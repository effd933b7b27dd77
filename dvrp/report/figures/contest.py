"""A competition's mean score against the time that it took, ours beside the published."""

from textwrap import fill

from matplotlib.axes import Axes
from matplotlib.ticker import StrMethodFormatter

from dvrp.report.data.caveats import caveats
from dvrp.report.data.contest import Entry, base_of
from dvrp.report.data.results import Results
from dvrp.report.figures.style import GREY, Picture, finish, panels, pen, shortened, use_log_scale
from dvrp.suites.benchmark import Score

_LINE = 0.04  # of the panel's height: the room that a name needs


def contest_figure(results: Results, entries: list[Entry], score: Score) -> Picture | None:
    base, ours = base_of(entries), {e.key: e for e in entries if e.key and e.seconds > 0}
    keys = [key for key in results.columns if key in ours and not ours[key].flaw]
    if not base or not keys:
        return None
    figure, (panel,) = panels(1, 1, width=7.6, height=4.8)
    for index, (name, own) in enumerate(results.families(keys, "budget.").items()):
        _draw_ours(
            panel, sorted((ours[k] for k in own), key=lambda e: e.seconds), base, index, name
        )
    _draw_published(panel, sorted((e for e in entries if not e.key), key=lambda entry: entry.mean))
    use_log_scale(panel)
    panel.yaxis.set_major_formatter(StrMethodFormatter("{x:,.10g}"))
    panel.set(
        xlabel=f"CPU seconds {score.step}", ylabel=fill(f"Mean {score.name}, {score.meaning}", 50)
    )
    finish(figure, caveats(results, keys))
    caption = (
        f"{score.name.capitalize()} against time: {'lower' if score.sign > 0 else 'higher'} and "
        "further left is better. Each bar is the 95% interval of the "
        f"paired difference from {base.title}."
    )
    return Picture("frontier", caption, figure)


def _draw_ours(panel: Axes, line: list[Entry], base: Entry, index: int, name: str) -> None:
    style = pen(index, marked=True) | ({} if len(line) > 1 else {"linestyle": ""})
    role = line[0].role
    label = shortened(name) + f" ({role})" * bool(role and role not in name)
    panel.plot([e.seconds for e in line], [e.mean for e in line], label=label, **style)
    for entry in line:
        if interval := entry.difference(base):
            low, high = base.mean + interval.low, base.mean + interval.high
            panel.vlines(entry.seconds, low, high, color=style["color"])


def _draw_published(panel: Axes, entries: list[Entry]) -> None:
    """Lowest first. Their names stand in the margin, each clear of the one below."""
    for entry in entries:
        if entry.seconds > 0:
            face, label = (GREY, "") if entry.role else ("none", "As published")
            panel.plot(entry.seconds, entry.mean, "s", color=GREY, mfc=face, label=label)
        if entry.role or not entry.seconds > 0:
            panel.axhline(entry.mean, color=GREY, linewidth=0.8, linestyle="--")
    (bottom, top), height = panel.get_ylim(), -1.0
    for entry in entries:
        height = max((entry.mean - bottom) / (top - bottom), height + _LINE)
        panel.annotate(
            entry.title + " (winner)" * (entry.role == "winner"),
            (1, entry.mean),
            (1.03, height),
            xycoords=("axes fraction", "data"),
            textcoords="axes fraction",
            arrowprops={"arrowstyle": "-", "color": "#aaaaaa", "relpos": (0, 0.5), "shrinkB": 0},
            color=GREY,
            fontsize=9,
            va="center",
        )
