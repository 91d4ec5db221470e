"""`fairspec check`."""

from typing import Any

import click

from fairspec._checking import NOTIONS, check
from fairspec._cli.common import HOLDS, REFUTED, UNDECIDED, json_option, json_text
from fairspec._cli.table_options import table_options
from fairspec._reading import read
from fairspec._schedules.documents import read_document
from impl.errors import InputError


@click.command("check", short_help="Recompute a result, or anyone's assignment.")
@click.argument("file")
@click.argument("result")
@click.option("--fairness", type=click.Choice([*NOTIONS, "none"]), help="Require this notion as well.")
@click.option("--alpha", metavar="A", help="Judge envy-free and cyclic fairness at this α.")
@click.option("--goods", is_flag=True, help="The table holds values. A result of solve says so itself.")
@json_option
@table_options
def command(file: str, result: str, as_json: bool, table: dict[str, Any], **options: Any) -> None:
    """Check RESULT against the cost table in FILE, in exact arithmetic.

    RESULT is what solve saved, or any assignment with or without payments, as JSON or CSV.
    The exit status is 1 if anything claimed is false, and 3 if a claim could not be decided.
    """
    if file == result == "-":
        raise InputError("the table and the result cannot both come from standard input")
    instance = read(file, **table)
    report = check(instance, read_document(instance, result), **options)
    click.echo(json_text(report.to_dict()) if as_json else f"{report}\n", nl=False)
    raise SystemExit({"confirmed": HOLDS, "refuted": REFUTED, "unknown": UNDECIDED}[report.status])
