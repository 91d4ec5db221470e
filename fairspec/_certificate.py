"""The reason to believe a result's bound, in the form that users see and store."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from fairspec._shared.options import exact_number, exact_numbers, one_of
from fairspec._shared.text import exact_text
from impl.bounds.catalogue import CERTIFICATES
from impl.bounds.record import CertificateRecord, Entry
from impl.errors import InputError
from impl.problem import Problem


@dataclass(frozen=True)
class Certificate:
    """An `exact-search` over all schedules, the `weights` of the dual bound, or a `counting` of jobs."""

    kind: str
    weights: tuple[Fraction, ...] = ()
    mean_weight: Fraction = Fraction(0)
    target: Fraction | None = None

    def to_dict(self) -> dict[str, Any]:
        entries = {key: _as_text(getattr(self, key)) for key in CERTIFICATES[self.kind].keys}
        return {"kind": self.kind, **entries}


def _as_text(entry: Entry) -> str | list[str] | None:
    if isinstance(entry, tuple):
        return [exact_text(number) for number in entry]
    return None if entry is None else exact_text(entry)


def as_certificate(problem: Problem, record: CertificateRecord) -> Certificate:
    entries: dict[str, Any] = dict(zip(record.keys, record.entries(problem), strict=True))
    return Certificate(record.kind, **entries)


@dataclass(frozen=True)
class _Stored:
    document: Mapping[str, object]

    def has(self, key: str) -> bool:
        return self.document.get(key) is not None

    def number(self, key: str, default: int | None = None) -> Fraction:
        return exact_number(self.document.get(key, default), f"the certificate's {key}")

    def numbers(self, key: str) -> tuple[Fraction, ...]:
        return exact_numbers(self.document.get(key), f"the certificate's {key}")


def read_certificate(problem: Problem, stored: object) -> CertificateRecord:
    if not isinstance(stored, Mapping):
        raise InputError('"certificate" must be an object with a "kind"')
    kind = one_of(stored.get("kind"), tuple(CERTIFICATES), "the certificate's kind")
    return CERTIFICATES[kind].read(problem, _Stored(stored))
