"""Each reduction of `fairspec search` turns a witness into a witness for the same level.

A *witness* is a table with a schedule of makespan at most `top`, on which every fair schedule reaches
`level`. Costs are signed, so goods are negative costs. `before` is the table c, and `after` the table d that
a reduction makes of it. A statement holds of every notion, for chores and goods, unless it says otherwise.
"""

from collections.abc import Callable
from typing import Any

from impl.model.notions import CYCLIC, EF1, EFX, ENVY_FREE, NOTIONS, PROPORTIONAL, Notion
from impl.spec import envy
from proofs.trusted.logic.notation import (
    Family,
    both,
    every,
    family,
    for_any,
    implies,
    integers,
    reals,
    remainder,
    some,
    there_is,
    when,
    within,
)
from proofs.trusted.logic.statement import Statement
from proofs.trusted.logic.terms import BOOL, INT, REAL, Symbol, Term, as_term
from proofs.trusted.verifier.contracts import meaning, sequence
from proofs.trusted.words.definitions import SIZES, CostTerms, is_permutation, maps_into, moved
from proofs.trusted.words.goods import for_goods
from proofs.trusted.words.variables import A, B, X, alpha, c, m, n, owner, p, pi

d = family("d", REAL, 2)
before, after = CostTerms(c, m, n), CostTerms(d, m, n)
level, top = reals("level top")
(notion,) = integers("notion")  # its place in NOTIONS
normalized = Symbol("normalized", BOOL)()
order = family("order", INT)  # the machine at each place of a line


def is_one_to_one(f: Family, size: Any) -> Term:
    return every(size, size, lambda a, b: implies(f(a) == f(b), a == b))


def number_of(one: Notion) -> int:
    return list(NOTIONS).index(one.name)


def notion_is(*these: Notion) -> Term:
    return ~both(*(notion != number_of(one) for one in these))


def definitions(table: CostTerms, A: Family, p: Family) -> dict[Notion, Term]:
    """What each notion asks of the schedule and the payments."""
    outcome = table.costs, sequence(table.jobs, A), sequence(m, p), for_goods
    return {
        PROPORTIONAL: table.is_proportional(A, p),
        ENVY_FREE: table.is_envy_free(A, p, alpha),
        CYCLIC: table.is_cyclic_envy_free(A, p, alpha),
        EF1: as_term(meaning(envy.is_ef1, *outcome)),
        EFX: as_term(meaning(envy.is_efx, *outcome)),
    }


def is_fair(table: CostTerms, A: Family, p: Family) -> Term:
    return both(*(implies(notion_is(one), met) for one, met in definitions(table, A, p).items()))


def reaches(table: CostTerms, A: Family, level: Term) -> Term:
    return some(m, lambda i: table.load(A, i) >= level)


def forces(table: CostTerms, level: Term = level, fair: Callable[..., Term] = is_fair) -> Term:
    """Every schedule that some payments make fair has a load of at least `level`."""
    return for_any(
        X, p, lambda X, p: implies(table.is_schedule(X) & fair(table, X, p), reaches(table, X, level))
    )


def has_its_signs(table: CostTerms) -> Term:
    return every(m, table.jobs, lambda i, j: when(for_goods, table.entry(i, j) <= 0, table.entry(i, j) >= 0))


def fits(table: CostTerms, A: Family, top: Term = top) -> Term:
    return every(m, lambda i: table.load(A, i) <= top)


SIGNS, ROWS, SCHEDULE = (
    "the costs have the setting's sign",
    "row sums are equal if that is asked",
    "there is a schedule",
)
FITS, FORCES = "none of its loads is above `top`", "every fair schedule reaches the level"


def is_witness(table: CostTerms, A: Family, top: Term = top, level: Term = level) -> dict[str, Term]:
    """The table is of the setting, A shows that OPT is at most `top`, and fairness costs at least `level`."""
    return {
        SIGNS: has_its_signs(table),
        ROWS: implies(normalized, table.is_normalized()),
        SCHEDULE: table.is_schedule(A),
        FITS: fits(table, A, top),
        FORCES: forces(table, level),
    }


WITNESS = {"sizes": SIZES, **is_witness(before, B)}
ENTRIES = "d is the new table"
SEES_JOBS = notion_is(*(one for one in NOTIONS.values() if one.sees_jobs))


def is_busy(A: Family, machine: Term) -> Term:
    return some(n, lambda j: A(j) == machine)


def is_lined_up(table: CostTerms, A: Family, order: Family) -> Term:
    """No machine runs the bundle of a later one for less than its owner."""
    return every(
        m, m, lambda a, b: implies(a < b, table.cost(A, order(a), order(b)) >= table.load(A, order(b)))
    )


def _stays_lined_up(A: Family = B, new_order: Family = order) -> dict[str, Term]:
    was = maps_into(order, m, m) & is_lined_up(before, B, order)
    return {"machines that were in line still are": implies(was, is_lined_up(after, A, new_order))}


# Scaling: the costs may be given in any unit.
unit, new_top, new_level = reals("unit new_top new_level")
SCALING = Statement(
    given={
        **WITNESS,
        "the unit is positive": unit > 0,
        ENTRIES: every(m, n, lambda i, j: c(i, j) == unit * d(i, j)),
        "the bounds are in that unit": (top == unit * new_top) & (level == unit * new_level),
    },
    then=is_witness(after, B, new_top, new_level),
)

# If the optimum of goods is worth something, it leaves no agent out.
BUSY = Statement(
    given={"sizes": SIZES, FITS: fits(before, B), "every agent gets some value": top < 0},
    then={"no agent is idle": every(m, lambda i: is_busy(B, i))},
)


