"""The variables that statements share."""

from proofs.trusted.logic.notation import family, integers, reals
from proofs.trusted.logic.terms import BOOL, INT, REAL

m, n, i, j, k, t = integers("m n i j k t")
alpha, epsilon, M = reals("alpha epsilon M")
c = family("c", REAL, 2)  # c(i, j): what job j costs machine i, or what good j is worth to agent i
T = family("T", REAL, 2)  # T(i, k): the same for the bundle that machine k starts with
A, B, X = (family(name, INT) for name in "ABX")  # schedules: the machine of each job
owner = family("owner", INT)  # the machine that ends up with each bundle
p, q = family("p", REAL), family("q", REAL)  # payments
portion = family("portion", REAL)  # s_i, which is 1/2 for a machine that works half time
S, pi = family("S", BOOL), family("pi", INT)  # a set of machines, and a map of machines

# The same for what a mechanism on a bundle table returns.
OWNERS = {"result.assignment[]": owner}
