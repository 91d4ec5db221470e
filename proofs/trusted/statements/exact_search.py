"""No fair schedule within a team's terms is shorter than what `search_below` returns, whatever its payments.

That holds for any ceiling and any trades, and for costs of any sign. Fair means any of proportional,
α-envy-free, α-cyclic, EF1 and EFX, under the portions, and with or without money. The checker's unit is
paces[0]·portions[0] times that of `latest_finish`. A result above `longest_possible` says that no schedule is
fair.
"""

from impl.checking.exact_search.checker import search_below
from impl.checking.rivals import longest_possible
from impl.spec.rivals import is_fair, is_trade
from impl.spec.terms import latest_finish, meets_terms
from proofs.trusted.logic.notation import every, reals
from proofs.trusted.logic.statement import Statement
from proofs.trusted.verifier.calling import calling
from proofs.trusted.verifier.contracts import meaning
from proofs.trusted.words.definitions import SIZES, jobs
from proofs.trusted.words.rivals import (
    ALLOWED,
    ARE_TERMS,
    FAIRNESS,
    PACES,
    TERMS,
    TRADES,
    count,
    denominator,
    in_units,
    is_rival,
    longest,
)
from proofs.trusted.words.variables import X, m

(ceiling,) = reals("ceiling")

CALL = calling(search_below, jobs.costs, ALLOWED, FAIRNESS, TERMS, PACES, TRADES, ceiling)
MOST = longest(jobs)
STATEMENT = Statement(
    given={
        "sizes": SIZES & (count >= 0) & (denominator > 0),
        **ARE_TERMS,
        "X is a schedule": jobs.is_schedule(X),
        "X is allowed, meets the terms and can be made fair": is_rival(jobs),
        "the trades are trades, as each call checks": every(
            count, lambda k: meaning(is_trade, m, FAIRNESS, TRADES(k))
        ),
        "search_below gives a makespan": CALL.keeps_contract,
    },
    then={
        "X does not beat it": in_units(jobs) >= CALL.result.makespan,
        "longest_possible may be called": MOST.requires,
        "and the makespan is not above it": CALL.result.makespan <= MOST.result,
    },
)


LONGEST = Statement(
    given={"sizes": SIZES, **ARE_TERMS, "X is a schedule": jobs.is_schedule(X)},
    then={
        "longest_possible may be called": MOST.requires,
        "X does not exceed it": in_units(jobs) <= MOST.result,
    },
)

THEOREMS = {"the search": STATEMENT, "the longest possible": LONGEST}
CODE = [search_below, longest_possible, is_fair, meets_terms, latest_finish]
