"""Seeded simulations: each mark's false alarms and each interval's coverage are as its note says.

A rate from 1,000 trials is good to about 1.5 points either way, which the bounds allow for.
"""

import numpy as np
import pandas as pd
import pytest

from dvrp.report.data.published import Published
from dvrp.report.data.series import Series
from dvrp.report.statistics.estimates import change_of_mean, mean_change
from dvrp.report.statistics.intervals import t_interval
from dvrp.report.statistics.significance import ALPHA, friedman, holm, wilcoxon
from dvrp.report.statistics.variation import lead_interval
from dvrp.report.tables.marks import Marking

TRIALS, SLACK = 1000, 0.02
FAIR, PAPERS = Marking(False, bonferroni=0), Marking(True, bonferroni=1)


@pytest.fixture
def rng():
    return np.random.default_rng(0)


def ours(runs):
    """Each trial is an instance."""
    figures = {"avg": runs.mean(axis=1), "std": runs.std(axis=1, ddof=1), "count": runs.shape[1]}
    flaws = dict.fromkeys(range(len(runs)), "")
    return Series("key", 0.5, pd.DataFrame(figures), flaws, is_ranked=True)


def published(runs, rivals, *, has_minimum=True):
    least = runs.min(axis=1) if has_minimum else np.nan
    figures = pd.DataFrame({"avg": runs.mean(axis=1), "min": least})
    source = Published("method", 0.5, "", figures, runs=runs.shape[1])
    return Series(None, 0.5, figures, rivals[0].flaws, source, rivals=rivals)


def marked(marking, series):
    return np.mean([bool(marking.mark(series, trial)) for trial in series.flaws])


def coverage(intervals, truth):
    return np.mean([one.low <= truth <= one.high for one in intervals])


@pytest.mark.parametrize("seeds", [2, 30])
def test_an_arrow_marks_an_identical_method_one_time_in_twenty(rng, seeds):
    own, theirs = rng.normal(100, 3, (TRIALS, seeds)), rng.normal(100, 3, (TRIALS, 30))
    rate = marked(FAIR, published(theirs, [ours(own)], has_minimum=False))
    assert rate == pytest.approx(ALPHA, abs=SLACK)


@pytest.mark.parametrize("seeds", [2, 5, 30])
def test_an_arrow_is_no_more_frequent_where_runs_end_at_one_of_two_costs(rng, seeds):
    own, theirs = (rng.choice([820.0, 864.0], (TRIALS, runs)) for runs in (seeds, 30))
    assert marked(FAIR, published(theirs, [ours(own)])) < ALPHA + SLACK


def test_an_arrow_against_our_best_allows_for_picking_it_and_still_finds_a_difference(rng):
    rivals = [ours(rng.normal(100, 3, (TRIALS, 10))) for _ in range(4)]
    theirs = rng.normal(100, 3, (TRIALS, 30))
    assert marked(FAIR, published(theirs, rivals, has_minimum=False)) < ALPHA + SLACK
    assert marked(FAIR, published(theirs + 6, rivals)) > 0.9


def test_the_papers_own_arrow_marks_an_identical_method_a_quarter_of_the_time(rng):
    own, theirs = rng.normal(100, 3, (2, TRIALS, 30))
    assert marked(PAPERS, published(theirs, [ours(own)])) == pytest.approx(0.24, abs=0.04)


@pytest.mark.parametrize(("methods", "seeds"), [(2, 30), (5, 5)])
def test_a_method_as_good_as_the_best_seldom_loses_its_star(rng, methods, seeds):
    series = [ours(runs) for runs in rng.normal(100, 3, (methods, TRIALS, seeds))]
    series[0].rivals = series
    assert 1 - marked(FAIR, series[0]) < ALPHA + SLACK
    assert 1 - marked(PAPERS, series[0]) < (methods - 1) * ALPHA + SLACK


@pytest.mark.parametrize("size", [2, 5, 100])
def test_the_interval_of_a_mean_covers_95_percent_with_few_instances_too(rng, size):
    intervals = map(t_interval, rng.normal(6, 2, (TRIALS, size)))
    assert coverage(intervals, 6) == pytest.approx(0.95, abs=SLACK)


@pytest.mark.parametrize(("size", "covered"), [(5, 0.88), (21, 0.92)])
def test_it_covers_less_where_values_are_as_skewed_as_an_exponential(rng, size, covered):
    intervals = map(t_interval, rng.exponential(3, (TRIALS, size)))
    assert coverage(intervals, 3) == pytest.approx(covered, abs=SLACK)


@pytest.mark.parametrize("change", [mean_change, change_of_mean])
def test_the_intervals_of_a_change_cover_95_percent(rng, change):
    sizes, noise = np.linspace(500, 2000, 8)[:, None], rng.normal(1, 0.03, (2, TRIALS, 8, 5))
    these = map(change, 1.2 * sizes * noise[0], sizes * noise[1])
    assert coverage((one.over_seeds for one in these), 20) == pytest.approx(0.95, abs=SLACK)
    sizes, effects = rng.uniform(500, 2000, (TRIALS, 8, 1)), rng.normal(1.2, 0.1, (TRIALS, 8, 1))
    others = map(change, effects * sizes * noise[0], sizes * noise[1])
    assert coverage((one.across_instances for one in others), 20) > 0.95 - SLACK


@pytest.mark.parametrize(("encodings", "lead"), [([0, 0, 0], 0), ([0, 1, 3], 3)])
def test_noise_alone_does_not_make_the_thesis_hold(rng, encodings, lead):
    costs = np.array(encodings)[:, None, None] + rng.normal(0, 1, (TRIALS // 4, 3, 2, 5))
    assert coverage(map(lead_interval, costs), lead) > 0.95 - SLACK


def test_rank_tests_find_a_difference_between_equals_one_time_in_twenty(rng):
    costs = rng.lognormal(0, 0.05, (TRIALS // 4, 21, 3))
    pairs = [
        [wilcoxon(one[:, a] / one[:, b] - 1) for a, b in ((0, 1), (0, 2), (1, 2))] for one in costs
    ]
    assert np.mean([min(holm(p)) < ALPHA for p in pairs]) == pytest.approx(ALPHA, abs=1.5 * SLACK)
    assert np.mean([friedman(one) < ALPHA for one in costs]) == pytest.approx(
        ALPHA, abs=1.5 * SLACK
    )
