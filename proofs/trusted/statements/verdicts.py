"""What `check` says of a schedule is true of the user's own numbers, and so is a checker's bound.

The calls are those that `impl.checking.ledger` makes. The code sees a table of `units`, and the terms from
`whole_terms`. The conclusions speak of the user's costs c, payments p and terms, all in money.
Goods are negative costs.
"""

from typing import Any

from impl.checking import units as converting
from impl.checking import verdicts as judging
from impl.mechanisms.heaviest_paths import heaviest_paths
from impl.spec import public, rivals
from impl.spec.envy import is_graph, removes_envy
from impl.spec.schedules import maximin_share
from impl.spec.terms import Terms, are_paced_terms, latest_finish, meets_terms, originals
from proofs.trusted.logic.notation import (
    Family,
    both,
    count_of,
    every,
    family,
    implies,
    integers,
    reals,
    remainder,
    some,
    sum_of,
    when,
    within,
)
from proofs.trusted.logic.statement import Statement
from proofs.trusted.logic.terms import BOOL, INT, REAL, Term, as_term
from proofs.trusted.verifier.calling import calling
from proofs.trusted.verifier.contracts import meaning, sequence, table
from proofs.trusted.verifier.inventory import functions_in
from proofs.trusted.words.calls import each_is_allowed, has_size
from proofs.trusted.words.definitions import SIZES, CostTerms, jobs
from proofs.trusted.words.goods import for_goods
from proofs.trusted.words.rivals import FIRST_COPIES, distinct, first_copy
from proofs.trusted.words.shares import EXCESS, GIVEN, WHOLE
from proofs.trusted.words.variables import A, alpha, c, m, n, p, portion, q


def signed(amount: Any) -> Term:
    return when(for_goods, -amount, amount)


entry, units, allowed = family("entry", REAL, 2), family("units", REAL, 2), family("allowed", BOOL, 2)
busy, fewest, most, pin = family("busy", REAL), *(family(name, INT) for name in ("fewest", "most", "pin"))
denominator, top, bottom = integers("denominator top bottom")
(bound,) = reals("bound")

SCHEDULE, PAYMENTS, UNITS, ALLOWED = sequence(n, A), sequence(m, p), table(m, n, units), table(m, n, allowed)
_BY_MACHINE = (sequence(m, each) for each in (portion, busy, fewest, most))
TEAM: Any = Terms._make([*_BY_MACHINE, sequence(n, pin), FIRST_COPIES])
SIGNED_TEAM = TEAM._replace(busy=sequence(m, lambda i: signed(busy(i))))
FAIRNESS: Any = rivals.Fairness._make(family(name, BOOL, 0)() for name in rivals.Fairness._fields)
FAIRNESS = FAIRNESS._replace(numerator=top, denominator=bottom, goods=for_goods)
IN_UNITS = {
    "the denominator is positive": denominator > 0,
    "the units are c times that": every(m, n, lambda i, j: units(i, j) == denominator * c(i, j)),
}
IS_ALLOWED = jobs.is_schedule(A) & every(n, lambda j: allowed(A(j), j))

users = CostTerms(entry, m, n)
_WRITTEN = table(m, n, lambda i, j: denominator * entry(i, j))
JUDGED = calling(judging.judged_costs, _WRITTEN, ALLOWED, for_goods, names={"result[][]": units})
MISPLACED = calling(judging.first_misplaced, ALLOWED, SCHEDULE)


def _is_dearest(i: Term, j: Term) -> Term:
    return every(m, lambda k: c(k, j) <= c(i, j)) & some(m, lambda k: allowed(k, j) & (c(k, j) == c(i, j)))


