"""The share of orders on time, and the cost, against the margin or the size of the fleet."""

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator, PercentFormatter

from dvrp.report.figures.style import GREY, Picture, finish, panels, pen, shortened
from dvrp.report.what_if.scenarios import FLEET, MARGIN, Scenario
from dvrp.report.what_if.wording import counted, label, percent, titled


def on_time_plot(scenarios: list[Scenario], target: float, caveats: list[str]) -> Picture | None:
    done = [one for one in scenarios if not one.unfinished]
    if len({one.units["cost"] for one in done}) != 1:
        return None
    across = next((key for key in (MARGIN, FLEET) if key in done[0].choices), None)
    lines: dict[str, list[tuple[float, Scenario]]] = {}
    for number, one in enumerate(done):
        place = {MARGIN: one.margin, FLEET: one.fleet, None: number}[across]
        lines.setdefault(_name(one, across), []).append((place, one))

    figure, (shares, costs) = panels(1, 2, height=3.8)
    for index, (name, points) in enumerate(lines.items()):
        points.sort(key=lambda point: point[0])
        places, style = [place for place, _ in points], pen(index, marked=True)
        shares.plot(places, [one.on_time for _, one in points], label=name or None, **style)
        costs.plot(places, [one.cost for _, one in points], fillstyle="none", **style)
        for place, one in points:
            if doubt := one.on_time_interval:
                low, high = max(doubt.low, 0), min(doubt.high, 1)
                shares.vlines(place, low, high, color=style["color"], alpha=0.25, linewidth=3)
            if one.is_enough:
                costs.plot(place, one.cost, **style)
    shares.axhline(target, color=GREY, linewidth=1, label=f"the target, {percent(target)}")
    shares.yaxis.set_major_formatter(PercentFormatter(1))
    shares.set(title="Orders on time", ylabel="Share of all orders")
    costs.set_title("Cost: filled where the target is met")
    costs.set_ylabel(titled("Cost a day" if done[0].days > 1 else "Cost", done[0].units["cost"]))
    for panel in (shares, costs):
        _name_axis(panel, across)
    finish(figure, caveats)
    caption = (
        "The share of orders on time, with its 95% interval over the runs, and the cost. "
        "An unserved order is not on time, and its cost is not counted."
    )
    return Picture("on_time", caption, figure)


def _name(one: Scenario, across: str | None) -> str:
    has_fleet = FLEET in one.choices and across != FLEET
    is_unlimited = one.choices.get(FLEET) == "null"
    fleet = "no limit on vehicles" if is_unlimited else counted(one.fleet, "vehicle")
    return shortened(", ".join(filter(None, [fleet * has_fleet, label(one, (FLEET, MARGIN))])))


def _name_axis(panel: Axes, across: str | None) -> None:
    if across == MARGIN:
        panel.set_xlabel("Margin on driving times")
        panel.xaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    elif across == FLEET:
        panel.set_xlabel("Vehicles")
        panel.xaxis.set_major_locator(MaxNLocator(integer=True))
    else:
        panel.set_xticks([])
        panel.set_xmargin(0.5)
