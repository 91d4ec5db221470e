"""A result's money: whether its transfers settle the payments, and whether its cents are what it says."""

import math
from collections.abc import Sequence
from fractions import Fraction

from fairspec._checking.assertions import Assertion, fair_text
from fairspec._checking.verdicts import worst_violation
from fairspec._schedules import as_payments
from fairspec._schedules.names import NameIndex
from fairspec._shared.options import MAX_DIGITS, exact_number, keyed, limit_denominator, listed, true_or_false
from fairspec._shared.text import counted, exact_text
from fairspec._shared.units import Units
from impl.checking.ledger import Ledger

_TRANSFER = ("payer", "receiver", "amount")


class AmountLimits:
    """How long a result's amounts may be: as long as any scheme makes them, and an allowance on top."""

    def __init__(self, ledger: Ledger) -> None:
        self._instance, whole = ledger.instance, ledger.whole
        # A scheme divides by these, at most twice, and `needed` also by a part of the table's total.
        parts = ledger.instance.denominator * ledger.alpha.denominator * whole.multiple
        parts *= int(sum(whole.terms.portions))
        units = ledger.instance.units
        self._called_for = parts * parts * max(int(units.max()), 1) * units.size
        # In characters, since 1/2^k is written with k decimals.
        self.longest = MAX_DIGITS + self._called_for.bit_length()

    def payments(self, given: object) -> tuple[Fraction, ...]:
        payments = as_payments(self._instance, given, longest=self.longest)
        limit_denominator(payments, "the payments", self._called_for)
        return payments


def transfers_fault(
    stored: object, machines: Sequence[str], money: Sequence[Fraction], longest: int
) -> str | None:
    """Any list of who pays whom will do, if it settles the money and is short."""
    transfers = [
        keyed(each, 'a transfer in "transfers"', _TRANSFER) for each in listed(stored, '"transfers"')
    ]
    if len(transfers) >= len(machines):
        return f"there are {counted(len(transfers), 'transfer')}, and {len(machines) - 1:,} would do"
    amounts = [exact_number(each.get("amount"), 'an "amount" in "transfers"', longest) for each in transfers]
    owed = math.lcm(*{due.denominator for due in money})
    unit, received = limit_denominator(amounts, "the transfers", owed), dict.fromkeys(machines, 0)
    names = NameIndex(tuple(machines), "machine", "a transfer")
    for transfer, amount in zip(transfers, amounts, strict=True):
        said = str(transfer.get("payer")), str(transfer.get("receiver"))
        if strangers := [name for name in said if names.named(name) is None]:
            return f"a transfer names {strangers[0]!r:.60}, who is not in the table"
        payer, receiver = (machines[names.index(name)] for name in said)
        if (units := amount.numerator * (unit // amount.denominator)) <= 0 or payer == receiver:
            return f"{payer} paying {receiver} {exact_text(amount)} is no transfer"
        received[payer] -= units
        received[receiver] += units
    for name, due in zip(machines, money, strict=True):
        if received[name] * due.denominator != due.numerator * unit:
            brought = Fraction(received[name], unit)
            return f"the transfers bring {name} {exact_text(brought)}, not {exact_text(due)}"
    return None


def is_cent_beside(rounded: Fraction, exact: Fraction) -> bool:
    return 100 % rounded.denominator == 0 and 100 * abs(rounded - exact) < 1


def sum_fault(rounded: Sequence[Fraction], money: Sequence[Fraction]) -> str | None:
    return (
        None if 100 * sum(rounded) == round(100 * sum(money)) else "rounding changed the sum of the payments"
    )


def rounded_assertion(
    given: object,
    ledger: Ledger,
    units: Units,
    machines: Sequence[str],
    money: Sequence[Fraction],
    longest: int,
) -> Assertion:
    """The cents are those of the money, and their fairness is judged in the table's unit."""
    stored = keyed(given, '"rounded"', ("payments", "fair", "shortfall", "transfers"))
    rounded = as_payments(ledger.instance, stored.get("payments"), "the list of rounded payments")
    said_fair = true_or_false(stored.get("fair"), '"fair" in "rounded"')
    said_shortfall = exact_number(stored.get("shortfall"), '"shortfall" in "rounded"', longest)
    if not all(map(is_cent_beside, rounded, money)):
        return Assertion("rounded", False, "a rounded payment is not a cent next to the exact one")
    fault = sum_fault(rounded, money)
    if not fault and "transfers" in stored:
        fault = transfers_fault(stored["transfers"], machines, rounded, longest)
    if fault:
        return Assertion("rounded", False, fault)
    violation = worst_violation(ledger, units.in_table(rounded))
    shortfall = violation.amount * units.worth if violation else 0
    as_said = (said_fair, said_shortfall) == (not violation, shortfall)
    truth = violation.text if violation else f"they are still {fair_text(ledger)}"
    return Assertion("rounded", as_said, f"{'as stated' if as_said else 'in fact'}, {truth}")
