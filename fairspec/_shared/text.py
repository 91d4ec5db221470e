"""Numbers and names as text."""

import re
from collections.abc import Sequence
from decimal import Context, Decimal
from fractions import Fraction

from impl.model.notions import NOTIONS

NAMES_SHOWN = 8
_PLURALS = {"person": "people", "child": "children"}
# Persian, Indic scripts and emoji are spelled with these.
_JOINERS = "\u200c\u200d"


def exact_text(number: Fraction | int) -> str:
    """Text that `Fraction` reads back exactly: a decimal where one exists, otherwise a ratio.

    >>> exact_text(7), exact_text(Fraction(5, 2)), exact_text(Fraction(-1, 3))
    ('7', '2.5', '-1/3')
    """
    # Decimal prints integers of any length, where str() stops at 4,300 digits.
    numerator, denominator = Decimal(number.numerator), Decimal(number.denominator)
    places = number.denominator.bit_length()
    if pow(10, places, number.denominator):
        return f"{numerator:f}/{denominator:f}"
    return f"{Context(prec=numerator.adjusted() + places + 2).divide(numerator, denominator):f}"


def short_text(number: Fraction | int) -> str:
    """The exact text if it is short, otherwise a rounded one marked with ≈.

    >>> short_text(Fraction(1, 3)), short_text(Fraction(1234567891, 3000)), short_text(10**30)
    ('1/3', '≈411522.63', '1e+30')
    """
    text = exact_text(number)
    if len(text) <= (7 if "/" in text else 20 if number.denominator == 1 else 12):
        return text
    return _significant(number)


def _significant(number: Fraction | int) -> str:
    context = Context(prec=8)
    rounded = context.divide(Decimal(number.numerator), Decimal(number.denominator)).normalize(context)
    digits = f"{rounded:f}" if -6 <= rounded.adjusted() < 8 else f"{rounded:e}"
    return digits if Fraction(rounded) == number else f"≈{digits}"


def amount_text(number: Fraction | int) -> str:
    """A cost or a payment as a decimal with separators, marked with ≈ if it had to be rounded.

    >>> amount_text(Fraction(130, 9)), amount_text(Fraction(1, 300)), amount_text(10**17 + Fraction(1, 3))
    ('≈14.44', '≈0.003333', '≈100,000,000,000,000,000.33')
    """
    if number.denominator == 1 and abs(number.numerator) < 10**11:
        return f"{number.numerator:,}"
    text = exact_text(number)
    if "/" not in text and len(text) <= 12:
        return f"{Decimal(text):,f}"
    if not Fraction(1, 10**6) <= abs(Fraction(number)) < 10**20:
        return _significant(number)
    places = max(2, 3 - Decimal(float(number)).adjusted())
    rounded = round(Fraction(number), places)
    return f"{Decimal(text):,f}" if rounded == number else f"≈{Decimal(exact_text(rounded)):,.{places}f}"


def notion_text(notion: str, alpha: Fraction) -> str:
    """A notion's name, with α where it has one below 1.

    >>> notion_text("envy-free", Fraction(1, 2)), notion_text("ef1", Fraction(1, 2))
    ('1/2-envy-free', 'ef1')
    """
    shown = str(alpha) if alpha.denominator <= 10 else short_text(alpha)
    return f"{shown}-{notion}" if alpha < 1 and NOTIONS[notion].takes_alpha else notion


def plural(noun: str) -> str:
    """A word that is plainly not English stays as it is.

    >>> [plural(noun) for noun in ("person", "duty", "day", "class", "TA", "задача")]
    ['people', 'duties', 'days', 'classes', 'TAs', 'задача']
    """
    if noun in _PLURALS or not noun.isascii():
        return _PLURALS.get(noun, noun)
    if re.search("[^aeiou]y$", noun):
        return f"{noun[:-1]}ies"
    return noun + ("es" if noun.endswith(("s", "x", "ch", "sh")) else "s")


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun if number == 1 else plural(noun)}"


def repeated(name: str, times: int) -> str:
    return name if times == 1 else f"{name} ×{times:,}"


def either(words: Sequence[str]) -> str:
    """The words as alternatives.

    >>> either(["a"]), either(["a", "b", "c"])
    ('a', 'a, b or c')
    """
    return f"{', '.join(words[:-1])} or {words[-1]}" if len(words) > 1 else words[0]


def printable(text: str) -> str:
    r"""The text with control characters spelled out, so that a name cannot steer a terminal.

    >>> print(printable("a\x1b[31mé"))
    a\x1b[31mé
    """
    if text.isprintable():
        return text
    return "".join(
        c if c.isprintable() or c in _JOINERS else c.encode("unicode_escape").decode() for c in text
    )


def some_names(names: Sequence[str], most: int | None = NAMES_SHOWN) -> str:
    """
    >>> some_names(["Ada", "Ben", "Cleo"]), some_names("abcdefghijk")
    ('Ada, Ben and Cleo', 'a, b, c, d, e, f, g and 4 more')
    """
    if most and len(names) > most:
        names = [*names[: most - 1], f"{len(names) - most + 1:,} more"]
    return f"{', '.join(names[:-1])} and {names[-1]}" if len(names) > 1 else names[0]
