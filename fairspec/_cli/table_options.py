"""The flags that say how to read a table, shared by every command that takes one."""

import dataclasses
import functools
from collections.abc import Callable
from typing import Any

import click

from fairspec._reading.options import CHOICES, Options


def _choice(name: str, text: str, default: str | None = None) -> Callable[..., Any]:
    return click.option(f"--{name}", type=click.Choice(CHOICES[name]), default=default, help=text)


_FLAGS = (
    click.option("--jobs-in-rows/--machines-in-rows", default=None, help="What the table's rows are."),
    click.option("--header/--no-header", default=None, help="Whether the first row holds names."),
    click.option("--row-names/--no-row-names", default=None, help="Whether the first column holds names."),
    _choice("layout", "Long: a machine, a job and a cost on each row."),
    _choice("missing", "What an empty cell is. Default: error.", "error"),
    _choice("decimal", "The decimal mark, for cells like 1,234."),
    _choice("durations", "What a cell like 1:30 is."),
    _choice("totals", "What to do with a row or column of totals."),
    _choice("repeated", "What to do with a repeated name. Default: error.", "error"),
    click.option("--ignore", multiple=True, metavar="NAME", help="Leave out this row or column."),
    click.option("--skip-rows", type=int, default=0, metavar="N", help="Skip N lines above the table."),
    click.option("--sheet", metavar="NAME", help="A workbook's sheet, by name or by number from 1."),
    click.option("--delimiter", metavar="C", help="One character, tab or space."),
    click.option("--encoding", metavar="NAME", help="For text that is not Unicode or Windows-1252."),
)


def table_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add the reading flags to a command, which receives them as `table`: keywords for `read`."""

    @functools.wraps(command)
    def with_table(*args: Any, **options: Any) -> Any:
        table = {field.name: options.pop(field.name) for field in dataclasses.fields(Options)}
        return command(*args, table=table, **options)

    return functools.reduce(lambda decorated, flag: flag(decorated), reversed(_FLAGS), with_table)
