"""The decimals in a schedule's rows, against the exact numbers."""

from collections.abc import Sequence
from fractions import Fraction

from fairspec._checking.assertions import Assertion, difference, unless
from fairspec._checking.audit import Audit
from fairspec._checking.money import is_cent_beside, sum_fault
from fairspec._schedules.sheets import Figure
from fairspec._shared.units import rounded_for_reading

# A spreadsheet may shorten a number, and its floats may spoil the end of a long one.
_COARSEST, _FINEST = 10**7, 10**12


def figures_assertion(audit: Audit, figures: Sequence[Figure]) -> Assertion:
    return unless("figures", _fault(audit, figures), "the decimals agree with the exact numbers")


def _fault(audit: Audit, figures: Sequence[Figure]) -> str | None:
    instance = audit.request.instance
    payments = audit.payments or (Fraction(0),) * len(instance.machines)
    # Our own CSV says so if its money is at a rate.
    has_no_rate = figures[0].rounded_in is not None and "rate" not in audit.document
    money = payments if has_no_rate else audit.units.in_money(payments)
    amount = audit.units.amount
    as_money = amount if has_no_rate else audit.units.money
    by_machine = {
        "load": audit.loads,
        "share": audit.ledger.shares(payments),
        "payment": payments,
        "money": money,
        "cents": money,
        "handed": money,
    }
    cents: dict[int, Fraction] = {}
    is_in_cents = False
    for figure in figures:
        machine, scale = figure.machine, figure.rounded_in
        actual = figure.cost if figure.kind == "cost" else by_machine[figure.kind][machine]
        said = min(figure.readings, key=lambda reading: abs(reading - actual))
        holds = said == actual or _is_shortened(said, actual, figure.has_exponent)
        holds = holds or (scale is not None and said == scale * rounded_for_reading(actual / scale))
        if figure.kind == "cents" or (figure.kind == "handed" and not holds):
            holds, is_in_cents = is_cent_beside(said, actual), True
        if figure.kind in ("cents", "handed") and is_cent_beside(said, actual):
            holds = holds and cents.setdefault(machine, said) == said
        if not holds:
            show = as_money if figure.kind in ("money", "cents", "handed") else amount
            fault = difference(figure.sign * said, figure.sign * actual, show)
            return f"the {figure.column} for {instance.machines[machine]} {fault}"
    if any(figure.kind == "handed" for figure in figures):
        # Between pays and receives, an empty cell says 0.
        named = {figure.machine for figure in figures if figure.kind == "handed"}
        for machine in sorted(set(range(len(money))) - named):
            if not is_cent_beside(cents.setdefault(machine, Fraction(0)), money[machine]):
                fault = difference(Fraction(0), money[machine], as_money)
                return f"the money for {instance.machines[machine]} {fault}"
    return sum_fault(list(cents.values()), money) if is_in_cents and len(cents) == len(money) else None


def _is_shortened(said: Fraction, actual: Fraction, has_exponent: bool) -> bool:
    """Whether it is right to its last decimal, and to enough digits.

    >>> [_is_shortened(Fraction(x), Fraction(10**9, 3), False) for x in ("333333333.3", "333333334", "3e8")]
    [True, False, False]
    """
    error, size = abs(said - actual), abs(actual)
    if error * _FINEST <= size:
        return True
    # Decimals past the twentieth are forgiven, as is a number that is written with an exponent.
    place: int = next((10**k for k in range(20) if 10**k % said.denominator == 0), 1)
    is_rounded = has_exponent or 2 * place * (error - size / _FINEST) <= 1
    return is_rounded and error * _COARSEST <= size
