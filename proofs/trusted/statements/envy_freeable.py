"""Theorems 7 and 8: payments can make a schedule α-envy-free exactly when it is α-locally efficient.

`heaviest_paths` then gives such payments, and they are the least in which nobody pays. The costs may have
any sign. The last two theorems are about all four envy notions.
"""

from typing import Any

from impl.mechanisms.heaviest_paths import has_payments, heaviest_paths
from impl.spec import efficiency, envy
from impl.spec.envy import cyclic_arcs, ef1_arcs, efx_arcs, envy_arcs
from proofs.trusted.logic.notation import Family, every, for_any, implies, sum_of, when
from proofs.trusted.logic.statement import Statement
from proofs.trusted.logic.terms import Term, as_term
from proofs.trusted.verifier.calling import calling
from proofs.trusted.verifier.contracts import meaning, sequence
from proofs.trusted.words.calls import has_size
from proofs.trusted.words.definitions import (
    SIZES,
    is_envy_freeable,
    is_locally_efficient,
    is_permutation,
    jobs,
    permutes,
    sum_over,
)
from proofs.trusted.words.goods import for_goods
from proofs.trusted.words.notions import is_ef1, is_efx
from proofs.trusted.words.variables import A, S, alpha, c, m, n, p, pi, q


def works(graph: Any, payments: Family) -> Term:
    """The payments meet every arc."""
    return as_term(meaning(envy.removes_envy, graph, sequence(graph.weights.length, payments)))


def is_on_the_machines(graph: Any) -> Term:
    return has_size(graph.weights, m, m) & as_term(meaning(envy.is_graph, graph))


def after(A: Family, trade: Family, size: Any = m) -> Term:
    return sum_of(size, lambda i: jobs.cost(A, i, trade(i)))


def no_trade_lowers_the_total(A: Family) -> Term:
    """Definition 3.2."""
    return for_any(pi, lambda pi: implies(is_permutation(pi), jobs.total(A) <= after(A, pi)))


def gain(subset: Family, trade: Family, alpha: Any, size: Any = m) -> Term:
    """α times what the group bears now, less what it would bear after the trade."""
    now = sum_over(subset, lambda i: jobs.load(A, i), size)
    return as_term(alpha * now - sum_over(subset, lambda i: jobs.cost(A, i, trade(i)), size))


def no_group_gains(alpha: Any) -> Term:
    """Definition 6.3."""
    return for_any(S, pi, lambda S, pi: implies(permutes(pi, S), gain(S, pi, alpha) <= 0))


GIVEN = {"sizes": SIZES, "A is a schedule": jobs.is_schedule(A)}
EFFICIENT = is_locally_efficient(A, alpha)
THEOREM_8 = Statement(
    given={**GIVEN, "alpha": (alpha > 0) & (alpha <= 1)},
    then={
        "A is α-envy-freeable exactly when α-locally efficient": is_envy_freeable(A, alpha) == EFFICIENT,
        "that is, when no group gains by a trade": no_group_gains(alpha) == EFFICIENT,
    },
)
THEOREM_7 = Statement(
    given=GIVEN,
    then={
        "A is envy-freeable exactly when locally efficient": is_envy_freeable(A) == is_locally_efficient(A),
        "that is, when no trade lowers the total": no_trade_lowers_the_total(A) == is_locally_efficient(A),
    },
)

ENVY_GRAPH, RING = (meaning(arcs, jobs.costs, sequence(n, A), alpha) for arcs in (envy_arcs, cyclic_arcs))
CALL = calling(heaviest_paths, ENVY_GRAPH)
PAID = CALL.result.payments
PAYMENTS = Statement(
    given={**THEOREM_8.given, "heaviest_paths gets the graph of envy_arcs": CALL.keeps_contract},
    then={
        "it finds no cycle exactly when A is α-locally efficient": (CALL.result.cycle.length == 0)
        == EFFICIENT,
        "its payments are then α-envy-free": implies(EFFICIENT, jobs.is_envy_free(A, PAID, alpha)),
        "each machine has a payment": PAID.length == m,
        "nobody pays": every(m, lambda i: PAID(i) >= 0),
        "and no other such payments q are less for anyone": implies(
            jobs.is_envy_free(A, q, alpha) & every(m, lambda i: q(i) >= 0),
            every(m, lambda i: PAID(i) <= q(i)),
        ),
    },
)

EF1, EFX = (calling(arcs, jobs.costs, sequence(n, A), for_goods) for arcs in (ef1_arcs, efx_arcs))

GRAPHS = Statement(
    given={
        **GIVEN,
        "ef1_arcs gives a graph": EF1.keeps_contract,
        "efx_arcs gives a graph": EFX.keeps_contract,
    },
    then={
        "each is a graph on the machines": is_on_the_machines(EF1.result) & is_on_the_machines(EFX.result),
        "p meets envy_arcs exactly when it is α-envy-free": works(ENVY_GRAPH, p)
        == jobs.is_envy_free(A, p, alpha),
        "the same for cyclic_arcs": works(RING, p) == jobs.is_cyclic_envy_free(A, p, alpha),
        "the same for ef1_arcs": works(EF1.result, p) == is_ef1(p),
        "the same for efx_arcs": works(EFX.result, p) == is_efx(p),
    },
)

SIGNS = "no cost is negative, or for goods none is positive"
SIGNED = {**GIVEN, SIGNS: every(m, n, lambda i, j: when(for_goods, c(i, j) <= 0, c(i, j) >= 0))}
ENVY_FREE = jobs.is_envy_free(A, p)

WEAKER = Statement(
    given=SIGNED,
    then={
        "envy-freeness implies EFX": implies(ENVY_FREE, is_efx(p)),
        "EFX implies EF1": implies(is_efx(p), is_ef1(p)),
        "envy-freeness implies proportionality": implies(ENVY_FREE, jobs.is_proportional(A, p)),
        "α-envy-freeness implies its cyclic form": implies(
            jobs.is_envy_free(A, p, alpha), jobs.is_cyclic_envy_free(A, p, alpha)
        ),
    },
)

THEOREMS = {
    "Theorem 8": THEOREM_8,
    "Theorem 7": THEOREM_7,
    "the least payments": PAYMENTS,
    "graphs agree with definitions": GRAPHS,
    "weaker notions": WEAKER,
}
CODE = [
    heaviest_paths,
    has_payments,
    envy_arcs,
    cyclic_arcs,
    ef1_arcs,
    efx_arcs,
    envy.is_ef1,
    envy.is_efx,
    efficiency.is_locally_efficient,
]
