"""The decimals in a schedule's rows, against the exact numbers."""

from collections.abc import Sequence
from fractions import Fraction

from fairspec._checking.assertions import Assertion, difference, unless
from fairspec._checking.audit import Audit
from fairspec._checking.money import is_cent_beside, sum_fault
from fairspec._schedules.sheets import Figure

# A spreadsheet may shorten a number, and its floats may spoil the end of a long one.
_COARSEST, _FINEST = 10**7, 10**12


def figures_assertion(audit: Audit, figures: Sequence[Figure]) -> Assertion:
    return unless("figures", _fault(audit, figures), "the decimals agree with the exact numbers")


def _fault(audit: Audit, figures: Sequence[Figure]) -> str | None:
    instance = audit.request.instance
    payments = audit.payments or (Fraction(0),) * len(instance.machines)
    money = audit.units.in_money(payments)
    by_machine = {
        "load": audit.loads,
        "share": audit.ledger.shares(payments),
        "payment": payments,
        "money": money,
        "cents": money,
    }
    cents: dict[int, Fraction] = {}
    for figure in figures:
        machine = figure.machine
        if figure.kind == "cost":
            units = 0 if figure.job is None else int(instance.units[machine, figure.job])
            actual = Fraction(units, instance.denominator)
        else:
            actual = by_machine[figure.kind][machine]
        said = min(figure.readings, key=lambda reading: abs(reading - actual))
        if figure.kind == "cents":
            holds = is_cent_beside(said, actual) and cents.setdefault(machine, said) == said
        else:
            holds = said == actual or _is_shortened(said, actual, figure.has_exponent)
        if not holds:
            return f"the {figure.column} for {instance.machines[machine]} {difference(said, actual)}"
    return sum_fault(list(cents.values()), money) if len(cents) == len(money) else None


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
