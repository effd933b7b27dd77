"""A table as Markdown, CSV, LaTeX, or on the terminal. Users' text stays text in each."""

import re
import unicodedata
from dataclasses import replace

from rich import box
from rich.console import Console
from rich.table import Table as RichTable
from rich.text import Text

from dvrp.formats.text.spreadsheet import format_csv
from dvrp.report.tables.table import Cell, Table

_LATEX = {
    **{sign: f"\\{sign}" for sign in "&%$#_{}"},
    **{"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"},
    **{"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "[": "{[}", "]": "{]}"},
    **{"*": "{*}", "α": r"$\alpha$", "×": r"$\times$", "–": "--", "†": r"\dag{}"},
    **{"↓": r"$\downarrow$", "↑": r"$\uparrow$", "⇓": r"$\Downarrow$", "⇑": r"$\Uparrow$"},
}
_LATEX_LETTERS = "ßæÆøØłŁđĐœŒ"
_WIDEST_TEXT = 28  # characters; a longer column of text wraps


def to_markdown(table: Table) -> str:
    blocks = [f"# {_markdown(table.title)}"]
    blocks += [f"**{_markdown(' '.join(table.caveats))}**"] * bool(table.caveats)
    for part in table.parts or [table]:
        blocks += [f"## {_markdown(part.title)}"] * bool(table.parts) + [_markdown_grid(part)]
    return "\n\n".join([*blocks, "\n".join(f"- {_markdown(note)}" for note in table.notes)]) + "\n"


def _markdown_grid(table: Table) -> str:
    """Markdown cannot span columns: a group stands over its first, and the names a row lower."""

    def text(cell: Cell) -> str:
        plain = _markdown(cell.text)
        return f"{f'**{plain}**' if cell.bold else plain} {_markdown(cell.mark)}".strip()

    top, below = [], []
    for before, heading in zip([None, *table.headings], table.headings, strict=False):
        is_repeat = before and heading.group and before.group == heading.group
        top.append("" if is_repeat else _markdown(heading.group or heading.name))
        below.append(f"*{_markdown(heading.name)}*" if heading.group else "")
    rows = [below] * any(below) + [list(map(text, row)) for row in table.rows + table.footer]
    title, *body = (f"| {' | '.join(row)} |" for row in [top, *rows])
    rule = "|".join("---" if heading.is_text else "--:" for heading in table.headings)
    return "\n".join([title, f"|{rule}|", *body])


def _markdown(text: str) -> str:
    plain = re.sub(r"([\\`*_\[\]|$~#])", r"\\\1", " ".join(text.split()))
    return plain.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def to_csv(table: Table) -> str:
    """Numbers stay numbers: marks have a column of their own, and so do the caveats."""
    rows = table.rows + table.footer
    marked = [any(row[i].mark or row[i].bold for row in rows) for i in range(len(table.headings))]
    lines: list[list[object]] = [[]]
    for heading, has_marks in zip(table.headings, marked, strict=True):
        title = heading.in_csv or heading.full
        lines[0] += [title, f"{title} (marks)"][: 1 + has_marks]
    for row in rows:
        lines.append([])
        for cell, has_marks in zip(row, marked, strict=True):
            value = cell.value if isinstance(cell.value, str) else cell.number
            shown = float(f"{value:.10g}") if isinstance(value, float) else value
            lines[-1] += [shown, f"{'bold' * cell.bold} {cell.mark}".strip()][: 1 + has_marks]
    if table.caveats:
        lines = [[*lines[0], "Caveats"], *([*line, " ".join(table.caveats)] for line in lines[1:])]
    return format_csv(lines)


def to_latex(table: Table) -> str:
    """A float for \\input. It needs booktabs, graphicx and the T1 font encoding."""
    if table.parts:
        return "".join(
            to_latex(
                replace(
                    part,
                    title=f"{table.title}. {part.title}",
                    caveats=table.caveats,
                    notes=table.notes,
                )
            )
            for part in table.parts
        )

    def line(cells: list[Cell]) -> str:
        parts = []
        for cell in cells:
            text = rf"\textbf{{{_latex(cell.text)}}}" if cell.bold else _latex(cell.text)
            parts.append(
                text + (rf"\rlap{{\textsuperscript{{{_latex(cell.mark)}}}}}" if cell.mark else "")
            )
        return " & ".join(parts) + r" \\"

    def group(name: str, span: int) -> str:
        lines = r"\\".join(map(_latex, re.split(r", | (?=\()", name)))
        return rf"\multicolumn{{{span}}}{{c}}{{\shortstack{{{lines}}}}}"

    layout, notes = "", _latex(" ".join(table.notes))
    for index, heading in enumerate(table.headings):
        is_long = any(len(row[index].text) > _WIDEST_TEXT for row in table.rows)
        layout += "p{5.5cm}" if is_long else "l" if heading.is_text else "r"
    spans, first, rules = table.groups(), 1, []
    for name, span in spans:
        rules += [rf"\cmidrule(lr){{{first}-{first + span - 1}}}"] * bool(name)
        first += span
    return "\n".join(
        [
            r"% Needs \usepackage[T1]{fontenc} and \usepackage{booktabs,graphicx}.",
            r"\begin{table}[htbp]",
            r"\centering",
            rf"\caption{{{_latex(' '.join([f'{table.title}.', *table.caveats]))}}}",
            r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%",
            rf"\begin{{tabular}}{{{layout}}}",
            r"\toprule",
            *(
                [" & ".join(group(*span) for span in spans) + r" \\", "".join(rules)]
                if spans
                else []
            ),
            line([Cell(heading.name) for heading in table.headings]),
            r"\midrule",
            *map(line, table.rows),
            *([r"\midrule", *map(line, table.footer)] if table.footer else []),
            r"\bottomrule",
            r"\end{tabular}}",
            rf"\par\smallskip\parbox{{\linewidth}}{{\footnotesize {notes}}}",
            r"\end{table}",
            "",
        ]
    )


def _latex(text: str) -> str:
    """pdfLaTeX stops at a letter that it has no glyph for, so those become their code points."""

    def one(sign: str) -> str:
        is_latin = unicodedata.normalize("NFD", sign)[0].isascii() and "À" <= sign <= "ž"
        if sign in _LATEX or " " <= sign <= "~" or is_latin or sign in _LATEX_LETTERS:
            return _LATEX.get(sign, sign)
        return f"(U+{ord(sign):04X})"

    return "".join(map(one, " ".join(text.split())))


def print_answers(answers: list[str]) -> None:
    console = Console(highlight=False)
    console.print()
    for index, answer in enumerate(answers):
        console.print(Text(_printable(answer), "" if index else "bold"), soft_wrap=True)


def print_table(table: Table) -> None:
    console = Console(highlight=False)
    if not console.is_terminal:
        console.width = 160
    console.print()
    console.print(Text(table.title, "bold"))
    if table.caveats:
        console.print(Text(" ".join(table.caveats), "yellow"))
    for part in table.parts or [table]:
        if table.parts:
            console.print(Text(part.title, "bold"))
        _print_grid(console, part)
    console.print(Text("\n".join(table.notes), "dim"))


def _print_grid(console: Console, table: Table) -> None:
    """In as many blocks as the terminal's width needs, so that no number is cut."""
    columns = [_terminal_column(table, index) for index in range(len(table.headings))]
    blocks = [[*range(table.keys)]]
    for index in range(table.keys, len(columns)):
        if (
            len(blocks[-1]) > table.keys
            and sum(columns[i][0] + 1 for i in [*blocks[-1], index]) > console.width
        ):
            blocks.append([*range(table.keys)])
        blocks[-1].append(index)
    for block in blocks:
        grid = RichTable(box=box.SIMPLE_HEAD, padding=0, show_edge=False)
        for index in block:
            heading = table.headings[index]
            title = Text(f"{heading.group}\n{heading.name}".strip())
            side = "left" if heading.is_text else "right"
            grid.add_column(title, justify=side, width=columns[index][0], overflow="fold")  # type: ignore[arg-type]
        for row in zip(*(columns[index][1] for index in block), strict=True):
            grid.add_row(*row)
        console.print(grid, "")


def _terminal_column(table: Table, index: int) -> tuple[int, list[Text]]:
    cells = [row[index] for row in table.rows + table.footer]
    room = max((len(cell.mark) for cell in cells), default=0)
    texts = [Text(_printable(c.text) + c.mark.ljust(room, "\xa0"), "bold" * c.bold) for c in cells]
    words = table.headings[index].full.replace(":", "").split()
    return min(max(*map(len, texts), *map(len, words)) + 1, 40), texts


def _printable(text: str) -> str:
    return "".join(sign if sign.isprintable() else " " for sign in text)