TABLE = Statement(
    given={
        "sizes": SIZES,
        **IN_UNITS,
        "each job has a machine that may run it": every(n, lambda j: some(m, lambda i: allowed(i, j))),
        "the units are judged_costs of the user's entries": JUDGED.keeps_contract,
        "first_misplaced looks at A": MISPLACED.keeps_contract,
    },
    then={
        "the table keeps its size": has_size(JUDGED.result, m, n),
        "no job is misplaced exactly when A is a schedule on allowed pairs": (MISPLACED.result == n)
        == IS_ALLOWED,
        "an allowed pair has its cost or minus its value, and a forbidden one the dearest of those": every(
            m, n, lambda i, j: when(allowed(i, j), c(i, j) == signed(entry(i, j)), _is_dearest(i, j))
        ),
        "such a schedule has the user's loads, and the makespan or minus the welfare": implies(
            IS_ALLOWED,
            every(m, lambda i: jobs.load(A, i) == signed(users.load(A, i)))
            & (jobs.objective(A) == when(for_goods, -users.welfare(A), users.objective(A))),
        ),
    },
)

USABLE = calling(judging.usable_pairs, ALLOWED, TEAM.pinned)
UNUSABLE = calling(judging.first_misplaced, USABLE.result, SCHEDULE)
OUTSIDE = calling(judging.first_outside_limits, TEAM, SCHEDULE)
REPEAT = calling(judging.first_repeat, FIRST_COPIES, SCHEDULE, names={"result": family("repeat", INT, 0)})
MEETS_TERMS = as_term(meaning(meets_terms, jobs.costs, SCHEDULE, TEAM))


def _is_within_limits(i: Term) -> Term:
    count = count_of(n, lambda j: A(j) == i)
    return (fewest(i) <= count) & (count <= most(i))


def _are_copies(a: Term, b: Term) -> Term:
    return both(distinct, first_copy(a) == first_copy(b), first_copy(a) >= 0, first_copy(a) <= a, a < b)


FINDS_NO_FAULT = (UNUSABLE.result == n) & (OUTSIDE.result == m) & (REPEAT.result == FIRST_COPIES.length)
TERMS = Statement(
    given={
        "sizes": SIZES,
        "first_misplaced looks at the usable pairs": UNUSABLE.keeps_contract,
        "first_outside_limits looks at A": OUTSIDE.keeps_contract,
        "and so does first_repeat": REPEAT.keeps_contract,
    },
    then={
        "usable_pairs may be called, and keeps the size": USABLE.requires & has_size(USABLE.result, m, n),
        "none finds a fault exactly when A is a schedule on allowed pairs that meets the terms": (
            FINDS_NO_FAULT == (IS_ALLOWED & MEETS_TERMS)
        ),
        "which is to keep each pin and each limit, and copies apart": (
            both(
                every(n, lambda j: (pin(j) < 0) | (A(j) == pin(j))),
                every(m, _is_within_limits),
                every(n, n, lambda a, b: implies(_are_copies(a, b), A(a) != A(b))),
            )
            == MEETS_TERMS
        ),
    },
)

CONVERSION = calling(converting.whole_terms, TEAM, denominator, for_goods)
CONVERTED = {**GIVEN, **IN_UNITS, "whole_terms converts the terms": CONVERSION.keeps_contract}
whole = CONVERSION.result
IN_MONEY = (
    calling(converting.loads_in_money, UNITS, SCHEDULE, whole),
    calling(converting.shares_in_money, UNITS, PAYMENTS, whole),
    calling(converting.finishes_in_money, UNITS, SCHEDULE, whole),
    calling(converting.objective_in_money, UNITS, SCHEDULE, whole),
)
LOADS, SHARES, FINISHES, _UNSIGNED = (call.result for call in IN_MONEY)
OBJECTIVE = signed(_UNSIGNED)
LATEST = as_term(meaning(latest_finish, jobs.costs, SCHEDULE, SIGNED_TEAM))


def share(i: Term) -> Term:
    """s_i/Σs of all the bundles, each less its payment."""
    return as_term(portion(i) * sum_of(m, lambda k: jobs.cost(A, i, k) - p(k)) / WHOLE)


def finish(i: Term) -> Term:
    return as_term((signed(busy(i)) + jobs.load(A, i)) / portion(i))


