"""A day as one offline page, with a map, a clock, the figures and a timeline for each vehicle."""

from dvrp.dispatch import Result
from dvrp.formats.plans.figures import cost_terms, stated
from dvrp.formats.plans.unserved import outcomes
from dvrp.problem import Instance
from dvrp.problem.figures import failures
from dvrp.replay.scene import scene_of
from dvrp.roads import Streets
from dvrp.templating import render_template


def replay_page(instance: Instance, result: Result, streets: Streets | None = None) -> str:
    """`streets` is None unless the day is on roads. A leg that it lacks is drawn straight."""
    plan, scene = result.plan, scene_of(instance, result, streets or {})
    calls = [call for vehicle in scene["vehicles"] for call in vehicle["calls"]]
    return render_template(
        "dvrp.replay",
        "replay.html",
        instance=instance,
        plan=plan,
        figures=stated(instance, plan).values(),
        terms=cost_terms(instance, plan),
        missed=outcomes(instance, plan),
        has_failures=bool(failures(instance, plan)),
        has_pairs=any(request.pickup for request in instance.requests),
        has_collections=any(request.collects_any for request in instance.requests),
        has_delays=any(call.get("delay", 0) > 0 for call in calls),
        has_lateness=any("lateness" in call for call in calls),
        has_windows=any(
            task.has_window for r in instance.requests for task in (r, r.pickup) if task
        ),
        has_loading=any(depot.loading for depot in instance.depots),
        is_on_roads=streets is not None,
        day=scene,
    )
