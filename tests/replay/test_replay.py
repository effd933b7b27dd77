"""Every kind of day in one browser, each page in a frame of its own."""

import html
import json
import re
from dataclasses import replace

import numpy as np
import pytest

from dvrp import Fleet, Request, generate, simulate
from dvrp.dispatch import Result
from dvrp.dispatch.model.result import Decision
from dvrp.formats.plans.figures import stated
from dvrp.problem import (
    Action,
    Breakdown,
    Clock,
    Depot,
    Goods,
    Instance,
    Matrix,
    Metric,
    VehicleType,
)
from dvrp.problem.driving import plan_of
from dvrp.problem.figures import figures_of
from dvrp.replay.page import replay_page
from dvrp.replay.scene import scene_of
from dvrp.solvers import Insertion
from tests.helpers import day, rendered
from tests.problem import rider

PROBE = """<script>
  const texts = (selector) => [...document.querySelectorAll(selector)].map((e) => e.textContent);
  const moments = [0, 0.5, 1].map((share) => {
    slider.value = opens + share * (closes - opens);
    slider.dispatchEvent(new Event("input"));
    const tentative = tentativeRoutes(now).length;
    return { clock: clock.textContent, status: texts("#status")[0], tentative };
  });
  const seen = {
    moments,
    labels: layout.labels,
    points: layout.points,
    size: [view.width, view.height],
    overflow: document.documentElement.scrollWidth - innerWidth,
    scale: [texts("#scale")[0], parseFloat(byId("scale")?.style.width)],
    text: document.body.innerText,
    names: texts("summary .name"),
    windows: document.querySelectorAll("summary .window").length,
    markup: document.querySelectorAll("u").length,
    tips: [...document.querySelectorAll("[data-tip]")].map((e) => e.dataset.tip),
    described: day.points.length < 9 ? day.points.map((_, place) => describe(place)) : [],
    starts: day.vehicles.map((vehicle) => progressOf(vehicle, opens - 1).at),
  };
  const point = (target, type, x, y) => {
    const { left, top } = target.getBoundingClientRect();
    const at = { clientX: left + x, clientY: top + y, bubbles: true };
    target.dispatchEvent(new PointerEvent(type, at));
    return byId("tip").textContent;
  };
  if (window.name === "town") {
    const track = document.querySelector(".track");
    seen.pointed = [
      point(canvas, "pointermove", ...layout.points[3]),
      point(track.querySelector(".serving"), "pointermove", 0, 0),
      singledOut.vehicle.name,
    ];
    point(track, "click", track.clientWidth / 2, 1);
    seen.clicked = now;
  }
  for (let n = 0; n < 3; n++) byId("closer").click();
  seen.zoomed = [layout.labels, texts("#scale")[0]];
  play.click();
  seen.button = play.textContent;
  pause();
  parent.document.body.append(`<<${JSON.stringify([window.name, seen])}>>`);
</script>"""

EAST = Depot(5.2, 52, 480, 1080, loading=10, id="East")
TOWN = Instance(
    "<u>town",
    Depot(5, 52, 480, 1080, id="West"),
    Fleet.of([VehicleType("<u>van", 9), VehicleType("truck", 9, depot=EAST)], speed=0.5),
    (
        Request("</script><u>x", 5.01, 52.02, 6, service=10, earliest=540, latest=600),
        Request("b", 5.19, 52.03, 6, release=760, service=10, earliest=960, latest=1020),
        Request("late", 5.1, 52, 1, release=1079),
    ),
    Metric.GEOGRAPHIC,
    Clock(),
    default_cutoff=1,
    goods=Goods.LOADED,
)
TABLE = 60 * np.array([[0, 3, 4], [3, 0, 5], [4, 5, 0]])
SECONDS = replace(
    day((0, 0, 1), (0, 0, 1), closes=7200),
    travel=Matrix(["depot", "a", "b"], TABLE, TABLE),
    decisions=(0, 3600),
)
CROWD = generate(150, seed=1)
TENTATIVE = Decision(0, 4, 4, 1, 55, 0, {0: (None, "meal", "parcel", "meal", "empties")})
MISHAPS = rider.driving(
    rider.leg("meal", 0, 9, Action.MOVE),
    rider.leg("meal", 9, 9, Action.PICKUP),
    rider.leg("meal", 11, 28, delay=7),
    refused=("parcel",),
    off_plan_from=21,
    breakdowns=(Breakdown(30, 0), Breakdown(12, None)),
)


