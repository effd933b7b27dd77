"""What a report says, in the order in which its page says it."""

from dataclasses import dataclass, field

from dvrp.report.figures.style import Picture
from dvrp.report.tables.table import Table


@dataclass(frozen=True)
class Contents:
    title: str
    answers: list[str]
    """A few sentences that open the page."""
    caveats: list[str]
    pictures: list[Picture]
    """The first stands under the answers, and the others after `tables`."""
    tables: list[Table]
    """Short ones, with a row for each setting or claim."""
    details: list[Table] = field(default_factory=list)
    """Long ones, which come last."""
    printed: list[Table] = field(default_factory=list)
    """Those that the terminal shows."""
    prints_answers: bool = False
    """Whether the terminal leads with the answers too."""
