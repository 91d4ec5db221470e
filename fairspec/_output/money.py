"""Who pays whom, in sentences."""

from fractions import Fraction

from fairspec._output.fields import ResultFields, Transfer
from fairspec._shared.units import Units
from impl.mechanisms.catalogue import MECHANISMS
from impl.model.payment_schemes import MAXIMIN, OWN_SCHEME

_SCHEMES = {
    MAXIMIN: "they sum to zero, and leave the worst off in this plan as well off as fairness allows",
    "subsidy": "nobody pays",
    "paper": "by the paper's formula",
    OWN_SCHEME: "as the function returned them",
}


def transfer_text(transfer: Transfer, units: Units, cents: bool = False) -> str:
    return f"{transfer.payer} pays {transfer.receiver} {units.handed_over(transfer.amount, cents)}"


def need_for_money(result: ResultFields) -> list[str]:
    """What to say if no money is needed."""
    if result.needs_money or (result._notion.asks_nothing and not any(result.payments)):
        return []
    fair = f"the {result._words.schedule} is fair as it stands"
    reason = "no fairness was asked for" if result._notion.asks_nothing else fair
    advice = ["To leave out the payments below, use --payments needed."] * any(result.payments)
    return [f"No money is needed: {reason}.", *advice]


def payment_lines(result: ResultFields, most: int | None = None) -> list[str]:
    """The transfers. Where there are none, what each machine receives or pays."""
    units, cents, paid = result._units, result._cents is not None, result._cents or result
    if paid.transfers is not None:
        lines = [f"{transfer_text(transfer, units, cents)}." for transfer in paid.transfers[:most]]
        count = len(paid.transfers)
    else:
        amounts = [pair for pair in zip(result.machines, result._shown_money, strict=True) if pair[1]]
        lines = [f"{name} {receives_or_pays(result, amount)}." for name, amount in amounts[:most]]
        count = len(amounts)
    return lines + [f"And {count - len(lines):,} more, which the report lists."] * (count > len(lines))


def receives_or_pays(result: ResultFields, money: Fraction) -> str:
    amount = result._units.handed_over(abs(money), result._cents is not None)
    return f"{'receives' if money > 0 else 'pays'} {amount}"


def money_remarks(result: ResultFields) -> list[str]:
    """Where the money comes from, its rate and its rounding."""
    if not any(result.payments):
        return []
    units, lines = result._units, _outside(result)
    if units.lacks_rate:
        wanted = "money, and cents," if result.rounded else "money,"
        lines.append(f"The table holds durations. For {wanted} give the rate for an hour (--rate).")
    elif units.rate is not None:
        one = units.amount(Fraction(1)) if units.instance.currency else "unit"
        unit = "An hour" if units.instance.in_seconds else f"Each {one} in the table"
        lines.append(f"{unit} counts as {units.money(units.rate)}{' in money' * (not units.currency)}.")
    if cents := result._cents:
        missed = f"miss fairness by {units.money(cents.shortfall)}, for {cents._who_lacks_most}"
        verdict = "are still fair" if cents.fair else missed
        verdict = "are all zero, and " * (not any(cents.payments)) + verdict
        lines.append(
            "The payments are rounded to cents."
            if result._notion.asks_nothing
            else f"Rounded to cents, the payments {verdict}."
        )
    return lines


def _outside(result: ResultFields) -> list[str]:
    if not (total := sum(result._shown_money, Fraction(0))):
        return []
    amount = result._units.handed_over(abs(total), result._cents is not None)
    return [f"In all, {amount} {'comes from outside' if total > 0 else 'leaves'} the group."]


def scheme_lines(result: ResultFields) -> list[str]:
    """How to read the payments, and which rule gave them."""
    mechanism, rule = MECHANISMS.get(result.method), _SCHEMES.get(result.scheme, "they sum to zero")
    if result.scheme == "paper" and mechanism and mechanism.carries_payments:
        is_own = result.repair and result.repair.factor
        rule = f"by the formula of the {mechanism.name} mechanism" if is_own else "they remove envy"
    is_news = any(result.payments) or result.scheme == OWN_SCHEME
    return [f"Payments are received, or paid if negative; {rule}."] * is_news
