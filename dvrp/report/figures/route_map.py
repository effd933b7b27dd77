"""Routes with their cluster centres and Voronoi cells, like the paper's Figures 2, 6 and 7."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from scipy.spatial import Voronoi

from dvrp.problem.metric import Floats
from dvrp.report.figures.style import COLOURS, Picture, finish, panels


def route_map(drawing: dict[str, Any]) -> Picture:
    figure, (panel,) = panels(1, 1, width=6.8, height=6.2)
    places, vehicles = np.array(drawing["places"]), drawing["vehicles"]
    colours = [COLOURS[index % (len(COLOURS) - 1)] for index in range(len(vehicles))]
    low, high = places.min(axis=0), places.max(axis=0)
    middle, reach = (low + high) / 2, 0.58 * float((high - low).max()) or 1.0

    panel.scatter(
        places[1:, 0],
        places[1:, 1],
        s=18,
        facecolor="white",
        edgecolor="#777777",
        label="Not yet known",
        zorder=2,
    )
    for vehicle, colour in zip(vehicles, colours, strict=True):
        driven, planned = (
            np.array(vehicle["driven"]),
            np.array([vehicle["driven"][-1], *vehicle["planned"]]),
        )
        panel.plot(*driven.T, "o-", color=colour, markersize=4.5, linewidth=2.2, zorder=3)
        panel.plot(*planned.T, "o--", color=colour, markersize=4.5, linewidth=1.1, zorder=3)
    panel.plot([], [], "o-", color="#444444", linewidth=2.2, label="Committed")
    panel.plot([], [], "o--", color="#444444", linewidth=1.1, label="Tentative")
    panel.plot(*places[0], "ks", markersize=8, label="Depot", zorder=5)

    owned = [(centre, c) for v, c in zip(vehicles, colours, strict=True) for centre in v["centres"]]
    if owned:
        centres, owners = np.array([centre for centre, _ in owned]), [colour for _, colour in owned]
        _draw_cells(panel, centres, owners, middle, reach)
        panel.scatter(
            centres[:, 0],
            centres[:, 1],
            marker="X",
            s=70,
            c=owners,
            edgecolor="black",
            linewidth=0.6,
            zorder=4,
        )
        panel.plot(
            [],
            [],
            "X",
            color="white",
            markeredgecolor="black",
            markersize=8,
            label="Cluster centre",
        )
    limits = {f"{axis}lim": (m - reach, m + reach) for axis, m in zip("xy", middle, strict=True)}
    panel.set(title=drawing["title"], xlabel="x", ylabel="y", aspect="equal", **limits)
    panel.grid(False)
    finish(figure, [])
    cells = " A request goes to the vehicle of its cell, unless that vehicle is full." * bool(owned)
    return Picture("routes", f"The plan when most requests are pending.{cells}", figure)


def _draw_cells(
    panel: Axes, centres: Floats, colours: list[str], middle: Floats, reach: float
) -> None:
    # Four far-away points close every cell that can be seen.
    far = 20 * max(reach, float(np.abs(centres - middle).max()))
    corners = middle + far * np.array([[1, 0], [0, 1], [-1, 0], [0, -1]])
    diagram = Voronoi(np.vstack([centres, corners]))
    for region, colour in zip(diagram.point_region, colours, strict=False):
        outline = diagram.vertices[diagram.regions[region]]
        panel.fill(
            *outline.T, facecolor=(colour, 0.1), edgecolor="#aaaaaa", linewidth=0.6, zorder=1
        )
