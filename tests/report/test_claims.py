"""Verdicts on the paper's claims, and the effects of settings."""

import pytest

from dvrp.report.claims.findings import check_claims
from dvrp.report.data.factors import sources_of_variation
from dvrp.report.tables.effects import changes_table
from tests.report.made_up import KILBY, results_of

BEATS = "Continuous encodings beat the GA"
THESIS = "The search space matters more than the optimiser"


def alike(costs, instances=6):
    return {method: dict.fromkeys(KILBY[:instances], own) for method, own in costs.items()}


def verdicts(costs, role="paper"):
    return {one.statement: one.verdict for one in check_claims(results_of(costs, role))}


@pytest.mark.parametrize(
    ("ga", "instances", "verdict"),
    [
        ([110, 111, 112], 6, "holds"),
        ([90, 91, 92], 6, "does not hold"),
        ([90, 110, 112], 6, "undecided"),
        ([110], 6, "too few runs"),
        ([110, 111, 112], 4, "too few runs"),
    ],
)
def test_a_verdict_comes_from_the_runs(ga, instances, verdict):
    assert verdicts(alike({"GA": ga, "PSO clusters": [100] * len(ga)}, instances))[BEATS] == verdict


def test_a_verdict_says_when_other_instances_or_the_sums_could_disagree():
    costs = alike({"GA": [104, 104.1], "PSO clusters": [100, 100]})
    costs["GA"]["big"], costs["PSO clusters"]["big"] = [900, 900], [1000, 1000]
    assert verdicts(costs)[BEATS] == (
        "holds on these instances; not shown across instances; the sums say otherwise (+4.97%)"
    )


def test_methods_that_commit_at_different_times_are_compared_at_one_too():
    costs = {"GA | commitment=0.15": [110, 111], "PSO clusters": [100, 100]}
    assert verdicts(alike(costs))[BEATS] == "holds; T_AC differs"
    costs = {"GA | commitment=0.04": [90, 91], "PSO clusters": [100, 100]}
    found = verdicts(alike(costs), "solver")
    assert (found[f"{BEATS}, at one T_AC"], BEATS in found) == ("does not hold", False)


def grid(tour, de):
    return alike(
        {
            f"{algo} {encoding}": [100 + by_algo + by_encoding + noise for noise in (0, 0.1, 0.3)]
            for algo, by_algo in (("PSO", 0), ("DE", de))
            for encoding, by_encoding in (("clusters", 0), ("priorities", 0), ("tour", tour))
        }
    )


def test_the_thesis_is_judged_with_and_without_the_tour():
    found = verdicts(grid(tour=20, de=1))
    assert found[THESIS] == "holds"
    assert found[f"{THESIS}, of Table 4's two spaces"] == "does not hold"
    assert verdicts(grid(tour=1, de=20))[THESIS] == "does not hold"


def test_a_full_grid_gets_each_factors_share_and_any_other_sweep_none():
    costs = grid(tour=30, de=10)
    encoding, algo, *_ = sources_of_variation(results_of(costs))
    assert (encoding.name, encoding.levels[-1], algo.levels) == ("encoding", "tour", ("PSO", "DE"))
    assert (encoding.share, algo.share) == pytest.approx((88.9, 11.1), abs=0.05)  # 200 to 25
    del costs["DE tour"]
    assert sources_of_variation(results_of(costs)) == []


def test_an_ablation_gives_each_change_from_the_first_setting():
    costs = {"A": [100, 100], "A | contdvrp.direct_passing=False": [102, 104], "B": [90, None]}
    without, unserved = changes_table(results_of(alike(costs))).rows
    assert [cell.text for cell in without[:3]] == [
        "A, no direct passing",
        "+3.00",
        "-9.71 to 15.71",
    ]
    assert unserved[1].text == "–"