# Merging: jobs that B keeps together may become one job, so min(m, n) jobs are enough.
(kept,) = integers("kept")
group, merged = family("group", INT), CostTerms(d, m, kept)


def _is_grouping(group: Family, owner: Family, size: Term = kept) -> Term:
    """Job j joins group(j), and each group is with the machine that B gives its jobs."""
    return both(
        maps_into(group, n, size), maps_into(owner, size, m), every(n, lambda j: owner(group(j)) == B(j))
    )


FEWEST = when(m <= n, m, n)
CAN_GROUP = there_is(
    owner, group, lambda owner, group: _is_grouping(group, owner, FEWEST) & is_one_to_one(owner, FEWEST)
)
GROUPING = Statement(
    given={"sizes": SIZES, SCHEDULE: before.is_schedule(B)},
    then={
        "min(m, n) groups, some of them empty, each with a machine of its own, hold B's bundles": CAN_GROUP
    },
)

MERGING = Statement(
    given={
        **WITNESS,
        "the notion is not EF1 or EFX": ~SEES_JOBS,
        "groups": (kept >= 0) & _is_grouping(group, owner),
        ENTRIES: every(m, kept, lambda i, k: d(i, k) == before.cost(group, i, k)),
    },
    then=is_witness(merged, owner),
)


# Ordering: B's bundles may be dealt so that the machines form a line.
def _idle_come_first(A: Family, order: Family) -> Term:
    return every(m, m, lambda a, b: implies((a < b) & is_busy(A, order(a)), is_busy(A, order(b))))


def in_order(owner: Family, order: Family) -> tuple[Term, ...]:
    A = moved(owner)
    return (
        is_permutation(owner),
        is_permutation(order),
        fits(before, A),
        is_lined_up(before, A, order),
        _idle_come_first(A, order),
    )


CAN_ORDER = there_is(owner, order, lambda owner, order: both(*in_order(owner, order)))
ORDERING = Statement(
    given={"sizes": SIZES, SCHEDULE: before.is_schedule(B), FITS: fits(before, B)},
    then={
        "B's bundles can change hands so that they fit and the machines line up, idle ones first": CAN_ORDER
    },
)


# Renaming: machines and jobs may have any names.
(turn,) = integers("turn")
sigma = family("sigma", INT)


def is_renamed(A: Family, B: Family) -> Term:
    return every(n, lambda j: A(sigma(j)) == pi(B(j)))


NAMES = {
    "machine i is renamed pi(i)": is_permutation(pi),
    "job j is renamed sigma(j)": is_permutation(sigma, n),
    ENTRIES: every(m, n, lambda i, j: d(pi(i), sigma(j)) == c(i, j)),
}
ON_A_RING = "a ring is only rotated"
RENAMING = Statement(
    given={
        **WITNESS,
        **NAMES,
        ON_A_RING: implies(
            notion_is(CYCLIC), within(turn, m) & every(m, lambda i: pi(i) == remainder(i + turn, m))
        ),
        "A is B by the new names": is_renamed(A, B),
    },
    then={**is_witness(after, A), **_stays_lined_up(A, lambda a: pi(order(a)))},
)


# Shifting: adding the same amount to a whole column, so that its job costs its owner `top`.
def shift_of(job: Term) -> Term:
    return top - c(B(job), job)


CAN_SHIFT = both(~for_goods, alpha == 1, ~SEES_JOBS)
IS_SHIFTED = every(n, lambda j: d(B(j), j) == top)
SHIFTING = Statement(
    given={
        **WITNESS,
        "chores at α = 1, and not EF1 or EFX": CAN_SHIFT,
        "no machine owns two jobs": is_one_to_one(B, n),
        ENTRIES: every(m, n, lambda i, j: d(i, j) == c(i, j) + shift_of(j)),
    },
    then={**is_witness(after, B), **_stays_lined_up(), "each job costs its owner `top`": IS_SHIFTED},
)


# Capping: no cost need be above the level.
CAN_CAP = ~for_goods & ~normalized
IS_CAPPED = every(m, n, lambda i, j: d(i, j) <= level)
CAPPING = Statement(
    given={
        **WITNESS,
        "chores, with any row sums": CAN_CAP,
        "the ratio is above 1": top < level,
        ENTRIES: every(m, n, lambda i, j: d(i, j) == when(c(i, j) <= level, c(i, j), level)),
    },
    then={
        **is_witness(after, B),
        **_stays_lined_up(),
        "each job costs its owner what it did": every(n, lambda j: d(B(j), j) == c(B(j), j)),
        "no cost is above the level": IS_CAPPED,
    },
)


# Weakening: no notion costs more than envy-freeness.
(beta,) = reals("beta")


def is_beta_envy_free(table: CostTerms, A: Family, p: Family) -> Term:
    return table.is_envy_free(A, p, beta)


WEAKENING = Statement(
    given={
        "sizes": SIZES,
        SIGNS: has_its_signs(before),
        "α ≤ 1, and goods have α = 1": when(for_goods, alpha == 1, alpha <= 1),
        "β is 1, or α if the notion takes that": (beta == 1)
        | ((beta == alpha) & notion_is(ENVY_FREE, CYCLIC)),
        FORCES: forces(before),
    },
    then={"every β-envy-free schedule reaches the level": forces(before, level, is_beta_envy_free)},
)


THEOREMS = {
    "scaling": SCALING,
    "keeping agents busy": BUSY,
    "grouping jobs": GROUPING,
    "merging jobs": MERGING,
    "ordering machines": ORDERING,
    "renaming": RENAMING,
    "shifting columns": SHIFTING,
    "capping costs": CAPPING,
    "weakening the notion": WEAKENING,
}
# The code of the search is only run.
CODE = ()
