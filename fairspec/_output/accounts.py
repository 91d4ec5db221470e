"""The table of figures, with a row for each machine and only the columns that say something."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from typing import TypeAlias

from fairspec._output.fields import ResultFields
from fairspec._output.words import TableWords
from fairspec._shared.text import short_text
from fairspec._shared.units import Units

# By title: a number for each machine, and how to write one.
Columns: TypeAlias = dict[str, tuple[Sequence[Fraction], Callable[[Fraction], str]]]


def load_columns(words: TableWords, loads: Sequence[Fraction], finishes: Sequence[Fraction]) -> Columns:
    team, amount = words.team, Units(words.instance).amount
    columns: Columns = {
        words.load: (loads, amount),
        "had" if words.goods else "busy": (team.busy, amount),
        "portion": (team.portions, short_text),
    }
    columns.setdefault(words.finish, (finishes, amount))
    return {title: column for title, column in columns.items() if column[0]}


def as_rows(words: TableWords, columns: Columns, most: int | None) -> tuple[list[str], list[list[str]]]:
    """The header, and the first `most` rows."""
    rows = [
        [name, *(show(numbers[i]) for numbers, show in columns.values())]
        for i, name in enumerate(words.instance.machines[:most])
    ]
    return [words.machine, *columns], rows


def accounts(result: ResultFields, most: int | None = None) -> tuple[list[str], list[list[str]]]:
    units, columns = result._units, load_columns(result._words, result.loads, result._finishes)
    if any(result.payments):
        if units.rate is not None:
            columns["payment"] = (result._shown_payments, units.amount)
        title = "payment" if units.rate is None else "money"
        cents = result._cents is not None
        columns["rounded " * cents + title] = (result._shown_money, partial(units.money, cents=cents))
        columns["net"] = (nets(result), units.amount)
    if result._notion.asks_nothing or result._problem.needs_mean_efficiency:
        columns["fair share"] = (shown_shares(result), units.amount)
    return as_rows(result._words, columns, most)


def nets(result: ResultFields) -> list[Fraction]:
    """What each machine bears after its payment. For goods, what each agent has."""
    pairs = zip(result.loads, result._shown_payments, strict=True)
    return [load + payment if result.goods else load - payment for load, payment in pairs]


def shown_shares(result: ResultFields) -> Sequence[Fraction]:
    """The shares count the sum of the payments, which rounding can move by part of a cent."""
    if not result._cents:
        return result.shares
    added = (sum(result._shown_payments) - sum(result.payments)) * (1 if result.goods else -1)
    portions = result._problem.terms.portions
    step = Fraction(added, sum(portions))
    return [share + step * portion for share, portion in zip(result.shares, portions, strict=True)]
