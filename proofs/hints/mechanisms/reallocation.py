"""Steps as terms, for the pins that say which steps a mechanism takes."""

from impl.mechanisms.reallocation import Step
from proofs.trusted.verifier.values import Value, text


def step(kind: str, moves: Value) -> Value:
    return Step(text(kind), moves)
