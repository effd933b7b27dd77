"""The sentences that open a planner's report."""

from dvrp.report.what_if.scenarios import FLEET, Scenario, cheapest
from dvrp.report.what_if.wording import amount, conditions, cost_of, counted, span

_MOST_ANSWERS = 5
_FEW_ANSWERS = 3  # how many to show if there are more than that


def answers(scenarios: list[Scenario]) -> list[str]:
    """A sentence for each set of conditions, on the smallest fleet that serves all. Best first."""
    groups: dict[str, list[Scenario]] = {}
    for one in scenarios:
        if not one.unfinished and not one.is_reference:
            groups.setdefault(conditions(one), []).append(one)
    if not groups:
        return []
    picks = {name: min(group, key=_shortfall) for name, group in groups.items()}
    asks_how_many = FLEET in scenarios[0].choices
    order = sorted(picks, key=lambda name: _rank(picks[name], asks_how_many))
    shown, best = (
        order if len(order) <= _MOST_ANSWERS else order[:_FEW_ANSWERS],
        cheapest(scenarios),
    )

    tried = {name: [one for one in scenarios if conditions(one) == name] for name in picks}
    found = [_sentence(picks[name], tried[name], best) for name in shown]
    if len(picks) > 1 and not picks[order[0]].serves_all:
        found.insert(0, "No setting that was tried serves every order.")
    if best and best not in (picks[name] for name in shown):
        who = " with ".join(filter(None, [counted(best.fleet, "vehicle"), conditions(best)]))
        found.append(f"The cheapest that serves all is {who}, at {cost_of(best)}.")
    if shown != order:
        short = sum(bool(one.unserved) for one in scenarios)
        found.append(f"The table has all {len(scenarios)} settings; {short} leave orders unserved.")
    return found


def _shortfall(one: Scenario) -> tuple[float, float]:
    """Rank fleets by orders unserved. On a tie, prefer the smallest that serves all.

    If none does, prefer the largest, as its failure says the most.
    """
    return one.unserved, one.fleet if one.serves_all else -one.fleet


def _rank(one: Scenario, asks_how_many: bool) -> tuple[float, ...]:
    return one.unserved, one.fleet * asks_how_many, one.cost


def _sentence(one: Scenario, group: list[Scenario], best: Scenario | None) -> str:
    orders = counted(one.orders, "order") + (f" of the {one.days} days" if one.days > 1 else "")
    under = f" with {conditions(one)}" if conditions(one) else ""
    if not one.serves_all:
        why = f" The commonest reason: {one.why_unserved}."
        if sum(not other.unfinished for other in group) > 1:
            return f"No fleet that was tried serves all {orders}{under}: {_leaves(one)}.{why}"
        return f"Not all {orders} are served{under}: {_leaves(one)}.{why}"

    text = f"{_vehicles(one, 'serve')} all {orders}{under}, at {cost_of(one)}"
    if best and best.cost > 0 and (extra := round(100 * (one.cost / best.cost - 1))):
        text += f" ({extra}% above the cheapest)"
    text += (
        f" and a mean wait of {amount(one.mean_wait, one.units['wait'])}." if one.orders else "."
    )
    if one.vehicles < one.fleet:
        return f"{text} No run used more than {one.vehicles:.0f}."
    if smaller := [other for other in group if other.fleet < one.fleet]:
        below = max(smaller, key=lambda other: other.fleet)
        return f"{text} {_leaves(below)}." if below.unserved else text
    return f"{text} Fewer were not tried." if FLEET in one.choices and one.fleet > 1 else text


def _leaves(one: Scenario) -> str:
    low, high = one.unserved_range
    return f"{_vehicles(one, 'leave')} {span(low, high) if low else f'up to {high}'} unserved"


def _vehicles(one: Scenario, verb: str) -> str:
    return f"{counted(one.fleet, 'vehicle')} {verb}{'s' * (one.fleet == 1)}"
