"""If `check_tree` accepts a bound, no fair schedule within a team's terms is shorter, whatever its payments.

That holds for any tree, trades, grid, limits and number of steps, and for costs of any sign. Fair means any
of proportional, α-envy-free, α-cyclic, EF1 and EFX, under the portions, and with or without money. The
checker's unit is paces[0]·portions[0] times that of `latest_finish`. A bound above `longest_possible` says
that no schedule is fair.
"""

from collections.abc import Callable
from typing import Any

from impl.checking.price_tree.cases import TreeStep
from impl.checking.price_tree.checker import check_tree
from impl.checking.rivals import longest_possible
from impl.spec.rivals import is_fair
from impl.spec.terms import latest_finish, meets_terms
from proofs.trusted.logic.notation import family, integers
from proofs.trusted.logic.statement import Statement
from proofs.trusted.logic.terms import INT, Term
from proofs.trusted.statements.exact_search import LONGEST
from proofs.trusted.verifier.calling import calling
from proofs.trusted.verifier.contracts import sequence
from proofs.trusted.words.definitions import SIZES
from proofs.trusted.words.rivals import (
    ALLOWED,
    ARE_TERMS,
    FAIRNESS,
    PACES,
    TERMS,
    TRADES,
    any_lists,
    count,
    denominator,
    grid,
    in_units,
    is_rival,
    longest,
    whole,
)
from proofs.trusted.words.variables import X

size, listed, bound, steps = integers("size listed bound steps")


def _any_tables(name: str) -> Callable[[Term], Any]:
    rows, columns = family(f"rows of {name}", INT), family(f"columns of {name}", INT, 2)
    entry = family(name, INT, 3)
    return lambda k: sequence(rows(k), lambda i: sequence(columns(k, i), lambda at: entry(k, i, at)))


_LISTS, _TABLES = TreeStep._fields[2:-2], TreeStep._fields[-2:]
_FIELDS = [family("job", INT), family("machine", INT), *map(any_lists, _LISTS), *map(_any_tables, _TABLES)]
TREE = sequence(size, lambda k: TreeStep._make(field(k) for field in _FIELDS))
LIMITS = sequence(listed, family("limits", INT))

CALL = calling(
    check_tree, whole.costs, ALLOWED, FAIRNESS, TERMS, PACES, TRADES, TREE, grid, LIMITS, bound, steps
)
MOST = longest(whole)
STATEMENT = Statement(
    given={
        "sizes": SIZES & (count >= 0) & (size >= 0) & (listed >= 0) & (denominator > 0),
        **ARE_TERMS,
        "X is a schedule": whole.is_schedule(X),
        "X is allowed, meets the terms and can be made fair": is_rival(whole),
        "check_tree gives a verdict": CALL.keeps_contract,
        "it accepts": CALL.result.accepted,
    },
    then={
        "X does not beat the bound": in_units(whole) >= CALL.result.bound,
        "longest_possible may be called": MOST.requires,
        "and the bound is not above it": CALL.result.bound <= MOST.result,
    },
)

THEOREMS = {"an accepted tree": STATEMENT, "the longest possible": LONGEST}
CODE = [check_tree, longest_possible, is_fair, meets_terms, latest_finish]
