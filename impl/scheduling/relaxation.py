"""Weights that certify a bound."""

from impl.problem import Problem
from impl.scheduling.certificate import Weights


def bounding_weights(problem: Problem, seconds: float) -> Weights:
    """Uniform weights."""
    return Weights((1,) * problem.shape[0])
