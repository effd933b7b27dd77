"""The signs beside a cost: which test gives each, and the note that says so."""

from dataclasses import dataclass

from dvrp.report.data.series import INCOMPLETE, MISPRINT, UNSERVED, Series
from dvrp.report.statistics.significance import ALPHA, Sample, p_differs, p_greater

AS_GOOD, LOWER, HIGHER, PAPERS_LOWER, PAPERS_HIGHER = "*", "↓", "↑", "⇓", "⇑"


@dataclass(frozen=True)
class Marking:
    has_papers_stars: bool
    """Whether the table is one of the paper's, which do not allow for picking the best."""
    bonferroni: int
    """How many published columns share α, in a table like the paper's Table 2; else 0."""

    @property
    def alpha(self) -> float:
        return ALPHA / max(self.bonferroni, 1)

    def mark(self, one: Series, instance: str) -> str:
        own = one.sample(instance)
        ours = [sample for rival in one.rivals if (sample := rival.sample(instance))]
        if not own or not ours:
            return ""
        best = min(ours, key=lambda sample: sample.mean)
        if not one.published:
            return self._star(own, best, len(ours) - 1) * one.is_ranked
        if self.bonferroni and not one.key:
            return self._papers_arrow(own, best)
        p = p_differs(best, own.mean, one.published.runs, one.figure(instance, "min"))
        if p is None or p >= self.alpha / len(ours):
            return ""
        return HIGHER if own.mean > best.mean else LOWER

    def _star(self, own: Sample, best: Sample, others: int) -> str:
        if not others or (p := p_greater(own, best)) is None:
            return ""
        return AS_GOOD * (p >= ALPHA / (1 if self.has_papers_stars else others))

    def _papers_arrow(self, published: Sample, best: Sample) -> str:
        above, below = p_greater(published, best), p_greater(best, published)
        if above is None or below is None or min(above, below) >= self.alpha:
            return ""
        return PAPERS_HIGHER if above < below else PAPERS_LOWER

    def notes(self, used: str) -> list[str]:
        alpha = f"{ALPHA}/{self.bonferroni} (Bonferroni)" if self.bonferroni > 1 else ALPHA
        star = (
            f"by the paper's test (one-sided Welch t-test, α = {ALPHA}). A method as good as the "
            f"best loses its star up to {ALPHA:.0%} of the time for each rival."
            if self.has_papers_stars
            else "(one-sided Welch t-test, corrected for the number of rivals). A method as good "
            f"as the best loses its star at most {ALPHA:.0%} of the time."
        )
        notes = {
            AS_GOOD: f"Not significantly worse than it {star}",
            HIGHER + LOWER: "Significantly above, below our run of that method, or else our best "
            f"(two-sided t-test, α = {alpha}). No deviation is published, so those runs are taken "
            "to vary as ours do, or as their minimum suggests if that is more.",
            PAPERS_HIGHER + PAPERS_LOWER: "Above, below our best by the paper's own test "
            f"(one-sample t-test, one-sided each way, α = {alpha}). It takes a published average "
            "as exact, so it marks equal methods far more often than α.",
            INCOMPLETE: "Some runs failed or are missing.",
            UNSERVED: "Some runs left requests unserved: the cell is not ranked or summed.",
            MISPRINT: "As published, but a misprint, and so kept out of the tests.",
        }
        found = [
            f"{' '.join(signs)} {note}" for signs, note in notes.items() if set(signs) & set(used)
        ]
        is_tested = set(used) - {INCOMPLETE, UNSERVED, MISPRINT}
        return found + ["The t-tests assume roughly normal runs."] * bool(is_tested)
