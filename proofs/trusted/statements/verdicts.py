"""Each verdict of `check` is that of the definition, and it says "no payments exist" only when none do.

The calls are those that `impl.checking.ledger` makes. The costs may have any sign, except where α is below 1.
Under portions, c and p in the theorems on envy are the paced costs and payments, and the claim `portions`
says what the notions then come to. The ledger paces the relaxed table, which `PACING` shows to be the same.
"""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from impl.checking.verdicts import (
    first_misplaced,
    first_outside_limits,
    judged_costs,
    relaxed_table,
    usable_pairs,
    worst_envy,
    worst_overload,
)
from impl.mechanisms.heaviest_paths import heaviest_paths
from impl.spec import envy, public
from impl.spec.portions import (
    excess_by_portion,
    is_proportional_by_portion,
    paced_costs,
    paced_payments,
    shares_by_portion,
)
from impl.spec.schedules import makespan, maximin_share
from impl.spec.terms import Terms, latest_finish, meets_terms, originals
from proofs.trusted.logic.notation import (
    Family,
    both,
    count_of,
    every,
    family,
    implies,
    reals,
    some,
    sum_of,
    there_is,
    when,
    within,
)
from proofs.trusted.logic.statement import Statement
from proofs.trusted.logic.terms import BOOL, INT, REAL, Term, as_term
from proofs.trusted.verifier.calling import Call, calling
from proofs.trusted.verifier.contracts import Code, meaning, sequence, table
from proofs.trusted.verifier.inventory import functions_in
from proofs.trusted.words.definitions import SIZES, CostTerms, jobs
from proofs.trusted.words.goods import for_goods
from proofs.trusted.words.notions import is_ef1, is_efx
from proofs.trusted.words.pacing import pace
from proofs.trusted.words.shares import ARE_PORTIONS, CAN_BE_FAIR, EXCESS, POSITIVE, WHOLE
from proofs.trusted.words.shares import is_fair as is_proportional
from proofs.trusted.words.variables import A, alpha, c, m, n, p, portion

SCHEDULE, GIVEN = sequence(n, A), {"sizes": SIZES, "A is a schedule": jobs.is_schedule(A)}

entry, allowed = family("entry", REAL, 2), family("allowed", BOOL, 2)
users = CostTerms(entry, m, n)
JUDGED = calling(judged_costs, users.costs, table(m, n, allowed), for_goods, names={"result[][]": c})
MISPLACED = calling(first_misplaced, table(m, n, allowed), SCHEDULE)
IS_VALID, HAS_MACHINES = MISPLACED.result == n, "each job has a machine that may run it"


def as_cost(amount: Term) -> Term:
    return when(for_goods, -amount, amount)


def _is_dearest(i: Term, j: Term) -> Term:
    return every(m, lambda k: c(k, j) <= c(i, j)) & some(m, lambda k: allowed(k, j) & (c(k, j) == c(i, j)))


TABLE = Statement(
    given={
        "sizes": SIZES,
        HAS_MACHINES: every(n, lambda j: some(m, lambda i: allowed(i, j))),
        "c is judged_costs of the user's entries": JUDGED.keeps_contract,
        "first_misplaced looks at A": MISPLACED.keeps_contract,
    },
    then={
        "no job is misplaced exactly when A is a schedule on allowed pairs": (
            (jobs.is_schedule(A) & every(n, lambda j: allowed(A(j), j))) == IS_VALID
        ),
        "an allowed pair has its cost or minus its value, and a forbidden one the dearest of those": every(
            m, n, lambda i, j: when(allowed(i, j), c(i, j) == as_cost(entry(i, j)), _is_dearest(i, j))
        ),
        "a valid schedule has the loads that it has on the user's table": implies(
            IS_VALID, every(m, lambda i: jobs.load(A, i) == as_cost(users.load(A, i)))
        ),
        "and the makespan, or minus the welfare": implies(
            IS_VALID, jobs.objective(A) == when(for_goods, -users.welfare(A), users.objective(A))
        ),
    },
)

