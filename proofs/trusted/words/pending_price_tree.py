"""To be folded into the statements, once their promises are in contracts."""

from proofs.trusted.logic.notation import integers

bound, top = integers("bound top")

BOUNDS = "no fair schedule beats an accepted bound"
