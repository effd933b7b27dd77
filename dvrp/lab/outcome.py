"""What is kept of a finished day."""

from statistics import fmean
from typing import Any

from dvrp.dispatch import Result, measures
from dvrp.formats.plans.plan_file import plan_to_dict
from dvrp.problem import Instance, faults


def outcome_of(instance: Instance, result: Result) -> dict[str, Any]:
    if broken := faults(instance, result.plan):
        raise RuntimeError(f"the finished plan is invalid: {'; '.join(broken[:5])}")
    plan, trace = result.plan, result.trace
    to_previous, to_final = measures.instability(result)
    # Once nothing is pending the plan cannot change, which would pass for stability.
    live = [index for index, decision in enumerate(trace) if decision.pending]
    busiest = max(trace, key=lambda decision: decision.pending, default=None)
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
