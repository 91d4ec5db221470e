"""`fairspec search`."""

import re
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from fairspec._cli.common import HOLDS, REFUTED, UNDECIDED, json_option, json_text
from fairspec._shared.options import whole_number
from fairspec._shared.tables import output_format
from fairspec._shared.text import printable
from fairspec._shared.writing import make_folder
from impl.errors import InputError
from impl.model.notions import NOTIONS
from impl.runtime.interrupts import interrupts_deferred

if TYPE_CHECKING:
    from fairspec._searching import SearchResult
    from fairspec._shared.progress import Progress

_STORE = ".fairspec-cells"
_RANGE = re.compile(r"\s*([0-9]{1,18})\s*(?:(?:-|\.\.)\s*([0-9]{1,18})\s*)?")
_LONGEST_RANGE = 10_000


def _sizes(text: str, flag: str) -> list[int]:
    """The numbers in a list of ranges.

    >>> _sizes("2-4,6", "--jobs")
    [2, 3, 4, 6]
    """
    sizes: list[int] = []
    for part in text.split(","):
        if not (match := _RANGE.fullmatch(part)):
            raise InputError(
                f"{flag} must be a whole number, a range such as 2-5 or a list of them, not {text!r:.60}"
            )
        first, last = int(match[1]), int(match[2] or match[1])
        if not 0 <= last - first < _LONGEST_RANGE:
            raise InputError(
                f"the range {part.strip()} of {flag} is {'empty' if last < first else 'too long'}"
            )
        sizes += range(first, last + 1)
    return sizes


def _items(given: tuple[str, ...]) -> list[str]:
    return [item.strip() for text in given for item in text.split(",")]


def _show(progress: "Progress") -> None:
    click.echo(printable(progress.notice), err=True)


def _witness_name(cell: "SearchResult") -> str:
    alpha = f"-alpha-{cell.alpha.numerator}-{cell.alpha.denominator}" * (cell.alpha < 1)
    kind = "-goods" * cell.goods + "-normalized" * cell.normalized
    kind += "-without-money" * (cell.money == "none")
    own = cell.conjecture or (cell.maximize != "ratio" and cell.maximize) or "truthful" * cell.truthful
    asked = re.sub(r"[^\w-]+", "_", own or cell.fairness)  # A function has a file's path in its name.
    return f"{asked}{alpha}{kind}-{cell.machines}x{cell.jobs}.csv"


