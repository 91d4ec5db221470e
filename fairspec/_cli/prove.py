"""`fairspec prove`."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import click

from fairspec._cli.common import HOLDS, REFUTED, UNDECIDED, json_option, json_text
from fairspec._cli.table_options import shape_options
from fairspec._output.layout import window_width
from fairspec._reading import read
from impl.runtime.cores import usable_cores
from impl.runtime.interrupts import interrupts_deferred
from proofs.trusted.statements import CLAIMS

_SECONDS_BETWEEN_REDRAWS = 0.1


@contextmanager
def _status_line() -> Iterator[Callable[[str], None]]:
    """On a terminal, one line that is redrawn. Elsewhere, a line for each claim."""
    on_terminal, shown, drawn_at = sys.stderr.isatty(), "", 0.0

    def show(text: str) -> None:
        nonlocal shown, drawn_at
        if on_terminal and time.monotonic() - drawn_at >= _SECONDS_BETWEEN_REDRAWS:
            line = text[: window_width() - 1]
            click.echo(f"\r{line:{len(shown)}}", err=True, nl=False)
            shown, drawn_at = line, time.monotonic()
        elif not on_terminal and (stage := text.partition(": ")[0]) != shown:
            click.echo(stage, err=True)
            shown = stage

    try:
        yield show
    finally:
        if on_terminal and shown:
            click.echo(f"\r{' ' * len(shown)}\r", err=True, nl=False)


@click.command(
    "prove",
    short_help="Prove your own function, or the theorems and their code.",
    epilog="\b\nClaims:\n  " + "\n  ".join(CLAIMS),
)
@click.argument("claims", nargs=-1, metavar="[CLAIM | FILE.py[:FUNCTION]]...")
@click.option("--machines", type=int, metavar="M", help="With --jobs: check this one size directly.")
@click.option("--jobs", type=int, metavar="N")
@click.option("--instance", metavar="FILE", help="Decide the claims that apply to this cost table.")
@click.option("--goods", is_flag=True, help="The instance holds values.")
@click.option(
    "--solver", type=click.Choice(["z3", "cvc5"]), default="z3", help="cvc5 checks every obligation again."
)
@click.option("--export", metavar="DIR", help="Write every obligation as SMT-LIB 2.")
@click.option("--resource-limit", type=int, metavar="N", help="Z3's steps for each query. Default: 30000000.")
@click.option(
    "--workers", type=int, default=min(usable_cores(), 4), metavar="N", help="Default: every core, up to 4."
)
@json_option
@shape_options
def command(
    claims: tuple[str, ...], instance: str | None, as_json: bool, table: dict[str, Any], **options: Any
) -> None:
    """Prove each CLAIM, or all of them, for all sizes, and verify the source of the code it speaks of.

    FILE.py:FUNCTION is a function of yours with a contract, and FILE.py each one that the file defines.

    The exit status is 1 if a claim is refuted, and 3 if one could not be decided.
    """
    # Imported here, so that listing the commands does not load Z3.
    with interrupts_deferred():
        from fairspec._proving import prove

    costs = None if instance is None else read(instance, **table)
    with _status_line() as progress:
        report = prove(*claims, instance=costs, progress=progress, **options)
    click.echo(json_text(report.to_dict()) if as_json else f"{report}\n", nl=False)
    raise SystemExit({"proved": HOLDS, "refuted": REFUTED, "unknown": UNDECIDED}[report.status])
