"""What a planner is told, from runs whose outcomes are given."""

from pathlib import Path

import pandas as pd

from dvrp.report.data.results import load_results
from dvrp.report.manifest import FIGURES, MEASURES, REMARKS
from dvrp.report.studies.what_if import what_if

_RUN = dict.fromkeys([*MEASURES, *FIGURES, "cutoff", "commitment"], 1) | dict.fromkeys(REMARKS, "")
_RUN |= dict.fromkeys(["algo", "encoding", "penalty", "benchmark"], "")
_RUN |= {"instance": "day", "method": "SISR", "role": "solver", "requests": 10, "status": "ok"}
_RUN |= {"cost_unit": "km", "wait_unit": "min", "mean_wait": 20}
_DELAYED = {"lateness": 5, "accepted": 1, "left_out": 0}


def run(variant, cost, unserved=0, seed=0, **changes):
    fleet = int(dict(word.split("=") for word in variant.split()).get("read.vehicles", 2))
    own = {"variant": variant, "setting": variant + changes.get("method", ""), "seed": seed}
    own |= {"cost": cost, "unserved": unserved, "vehicles": fleet}
    short = {"status": "unserved", "why_unserved": "no time"} if unserved else {}
    return _RUN | own | short | changes


def told(*runs):
    pd.DataFrame(runs).to_csv("runs.csv", index=False)
    return what_if(load_results(Path()))


def column(contents, name):
    (table,) = contents.tables
    index = [heading.name for heading in table.headings].index(name)
    return [row[index] for row in table.rows]


def test_each_promise_gets_its_smallest_fleet_and_its_price():
    contents = told(
        run("read.vehicles=3 read.promise=30", 10, unserved=6),
        run("read.vehicles=3 read.promise=60", 50, unserved=2),
        run("read.vehicles=3 read.promise=240", 100),
        run("read.vehicles=4 read.promise=30", 20, unserved=4),
        run("read.vehicles=4 read.promise=60", 150),
        run("read.vehicles=4 read.promise=240", 101),
    )
    assert contents.answers == [
        "3 vehicles serve all 10 orders with a promise of 240 min, at a cost of 100.0 km and a "
        "mean wait of 20 min. Fewer were not tried.",
        "4 vehicles serve all 10 orders with a promise of 60 min, at a cost of 150.0 km (50% above "
        "the cheapest) and a mean wait of 20 min. 3 vehicles leave 2 unserved.",
        "No fleet that was tried serves all 10 orders with a promise of 30 min: 4 vehicles leave 4 "
        "unserved. The commonest reason: no time.",
    ]
    served, short = contents.pictures[0].figure.axes
    assert {y for line in served.lines for y in line.get_ydata()} == {100, 101, 150}
    assert {y for line in short.lines for y in line.get_ydata()} == {10, 20, 50}


def test_a_fleet_that_serves_all_with_only_some_seeds_does_not_do():
    contents = told(
        run("read.vehicles=3", 90),
        run("read.vehicles=3", 80, unserved=1, seed=1),
        run("read.vehicles=4", 100),
        run("read.vehicles=4", 104, seed=1),
    )
    assert contents.answers[0].startswith("4 vehicles serve all 10 orders, at a cost of 102.0 km")
    assert [cell.text for cell in column(contents, "Orders served")] == ["9–10 of 10", "10 of 10"]
    assert [(c.mark, c.bold) for c in column(contents, "Cost (km)")] == [("†", False), ("", True)]


def test_unfinished_settings_and_hindsight_are_shown_but_not_ranked():
    contents = told(
        run("read.vehicles=2", 10),
        run("read.vehicles=2", None, seed=1, status="failed"),
        run("read.vehicles=3", None, status="missing"),
        run("read.vehicles=4", 100),
        run("read.vehicles=1", 5, method="Hindsight", role="reference"),
    )
    assert contents.answers[0].startswith("4 vehicles serve all")
    assert "Fewer were not tried" not in contents.answers[0]
    assert [cell.bold for cell in column(contents, "Cost (km)")] == [False, False, True, False]
    assert [cell.text for cell in column(contents, "Outcome")][:2] == ["1 unfinished run(s)"] * 2
    assert len(contents.caveats) == 2


