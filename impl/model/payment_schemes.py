"""The names of the ways to pay for a fair schedule. `impl.checking.paying` works the payments out."""

MAXIMIN = "maximin"
SUM_TO_ZERO = ("balanced", "needed", MAXIMIN, "none")
SCHEMES = (*SUM_TO_ZERO, "subsidy", "paper")
# Under this scheme the schedule must be fair as it stands.
NO_MONEY = "none"
# What a result calls the payments that a user's function returned.
OWN_SCHEME = "own"
