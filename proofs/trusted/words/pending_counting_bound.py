"""To be folded into the statements, once their promises are in contracts."""

BOUNDS = "no schedule beats an accepted bound"