def test_every_point_of_the_plot_can_be_told_from_the_others():
    def words(*variants):
        runs = (run(variant, 100 + n, mean_wait=20 + n) for n, variant in enumerate(variants))
        figure = told(*runs).pictures[0].figure
        texts = [*figure.axes[0].texts, *(t for legend in figure.legends for t in legend.texts)]
        return [text.get_text() for text in texts if text.get_visible() and text.get_text()]

    assert words("read.vehicles=3", "read.vehicles=4") == ["3 vehicles", "4 vehicles"]
    assert words("read.speed=30 read.goods=stock", "read.speed=40 read.goods=loaded") == [
        "speed 30, goods stock",
        "speed 40, goods loaded",
    ]


def test_different_dates_are_not_ranked_by_cost():
    contents = told(run("read.date=2026-03-02", 100), run("read.date=2026-03-03", 50))
    assert not any(cell.bold for cell in column(contents, "Cost (km)"))
    assert not any("cheapest" in answer for answer in contents.answers)


def delayed(fleet, margin, on_time, cost, **changes):
    variant = f"delays=0.3 margin={margin} read.vehicles={fleet}"
    return run(variant, cost, on_time=on_time, requests=100, **_DELAYED | changes)


def test_the_smallest_fleet_that_is_punctual_is_named_with_its_cheapest_margin():
    contents = told(
        delayed(3, 0, 0.80, 90),
        delayed(3, 0.1, 0.91, 95),
        delayed(3, 0.2, 0.88, 70, unserved=12),
        delayed(4, 0, 0.85, 100),
        delayed(4, 0.1, 0.95, 110),
        delayed(4, 0.2, 0.99, 105, unserved=1),
    )
    assert contents.answers == [
        "To keep 95% of the orders on time, take 4 vehicles and a margin of 10%. That keeps 95.0% "
        "on time, at a cost of 110.0 km. The most for 3 vehicles is 91.0%, with a margin of 10%. "
        "With no margin, the share for 4 vehicles is 85.0%."
    ]
    assert [cell.number for cell in column(contents, "On time (%)")] == [80, 91, 88, 85, 95, 99]
    assert [cell.bold for cell in column(contents, "Cost (km)")].index(True) == 4
    three, four, target = contents.pictures[0].figure.axes[0].lines
    assert (three.get_label(), list(three.get_xdata())) == ("3 vehicles", [0, 0.1, 0.2])
    assert (list(four.get_ydata()), target.get_ydata()[0]) == ([0.85, 0.95, 0.99], 0.95)


def test_a_target_that_is_missed_or_in_doubt_is_said_to_be():
    (missed,) = told(delayed(3, 0, 0.7, 90), delayed(3, 0.2, 0.8, 70, unserved=15)).answers
    assert missed == (
        "Nothing that was tried keeps 95% of the orders on time. The most is 80.0%, with 3 "
        "vehicles and a margin of 20%, at a cost of 70.0 km. Most of the rest go unserved. "
        "The commonest reason: no time."
    )
    runs = (delayed(3, 0.1, share, 90, seed=n) for n, share in enumerate([0.94, 0.96, 0.98]))
    assert "95% interval is 91.0% to 100.0%, so more seeds" in told(*runs).answers[0]


def test_two_ways_to_run_a_day_are_compared_run_by_run():
    shares = {"replan=True": [0.9, 0.7, 0.8], "replan=False": [0.88, 0.66, 0.77]}
    runs = [
        run(variant, 90, seed=seed, on_time=share, requests=100, **_DELAYED)
        for variant, own in shares.items()
        for seed, share in enumerate(own)
    ]
    assert told(*runs).answers[-1] == (
        "With planning again, the share on time is 3.0 points higher than with the first plan "
        "driven (95% interval, paired by run: 0.5 to 5.5)."
    )


def test_refusals_optional_orders_and_the_terms_of_the_cost_are_shown_where_there_are_any():
    terms = _DELAYED | {"lateness": 0, "on_time": 1, "cost_distance": 60, "cost_prizes": 40}
    contents = told(
        run("answer=later", 100, **terms | {"left_out": 2}),
        run("answer=at-once", 100, 1, **terms | {"accepted": 0.9}),
    )
    main, costs = contents.tables
    assert [[cell.text for cell in row[:4]] for row in main.rows] == [
        ["later", "2 optional left out", "8 of 10", "100.0"],
        ["at once", "1 unserved", "9 of 10", "90.0"],
    ]
    assert [heading.name for heading in costs.headings][1:] == [
        "Cost",
        "For distance",
        "For prizes lost",
    ]
