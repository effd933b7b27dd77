"""What is kept of a finished day."""

from collections import Counter
from statistics import fmean
from typing import Any

from dvrp.dispatch import Result, measures
from dvrp.formats.plans.figures import every_figure, units_of
from dvrp.formats.plans.plan_file import plan_to_dict
from dvrp.problem import Instance, faults
from dvrp.problem.costs import costs_of
from dvrp.problem.figures import failures, figures_of

_FOR_PLANNERS = ("distance", "working_time", "mean_wait", "longest_wait", "lateness")


def outcome_of(instance: Instance, result: Result) -> dict[str, Any]:
    if broken := faults(instance, result.plan):
        raise RuntimeError(f"the finished plan is invalid: {'; '.join(broken[:5])}")
    plan, trace = result.plan, result.trace
    to_previous, to_final = measures.instability(result)
    # Decisions with nothing pending cannot change the plan, and would inflate its stability.
    live = [index for index, decision in enumerate(trace) if decision.pending]
    busiest = max(trace, key=lambda decision: decision.pending, default=None)
    figures, units = every_figure(instance, plan), units_of(instance)
    failed, counts = failures(instance, plan), figures_of(instance, plan)
    reasons = Counter(entry.reason for entry in failed)
    later = {
        r.id
        for r in instance.requests
        if instance.known_from(r, plan.cutoff) > instance.depot.opens
    }
    turned_down = later.intersection(plan.refused)
    return {
        "summary": {
            "cutoff": plan.cutoff,
            "cost": plan.cost,
            "vehicles": len(plan.vehicles),
            "unserved": len(failed),
            "evaluations": result.evaluations,
            "requests": len(instance.requests),
            "dod": measures.dod(instance, plan.cutoff),
            "effective_dod": measures.effective_dod(instance, plan.cutoff),
            "em_dod": measures.empirical_dod(instance, result),
            "to_previous": fmean([to_previous[index] for index in live] or [0]),
            "to_final": fmean([to_final[index] for index in live] or [0]),
            "decisions": len(trace),
            **{name: figures[name].value for name in _FOR_PLANNERS},
            **{name: figures[name].value / 100 for name in ("on_time", "accepted")},
            "left_out": len(plan.unserved) - len(failed),
            "later": len(later),
            "later_accepted": 1
            - len(later & {u.request for u in plan.unserved}) / (len(later) or 1),
            "owed": sum(entry.request not in turned_down for entry in failed),
            "unpriced_late": (counts.served - counts.on_time) * (instance.late_cost is None),
            **{f"cost_{term}": cost for term, cost in costs_of(instance, plan)._asdict().items()},
        },
        "remarks": {
            **{
                f"{name}_unit": getattr(units, name)
                for name in ("cost", "distance", "work", "wait")
            },
            "why_unserved": max(reasons, key=reasons.__getitem__, default=""),
        },
        "plan": plan_to_dict(plan),
        "trace": {
            **{
                name: [getattr(decision, name) for decision in trace]
                for name in ("time", "known", "pending", "vehicles", "cost", "evaluations")
            },
            "to_previous": to_previous,
            "to_final": to_final,
        },
        "busiest": busiest
        and {
            "time": busiest.time,
            "labels": result.labels,
            "routes": busiest.routes,
            "centres": busiest.centres,
        },
    }