def in_hindsight(instance):
    plan = plan_of(instance, [(instance.fleet.kinds[0], instance.requests)], cutoff=1)
    return Result(plan, trace=(), labels=(0,))


@pytest.fixture(scope="module")
def results():
    days = {"town": TOWN, "seconds": SECONDS, "crowd": CROWD, "empty": day()}
    found = {name: (each, simulate(each, Insertion(), slices=8)) for name, each in days.items()}
    ample = day((3, 4, 1, 0, 5), closes=1000)
    found["rider"] = rider.DAY, Result(rider.PLAN, (TENTATIVE,), labels=(0,))
    found["mishaps"] = rider.DAY, Result(MISHAPS, trace=(), labels=(0,))
    return found | {"narrow": found["town"], "hindsight": (ample, in_hindsight(ample))}


@pytest.fixture(scope="module")
def seen(results, tmp_path_factory):
    folder, frames = tmp_path_factory.mktemp("replay"), []
    for name, result in results.items():
        page = html.escape(replay_page(*result).replace("</body>", PROBE))
        size = f'width="{360 if name == "narrow" else 1300}" height="800"'
        frames.append(f'<iframe name="{name}" {size} srcdoc="{page}"></iframe>')
    (folder / "all.html").write_text(f'<meta charset="utf-8">{"".join(frames)}', encoding="utf-8")
    dom = rendered(folder / "all.html", folder)
    return dict(map(json.loads, map(html.unescape, re.findall(r"&lt;&lt;(\[.*?)&gt;&gt;", dom))))


def test_every_kind_of_day_plays_to_its_own_figures_and_fits_the_window(results, seen):
    assert seen.keys() == results.keys()
    for name, (instance, result) in results.items():
        figures, page = figures_of(instance, result.plan), seen[name]
        distance = stated(instance, result.plan)["distance"]
        ending = f"{figures.orders} known, {figures.served} served, {distance}"
        assert page["moments"][-1]["status"].startswith(ending), name
        assert not re.search("NaN|undefined|Infinity", page["text"]), name
        assert page["overflow"] <= 0, name
        assert page["button"] == "Pause", name


def test_orders_appear_only_when_they_are_known(seen):
    start, noon, end = seen["town"]["moments"]
    assert [start["clock"], noon["clock"], end["clock"]] == ["08:00", "13:00", "18:00"]
    assert [moment["status"][:7] for moment in (start, noon)] == ["1 known", "2 known"]
    start, _, end = seen["crowd"]["moments"]
    assert start["tentative"] > end["tentative"] == 0


def test_the_page_has_units_windows_names_and_each_vehicles_depot(seen):
    town = seen["town"]
    assert town["moments"][-1]["status"].endswith(" km driven")
    assert re.search(r"Drivers' hours\s+[\d.]+ h\s+Mean wait\s+\d+ min", town["text"])
    assert town["names"] == ["1<u>van", "2truck", "✕Unserved"]
    assert (town["windows"], town["markup"]) == (2, 0)
    assert town["starts"] == town["points"][:2]
    assert "late: it became known" in town["text"]


def test_pointing_tells_of_an_order_and_clicking_the_timeline_sets_the_clock(seen):
    on_map, on_timeline, singled_out = seen["town"]["pointed"]
    assert on_map.startswith("b\nDemand 6, known at 12:40\nWindow: 16:00 to 17:00\nServed at ")
    assert on_map.endswith(" by truck")
    assert on_timeline.startswith("Serving </script><u>x\n09:")
    assert singled_out == "<u>van"
    assert seen["town"]["clicked"] == pytest.approx(780, abs=3)


