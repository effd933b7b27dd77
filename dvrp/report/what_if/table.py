"""A row for each setting, in the order of the sweep: those that leave orders unserved too."""

from dvrp.formats.plans.figures import TITLES
from dvrp.report.tables.table import Cell, Heading, Table
from dvrp.report.what_if.scenarios import Scenario, cheapest
from dvrp.report.what_if.wording import counted, span, title_of, value_of

_PARTIAL = "†"
_MEASURES = {  # each field's kind of unit, and its digits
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
    shared = {kind: own.pop() for kind, own in units.items() if len(own) == 1}
    headings = [
        *[Heading("Day", is_text=True)] * has_days,
        *(Heading(title_of(key), is_text=True, in_csv=key) for key in every[0].choices),
        Heading("Outcome", is_text=True),
        Heading(TITLES["served"]),
        *(_heading(field, shared.get(kind, "")) for field, (kind, _) in _MEASURES.items()),
    ]
    rows = []
    for day, some in by_day.items():
        best = cheapest(some)
        rows += [[Cell(day)] * has_days + _row(one, one is best, shared) for one in some]
    return Table(
        name, title, headings, rows, notes=_notes(every), keys=has_days + len(every[0].choices)
    )


def _heading(field: str, unit: str) -> Heading:
    if field == "vehicles":  # as against the fleet's size
        return Heading("Vehicles used")
    if field == "working_time":  # its title holds its unit
        return Heading(TITLES[field] if unit else "Drivers' time")
    return Heading(f"{TITLES[field]} ({unit})" if unit else TITLES[field])


def _row(one: Scenario, is_best: bool, shared: dict[str, str]) -> list[Cell]:
    low, high = one.unserved_range
    served = f"{span(one.orders - high, one.orders - low)} of {one.orders:,}"
    cells = [Cell(value, shown=value_of(one, key)) for key, value in one.choices.items()]
    cells += [Cell(_outcome(one)), Cell(one.orders - one.unserved if one.days else None, served)]
    for field, (kind, digits) in _MEASURES.items():
        unit = "" if kind in shared else one.units.get(kind, "")
        is_cost = field == "cost"
        mark = _PARTIAL if is_cost and one.unserved else ""
        layout = f"{{:,.{digits}f}} {unit}".strip()
        cells.append(Cell(getattr(one, field), layout, is_best and is_cost, mark))
    return cells


def _outcome(one: Scenario) -> str:
    parts = []
    if one.unserved:
        where = f" on {counted(one.days - one.days_served, 'day')}" if one.days > 1 else ""
        parts.append(f"{span(*one.unserved_range)} unserved{where}")
    if one.unfinished:
        parts.append(f"{one.unfinished} unfinished run(s)")
    return "; ".join(parts) or "all served"


def _notes(scenarios: list[Scenario]) -> list[str]:
    notes = []
    if any(one.unserved for one in scenarios):
        notes.append(f"{_PARTIAL} Only for the orders that were served, so it is no saving.")
    if any(one.serves_all for one in scenarios):
        notes.append("Bold: the cheapest that serves every order, where the orders are the same.")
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
