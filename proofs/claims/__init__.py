"""A file for each claim: its statement, its proof for all sizes, its twins, and its checks of the code."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from proofs.claim import Claim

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
    "envy-chain",
    "envy-unbounded",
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


def load(name: str) -> "Claim":
    claim: Claim = import_module(f"{__name__}.{name.replace('-', '_')}").CLAIM
    return claim
