"""A `.sol` file does not say how its distances were rounded, or in what unit its cost is."""

import math
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from dvrp.formats.plans.solution import Solution, plan_from_solution
from dvrp.problem import Instance, Matrix, Metric, Plan, faults
from dvrp.problem.costs import costs_of
from dvrp.problem.stops import tours_of

_ROUNDINGS = {Metric.ROUNDED: "rounded distances", Metric.DIMACS: "dimacs rounding"}
_FRACTIONS = {10.0: "tenths", 100.0: "hundredths", 1000.0: "thousandths"}
_SINGLE_PRECISION = 1e-7  # some solvers add their costs up in it


class Reading(NamedTuple):
    instance: Instance
    plan: Plan
    remarks: list[str]


def best_reading(solution: Solution, instance: Instance, cutoff: float) -> Reading:
    """The reading that gives the stated cost, preferring one under which the plan is valid.

    Failing that, the plan has the stated cost as its own, for the checker to refuse.
    """
    plain = Reading(instance, plan_from_solution(solution, instance, cutoff), [])
    if (stated := solution.cost) is None or float(stated) == plain.plan.cost:
        return plain
    matches = []
    for reading in [*_rounded(solution, plain), plain]:
        for scale, remarks in _units(instance, stated):
            if _agrees(reading, scale, stated):
                matches.append(reading._replace(remarks=reading.remarks + remarks))
    wrong = plain._replace(plan=replace(plain.plan, cost=float(stated)))
    valid = [match for match in matches if not faults(match.instance, match.plan)]
    return [*valid, *matches, wrong][0]


def _rounded(solution: Solution, plain: Reading) -> Iterator[Reading]:
    own = plain.instance
    matrix = own.travel if isinstance(own.travel, Matrix) else None
    is_one_table = own.travel is None or (matrix and matrix.times is matrix.distances)
    if own.metric is Metric.EUCLIDEAN and is_one_table:
        for metric, words in _ROUNDINGS.items():
            day = replace(own, metric=metric, travel=matrix and matrix.rounded(metric))
            plan = plan_from_solution(solution, day, plain.plan.cutoff)
            if matrix is None or plan.cost != plain.plan.cost:
                yield Reading(day, plan, [f"with {words}; {plain.plan.cost:.2f} unrounded"])


def _units(instance: Instance, stated: Decimal) -> Iterator[tuple[float, list[str]]]:
    yield 1.0, []
    if stated == stated.to_integral_value():
        for scale, name in _FRACTIONS.items():
            yield scale, [f"stated in {name}, as {stated}"]
    if any(kind.distance_cost != 1 for kind in instance.fleet.types):
        yield 0.01, [f"stated as {stated}: the instance's costs are in hundredths"]


def _agrees(reading: Reading, scale: float, stated: Decimal) -> bool:
    """Whether the costs match. Unless distances are rounded, allow for the stated digits."""
    cost, slack = reading.plan.cost * scale, 0.0
    if not reading.remarks:
        slack = 0.51 * 10.0 ** min(int(stated.as_tuple().exponent), 0)
    if math.isclose(cost, stated, rel_tol=_SINGLE_PRECISION, abs_tol=slack):
        return True
    return scale > 1 and _cost_by_leg(reading, scale) == stated


def _cost_by_leg(reading: Reading, scale: float) -> float:
    """As a solver that works in whole numbers has it, with each leg scaled and rounded."""
    cost = round(costs_of(reading.instance, reading.plan).prizes * scale) + 0.0
    for kind, stops in tours_of(reading.instance, reading.plan):
        distance = sum(round(stop.length * scale) for stop in stops)
        cost += round(kind.fixed_cost * scale) + kind.distance_cost * distance
    return cost
