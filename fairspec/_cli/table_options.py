"""The flags that say how to read a table, shared by every command that takes one."""

import functools
from collections.abc import Callable
from typing import Any

import click


def table_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add the reading flags to a command, which receives them as `table`: keywords for `read`."""

    @click.option("--jobs-in-rows/--machines-in-rows", default=None, help="What the table's rows are.")
    @click.option("--missing", type=click.Choice(["error", "forbidden"]), default="error")
    @functools.wraps(command)
    def with_table(*args: Any, **options: Any) -> Any:
        table = {name: options.pop(name) for name in ("jobs_in_rows", "missing")}
        return command(*args, table=table, **options)

    return with_table
