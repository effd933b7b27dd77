"""What margin, and how many vehicles, keep a given share of the orders on time?"""

from collections.abc import Iterator

from dvrp.report.statistics.intervals import t_interval
from dvrp.report.what_if.scenarios import FLEET, MARGIN, Scenario, cheapest
from dvrp.report.what_if.wording import conditions, cost_of, counted, percent, phrase

_MOST_ANSWERS = 5


def answers_on_time(scenarios: list[Scenario], target: float) -> list[str]:
    """For each set of conditions, the smallest fleet that is enough, with its best margin."""
    groups: dict[str, list[Scenario]] = {}
    for one in scenarios:
        if not one.unfinished and not one.is_reference:
            groups.setdefault(conditions(one, but=(FLEET, MARGIN)), []).append(one)
    picks = {name: min(group, key=_rank) for name, group in groups.items()}
    order = sorted(picks, key=lambda name: _rank(picks[name]))[:_MOST_ANSWERS]
    found = [" ".join(_sentences(picks[name], groups[name], name, target)) for name in order]
    if len(picks) == 2:
        found += _difference(*sorted(picks.items(), key=lambda pick: -pick[1].on_time))
    best = cheapest(scenarios)
    if best and not any(best is picks[name] for name in order):
        means = _means(best, ())
        found.append(f"The cheapest that is enough and serves most is {means}, at {cost_of(best)}.")
    if len(order) < len(picks):
        found.append(f"The table has all {len(scenarios)} settings.")
    return found


def _rank(one: Scenario) -> tuple[float, ...]:
    """Dropping orders is no saving. Of settings that all fall short, the best comes nearest."""
    size = one.fleet if FLEET in one.choices else 0
    return (0, size, one.unserved, one.cost) if one.is_enough else (1, -one.on_time, size, one.cost)


def _sentences(one: Scenario, group: list[Scenario], name: str, target: float) -> Iterator[str]:
    under, means = f" with {name}" if name else "", _means(one)
    if one.is_enough:
        yield f"To keep {percent(target)} of the orders on time{under}, take {means}."
        yield f"That keeps {_share(one)} on time, at {cost_of(one)}."
        if one.unserved:
            yield f"It leaves {one.unserved / one.orders:.1%} unserved."
    else:
        yield f"Nothing that was tried keeps {percent(target)} of the orders on time{under}."
        yield f"The most is {_share(one)}, with {means}, at {cost_of(one)}."
        if one.unserved > one.late:
            yield f"Most of the rest go unserved. The commonest reason: {one.why_unserved}."
    if (doubt := one.on_time_interval) and doubt.low < target <= doubt.high:
        runs, low, high = len(one.on_time_by_run), max(doubt.low, 0), min(doubt.high, 1)
        yield (
            f"Over {runs} runs its 95% interval is {low:.1%} to {high:.1%}, "
            "so more seeds could change this answer."
        )
    if one.is_enough:
        yield from _alternatives(one, group)


def _alternatives(one: Scenario, group: list[Scenario]) -> Iterator[str]:
    if FLEET in one.choices:
        if smaller := [other for other in group if other.fleet < one.fleet]:
            below = max(smaller, key=lambda other: (other.fleet, other.on_time))
            margin = f", with {phrase(below, MARGIN)}" if MARGIN in below.choices else ""
            yield f"The most for {counted(below.fleet, 'vehicle')} is {_share(below)}{margin}."
        elif one.fleet > 1:
            yield "Fewer vehicles were not tried."
        group = [other for other in group if other.choices[FLEET] == one.choices[FLEET]]
    bare = next((other for other in group if not other.margin), None)
    if one.margin and bare:
        yield f"With no margin, the share for {counted(one.fleet, 'vehicle')} is {_share(bare)}."


def _difference(better: tuple[str, Scenario], worse: tuple[str, Scenario]) -> Iterator[str]:
    """Runs on one day with one seed meet the same driving times, so they are paired."""
    (name, one), (other_name, other) = better, worse
    shared = sorted(one.on_time_by_run.keys() & other.on_time_by_run.keys())
    gain = t_interval([100 * (one.on_time_by_run[r] - other.on_time_by_run[r]) for r in shared])
    if gain and name and other_name:
        yield (
            f"With {name}, the share on time is {gain.estimate:z.1f} points higher than with "
            f"{other_name} (95% interval, paired by run: {gain.low:z.1f} to {gain.high:z.1f})."
        )


def _means(one: Scenario, named: tuple[str, ...] = (MARGIN,)) -> str:
    """Its fleet, and its values of the `named` keys or, with none, of all."""
    but = [key for key in one.choices if key == FLEET or (named and key not in named)]
    return " and ".join(filter(None, [counted(one.fleet, "vehicle"), conditions(one, but)]))


def _share(one: Scenario) -> str:
    return f"{one.on_time:.1%}"
