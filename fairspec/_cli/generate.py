"""`fairspec generate`."""

from typing import Any

import click

from fairspec._cli.common import json_option, json_text
from fairspec._generating import FAMILIES, generate
from fairspec._output.layout import size_text
from fairspec._shared.tables import instance_csv, instance_document, write_instance


@click.command("generate", short_help="Write a hard instance, or a random one.")
@click.argument("family", type=click.Choice(FAMILIES), metavar="FAMILY")
@click.option("--machines", type=int, required=True, metavar="M")
@click.option("--jobs", type=int, required=True, metavar="N")
@click.option(
    "--epsilon", metavar="E", help="For lower-bound, envy-chain and few-jobs: the distance to the bound."
)
@click.option("--alpha", metavar="A", help="For envy-chain: 1/M < A ≤ 1. Default: 1.")
@click.option("--seed", type=int, metavar="N", help="For uniform. Default: 0.")
@click.option("-o", "--output", metavar="FILE", help="Save the table as .csv or .json.")
@json_option
def command(output: str | None, as_json: bool, **options: Any) -> None:
    """Print a table that solve reads.

    FAMILY is lower-bound (Theorem 2), goods-impossibility (Theorem 4; solve it with --goods),
    envy-chain (hard for α-envy-freeness), few-jobs (hard for proportionality when N ≤ M),
    envy-unbounded (the lower bound of the paper's Table 1), pyramid (the same for EF1 and EFX;
    N is 8, 24, 56, …), or uniform (whole costs from 1 to 100).
    """
    instance = generate(**options)
    if output is not None:
        write_instance(output, instance)
        click.echo(f"Saved {size_text(*instance.shape, goods=False)}.", err=True)
    if as_json:
        click.echo(json_text(instance_document(instance)), nl=False)
    elif output is None:
        click.echo(instance_csv(instance), nl=False)