busy, fewest, most, pin = family("busy", REAL), *(family(name, INT) for name in ("fewest", "most", "pin"))
_LISTS: list[Any] = [*(sequence(m, each) for each in (portion, busy, fewest, most)), sequence(n, pin)]
TEAM = Terms(*_LISTS)
USABLE = meaning(usable_pairs, table(m, n, allowed), TEAM.pinned)
UNUSABLE, OUTSIDE = calling(first_misplaced, USABLE, SCHEDULE), calling(first_outside_limits, TEAM, SCHEDULE)
MEETS_TERMS = as_term(meaning(meets_terms, jobs.costs, SCHEDULE, TEAM))
IS_ALLOWED = jobs.is_schedule(A) & every(n, lambda j: allowed(A(j), j))

_KEEPS_PINS = every(n, lambda j: (pin(j) < 0) | (A(j) == pin(j)))


def _is_within_limits(i: Term) -> Term:
    count = count_of(n, lambda j: A(j) == i)
    return (fewest(i) <= count) & (count <= most(i))


TERMS = Statement(
    given={
        "sizes": SIZES,
        "first_misplaced looks at the usable pairs": UNUSABLE.keeps_contract,
        "first_outside_limits looks at A": OUTSIDE.keeps_contract,
    },
    then={
        "neither finds a fault exactly when A is a schedule on allowed pairs that meets the terms": (
            ((UNUSABLE.result == n) & (OUTSIDE.result == m)) == (IS_ALLOWED & MEETS_TERMS)
        ),
        "which is to keep each pin and each limit": both(_KEEPS_PINS, every(m, _is_within_limits))
        == MEETS_TERMS,
    },
)

LATEST = as_term(meaning(latest_finish, jobs.costs, SCHEDULE, TEAM))


def finish(i: Term) -> Term:
    return (busy(i) + jobs.load(A, i)) / portion(i)


_HAS_NO_TERMS = every(m, lambda i: (portion(i) == 1) & (busy(i) == 0))
OBJECTIVE = Statement(
    given={**GIVEN, POSITIVE: ARE_PORTIONS},
    then={
        "the objective is the largest (busy_i + load_i)/s_i": both(
            every(m, lambda i: finish(i) <= LATEST), some(m, lambda i: finish(i) == LATEST)
        ),
        "without those terms it is the makespan": implies(_HAS_NO_TERMS, jobs.objective(A) == LATEST),
    },
)

OVERLOAD = calling(worst_overload, jobs.costs, SCHEDULE, sequence(m, p), TEAM.portions)
SHARES = meaning(shares_by_portion, jobs.costs, sequence(m, p), TEAM.portions)


def _overload(i: Term) -> Term:
    return as_term(WHOLE * (jobs.load(A, i) - p(i)) - SHARES(i))


PROPORTIONAL = Statement(
    given={**OBJECTIVE.given, "worst_overload judges p": OVERLOAD.keeps_contract},
    then={
        "nobody is over exactly when p is proportional": (OVERLOAD.result.scaled <= 0) == is_proportional(p),
        "a share is s_i/Σs of all the bundles, each less its payment": every(
            m, lambda i: SHARES(i) == portion(i) * sum_of(m, lambda k: jobs.cost(A, i, k) - p(k))
        ),
        "the amount is the named machine's, and the largest": both(
            within(OVERLOAD.result.machine, m),
            OVERLOAD.result.scaled == _overload(OVERLOAD.result.machine),
            every(m, lambda i: _overload(i) <= OVERLOAD.result.scaled),
        ),
        "there is an excess exactly when no payments are proportional": (EXCESS > 0) == ~CAN_BE_FAIR,
    },
)

scale, top, bottom = reals("scale top bottom")
RELAXED = CostTerms(meaning(relaxed_table, jobs.costs, SCHEDULE, top, bottom), m, m)
SIGNS = "α is 1, or no cost is negative"
ALPHA = {
    "α is top/bottom": both(bottom > 0, top == alpha * bottom, alpha <= 1),
    SIGNS: (alpha == 1) | jobs.is_nonnegative(),
}


def own(bundle: Term) -> Term:
    return bundle


class Envy(NamedTuple):
    """A notion, and the graph that `check` builds for it. A weight is `unit` times what is `owed`."""

    graph: Any
    is_fair: Callable[[Family], Term]
    given: Mapping[str, Term]
    unit: Any
    owed: Family


