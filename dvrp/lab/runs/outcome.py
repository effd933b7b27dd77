"""What is kept of a finished day."""

from collections import Counter
from statistics import fmean
from typing import Any

from dvrp.dispatch import Result, measures
from dvrp.formats.plans.figures import stated, units_of
from dvrp.formats.plans.plan_file import plan_to_dict
from dvrp.problem import Instance, faults

_FOR_PLANNERS = ("distance", "working_time", "mean_wait", "longest_wait")


def outcome_of(instance: Instance, result: Result) -> dict[str, Any]:
    if broken := faults(instance, result.plan):
        raise RuntimeError(f"the finished plan is invalid: {'; '.join(broken[:5])}")
    plan, trace = result.plan, result.trace
    to_previous, to_final = measures.instability(result)
    # Decisions with nothing pending cannot change the plan, and would inflate its stability.
    live = [index for index, decision in enumerate(trace) if decision.pending]
    busiest = max(trace, key=lambda decision: decision.pending, default=None)
    figures, units = stated(instance, plan), units_of(instance)
    reasons = Counter(entry.reason for entry in plan.unserved)
    return {
        "summary": {
            "cutoff": plan.cutoff,
            "cost": plan.cost,
            "vehicles": len(plan.vehicles),
            "unserved": len(plan.unserved),
            "evaluations": result.evaluations,
            "requests": len(instance.requests),
            "dod": measures.dod(instance, plan.cutoff),
            "effective_dod": measures.effective_dod(instance, plan.cutoff),
            "em_dod": measures.empirical_dod(instance, result),
            "to_previous": fmean([to_previous[index] for index in live] or [0]),
            "to_final": fmean([to_final[index] for index in live] or [0]),
            "decisions": len(trace),
            **{name: figures[name].value for name in _FOR_PLANNERS},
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