@click.command("search", short_help="Find the instance that breaks a bound, or prove that there is none.")
@click.option("--machines", required=True, metavar="M", help="A number; or for a sweep, such as 2-5 or 2,4.")
@click.option("--jobs", required=True, metavar="N", help="Likewise, or m for as many as machines.")
@click.option(
    "--fairness",
    multiple=True,
    metavar="F",
    help=f"{', '.join(NOTIONS)}, or FILE.py:FUNCTION. Default: proportional.",
)
@click.option("--alpha", multiple=True, metavar="A", help="Relax envy-free or cyclic fairness; 0 < A ≤ 1.")
@click.option("--goods", is_flag=True, help="The numbers are values; the least one is to be high.")
@click.option("--normalized", is_flag=True, help="Only instances with equal row sums.")
@click.option("--exceeds", metavar="R", help="Ask only whether the ratio to OPT can be above R.")
@click.option("--mechanism", metavar="FILE.py:FUNCTION", help="Examine this function, or a method of solve.")
@click.option("--conjecture", metavar="FILE.py:FUNCTION", help="Ask whether it is true on every table.")
@click.option(
    "--maximize", metavar="FILE.py:FUNCTION", help="Find its supremum. `ratio` is the mechanism's to OPT."
)
@click.option("--truthful", is_flag=True, help="Ask whether a false row can pay, under the mechanism.")
@click.option("--payments", metavar="none", help="Ask the question without money.")
@click.option(
    "--where", metavar="FILE.py:FUNCTION", help="Only tables that meet it; or identical, or related:1,2,4."
)
@click.option("--export", metavar="DIR", help="Write Z3's final queries here, as SMT-LIB.")
@click.option(
    "--time-limit", type=float, default=60, show_default=True, metavar="S", help="Seconds for each cell."
)
@click.option(
    "-o", "--output", metavar="FILE", help="Save the witness, or a sweep's table, as .csv or .json."
)
@click.option("--witnesses", metavar="DIR", help="Save every cell's witness in this folder.")
@click.option("--store", metavar="DIR", help=f"Where a sweep keeps finished cells. Default: {_STORE}.")
@click.option("--workers", type=int, metavar="N", help="Cells at a time. Default: every core.")
@click.option("--scheduler", metavar="ADDRESS", help="Run the cells on this Dask cluster.")
@json_option
@click.pass_context
def command(
    ctx: click.Context,
    /,
    machines: str,
    jobs: str,
    fairness: tuple[str, ...],
    alpha: tuple[str, ...],
    output: str | None,
    witnesses: str | None,
    export: str | None,
    store: str | None,
    workers: int | None,
    scheduler: str | None,
    as_json: bool,
    **options: Any,
) -> None:
    """Find the price of fairness at one size, an instance that --exceeds a ratio, or a --mechanism's fault.

    Or ask your own question, with --conjecture, --maximize, --truthful or a function for --fairness.

    Several sizes, notions or values of alpha make a sweep, which prints a table and resumes if interrupted.
    """
    with interrupts_deferred():
        from fairspec._searching import SearchResult, SweepResult, search, sweep

    rows = _sizes(machines, "--machines")
    columns = None if jobs.strip() == "m" else _sizes(jobs, "--jobs")
    notions, alphas = _items(fairness) or None, _items(alpha) or ["1"]
    if workers is not None:
        whole_number(workers, "the number of workers", 1)
    if output is not None:
        output_format(output)
    if witnesses is not None:
        make_folder(witnesses, "--witnesses")
    result: SearchResult | SweepResult
    several = any(len(axis or ()) > 1 for axis in (rows, columns, notions, alphas))
    if several or store is not None or scheduler is not None:
        if export is not None:
            raise InputError("--export takes one setting, not a sweep")
        options.update(store=_STORE if store is None else store, workers=workers, scheduler=scheduler)
        try:
            result = sweep(rows, columns, notions, alphas, progress=_show, **options)
        except KeyboardInterrupt:
            has_code = any(options[name] for name in ("mechanism", "where", "conjecture", "maximize"))
            if not has_code and set(notions or ()) <= NOTIONS.keys():
                click.echo(
                    printable(f"Finished cells are in {options['store']}; repeat the command to resume."),
                    err=True,
                )
            raise
    else:
        notion = notions[0] if notions else None
        result = search(
            rows[0], (columns or rows)[0], notion, alphas[0], export=export, progress=_show, **options
        )
    cells = result.cells if isinstance(result, SweepResult) else (result,)
    try:
        if output is not None and isinstance(result, SearchResult) and result.instance is None:
            click.echo(printable(f"There is no witness, so {output} is not written."), err=True)
        elif output is not None:
            result.save(output)
        for cell in cells:
            if (
                witnesses is not None
                and cell.instance is not None
                and (cell.fault or cell.maximize or cell.ratio != 1)
            ):
                cell.save(Path(witnesses, _witness_name(cell)))
        if (witnesses or (output and isinstance(result, SearchResult))) and any(cell.other for cell in cells):
            click.echo("A saved witness holds only the first table. --json gives the other too.", err=True)
    finally:
        # A full disk must not cost the user the answer.
        click.echo(json_text(result.to_dict()) if as_json else f"{result}\n", nl=False)
    statuses = {cell.status for cell in cells}
    # A script must not take a restriction that nothing meets for a proof.
    ctx.exit(
        REFUTED if "found" in statuses else HOLDS if result.decided and "empty" not in statuses else UNDECIDED
    )
