"""Who looks at whom, and what is dropped. Weaker rules would be sound, but stored trees rely on these."""

from impl.checking.price_tree.views import Envy, drops, envy_of, looks, lowest_level, worth
from proofs.hints.symbols import SYMBOLS
from proofs.hints.writing import State, returns, with_symbols
from proofs.lemmas.under_terms import ASKS_UP_TO_ONE
from proofs.trusted.logic.notation import larger, remainder, sum_of, when
from proofs.trusted.verifier.contracts import sequence
from proofs.trusted.words.rivals import FAIRNESS, denominator, numerator, pace
from proofs.trusted.words.variables import m


def _factors(s: State) -> Envy:
    own, other = (when(ASKS_UP_TO_ONE, 1, each) for each in (numerator, denominator))
    size = s.paces.length
    return Envy._make(
        [FAIRNESS, sequence(size, lambda i: pace(i) * own), sequence(size, lambda i: pace(i) * other)]
    )


def _looks(s: State) -> object:
    on_the_ring = FAIRNESS.cyclic & (s.k == remainder(s.i - 1, m))
    return (s.i != s.k) & (FAIRNESS.envy_free | ASKS_UP_TO_ONE | on_the_ring)


with_symbols(SYMBOLS, envy_of, looks, drops)
returns(envy_of, _factors)
returns(looks, _looks)
returns(drops, lambda s: ASKS_UP_TO_ONE & when(FAIRNESS.goods, s.i != s.k, s.i == s.k))
returns(worth, lambda s: larger(when(s.goods, -s.cost, s.cost), 0))
returns(lowest_level, lambda s: -2 * sum_of(s.row.length, lambda j: when(s.row(j) >= 0, s.row(j), -s.row(j))))