AMOUNTS = Statement(
    given=CONVERTED,
    then={
        "each call is allowed": each_is_allowed(*IN_MONEY),
        "one for each machine": both(*(each.length == m for each in (LOADS, SHARES, FINISHES))),
        "the loads": every(m, lambda i: signed(LOADS(i)) == jobs.load(A, i)),
        "the fair shares": every(m, lambda i: signed(SHARES(i)) == share(i)),
        "each finish is (busy_i + load_i)/s_i": every(m, lambda i: signed(FINISHES(i)) == finish(i)),
        "the objective is the latest": both(
            OBJECTIVE == LATEST,
            every(m, lambda i: finish(i) <= LATEST),
            some(m, lambda i: finish(i) == LATEST),
        ),
        "without those terms it is the makespan": implies(
            every(m, lambda i: (portion(i) == 1) & (busy(i) == 0)), jobs.objective(A) == OBJECTIVE
        ),
    },
)

IS_RIVAL = as_term(meaning(rivals.is_rival, jobs.costs, SCHEDULE, ALLOWED, FAIRNESS, SIGNED_TEAM))
USERS_BOUND = calling(converting.as_objective, bound, whole)
RIVALS = Statement(
    given=CONVERTED,
    then={
        "the terms and paces are such as the checkers take": meaning(
            are_paced_terms, UNITS, whole.terms, whole.paces
        ),
        "as_objective may be called": USERS_BOUND.requires,
        "the checkers' question has the user's rivals": (
            meaning(rivals.is_rival, UNITS, SCHEDULE, ALLOWED, FAIRNESS, whole.terms) == IS_RIVAL
        ),
        "and a bound on its objective is, after as_objective, one on the user's": (
            (bound <= meaning(rivals.in_units, UNITS, SCHEDULE, whole.terms, whole.paces))
            == (signed(USERS_BOUND.result) <= LATEST)
        ),
    },
)

GRAPH = calling(judging.envy_graph, UNITS, SCHEDULE, FAIRNESS, whole.paces)
PATHS = calling(heaviest_paths, GRAPH.result)
SHORTFALL = calling(judging.shortfall, UNITS, SCHEDULE, PAYMENTS, whole, FAIRNESS, GRAPH.result)
OBSTRUCTS = calling(judging.obstacle, UNITS, SCHEDULE, whole, FAIRNESS, GRAPH.result, PATHS.result.cycle)
OBSTACLE = OBSTRUCTS.result
IS_FAIR = as_term(meaning(rivals.is_fair, jobs.costs, SCHEDULE, PAYMENTS, TEAM.portions, FAIRNESS))
CAN_BE_FAIR = as_term(meaning(rivals.can_be_fair, jobs.costs, SCHEDULE, TEAM.portions, FAIRNESS))
_NOTIONS = "proportional", "envy_free", "cyclic", "ef1", "efx"
_NOTIONS_ASKED = as_term(sum(when(getattr(FAIRNESS, name), 1, 0) for name in _NOTIONS))
(named, short), cycle = SHORTFALL.result, OBSTACLE.machines


def overload(i: Term) -> Term:
    return as_term(jobs.load(A, i) - p(i) - share(i))


def envy(i: Term, k: Term) -> Term:
    """Without payments, and for a portion of 1."""
    return as_term(top / bottom * jobs.load(A, i) / portion(i) - jobs.cost(A, i, k) / portion(k))


def on_arc(i: Term, k: Term) -> Term:
    """The same for any notion of envy: the weight that its graph gives the pair, in money."""
    return as_term(GRAPH.result.weights(i, k) * whole.unit / when(FAIRNESS.ef1 | FAIRNESS.efx, 1, bottom))


def lack(i: Term, k: Term, envy: Family = envy) -> Term:
    """What i must be paid on top, so as not to envy k."""
    return as_term(portion(i) * (envy(i, k) + p(k) / portion(k)) - p(i))


