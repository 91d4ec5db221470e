"""To be folded into the statements, once their promises are in contracts."""

BOUNDS = "no fair schedule beats the result"
