"""Why no fair schedule beats the bound that `check_tree` accepts.

If one did, a schedule *in question* would stay in an open case: one that meets the cuts and the limits. It
need not stay the same schedule, since a split may swap two siblings. So the promises speak of any X.
"""

from typing import Any

from proofs.hints.checking.price_tree.checker import cases, fees, limits, prices, walk
from proofs.trusted.verifier.notes import Notes

NOTES: dict[Any, Notes] = {**cases.NOTES, **prices.NOTES, **limits.NOTES, **fees.NOTES, **walk.NOTES}
