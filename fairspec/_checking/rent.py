"""What a result says of a rent: that its dues are its payments in cents, and the envy that they leave."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any

from fairspec._checking.assertions import Assertion, Finding, NotChecked
from fairspec._checking.verdicts import worst_violation
from fairspec._schedules import as_payments
from fairspec._shared.options import exact_number
from fairspec._shared.units import Units
from impl.checking.ledger import Ledger
from impl.checking.rent import rest_of_rent
from impl.errors import InputError
from impl.model.notions import ENVY_FREE


def stated_rent(document: Mapping[str, Any], ledger: Ledger) -> Fraction | None:
    """It is an error if the result has only a part of a rent's keys, or is not of a flat."""
    keys = [key for key in ("rent", "dues", "dues_envy") if key in document]
    if not keys:
        return None
    is_flat = ledger.goods and ledger.notion is ENVY_FREE and not (ledger.team.portions or ledger.team.busy)
    if len(keys) < 3 or not is_flat or "rate" in document:
        raise InputError(
            '"rent", "dues" and "dues_envy" go together, in a result for envy-free goods with no rate, '
            "portions or busy"
        )
    if (rent := exact_number(document["rent"], '"rent"')) <= 0:
        raise InputError('"rent" must be above zero')
    return rent


def stated_dues(document: Mapping[str, Any], ledger: Ledger) -> tuple[Fraction, ...]:
    return tuple(as_payments(ledger.instance, document["dues"], '"dues"')) if "dues" in document else ()


def dues_findings(
    document: Mapping[str, Any], ledger: Ledger, payments: Sequence[Fraction] | None, longest: int
) -> Iterator[Finding]:
    if (rent := stated_rent(document, ledger)) is None:
        return
    yield NotChecked("rent")
    dues = stated_dues(document, ledger)
    said = exact_number(document["dues_envy"], '"dues_envy"', longest)
    if fault := _fault(ledger, rent, dues, payments):
        yield Assertion("dues", False, fault)
        return
    envy = worst_violation(ledger, rest_of_rent(rent, dues))
    as_said = said == (envy.amount if envy else 0)
    truth = (
        f"they add up to {Units(ledger.instance).money(rent)}, and {envy.text if envy else 'nobody envies'}"
    )
    yield Assertion("dues", as_said, f"{'as stated' if as_said else 'in fact'}, {truth}")


def _fault(
    ledger: Ledger, rent: Fraction, dues: Sequence[Fraction], payments: Sequence[Fraction] | None
) -> str | None:
    if sorted(ledger.assignment) != list(range(len(dues))):
        return "not everyone has exactly one room"
    if any(100 % due.denominator for due in dues) or sum(dues) != rent:
        return "they are not whole cents that add up to the rent"
    if payments is None:
        return "the result has no payments"
    exact = rest_of_rent(rent, payments)
    for name, due, unrounded in zip(ledger.instance.machines, dues, exact, strict=True):
        if 100 * abs(due - unrounded) >= len(dues) + 1 or due < 0 <= min(exact):
            return f"that of {name} is no rounding of {Units(ledger.instance).money(unrounded)}"
    return None