def test_a_riders_day_shows_pickups_collections_own_ends_and_the_load(results, seen):
    page, places = seen["rider"], scene_of(*results["rider"], {})
    _, _, meal, empties, far, pickup, home, garage = page["described"]
    assert "Picked up at 11 by Ana\nServed at 23 by Ana" in meal
    assert "To collect: weight 6, volume 3" in empties
    assert far.endswith("Left out: not worth it")
    assert (pickup, home, garage) == ("Luigi's\nmeal picked up at 11 by Ana", "home", "garage")
    assert page["starts"] == [page["points"][6]]
    assert "Picking up meal\nThen on board: weight 7, volume 3\n11 to 12" in page["tips"]
    assert "2 of 3 on board\n18 to 23" in page["tips"]
    assert "The cost is 48.00 for distance and 7.00 for prizes lost." in page["text"]
    assert places["decisions"][0]["routes"] == [(0, 6, [0, 5, 1, 2, 3], 7)]


def test_moves_delays_breakdowns_and_refusals_are_shown(seen):
    page = seen["mishaps"]
    assert [tip.partition("\n")[0] for tip in page["tips"] if "on board\n" not in tip][1:] == [
        "Moving to wait at Luigi's: 9.0",
        "Waiting for the window of meal",
        "To meal: 10.0",
        "To meal: delayed by 7.0",
        "Picking up meal",
        "Serving meal, 5.0 late",
        "Broken down",
        "Window of meal",
    ]
    assert page["names"] == ["1Ana", "✕Unserved", "✕Refused", "✕Left out"]
    assert "Ana at 30.00; its last stop was meal\nA vehicle at 12.00" in page["text"]


def test_the_scale_bar_is_true_and_follows_the_zoom(seen):
    (label, pixels), (west, east, *_) = seen["town"]["scale"], seen["town"]["points"]
    apart = Metric.GEOGRAPHIC.between(TOWN.depot.place, EAST.place)
    length = pixels / (east[0] - west[0]) * apart
    assert float(label.removesuffix(" km")) == pytest.approx(length, rel=0.01)
    assert seen["town"]["zoomed"][1].endswith("00 m")


def test_labels_cover_neither_each_other_nor_a_place(seen):
    crowd = seen["crowd"]
    assert 60 < len(crowd["labels"]) <= 151
    dots = [{"x": x - 1, "y": y - 1, "width": 2, "height": 2} for x, y in crowd["points"]]
    for labels, others in ((crowd["labels"], dots), (crowd["zoomed"][0], [])):
        boxes = np.array([[b["x"], b["y"], b["width"], b["height"]] for b in labels + others])
        low, high = boxes[:, :2], boxes[:, :2] + boxes[:, 2:]
        touching = ((low[:, None] < high) & (low < high[:, None])).all(axis=2)
        assert (touching[: len(labels)].sum(axis=1) == 1).all()


def test_a_matrix_is_sketched_and_timed_in_its_own_unit(seen):
    page = seen["seconds"]
    assert "a sketch made from the distances" in page["text"]
    assert page["scale"][0] is None
    assert page["moments"][-1]["status"].endswith("720 s of driving")
    assert page["moments"][-1]["clock"].endswith(" s")
    depot, a, b = np.array(page["points"])
    assert np.linalg.norm(a - depot) / np.linalg.norm(b - a) == pytest.approx(3 / 5, rel=0.01)


def test_hindsight_says_so_and_an_empty_evening_is_left_out(seen):
    assert "planned in hindsight" in seen["hindsight"]["text"]
    assert "planned in hindsight" not in seen["town"]["text"]
    assert float(seen["hindsight"]["moments"][-1]["clock"]) < 20


def test_the_page_asks_nothing_of_the_network(results):
    assert "http" not in replay_page(*results["town"])
