"""A row for each setting, in the order of the sweep: those that leave orders unserved too."""

from dvrp.formats.plans.figures import COST_TITLES, TITLES
from dvrp.report.tables.table import Cell, Heading, Table
from dvrp.report.what_if.scenarios import Scenario, cheapest
from dvrp.report.what_if.wording import counted, percent, span, title_of, titled, value_of

_PARTIAL = "†"
_MEASURES = {  # each field's kind of unit, and its digits
    "accepted": ("%", 1),
    "on_time": ("%", 1),
    "lateness": ("wait", 1),
    "vehicles": ("", 0),
    "distance": ("distance", 1),
    "cost": ("cost", 1),
    "working_time": ("work", 1),
    "mean_wait": ("wait", 0),
    "longest_wait": ("wait", 0),
}


def scenario_table(name: str, title: str, by_day: dict[str, list[Scenario]]) -> Table:
    """With several days, a first column names them."""
    every = [one for some in by_day.values() for one in some]
    has_days = len(by_day) > 1
    units = {kind: {one.units[kind] for one in every if one.days} for kind in every[0].units}
    shared = {kind: own.pop() for kind, own in units.items() if len(own) == 1} | {"%": "%"}
    measures = _measures(every)
    headings = [
        *[Heading("Day", is_text=True)] * has_days,
        *map(_key_heading, every[0].choices),
        Heading("Outcome", is_text=True),
        Heading(TITLES["served"]),
        *(_heading(field, shared.get(kind, "")) for field, (kind, _) in measures.items()),
    ]
    rows = []
    for day, some in by_day.items():
        best = cheapest(some)
        rows += [[Cell(day)] * has_days + _row(one, one is best, measures, shared) for one in some]
    return Table(
        name, title, headings, rows, notes=_notes(every), keys=has_days + len(every[0].choices)
    )


def cost_terms_table(scenarios: list[Scenario]) -> Table | None:
    """None if the distance is all that there is to pay for."""
    terms = [term for term in COST_TITLES if any(one.costs[term] > 0 for one in scenarios)]
    if set(terms) <= {"distance"}:
        return None
    keys = list(scenarios[0].choices)
    headings = [*map(_key_heading, keys), Heading("Cost")]
    headings += [Heading(COST_TITLES[term].capitalize()) for term in terms]
    rows = [
        _key_cells(one) + [Cell(cost, "{:,.1f}") for cost in (one.cost, *map(one.costs.get, terms))]
        for one in scenarios
    ]
    notes = ["Figures are a mean day's, over the seeds."]
    return Table("cost_terms", "The terms of the cost", headings, rows, notes=notes, keys=len(keys))


def _measures(scenarios: list[Scenario]) -> dict[str, tuple[str, int]]:
    """Those of punctuality only where an order can be late, and so for refusals."""
    mute = ("on_time", "lateness") * (scenarios[0].target is None)
    mute += ("accepted",) * (
        not any(one.accepted < 1 or "answer" in one.choices for one in scenarios)
    )
    return {field: layout for field, layout in _MEASURES.items() if field not in mute}


def _key_heading(key: str) -> Heading:
    return Heading(title_of(key), is_text=True, in_csv=key)


def _key_cells(one: Scenario) -> list[Cell]:
    return [Cell(value, shown=value_of(one, key)) for key, value in one.choices.items()]


def _heading(field: str, unit: str) -> Heading:
    if field == "vehicles":  # as against the fleet's size
        return Heading("Vehicles used")
    if field == "working_time":  # its title holds its unit
        return Heading(TITLES[field] if unit else "Drivers' time")
    return Heading(titled(TITLES[field], unit))


def _row(
    one: Scenario, is_best: bool, measures: dict[str, tuple[str, int]], shared: dict[str, str]
) -> list[Cell]:
    (low, high), due = one.unserved_range, one.orders - one.left_out
    served = f"{span(round(due) - high, round(due) - low)} of {one.orders:,}"
    cells = _key_cells(one)
    cells += [Cell(_outcome(one)), Cell(due - one.unserved if one.days else None, served)]
    for field, (kind, digits) in measures.items():
        unit = "" if kind in shared else one.units.get(kind, "")
        is_cost = field == "cost"
        mark = _PARTIAL if is_cost and one.unserved else ""
        layout = f"{{:,.{digits}f}} {unit}".strip()
        value = getattr(one, field) * (100 if kind == "%" else 1)
        cells.append(Cell(value, layout, is_best and is_cost, mark))
    return cells


def _outcome(one: Scenario) -> str:
    parts = []
    if one.unserved:
        where = f" on {counted(one.days - one.days_served, 'day')}" if one.days > 1 else ""
        parts.append(f"{span(*one.unserved_range)} unserved{where}")
    if one.unfinished:
        parts.append(f"{one.unfinished} unfinished run(s)")
    optional = [f"{one.left_out:.3g} optional left out"] * bool(one.left_out)
    return "; ".join(parts + optional) or "all served"


def _notes(scenarios: list[Scenario]) -> list[str]:
    notes = []
    if any(one.unserved for one in scenarios):
        notes.append(f"{_PARTIAL} Only for the orders that were served, so it is no saving.")
    target = scenarios[0].target
    if any(one.is_enough for one in scenarios):
        aim = (
            "serves every order"
            if target is None
            else f"keeps {percent(target)} on time and serves most"
        )
        notes.append(f"Bold: the cheapest that {aim}, where the orders are the same.")
    if target is not None:
        notes.append(
            "An order is on time if its delivery begins by the end of its window; an unserved one "
            "is not. Lateness is summed over a day's late orders."
        )
    if any(one.is_reference for one in scenarios):
        notes.append("Hindsight knows the whole day beforehand, and is not ranked.")
    if any(one.days > 1 for one in scenarios):
        notes.append("Orders are summed over the days; distance, cost and time are a mean day's.")
    return [
        *notes,
        "Figures are means over the seeds, and a range spans them. Vehicles and the longest wait "
        "are the most in any run.",
        "A wait lasts from the order, or from opening time, until its delivery begins.",
    ]
