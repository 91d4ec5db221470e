"""What a theorem must conclude of a call, so that no edit of the code can narrow it unseen."""

from typing import Any

from proofs.trusted.logic.notation import both, every
from proofs.trusted.logic.terms import Term
from proofs.trusted.verifier.calling import Call


def each_is_allowed(*calls: Call) -> Term:
    """A definition's result is a term for any arguments, but the code returns it only if these are met."""
    return both(*(call.requires for call in calls))


def has_size(table: Any, rows: Any, columns: Any) -> Term:
    """An entry past the end is a term too, and other words do not ask where the end is."""
    return both(table.length == rows, every(rows, lambda i: table(i).length == columns))
