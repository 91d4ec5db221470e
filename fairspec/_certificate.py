"""The reason to believe a result's bound, in the form that users see and store."""

import numbers
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Self

from fairspec._shared.options import exact_number, exact_numbers, keyed, limit_denominator, listed, one_of
from fairspec._shared.text import exact_text
from impl.checking.catalogue import CERTIFICATES
from impl.checking.record import CertificateRecord, Entry
from impl.errors import InputError
from impl.model.request import Request


@dataclass(frozen=True)
class Certificate:
    """An `exact-search`, the `weights` of the dual bound, a `counting` of jobs, or a `price-tree`."""

    kind: str
    weights: tuple[Fraction, ...] = ()
    mean_weight: Fraction = Fraction(0)
    target: Fraction | None = None
    trades: tuple[tuple[int, ...], ...] = ()
    tree: tuple[Mapping[str, Any], ...] = field(default=(), hash=False, repr=False)

    def to_dict(self) -> dict[str, Any]:
        entries = {key: _as_json(getattr(self, key)) for key in CERTIFICATES[self.kind].keys}
        return {"kind": self.kind, **entries}


def _as_json(entry: Entry) -> object:
    if isinstance(entry, tuple):
        return list(map(_as_json, entry))
    if isinstance(entry, Mapping):
        return {key: _as_json(part) for key, part in entry.items()}
    return exact_text(entry) if isinstance(entry, Fraction) else entry


def as_certificate(request: Request, record: CertificateRecord) -> Certificate:
    entries: dict[str, Any] = dict(zip(record.keys, record.entries(request), strict=True))
    return Certificate(record.kind, **entries)


@dataclass(frozen=True)
class _Stored:
    """It remembers which keys were asked for, since any other would pass unchecked."""

    document: Mapping[str, object]
    name: str = "the certificate"
    owner: str = "the certificate's {}"
    _asked: list[str] = field(default_factory=list)
    _parts: list[Self] = field(default_factory=list)

    def get(self, key: str, default: object = None) -> object:
        self._asked.append(key)
        return self.document.get(key, default)

    def refuse_the_rest(self) -> None:
        keyed(self.document, self.name, self._asked)
        for part in self._parts:
            part.refuse_the_rest()

    def has(self, key: str) -> bool:
        return self.get(key) is not None

    def number(self, key: str, default: int | None = None) -> Fraction:
        return exact_number(self.get(key, default), self.owner.format(key))

    def numbers(self, key: str) -> tuple[Fraction, ...]:
        amounts = exact_numbers(self.get(key), self.owner.format(key))
        limit_denominator(amounts, self.owner.format(key))
        return amounts

    def integer(self, key: str) -> int:
        return _integer(self.get(key), self.owner.format(key))

    def integers(self, key: str) -> tuple[int, ...]:
        return _integers(self.get(key), self.owner.format(key))

    def rows(self, key: str) -> tuple[tuple[int, ...], ...]:
        return tuple(_integers(row, name) for name, row in self._items(key))

    def parts(self, key: str) -> list[Self]:
        parts = []
        for name, part in self._items(key):
            if not isinstance(part, Mapping):
                raise InputError(f"{name} must be an object, not {part!r:.60}")
            parts.append(type(self)(part, name, f'"{{}}" in {name}'))
        self._parts.extend(parts)
        return parts

    def _items(self, key: str) -> list[tuple[str, object]]:
        name = self.owner.format(key)
        return [(f"entry {at} of {name}", item) for at, item in enumerate(listed(self.get(key), name))]


def _integer(value: object, name: str) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise InputError(f"{name} must be a whole number, not {value!r:.60}")
    return int(value)


def _integers(values: object, name: str) -> tuple[int, ...]:
    items = enumerate(listed(values, name))
    return tuple(x if type(x) is int else _integer(x, f"entry {at} of {name}") for at, x in items)


def read_certificate(request: Request, stored: object) -> CertificateRecord:
    if not isinstance(stored, Mapping):
        raise InputError('"certificate" must be an object with a "kind"')
    entries = _Stored(stored)
    kind = one_of(entries.get("kind"), tuple(CERTIFICATES), "the certificate's kind")
    certificate = CERTIFICATES[kind].read(request, entries)
    entries.refuse_the_rest()
    return certificate
