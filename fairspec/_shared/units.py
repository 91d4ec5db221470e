"""Amounts in the unit that a table was written in, and as money."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from fairspec._shared.text import amount_text
from impl.model.instance import Instance

_HOUR = 3600


@dataclass(frozen=True)
class Units:
    """`rate` is the money for each unit of the table, or for each hour of a table of durations."""

    instance: Instance
    rate: Fraction | None = None
    rate_currency: str = ""

    @property
    def currency(self) -> str:
        return self.rate_currency or self.instance.currency

    @property
    def worth(self) -> Fraction:
        """The money for one unit of the table. Without a rate, the table's unit stands for money."""
        if self.rate is None:
            return Fraction(1)
        return self.rate / _HOUR if self.instance.in_seconds else self.rate

    @property
    def lacks_rate(self) -> bool:
        """Whether payments are lengths of time, which nobody can hand over."""
        return self.instance.in_seconds and self.rate is None

    def in_money(self, payments: Sequence[Fraction]) -> Sequence[Fraction]:
        return _scaled(payments, self.worth)

    def in_table(self, money: Sequence[Fraction]) -> Sequence[Fraction]:
        return _scaled(money, 1 / self.worth)

    def amount(self, number: Fraction) -> str:
        """A cost, a load or a share."""
        if self.instance.in_seconds:
            return duration_text(number)
        return price_text(number, self.instance.currency) if self.instance.currency else amount_text(number)

    def money(self, number: Fraction, cents: bool = False) -> str:
        """An amount that is at the rate already. With `cents`, a whole one shows them too."""
        return duration_text(number) if self.lacks_rate else price_text(number, self.currency, cents)

    def handed_over(self, number: Fraction, cents: bool = False) -> str:
        """Money as the object of "pays"."""
        return "the worth of " * self.lacks_rate + self.money(number, cents)


def _scaled(amounts: Sequence[Fraction], factor: Fraction) -> Sequence[Fraction]:
    return amounts if factor == 1 else [amount * factor for amount in amounts]


def rounded_for_reading(number: Fraction) -> Fraction:
    """To two decimals, or to three digits if it is below 1.

    >>> [float(rounded_for_reading(Fraction(x))) for x in ("-70/9", "1/300")]
    [-7.78, 0.00333]
    """
    first_digit = (Decimal(number.numerator) / Decimal(number.denominator)).adjusted()
    return round(number, max(2, 2 - first_digit))


def price_text(number: Fraction, currency: str, cents: bool = False) -> str:
    """Money, marked with ≈ if it had to be rounded.

    >>> price_text(Fraction(-70, 9), "€"), price_text(Fraction(5, 2), "kr"), price_text(Fraction(7000), "$")
    ('≈-€7.78', '2.50 kr', '$7,000')
    """
    size, denominator = abs(number.numerator), number.denominator
    nearest, is_exact = (200 * size + denominator) // (2 * denominator), 100 % denominator == 0
    if cents or (denominator > 1 and size < 10**20 * denominator and (is_exact or size > denominator)):
        digits = f"{'≈' * (not is_exact)}{Decimal(nearest // 100):,f}.{nearest % 100:02}"
    else:
        digits = amount_text(abs(number))
    marks, digits = "≈" * digits.startswith("≈") + "-" * (number.numerator < 0), digits.removeprefix("≈")
    return f"{marks}{digits} {currency}" if currency.isalpha() else f"{marks}{currency}{digits}"


def duration_text(seconds: Fraction) -> str:
    """A length of time, marked with ≈ if it had to be rounded.

    >>> [duration_text(Fraction(x)) for x in (4200, "-2600/3", "90.5", "1/3", 0)]
    ['1h 10m', '≈-14m 27s', '1m 30.5s', '≈0.3333s', '0s']
    """
    size = abs(seconds)
    if not 60 <= size < 10**12:
        return f"{amount_text(seconds)}s"
    shown = size if 1000 % size.denominator == 0 else round(size)
    parts = zip((shown // _HOUR, shown % _HOUR // 60, shown % 60), "hms", strict=True)
    text = " ".join(f"{amount_text(count)}{unit}" for count, unit in parts if count)
    return "≈" * (shown != size) + "-" * (seconds < 0) + text
