"""A day as one offline page, with a map, a clock, the figures and a timeline for each vehicle."""

from dvrp.dispatch import Result
from dvrp.formats.plans.figures import stated
from dvrp.problem import Instance
from dvrp.replay.scene import scene_of
from dvrp.roads import Streets
from dvrp.templating import render_template


def replay_page(instance: Instance, result: Result, streets: Streets | None = None) -> str:
    """`streets` is None unless the day is on roads. A leg that it lacks is drawn straight."""
    return render_template(
        "dvrp.replay",
        "replay.html",
        instance=instance,
        plan=result.plan,
        figures=stated(instance, result.plan).values(),
        has_windows=any(request.has_window for request in instance.requests),
        has_loading=any(depot.loading for depot in instance.depots),
        is_on_roads=streets is not None,
        day=scene_of(instance, result, streets or {}),
    )
