"""What the report of a search says, given what the held-out days showed."""

import pytest

from dvrp.report.tuning.findings import Axis, Findings
from dvrp.report.tuning.verdict import verdict

DEFAULT = [100, 200, 300, 400]


def said(costs, unserved=(0, 0, 0, 0), seconds=1.0, seeds=1):
    figures = {"state": "complete", "x": 1, "more_unserved": 0, "percent_dearer": -9.0}
    sides = {
        "default": (DEFAULT, [2] * 4, 1.0),
        "tuned": (costs, [2 + n for n in unserved], seconds),
    }
    held_out = [
        {"setting": name, "instance": day, "cost": cost, "unserved": lost, "cpu_seconds": time}
        for name, (own, losses, time) in sides.items()
        for day, cost, lost in zip("abcd"[: len(costs)], own, losses, strict=False)
        for _ in range(seeds)
    ]
    axes = [Axis("x", False, False)]
    return " ".join(verdict(Findings("", "", "", axes, [figures, figures], 1, 9, held_out)))


@pytest.mark.parametrize(
    ("costs", "unserved", "opening"),
    [
        ([90, 181, 269, 360], [0, 0, 0, 0], "Tuning helped: the tuned setting costs 10.00% less."),
        ([90, 215, 280, 405], [0, 0, 0, 0], "Nothing was gained"),
        ([110, 221, 330, 440], [0, 0, 0, 0], "Nothing was gained"),
        ([90, 181, 269, 360], [2, 2, 2, 1], "Nothing was gained: the tuned setting serves fewer"),
        ([90, 181, 269, 360], [1, 0, 0, 0], "No gain is shown: the tuned setting is cheaper but"),
        ([110, 221, 330, 440], [-2, -2, -2, -1], "Tuning helped: the tuned setting serves more"),
        ([90], [0], "No gain is shown: one held-out day"),
        ([], [], "No day was held out"),
    ],
)
def test_a_gain_is_claimed_only_where_the_held_out_days_show_it(costs, unserved, opening):
    assert said(costs, unserved).startswith(opening)


def test_the_interval_is_over_days_so_more_seeds_of_them_do_not_narrow_it():
    assert said([90, 215, 280, 405], seeds=1) == said([90, 215, 280, 405], seeds=20)
    assert "paired by day: -11.00 to +9.00%" in said([90, 215, 280, 405])


def test_a_setting_that_buys_its_gain_with_time_is_called_out():
    assert "2.0 times the default's CPU time" in said([90, 181, 269, 360], seconds=2.0)
    assert "CPU" not in said([90, 181, 269, 360])