def with_alpha(arcs: Code, holds: Callable[..., Term]) -> Envy:
    def owed(i: Term, k: Term) -> Term:
        return alpha * jobs.load(A, i) - jobs.cost(A, i, k)

    graph = meaning(arcs, RELAXED.costs, sequence(m, own), 1)
    return Envy(graph, lambda p: holds(jobs, A, p, alpha), ALPHA, bottom, owed)


def up_to_one(made: Call, is_fair: Callable[[Family], Term]) -> Envy:
    return Envy(
        made.result, is_fair, {"it is the notion's graph": made.keeps_contract}, 1, made.result.weights
    )


EF1_ARCS, EFX_ARCS = (
    calling(arcs, jobs.costs, SCHEDULE, for_goods) for arcs in (envy.ef1_arcs, envy.efx_arcs)
)
ENVY = {
    "α-envy-freeness": with_alpha(envy.envy_arcs, CostTerms.is_envy_free),
    "its cyclic form": with_alpha(envy.cyclic_arcs, CostTerms.is_cyclic_envy_free),
    "EF1": up_to_one(EF1_ARCS, is_ef1),
    "EFX": up_to_one(EFX_ARCS, is_efx),
}


def envy_verdicts(notion: Envy) -> tuple[Call, Call, Statement]:
    graph, is_fair, unit = notion.graph, notion.is_fair, notion.unit
    worst = calling(worst_envy, graph, sequence(m, lambda i: scale * as_term(unit * p(i))), scale)
    paths = calling(heaviest_paths, graph)
    (envier, envied, amount), exist = worst.result, there_is(p, is_fair)
    return (
        worst,
        paths,
        Statement(
            given={
                **GIVEN,
                **notion.given,
                "the scale is positive": scale > 0,
                "worst_envy judges p": worst.keeps_contract,
                "heaviest_paths looks for payments": paths.keeps_contract,
            },
            then={
                "the amount is 0 exactly when p is fair": (amount == 0) == is_fair(p),
                "otherwise it is the named pair's, and positive": (amount == 0)
                | (amount > 0)
                & (amount == scale * unit * (notion.owed(envier, envied) - p(envier) + p(envied))),
                "there is a cycle exactly when no payments are fair": (paths.result.cycle.length > 0)
                == ~exist,
            },
        ),
    )


ENVY_VERDICTS = {name: envy_verdicts(notion) for name, notion in ENVY.items()}

PACED = jobs.paced(A, pace)
_PACED_LAST, _PACED_FIRST = (
    RELAXED.paced(own, pace),
    meaning(relaxed_table, PACED.costs, SCHEDULE, top, bottom),
)
PACING = Statement(
    given={**GIVEN, "each pace is positive": every(m, lambda i: pace(i) > 0)},
    then={
        "pacing the relaxed table gives the relaxed table of the paced costs": every(
            m, m, lambda i, k: _PACED_LAST.entry(i, k) == _PACED_FIRST(i, k)
        ),
        "pacing keeps the signs": implies(jobs.is_nonnegative(), PACED.is_nonnegative()),
    },
)

THEOREMS = {
    "the proportional verdicts": PROPORTIONAL,
    "the judged table": TABLE,
    "the verdict on terms": TERMS,
    "the objective": OBJECTIVE,
    "the verdicts for α-envy-freeness": ENVY_VERDICTS["α-envy-freeness"][2],
    "the verdicts for its cyclic form": ENVY_VERDICTS["its cyclic form"][2],
    "the verdicts for EF1": ENVY_VERDICTS["EF1"][2],
    "the verdicts for EFX": ENVY_VERDICTS["EFX"][2],
    "pacing the bundles": PACING,
}
CODE = [
    worst_overload,
    worst_envy,
    judged_costs,
    first_misplaced,
    relaxed_table,
    makespan,
    excess_by_portion,
    usable_pairs,
    meets_terms,
    latest_finish,
    originals,
    paced_costs,
    paced_payments,
    envy.envy_arcs,
    envy.cyclic_arcs,
    envy.is_envy_free,
    envy.is_cyclic_envy_free,
    envy.is_ef1,
    envy.is_efx,
    is_proportional_by_portion,
    maximin_share,
    *functions_in(public),
]
