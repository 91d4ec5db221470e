"""Plain-text and HTML building blocks. Users' text is made harmless here, on its way in."""

import shutil
import textwrap
from collections.abc import Iterable, Mapping, Sequence
from html import escape

from rich.cells import cell_len

from fairspec._shared.text import counted, printable

# In a table on a page, a longer name wraps.
_NAME_CHARACTERS = 24
_PADDING_CHARACTERS = 2


def window_width() -> int:
    """The terminal's width, up to a comfortable line length."""
    return max(20, min(shutil.get_terminal_size().columns, 110))


def nouns(goods: bool) -> tuple[str, str]:
    """What the rows and the columns are called."""
    return ("agent", "good") if goods else ("machine", "job")


def size_text(machines: int, jobs: int, goods: bool) -> str:
    row, column = nouns(goods)
    return f"{counted(machines, row)}, {counted(jobs, column)}"


def shortened(name: str, length: int) -> str:
    """The name with its middle cut out if it is too long, since names often differ only at the end."""
    return name if len(name) <= length else f"{name[: length // 2]}…{name[length // 2 + 1 - length :]}"


def paragraph(text: str, lead: str = "") -> str:
    """Text wrapped to the window, hanging under its lead where there is room."""
    width, lead = window_width(), printable(lead)
    hang = cell_len(lead) if 2 * cell_len(lead) <= width else 4
    return textwrap.fill(lead + printable(text), width, subsequent_indent=" " * hang, break_on_hyphens=False)


def paragraphs(lines: Iterable[str], lead: str = "") -> str:
    return "\n".join(paragraph(line, lead) for line in lines)


def text_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """Names on the left and numbers on the right. In a narrow window, a paragraph for each row."""
    cells = [list(header), *([printable(cell) for cell in row] for row in rows)]
    widths = [max(map(cell_len, column)) for column in zip(*cells, strict=True)]
    if sum(widths) + 2 * (len(widths) - 1) > window_width():
        return "\n".join(
            paragraph(", ".join(map(" ".join, zip(header[1:], row[1:], strict=True))), lead=f"{row[0]}: ")
            for row in cells[1:]
        )
    lines = []
    for row in cells:
        gaps = [" " * (width - cell_len(cell)) for cell, width in zip(row, widths, strict=True)]
        lines.append("  ".join([row[0] + gaps[0], *map(str.__add__, gaps[1:], row[1:])]))
    return "\n".join(lines)


def html_text(text: str) -> str:
    # A notebook would typeset whatever lies between two dollar signs.
    return escape(printable(text)).replace("$", "&#36;")


def html_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    head = "".join(f"<th>{html_text(cell)}</th>" for cell in header)
    body = "".join(f"<tr>{''.join(f'<td>{html_text(cell)}</td>' for cell in row)}</tr>" for row in rows)
    return (
        f'<table class="tex2jax_ignore mathjax_ignore"><thead><tr>{head}</tr></thead>'
        f"<tbody>{body}</tbody></table>"
    )


def html_lines(lines: Iterable[str], kind: str = "") -> str:
    opening = f'<p class="{kind}">' if kind else "<p>"
    return "".join(f"{opening}{html_text(line)}</p>" for line in lines)


def notebook_block(*parts: str) -> str:
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def folding_table(
    header: Sequence[str], rows: Sequence[Sequence[str]], kinds: Mapping[tuple[int, int], str] | None = None
) -> str:
    """A table for the report. Where it is too wide, each row becomes a name above labelled figures.

    `kinds` has the class of a figure, by its row and its place among the row's figures.
    """
    names, *figures = (max(map(cell_len, column)) for column in zip(header, *rows, strict=True))
    characters = min(names, _NAME_CHARACTERS) + sum(figures) + _PADDING_CHARACTERS * len(header)
    titles, body = list(map(html_text, header)), []
    classes = {place: f' class="{kind}"' for place, kind in (kinds or {}).items()}
    for i, (name, *row) in enumerate(rows):
        cells = (
            f'<td data-label="{titles[k + 1]}"{classes.get((i, k), "")}>{html_text(cell)}</td>'
            for k, cell in enumerate(row)
        )
        body.append(f"<tr><th>{html_text(name)}</th>{''.join(cells)}</tr>")
    return (
        f'<div class="folding" style="--characters:{characters}"><table><thead><tr>'
        f"{''.join(f'<th>{title}</th>' for title in titles)}</tr></thead>"
        f"<tbody>{''.join(body)}</tbody></table></div>"
    )
