"""Cost against service. Settings that leave orders unserved have a panel of their own."""

import itertools
from collections.abc import Callable
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.text import Annotation
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import Bbox

from dvrp.report.figures.style import GREY, Picture, finish, pen, shortened
from dvrp.report.what_if.scenarios import FLEET, Scenario
from dvrp.report.what_if.wording import label, titled

_SHORT_OF_ORDERS = "#fdf1ec"
_MARKER_POINTS = 8
_LONGEST_LEGEND = 24
_SPOTS = [(x, y) for y in (0, 1, -1, 2, -2) for x in (1, -1)]


def cost_against_service(scenarios: list[Scenario], caveats: list[str]) -> Picture | None:
    done = [one for one in scenarios if not one.unfinished]
    if len({(one.units["cost"], one.units["wait"]) for one in done}) != 1:
        return None
    units, is_daily = done[0].units, done[0].days > 1
    able, short = [s for s in done if s.serves_all], [s for s in done if not s.serves_all]
    widths = [width for width, some in ((3, able), (2, short)) if some]
    figure = Figure(figsize=(9.2, 4.2), layout="constrained")
    axes = list(figure.subplots(1, len(widths), sharey=True, squeeze=False, width_ratios=widths)[0])
    axes[0].set_ylabel(titled("Cost a day" if is_daily else "Cost", units["cost"]))

    names = list(dict.fromkeys(map(label, done)))
    legend = names if len(done[0].choices) > 1 and len(names) <= _LONGEST_LEGEND else []
    for index, name in enumerate(legend):
        axes[0].plot([], [], label=name, **_marker(index))
    notes = []
    if able:
        axes[0].set_title("Every order served")
        axes[0].set_xlabel(titled("Mean wait from order to delivery", units["wait"]))
        notes += _draw(axes[0], able, lambda one: one.mean_wait, legend)
        axes[0].set_xlim(left=max(axes[0].get_xlim()[0], 0))
    if short:
        axes[-1].set_title("Orders left unserved: their cost is not counted")
        axes[-1].set_xlabel("Orders left unserved" + " over all days" * is_daily)
        notes += _draw(axes[-1], short, lambda one: one.unserved, legend)
        axes[-1].set_facecolor(_SHORT_OF_ORDERS)
        axes[-1].set_xlim(left=0)
        axes[-1].xaxis.set_major_locator(MaxNLocator(6, integer=True))
    finish(figure, caveats)
    _keep_apart(figure, notes)
    caption = (
        "Cost against service, with a point for each setting: lower and further left is better."
    )
    return Picture("what_if", caption, figure)


def _draw(
    panel: Axes, scenarios: list[Scenario], across: Callable[[Scenario], float], legend: list[str]
) -> list[Annotation]:
    panel.margins(0.3, 0.15)
    together: dict[tuple[float, float, str], list[Scenario]] = {}
    for one in scenarios:  # spare vehicles often change nothing
        together.setdefault((across(one), one.cost, label(one)), []).append(one)
    notes = []
    for (x, y, name), same in together.items():
        fill = "full" if same[0].serves_all else "none"
        panel.plot(x, y, fillstyle=fill, **_marker(legend.index(name) if legend else 0))
        words = [_fleets(same), *([] if legend else map(shortened, name.split(", ")))]
        text = "\n".join(filter(None, words))
        notes.append(
            panel.annotate(text, (x, y), (0, 0), textcoords="offset points", color=GREY, size=9)
        )
        notes[-1].set_in_layout(False)
    return notes


def _marker(index: int) -> dict[str, Any]:
    return pen(index, marked=True) | {"linestyle": "none", "markersize": _MARKER_POINTS}


def _fleets(same: list[Scenario]) -> str:
    if FLEET not in same[0].choices:
        return ""
    sizes = [one.choices[FLEET].replace("null", "unlimited") for one in same]
    return f"{', '.join(sizes)} vehicle{'s' * (sizes != ['1'])}"


def _keep_apart(figure: Figure, notes: list[Annotation]) -> None:
    """Each label takes the nearest free spot. One that finds none is left to the table."""
    figure.draw_without_rendering()
    size = _MARKER_POINTS * figure.dpi / 72
    centres = [note.axes.transData.transform(note.xy) for note in notes if note.axes]
    taken = [Bbox.from_bounds(x - size / 2, y - size / 2, size, size) for x, y in centres]
    for note in notes:
        panel = note.axes.bbox if note.axes else figure.bbox
        for side, rise in _SPOTS:
            note.set(position=(7 * side, 9 * rise), ha="left" if side > 0 else "right", va="center")
            box = note.get_window_extent()
            is_inside = all(itertools.starmap(panel.contains, box.corners()))
            if is_inside and not box.count_overlaps(taken):
                taken.append(box)
                break
        else:
            note.set_visible(False)
