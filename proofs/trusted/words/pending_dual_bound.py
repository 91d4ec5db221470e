"""To be folded into the statements, once their promises are in contracts."""

from proofs.trusted.logic.notation import family, integers, reals
from proofs.trusted.logic.terms import INT, REAL

mean, grid, target, cap, scaled, scale, steps = integers("mean grid target cap scaled scale steps")
weight, price = family("weight", INT), family("price", INT)
BOUNDS = "no fair schedule beats an accepted bound"

(mu,) = reals("mu")
y, least, e = family("y", REAL), family("least", REAL), family("e", REAL, 2)
