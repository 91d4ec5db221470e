"""Validation of the options that several entry points share."""

import math
import numbers
import re
from collections.abc import Iterable, Mapping, Sequence, Set
from contextlib import suppress
from decimal import Decimal
from difflib import get_close_matches
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np

from fairspec._shared.text import either
from impl.errors import InputError
from impl.model.notions import NOTIONS

NumberLike: TypeAlias = int | float | str | Fraction | Decimal

# Envy and the bundle mechanisms look at every pair of machines, at about 200 bytes a pair.
MAX_PAIRED_MACHINES = 2000

RELAXABLE = either([name for name, notion in NOTIONS.items() if notion.takes_alpha])

TERM_FLAGS = {
    "portions": "--portion",
    "busy": "--busy",
    "min_jobs": "--min-jobs",
    "max_jobs": "--max-jobs",
    "pinned": "--pin",
    "copies": "--copies",
    "distinct": "--distinct",
}

MAX_DIGITS = 4000
# Amounts are compared over one denominator, so each is as long as all their denominators together.
_MAX_DIGITS_IN_ALL = 4_000_000
_AS_WE_WRITE = re.compile(r"(-?[0-9]++)(?:\.([0-9]++)|/([1-9][0-9]*+))?")
_HUGE_EXPONENT = re.compile(r"e[-+]?0*[1-9][\d_]{3}", re.IGNORECASE)


def exact_number(value: object, name: str, longest: int = MAX_DIGITS) -> Fraction:
    """A finite number, read as the decimal or fraction that it prints as."""
    if isinstance(value, str) and len(value) <= longest and (plain := _AS_WE_WRITE.fullmatch(value)):
        # `Fraction` parses slowly, and like `int` stops at 4,300 digits.
        whole, decimals, below = plain.groups("")
        return Fraction(int(Decimal(whole + decimals)), int(Decimal(below)) if below else 10 ** len(decimals))
    if isinstance(value, numbers.Rational) and not isinstance(value, bool):
        return Fraction(int(value.numerator), int(value.denominator))
    text = str(value) if isinstance(value, str | Decimal | numbers.Real) else ""
    if len(text) > MAX_DIGITS or _HUGE_EXPONENT.search(text):
        limit = longest if len(text) > longest else MAX_DIGITS
        raise InputError(f"{name} has more than {limit:,} digits or an exponent past 999")
    try:
        return Fraction(text)
    except (ValueError, ZeroDivisionError):
        raise InputError(f"{name} must be a number such as 2, 0.5 or 2/3, not {value!r:.60}") from None


def listed(values: object, name: str) -> list[object]:
    """The items of a list, a tuple, an array or a series."""
    if isinstance(values, Iterable) and not isinstance(values, str | bytes | Mapping | Set):
        with suppress(TypeError):
            return list(values)
    raise InputError(f"{name} must be a list, not {values!r:.60}")


def exact_numbers(values: object, name: str, longest: int = MAX_DIGITS) -> tuple[Fraction, ...]:
    return tuple(
        exact_number(value, f"entry {i} of {name}", longest) for i, value in enumerate(listed(values, name))
    )


def limit_denominator(amounts: Sequence[Fraction], name: str, called_for: int = 1) -> int:
    """The common denominator. One far above what is `called_for` is refused before it is worked out."""
    digits = min(MAX_DIGITS, _MAX_DIGITS_IN_ALL // max(len(amounts), 1))
    common, limit = 1, called_for * 10**digits
    for denominator in {amount.denominator for amount in amounts}:
        if (common := math.lcm(common, denominator)) > limit:
            raise InputError(
                f"the common denominator of {name} is past the limit, "
                f"which is {digits:,} digits more than the table and the terms call for"
            )
    return common


def keyed(value: object, name: str, keys: Sequence[str]) -> dict[str, Any]:
    """The entries of an object that are not null. One under another key would pass unchecked."""
    if not isinstance(value, Mapping):
        raise InputError(f"{name} must be an object, not {value!r:.60}")
    for key in value:
        if key not in keys:
            near = get_close_matches(
                str(key)[:100].lower(), [each for each in keys if each not in value], n=1
            )
            remedy = f'name it "{near[0]}" to have it checked, or remove it' if near else "remove it"
            raise InputError(f"the key {key!r:.60} in {name} cannot be checked; {remedy}")
    return {key: entry for key, entry in value.items() if entry is not None}


def true_or_false(value: object, name: str) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise InputError(f"{name} must be true or false, not {value!r:.60}")
    return bool(value)


def holds_values(goods: object, currency: str) -> bool:
    """The option `goods`, for a table in this currency. Money may be bids or costs, and needs it."""
    if goods is None and currency:
        raise InputError(
            f"the table holds money ({currency}), which may be bids or costs. "
            "If they want the items, as in an inheritance, give --goods (goods=True); "
            "if the amounts are what each task costs them, give --chores (goods=False)"
        )
    return goods is not None and true_or_false(goods, "goods")


def one_of(value: object, choices: Sequence[str], name: str) -> str:
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"{name} must be one of {', '.join(choices)}, not {value!r:.60}")
    return value


def whole_number(value: object, name: str, least: int) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral) or int(value) < least:
        raise InputError(f"{name} must be a whole number of at least {least}, not {value!r:.60}")
    return int(value)


def seconds(value: object, name: str = "the time limit") -> float:
    if isinstance(value, numbers.Real | Decimal) and not isinstance(value, bool):
        limit = float(value)
        if 0 < limit < math.inf:
            return limit
    raise InputError(f"{name} must be a positive, finite number of seconds, not {value!r:.60}")


def valid_alpha(value: object, fairness: str, goods: bool) -> Fraction:
    """α, if it means something for this notion."""
    alpha = exact_number(value, "alpha")
    if not 0 < alpha <= 1:
        raise InputError(f"alpha must be above 0 and at most 1, not {value}")
    if alpha < 1 and not NOTIONS[fairness].takes_alpha:
        raise InputError(f"alpha below 1 relaxes {RELAXABLE} fairness, and means nothing for {fairness}")
    if alpha < 1 and goods:
        raise InputError("alpha below 1 is defined for chores only: it discounts a machine's own costs")
    return alpha


def few_enough_to_pair(machines: int, purpose: str) -> None:
    if machines > MAX_PAIRED_MACHINES:
        raise InputError(
            f"{purpose} compares every two machines and takes at most {MAX_PAIRED_MACHINES:,}, but the table "
            f"has {machines:,}; if its rows are jobs, say so (--jobs-in-rows)"
        )
