"""With equal row sums, `normalized_repair` makes any schedule B proportional at no loss.

It matches B's bundles to the machines at least total cost, using only entries of at most B's makespan M.
Goods are negative costs. Why the matching is mean-efficient is in `proofs.hints.mechanisms.normalized`.
"""

from collections.abc import Iterator
from functools import partial
from typing import Any

from impl.mechanisms.normalized import normalized_repair
from impl.mechanisms.on_jobs import normalized_on_jobs
from impl.spec.schedules import as_costs
from proofs.claim import Claim, Matrix, Scope, Twin, equal_rows, needs, on_bundles, replay_of, statement_check
from proofs.claims.mean_efficiency import theorem_6
from proofs.lemmas.goods import (
    gives_fair_shares,
    has_the_mean_value,
    in_terms_of_values,
    negated_totals,
)
from proofs.lemmas.schedules import START, longest_is_the_makespan, on_the_jobs, table_keeps_rows
from proofs.lemmas.trading import a_trade_along_a_cycle
from proofs.symbolic.running import Check, demand_conclusions
from proofs.tactics.proof import Proof, Statement, proves
from proofs.trusted.logic.notation import every
from proofs.trusted.verifier.calling import calling
from proofs.trusted.words.definitions import SIZES, as_chores, bundles, jobs, moved, start
from proofs.trusted.words.variables import OWNERS, B, M, T, m, owner

CALL = calling(normalized_repair, bundles.costs, names=OWNERS)
A = moved(owner)
EQUAL_ROWS, RETURNS = "the rows have equal sums", "normalized_repair(T) gives each bundle its owner"
STATEMENT = Statement(
    given={**start(), EQUAL_ROWS: jobs.is_normalized(), RETURNS: CALL.keeps_contract},
    then={
        "every job is assigned once": jobs.is_schedule(A),
        "the schedule is mean-efficient": jobs.is_mean_efficient(A),
        "the payments are proportional": jobs.is_proportional(A, jobs.paper_payments(A)),
        "the makespan is at most M": jobs.objective(A) <= M,
    },
)
FOR_GOODS = Statement(
    given={
        "sizes": SIZES,
        "B is an allocation": jobs.is_schedule(B),
        "T is its bundle table on the negated values": every(
            m, m, lambda i, k: T(i, k) == as_chores.cost(B, i, k)
        ),
        "M is its egalitarian welfare": jobs.welfare(B) == M,
        EQUAL_ROWS: jobs.is_normalized(),
        RETURNS: CALL.keeps_contract,
    },
    then={
        "every good is assigned once": jobs.is_schedule(A),
        "the total value is at least the mean": has_the_mean_value(A),
        "the transfers are proportional": gives_fair_shares(A, jobs.paper_payments(A)),
        "the egalitarian welfare is at least M": jobs.welfare(A) >= M,
    },
)


@proves(STATEMENT)
def repair(proof: Proof) -> Any:
    allowed = proof.show("the call is allowed", CALL.requires, table_keeps_rows(), START, EQUAL_ROWS)
    return allowed, RETURNS, START, on_the_jobs(), longest_is_the_makespan(), theorem_6(A=A)


@proves(FOR_GOODS)
def repair_for_goods(proof: Proof) -> Any:
    negated = repair(c=as_chores.entry, M=-M)
    return negated, proof.labels(), negated_totals(A=B), negated_totals(A=A), in_terms_of_values(A=A)


# With more machines the code has too many paths, and only the step that the proof turns on is checked.
_MAX_RUN = 3


def _run(goods: bool, costs: Matrix) -> None:
    table = as_costs(costs) if goods else costs
    demand_conclusions(STATEMENT, **on_bundles(table, normalized_repair(table).assignment))


def _checks(scope: Scope) -> Iterator[Check]:
    table, given = scope.bundle_table(), scope.given
    if scope.machines > _MAX_RUN and not given:
        # Renaming the machines turns any matching into this one.
        claimed = a_trade_along_a_cycle.statement.formula
        yield statement_check(claimed, scope.square, table, T=table, owner=range(scope.machines))
        return
    # Unknown costs have any sign, so one run covers goods.
    goods = bool(given and given.goods)
    replay = replay_of("normalized", goods=goods)
    yield Check(
        "normalized_repair", scope.square, partial(_run, goods), {"costs": table}, equal_rows(table), replay
    )


CLAIM = Claim(
    theorems=[repair, repair_for_goods],
    example={"m": 2, "n": 2},
    twins=[
        Twin(
            "it holds with unequal row sums",
            Statement({k: v for k, v in STATEMENT.given.items() if k != EQUAL_ROWS}, STATEMENT.then),
        ),
        Twin("the makespan falls", Statement(STATEMENT.given, {"": jobs.objective(A) < M})),
    ],
    checks=_checks,
    sizes=[(1, 1), (2, 2), (3, 3)],
    code=[normalized_repair, normalized_on_jobs],
    misfit=partial(needs, goods=None, normalized=True),
)
