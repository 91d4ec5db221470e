"""For goods with money: what would change if each went to whoever values it most."""

from collections.abc import Sequence
from fractions import Fraction

from fairspec._shared.text import some_names
from fairspec._solving.result import Result
from impl.checking.paying import payments_for
from impl.model.payment_schemes import MAXIMIN, SUM_TO_ZERO
from impl.scheduling.planning import methods

_METHOD = "min-work"
# Up to here the comparison takes too little time to count in the workload.
_MOST_PEOPLE, _MOST_CELLS = 60, 20_000


def largest_total_notes(result: Result, has_start: bool) -> list[str]:
    """A note with the flags, if the total would rise, and nobody would lose or money is paid anyway."""
    problem, (m, n) = result._problem, result._problem.shape
    is_estate = problem.goods and problem.money and result.scheme in SUM_TO_ZERO
    if (
        not is_estate
        or methods()[_METHOD].refused_terms(problem.team)
        or m > _MOST_PEOPLE
        or m * n > _MOST_CELLS
    ):
        return []
    ledger = problem.ledger(problem.cheapest_schedule)
    values = ledger.loads
    if (extra := Fraction(sum(values) - sum(result.loads))) <= 0 or ledger.obstacle:
        return []

    def gains_under(scheme: str) -> list[Fraction]:
        rows = zip(values, payments_for(ledger, scheme, None), result.loads, result.payments, strict=True)
        return [value + paid - had - received for value, paid, had, received in rows]

    # The user's own scheme wins a tie.
    gains = {scheme: gains_under(scheme) for scheme in dict.fromkeys([result.scheme, "balanced", MAXIMIN])}
    scheme = max(gains, key=lambda each: (min(gains[each]) > 0, min(gains[each]) >= 0))
    if min(gains[scheme]) < 0 and not any(result.payments):
        return []
    flags = f"--method {_METHOD} --fairness {result.fairness}" + f" --payments {scheme}" * (
        scheme != result.scheme
    )
    words, amount = result._words, result._units.amount
    return [
        f"Giving each {words.job}{' that is not pinned' * bool(problem.team.pinned)} to whoever values it "
        f"most would add {amount(extra)} in all, or {amount(extra / m)} per {words.machine}. "
        f"After payments, {_who_gains(result, gains[scheme])}.",
        f"For that, {'drop --start and ' * has_start}add: {flags}",
    ]


def _who_gains(result: Result, gains: Sequence[Fraction]) -> str:
    amount, least = result._units.amount, min(gains)
    if least > 0:
        return f"everyone would be {'at least ' * (least < max(gains))}{amount(least)} better off"
    named = list(zip(result.machines, gains, strict=True))
    winners = some_names([f"{name} {amount(gain)}" for name, gain in named if gain > 0])
    losers = [f"{name} {amount(-gain)}" for name, gain in named if gain < 0]
    rest = f"but {some_names(losers)} worse off" if losers else "and nobody worse off"
    return f"that leaves {winners} better off, {rest}"
