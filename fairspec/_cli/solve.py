"""`fairspec solve`."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stdout
from typing import Any, NoReturn

import click

from fairspec._cli.common import REFUTED, UNDECIDED, goods_option, json_option, json_text, refuse_overwriting
from fairspec._cli.table_options import table_options
from fairspec._cli.term_options import as_keywords, term_options
from fairspec._output.layout import paragraph, window_width
from fairspec._output.page import require_page
from fairspec._output.summary import percent_text
from fairspec._reading import read
from fairspec._schedules.documents import RESULT_FORMAT, read_start
from fairspec._shared.options import RELAXABLE
from fairspec._shared.progress import Progress
from fairspec._shared.tables import output_format
from fairspec._shared.units import Units
from fairspec._shared.user_function import names_a_function
from fairspec._solving import solve
from fairspec._terms import with_terms
from impl.errors import NoSchedule
from impl.model.notions import NOTIONS
from impl.model.payment_schemes import SCHEMES
from impl.scheduling.planning import methods
from impl.scheduling.problem import TIES

_QUIET_SECONDS = 0.5


class _MethodChoice(click.Choice[str]):
    """A built-in method, or FILE.py:FUNCTION."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        if value not in self.choices and not names_a_function(value):
            self.fail(f"{value!r} is not FILE.py:FUNCTION or one of {', '.join(self.choices)}.", param, ctx)
        return value


@contextmanager
def _status_line(goods: bool, units: Units) -> Iterator[Callable[[Progress], None]]:
    """Notices always go to standard error; the running figures only if that is a terminal."""
    on_terminal = sys.stderr.isatty()
    shown = ""

    def redraw(line: str) -> None:
        nonlocal shown
        if line or shown:
            click.echo(f"\r{' ' * len(shown)}\r{line}", err=True, nl=False)
        shown = line

    def show(progress: Progress) -> None:
        if progress.notice:
            redraw("")
            click.echo(progress.notice, err=True)
        elif on_terminal and progress.seconds >= _QUIET_SECONDS and progress.objective is not None:
            objective = f"{'least value' if goods else 'makespan'} {units.amount(progress.objective)}"
            gap = "" if progress.gap is None else f"  gap {percent_text(progress.gap)}"
            redraw(f"{progress.seconds:.1f} s  {objective}{gap}"[: window_width() - 1])

    try:
        yield show
    finally:
        redraw("")


def _refuse(refusal: NoSchedule, as_json: bool) -> NoReturn:
    if as_json:
        status = "none-exists" if refusal.proved else "unknown"
        facts = {
            "format": RESULT_FORMAT,
            "status": status,
            "proved": refusal.proved,
            "conflict": refusal.conflict,
            "reason": str(refusal),
        }
        click.echo(json_text(facts), nl=False)
    click.echo(paragraph(str(refusal)), err=True)
    raise SystemExit(REFUTED if refusal.proved else UNDECIDED)


@click.command("solve", short_help="Find a short fair schedule, with payments.")
@click.argument("file")
@click.option(
    "--fairness", type=click.Choice(list(NOTIONS)), help="Default: proportional, or the method's own."
)
@click.option("--alpha", default="1", metavar="A", help=f"Relax {RELAXABLE} fairness; 0 < A ≤ 1.")
@goods_option
@click.option(
    "--payments",
    type=click.Choice(SCHEMES),
    help="Default: needed, only if fairness takes them. maximin: best for the worst off. none: no money.",
)
@click.option("--rent", metavar="R", help="Give each person a room, and split this rent with no envy.")
@click.option(
    "--ties",
    type=click.Choice(TIES),
    default="even",
    show_default=True,
    help="Which of the shortest schedules.",
)
@click.option("--rate", metavar="R", help="Money for each unit of cost, or each hour, such as 0.25 or €15.")
@click.option("--cents", is_flag=True, help="Also round the money to cents.")
@click.option(
    "--method",
    type=_MethodChoice(list(methods())),
    default="auto",
    show_default=True,
    help="Or FILE.py:FUNCTION, a function of your own.",
)
@click.option("--start", metavar="FILE", help="A schedule to start from, as JSON or CSV.")
@click.option("--time-limit", type=float, default=2, show_default=True, metavar="S", help="In seconds.")
@click.option(
    "--work-limit", type=int, metavar="N", help="Limit work instead of time, for a repeatable answer."
)
@click.option("--seed", type=int, default=0, show_default=True, metavar="N")
@click.option("--workers", type=int, metavar="N", help="Default: every core.")
@click.option("-o", "--output", metavar="FILE", help="Save the result as .json or .csv.")
@click.option("--report", metavar="FILE.html", help="Write a page that explains the result.")
@json_option
@term_options
@table_options
def command(
    file: str,
    start: str | None,
    output: str | None,
    report: str | None,
    as_json: bool,
    terms: dict[str, Any],
    table: dict[str, Any],
    **options: Any,
) -> None:
    """Find a short schedule and fair payments for the cost table in FILE (- for standard input)."""
    if output is not None:
        output_format(output)
    if report is not None:
        require_page(report)
    method_file = options["method"].rpartition(":")[0] or None
    refuse_overwriting([file, method_file], [output, report])
    # A plan may be improved in place: the start is read whole, and replaced in one step.
    refuse_overwriting([start], [report])
    instance = read(file, **table)
    keywords = as_keywords(terms, instance, table)
    first = (
        None
        if start is None
        else read_start(with_terms(instance, dict(instance.listed_terms), keywords)[0], start)
    )
    try:
        # What a user's function prints must not mix with the result.
        with (
            _status_line(bool(options["goods"] or options["rent"]), Units(instance)) as progress,
            redirect_stdout(sys.stderr),
        ):
            result = solve(instance, start=first, progress=progress, **options, **keywords)
    except NoSchedule as refusal:
        _refuse(refusal, as_json)
    try:
        if output is not None:
            result.save(output)
        if report is not None:
            result.save_report(report)
    finally:
        # A full disk must not cost the user the answer, nor a closed pipe the files.
        click.echo(json_text(result.to_dict()) if as_json else f"{result}\n", nl=False)
