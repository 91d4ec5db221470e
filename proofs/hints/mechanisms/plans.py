"""A pin for the table of factors, which no theorem states."""

from impl.mechanisms.plans import is_small_factor
from proofs.hints.writing import returns
from proofs.trusted.logic.notation import both, implies
from proofs.trusted.words.variables import m

_SERVED = {1: 1, 2: 5, 3: 15, 4: 59, 5: 143, 6: 671, 7: 1535, 8: 6479}
returns(is_small_factor, lambda s: both(*(implies(m <= most, s.factor <= k) for k, most in _SERVED.items())))
