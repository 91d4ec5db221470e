"""`fairspec check`."""

from typing import Any

import click

from fairspec._checking import examine
from fairspec._checking.question import CheckQuestion
from fairspec._cli.common import (
    HOLDS,
    REFUTED,
    UNDECIDED,
    goods_option,
    json_option,
    json_text,
    refuse_overwriting,
)
from fairspec._cli.table_options import table_options
from fairspec._cli.term_options import as_keywords, term_options
from fairspec._reading import load_document, read
from fairspec._shared.options import RELAXABLE
from impl.errors import InputError
from impl.model.notions import NOTIONS
from impl.model.payment_schemes import NO_MONEY


@click.command("check", short_help="Recompute a result, or anyone's assignment.")
@click.argument("file")
@click.argument("result")
@click.option("--fairness", type=click.Choice(list(NOTIONS)), help="Require this notion as well.")
@click.option("--alpha", metavar="A", help=f"Judge {RELAXABLE} fairness at this α.")
@goods_option
@click.option("--payments", type=click.Choice([NO_MONEY]), help="Judge it with no money at all.")
@click.option("--rate", metavar="R", help="The money that was agreed for each unit of cost, or each hour.")
@json_option
@term_options
@table_options
def command(
    file: str, result: str, as_json: bool, terms: dict[str, Any], table: dict[str, Any], **options: Any
) -> None:
    """Check RESULT against the cost table in FILE, in exact arithmetic.

    RESULT is what solve saved, or any assignment with or without payments, as JSON or CSV.
    With --fairness or --payments, only flags say what the problem is: give --goods, --alpha, --rate
    and any terms.
    The exit status is 1 if anything that it asserts is false, and 3 if something could not be decided.
    """
    if file == result == "-":
        raise InputError("the table and the result cannot both come from standard input")
    refuse_overwriting([file, result], [])
    instance = read(file, **table)
    question = CheckQuestion(**options, terms=as_keywords(terms, instance, table))
    report = examine(instance, question, load_document(result), result)
    click.echo(json_text(report.to_dict()) if as_json else f"{report}\n", nl=False)
    raise SystemExit({"confirmed": HOLDS, "refuted": REFUTED, "unknown": UNDECIDED}[report.status])
