import numpy as np
import pytest
from scipy import stats

from dvrp.report.statistics.intervals import t_interval
from dvrp.report.statistics.significance import (
    Sample,
    friedman,
    holm,
    p_differs,
    p_greater,
    wilcoxon,
)
from dvrp.report.statistics.variation import shares


def sample(values):
    return Sample(np.mean(values), np.std(values, ddof=1), len(values))


def test_t_tests_against_worked_values():
    """With two degrees of freedom, P(T > t) = 1/2 - t / (2 * sqrt(2 + t * t))."""
    published = Sample(2.0, 0.0, None)
    assert p_greater(sample([2, 3, 4]), published) == pytest.approx(0.5 - 3**0.5 / (2 * 5**0.5))
    assert p_greater(sample([4, 6]), sample([0, 2])) == pytest.approx(0.5 - 8**0.5 / (2 * 10**0.5))


def test_welchs_test_agrees_with_scipy():
    one, other = [5, 9, 7, 12], [4, 5, 6, 4, 5]
    expected = stats.ttest_ind(one, other, equal_var=False, alternative="greater").pvalue
    assert p_greater(sample(one), sample(other)) == pytest.approx(expected)


def test_one_run_gives_no_test_and_no_variance_a_plain_answer():
    assert p_greater(Sample(3, np.nan, 1), sample([1, 2])) is None
    assert p_greater(sample([3, 3]), sample([2, 2])) == 0
    assert p_greater(sample([3 + 1e-14] * 2), sample([3, 3])) == 1


def test_rank_tests_against_worked_values():
    assert wilcoxon([1, 2, 3, 4, 5, 6]) == pytest.approx(2 / 2**6)
    assert friedman([[1, 2, 3]] * 4) == pytest.approx(np.exp(-8 / 2))
    assert (wilcoxon([0, 0]), friedman([[1, 1, 1]] * 2), friedman([[1, 2]] * 9)) == (1, 1, None)
    assert holm([0.04, 0.01, 0.03]) == pytest.approx([0.06, 0.03, 0.06])


def test_a_published_average_has_the_error_of_its_own_runs():
    ours = [5, 9, 7, 12]
    t = (np.mean(ours) - 3) / (np.std(ours, ddof=1) * (1 / 4 + 1 / 30) ** 0.5)
    assert p_differs(sample(ours), 3, 30) == pytest.approx(2 * stats.t.sf(t, 3))
    assert p_differs(sample([3, 3]), 2, 30) is None
    assert p_differs(sample([3, 3]), 2, 30, least=0) > 0.3


def test_shares_of_variation_against_worked_values():
    first, second, instance, seed = np.meshgrid(*[[-1.0, 1.0]] * 4, indexing="ij")
    values = 4 * first + 2 * second + first * second + 3 * first * instance + 5 * seed
    expected = 100 * np.array([16, 4, 1, 9, 25]) / 55
    assert shares(values + 100 * instance) == pytest.approx(expected)
    assert shares(instance) is None


def test_students_interval():
    assert t_interval([0, 2]) == pytest.approx((1, 1 - 12.706, 1 + 12.706), abs=1e-3)
