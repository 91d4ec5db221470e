"""The names of the ways to pay for a fair schedule. `impl.checking.paying` works the payments out."""

SCHEMES = ("balanced", "needed", "none", "subsidy", "paper")
SUM_TO_ZERO = ("balanced", "needed", "none")
# Under this scheme the schedule must be fair as it stands.
NO_MONEY = "none"
# What a result calls the payments that a user's function returned.
OWN_SCHEME = "own"
