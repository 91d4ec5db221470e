"""What a trade is."""

from typing import Any

from impl.spec.rivals import asks_up_to_one, is_trade
from proofs.hints.symbols import SYMBOLS
from proofs.hints.writing import returns, with_symbols
from proofs.lemmas.under_terms import ASKS_UP_TO_ONE
from proofs.trusted.logic.notation import both, remainder, when, within
from proofs.trusted.logic.terms import Term
from proofs.trusted.words.definitions import is_permutation
from proofs.trusted.words.rivals import FAIRNESS
from proofs.trusted.words.variables import m


def is_a_trade(trade: Any) -> Term:
    taker, holder = trade(0), trade(1)
    looks = FAIRNESS.envy_free | ASKS_UP_TO_ONE | (taker == remainder(holder + 1, m))
    pair = both(trade.length == 2, within(taker, m), within(holder, m), taker != holder, looks)
    return when(FAIRNESS.money, (trade.length == m) & is_permutation(trade), pair)


with_symbols(SYMBOLS, is_trade)
returns(is_trade, lambda s: is_a_trade(s.trade))
returns(asks_up_to_one, lambda s: s.fairness.ef1 | s.fairness.efx)
