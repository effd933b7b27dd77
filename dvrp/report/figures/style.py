"""What all figures share."""

import io
import textwrap
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter

from dvrp.formats.text.files import replacing
from dvrp.report.statistics.intervals import Interval

# Okabe and Ito's palette, less its yellow. Line styles and markers repeat what the colours say.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
# Those of Figures 10 and 11, in the order that gives them their colours.
PAPERS_METHODS = ("GA", "PSO clusters", "PSO clusters penalty")
GREY = "#555555"
_DASHES = ("-", "--", "-.", ":")
_MARKERS = "os^DvP"

_STYLE = {
    "font.size": 10,
    "axes.titlesize": 10,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#e6e6e6",
    "legend.frameon": False,
    "text.parse_math": False,  # a user's $ is a dollar
    "pdf.fonttype": 42,
}


@dataclass(frozen=True)
class Picture:
    name: str
    caption: str
    figure: Figure

    @cached_property
    def pdf(self) -> bytes:
        out = io.BytesIO()
        self.figure.savefig(out, format="pdf", metadata={"CreationDate": None})
        return out.getvalue()

    @cached_property
    def png(self) -> bytes:
        out = io.BytesIO()
        self.figure.savefig(out, format="png", dpi=130)
        return out.getvalue()

    def save(self, folder: Path) -> None:
        for ending, data in (("png", self.png), ("pdf", self.pdf)):
            with replacing(folder / f"{self.name}.{ending}") as temporary:
                temporary.write_bytes(data)


@contextmanager
def styled() -> Iterator[None]:
    with mpl.rc_context(_STYLE), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", "Glyph")  # a name in a script that the font lacks
        yield


def panels(
    rows: int, columns: int, width: float = 4.6, height: float = 3.4, **layout: Any
) -> tuple[Figure, list[Axes]]:
    figure = Figure(figsize=(width * columns, height * rows + 0.4), layout="constrained")
    return figure, list(figure.subplots(rows, columns, squeeze=False, **layout).flat)


def pen(index: int, *, marked: bool = False) -> dict[str, Any]:
    style = {"color": COLOURS[index % len(COLOURS)], "linestyle": _DASHES[index % len(_DASHES)]}
    return style | ({"marker": _MARKERS[index % len(_MARKERS)]} if marked else {})


def draw_band(panel: Axes, intervals: Mapping[Any, Interval | None], index: int) -> None:
    if known := [(place, one.low, one.high) for place, one in intervals.items() if one]:
        across, low, high = zip(*known, strict=True)
        panel.fill_between(across, low, high, color=pen(index)["color"], alpha=0.12, linewidth=0)


def use_log_scale(panel: Axes) -> None:
    """Make the x axis logarithmic, with plain numbers as labels."""
    panel.set_xscale("log")
    panel.xaxis.set_major_locator(LogLocator(subs=(1, 3)))
    panel.xaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
    panel.xaxis.set_minor_formatter(NullFormatter())


def shortened(label: str) -> str:
    """Cut the middle out of a long label, since settings differ most at their ends."""
    return label if len(label) <= 48 else f"{label[:16]}…{label[-31:]}"


def finish(figure: Figure, caveats: list[str]) -> None:
    """One legend below the panels, and above them whatever a reader must not miss."""
    entries: dict[str, Any] = {}
    for axes in figure.axes:
        handles, labels = axes.get_legend_handles_labels()
        entries |= dict(zip(labels, handles, strict=True))
    letters = int(figure.get_figwidth() * 12)
    across = max(1, min(len(entries), letters // (max(map(len, entries), default=0) + 8)))
    figure.set_figheight(figure.get_figheight() + 0.22 * (len(entries) // across))
    below: Any = "outside lower center"  # Matplotlib's stubs lack it
    figure.legend(list(entries.values()), list(entries), loc=below, ncols=across)
    if caveats:
        figure.suptitle(
            textwrap.fill(" ".join(caveats), int(letters * 1.3)), fontsize=8, color=GREY
        )
