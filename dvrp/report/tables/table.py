"""A table, ready for any output format."""

from dataclasses import dataclass, field

MISSING = "–"


@dataclass(frozen=True)
class Cell:
    value: str | float | None = None
    layout: str = "{:z.2f}"
    bold: bool = False
    mark: str = ""
    """Signs that the table's notes explain."""
    shown: str = ""
    """What people read in place of the value, which a CSV file keeps."""

    @property
    def text(self) -> str:
        if isinstance(self.value, str):
            return self.shown or self.value
        return MISSING if self.number is None else self.layout.format(self.value)

    @property
    def number(self) -> float | None:
        is_number = not isinstance(self.value, str | None) and self.value == self.value
        return float(self.value) if is_number else None  # type: ignore[arg-type]


@dataclass(frozen=True)
class Heading:
    name: str
    group: str = ""
    """Written once above neighbours that share it."""
    is_text: bool = False
    is_published: bool = False
    in_csv: str = ""
    """Its title for programs, where that differs."""

    @property
    def full(self) -> str:
        return f"{self.group}: {self.name}" if self.group else self.name


@dataclass(frozen=True)
class Table:
    name: str
    title: str
    headings: list[Heading]
    rows: list[list[Cell]]
    footer: list[list[Cell]] = field(default_factory=list)
    caveats: list[str] = field(default_factory=list)
    """Shown with the title: what makes this less than the full experiment."""
    notes: list[str] = field(default_factory=list)
    parts: "list[Table]" = field(default_factory=list)
    """Narrower tables that are shown in its place. A CSV file keeps it whole."""
    keys: int = 1
    """The first columns, which name a row."""

    def groups(self) -> list[tuple[str, int]]:
        """Each group with the number of columns that it spans."""
        spans: list[tuple[str, int]] = []
        for heading in self.headings:
            if spans and spans[-1][0] == heading.group:
                spans[-1] = heading.group, spans[-1][1] + 1
            else:
                spans.append((heading.group, 1))
        return spans if any(group for group, _ in spans) else []
