"""A folder for each claim: the proof of its statements, its twins, and its checks of the code at one size."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from proofs.claims.claim import Claim


def load(name: str) -> "Claim":
    claim: Claim = import_module(f"{__name__}.{name.replace('-', '_')}.checks").CLAIM
    return claim
