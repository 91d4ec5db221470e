"""Pins for a round's certificate. A stricter one would do for the theorem, but refuse right placements."""

from impl.mechanisms.placement import is_cleared, is_placement, only_full_machines_charge
from impl.mechanisms.reallocation import NOBODY
from proofs.hints.writing import State, returns
from proofs.lemmas.thinning import taken
from proofs.trusted.logic.notation import both, every, implies, within
from proofs.trusted.logic.terms import Term
from proofs.trusted.words.variables import T, m


def _is_placement(s: State) -> Term:
    (owners, fees), size = s.placement, s.waiting.length
    placed = every(size, lambda k: implies(owners(k) != NOBODY, within(owners(k), size) & s.waiting(k)))
    return both(owners.length == size, fees.length == size, placed)


def _only_full_machines_charge(s: State) -> Term:
    owners, fees = s.placement

    def is_right(i: Term) -> Term:
        free = s.seats - taken(owners, i, owners.length)
        return both(free >= 0, fees(i) >= 0, implies(free > 0, fees(i) == 0))

    return every(fees.length, is_right)


def _is_cleared(s: State) -> Term:
    owners, fees = s.placement

    def is_left(k: Term) -> Term:
        return both(s.waiting(k), owners(k) == NOBODY)

    def is_well_placed(k: Term, other: Term) -> Term:
        i, cost = owners(k), T(owners(k), k)
        is_cheapest = cost + fees(i) <= T(other, k) + fees(other)
        return both(is_cheapest, cost <= s.reserve, implies(is_left(other), cost <= T(i, other)))

    placed = every(m, m, lambda k, other: implies(owners(k) != NOBODY, is_well_placed(k, other)))
    return placed & every(m, lambda k: implies(is_left(k), T(k, k) + fees(k) > s.reserve))


returns(is_placement, _is_placement)
returns(only_full_machines_charge, _only_full_machines_charge)
returns(is_cleared, _is_cleared)
