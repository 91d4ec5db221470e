"""The reason to believe a result's bound, in the form that users see and store."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from fairspec._shared.options import exact_number, exact_numbers, one_of
from fairspec._shared.text import exact_text
from impl.bounds.weights import Weights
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
        if self.kind != "weights":
            return {"kind": self.kind}
        return {
            "kind": self.kind,
            "weights": [exact_text(weight) for weight in self.weights],
            "mean_weight": exact_text(self.mean_weight),
            "target": None if self.target is None else exact_text(self.target),
        }


def from_weights(problem: Problem, weights: Weights) -> Certificate:
    target = None if weights.target is None else problem.in_money(weights.target)
    return Certificate("weights", tuple(map(Fraction, weights.machines)), Fraction(weights.mean), target)


def to_weights(problem: Problem, certificate: Certificate) -> Weights:
    """Integer weights in the same proportions. Any target gives a valid bound, so it may be rounded."""
    scale = math.lcm(*(weight.denominator for weight in (*certificate.weights, certificate.mean_weight)))
    target = None if certificate.target is None else math.ceil(certificate.target / problem.in_money(1))
    machines = tuple(int(weight * scale) for weight in certificate.weights)
    return Weights(machines, int(certificate.mean_weight * scale), target)


def from_document(stored: object) -> Certificate:
    if not isinstance(stored, Mapping):
        raise InputError('"certificate" must be an object with a "kind"')
    kind = one_of(stored.get("kind"), ("weights", "exact-search", "counting"), "the certificate's kind")
    if kind != "weights":
        return Certificate(kind)
    target = stored.get("target")
    return Certificate(
        "weights",
        exact_numbers(stored.get("weights"), "the certificate's weights"),
        exact_number(stored.get("mean_weight", 0), "the certificate's mean_weight"),
        None if target is None else exact_number(target, "the certificate's target"),
    )
