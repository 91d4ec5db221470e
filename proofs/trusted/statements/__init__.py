"""What each claim says: its `THEOREMS`, by name, and the `CODE` that is verified with them."""

from collections.abc import Mapping
from importlib import import_module
from types import MappingProxyType
from typing import NamedTuple

from proofs.trusted.logic.statement import Statement
from proofs.trusted.verifier.contracts import Code

CLAIMS = (
    "mean-efficiency",
    "anti-diagonal",
    "lower-bound",
    "normalized",
    "goods-impossibility",
    "goods-normalized",
    "envy-freeable",
    "cyclic",
    "reduction",
    "normalized-repair",
    "envy-free-rounds",
    "falling-reserves",
    "envy-chain",
    "envy-unbounded",
    "pyramid",
    "layers",
    "few-jobs",
    "min-work",
    "payment-schemes",
    "verdicts",
    "portions",
    "round-robin",
    "dual-bound",
    "counting-bound",
    "exact-search",
    "price-tree",
    "auction",
    "search-reductions",
)


class Wording(NamedTuple):
    """The claim is about the first function. A user's claim has that alone, and no theorem."""

    theorems: Mapping[str, Statement]
    code: tuple[Code, ...]


def wording_of(claim: str) -> Wording:
    module = import_module(f"{__name__}.{claim.replace('-', '_')}")
    if not module.THEOREMS:
        raise ValueError("it states no theorem")
    return Wording(MappingProxyType(dict(module.THEOREMS)), tuple(module.CODE))