ARCS = GRAPH.result._replace(weights=table(m, m, on_arc))
Q_MEETS_ARCS = as_term(meaning(removes_envy, ARCS, sequence(m, lambda i: q(i) / portion(i))))
Q_IS_FAIR = as_term(meaning(rivals.is_fair, jobs.costs, SCHEDULE, sequence(m, q), TEAM.portions, FAIRNESS))
_SEEN = GRAPH.result.looks_at(named(0))
NAMES_AN_ARC = within(named(0), m) & some(_SEEN.length, lambda at: _SEEN(at) == named(1))

VERDICTS = Statement(
    given={
        **CONVERTED,
        "at most one notion is asked, with money": both(_NOTIONS_ASKED <= 1, bottom > 0, FAIRNESS.money),
        "envy_graph makes its graph": GRAPH.keeps_contract,
        "heaviest_paths looks for payments": PATHS.keeps_contract,
        "shortfall judges p": SHORTFALL.keeps_contract,
    },
    then={
        "there is no shortfall exactly when p is fair": (short <= 0) == IS_FAIR,
        "there is no obstacle exactly when some payments are": (OBSTACLE.amount <= 0) == CAN_BE_FAIR,
        "for shares, they are the named machine's overload, which is the largest, and the excess": implies(
            FAIRNESS.proportional,
            both(
                within(named(0), m) & (short == overload(named(0))),
                every(m, lambda i: overload(i) <= short),
                OBSTACLE.amount == EXCESS / WHOLE,
            ),
        ),
        "for α-envy, they are what the named envier lacks, and the envy around the cycle": implies(
            FAIRNESS.envy_free | FAIRNESS.cyclic,
            both(
                (short == 0) | (short == lack(named(0), named(1))),
                OBSTACLE.amount
                == sum_of(cycle.length, lambda at: envy(cycle(at), cycle(remainder(at + 1, cycle.length)))),
            ),
        ),
        "for any envy, payments q meet the graph's arcs exactly when they are fair": FAIRNESS.proportional
        | (Q_MEETS_ARCS == Q_IS_FAIR),
        "and a shortfall is positive, and what the named envier lacks on an arc": implies(
            ~FAIRNESS.proportional & (short != 0),
            both(short > 0, NAMES_AN_ARC, short == lack(named(0), named(1), on_arc)),
        ),
        "the graph is on the machines": has_size(GRAPH.result.weights, m, m)
        & meaning(is_graph, GRAPH.result),
        "a shortfall names one machine for shares, and two for envy": named.length
        == when(FAIRNESS.proportional, 1, 2),
        "obstacle may be called": OBSTRUCTS.requires,
    },
)

with_money = family("with_money", BOOL, 0)()
TOLD = calling(converting.fairness_at, FAIRNESS, alpha, with_money, for_goods)
NOTION = Statement(
    given={"fairness_at says what to ask": TOLD.keeps_contract},
    then={
        "it asks for the user's notion": both(
            *(getattr(TOLD.result, name) == getattr(FAIRNESS, name) for name in _NOTIONS)
        ),
        "at the user's α": (TOLD.result.denominator > 0)
        & (TOLD.result.numerator / TOLD.result.denominator == alpha),
        "with money or without, for chores or goods": (TOLD.result.money == with_money)
        & (TOLD.result.goods == for_goods),
    },
)

THEOREMS = {
    "the verdicts": VERDICTS,
    "the amounts": AMOUNTS,
    "the same rivals": RIVALS,
    "the notion": NOTION,
    "the judged table": TABLE,
    "the verdict on terms": TERMS,
}
CODE = [
    judging.shortfall,
    judging.obstacle,
    judging.usable_pairs,
    converting.loads_in_money,
    converting.shares_in_money,
    converting.finishes_in_money,
    converting.objective_in_money,
    converting.as_objective,
    *functions_in(judging),
    *functions_in(converting),
    rivals.is_fair,
    meets_terms,
    originals,
    maximin_share,
    *functions_in(public),
]
