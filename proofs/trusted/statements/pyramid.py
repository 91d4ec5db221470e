"""The prices of EF1, EFX and envy-freeness grow like log m/log log m, or faster.

The *fast* machines form H layers. Layer e, counted from 0, has 2^e machines and 8·2^e jobs. After them come
ℓ ≥ 1 *slow* machines, and then any number of *spare* ones.

- A job of layer d costs (1 + 2^(e − d))/2 on a machine of layer e ≤ d, and 2^ℓ on one of a later layer.
- Every job costs 2^s on the s-th slow machine, for s = 1, …, ℓ, and 2^ℓ on a spare one.

OPT is between 1 and 8, and every fair schedule takes at least min(2^ℓ, H/(5ℓ)). So with H = 5ℓ·2^ℓ, the price
is at least 2^ℓ/8 for every m ≥ 2^H + ℓ − 1. For the largest such ℓ that is of the order log m/log log m, a
remark that the theorems do not state. The bound first exceeds 1 with 2^320 machines.
"""

from collections.abc import Callable

from impl.families import pyramid_instance
from impl.spec.envy import is_ef1, is_efx
from proofs.trusted.logic.notation import implies, integers, there_is
from proofs.trusted.logic.statement import Statement
from proofs.trusted.logic.terms import Term
from proofs.trusted.verifier.calling import Call, calling
from proofs.trusted.verifier.contracts import meaning, sequence
from proofs.trusted.words.calls import has_size
from proofs.trusted.words.definitions import CostTerms, jobs
from proofs.trusted.words.families import is_returned_by, two_to_the
from proofs.trusted.words.variables import A, X, alpha, m, n, p

layers, slow = integers("layers slow")  # H and ℓ


def is_hard(call: Call, table: CostTerms, is_long: Callable[[Term], Term]) -> dict[str, Term]:
    """What both theorems say of their table, for any schedule A, any payments p and any α."""
    is_schedule, length = table.is_schedule(A), table.objective(A)
    outcome = table.costs, sequence(table.jobs, A), sequence(m, p)
    is_fair = meaning(is_ef1, *outcome) | meaning(is_efx, *outcome) | table.is_envy_free(A, p)
    return {
        "the call is allowed": call.requires,
        "it has m rows of n costs": has_size(call.result, m, table.jobs),
        "no cost is negative": table.is_nonnegative(),
        "some schedule takes at most 8": there_is(
            X, lambda X: table.is_schedule(X) & (table.objective(X) <= 8)
        ),
        "no schedule is shorter than 1": implies(is_schedule, length >= 1),
        "an EF1, EFX or envy-free schedule is long": implies(is_schedule & is_fair, is_long(length)),
        "an α-envy-free one is long, or takes at least 1/(1 − α)": implies(
            is_schedule & (alpha < 1) & table.is_envy_free(A, p, alpha),
            is_long(length) | ((1 - alpha) * length >= 1),
        ),
    }


FAST = two_to_the(layers) - 1
CALL = calling(pyramid_instance, m, FAST, slow)

ANY_HEIGHT = Statement(
    given={
        "sizes": (layers >= 1) & (slow >= 1) & (m >= FAST + slow) & (n == 8 * FAST),
        "c is pyramid_instance(m, 2^H − 1, ℓ)": is_returned_by(CALL),
    },
    then=is_hard(CALL, jobs, lambda length: (length >= two_to_the(slow)) | (5 * slow * length >= layers)),
)

ENOUGH_LAYERS = 5 * slow * two_to_the(slow)
ENOUGH_FAST = two_to_the(ENOUGH_LAYERS) - 1
TALL_CALL = calling(pyramid_instance, m, ENOUGH_FAST, slow)
TALL = CostTerms(TALL_CALL.result, m, 8 * ENOUGH_FAST)

EVERY_LARGE_SIZE = Statement(
    given={"ℓ ≥ 1": slow >= 1},
    then={
        f"if m ≥ 2^(5ℓ·2^ℓ) + ℓ − 1, {label}": implies(m >= ENOUGH_FAST + slow, conclusion)
        for label, conclusion in is_hard(TALL_CALL, TALL, lambda length: length >= two_to_the(slow)).items()
    },
)

THEOREMS = {
    "on the pyramid, fairness takes min(2^ℓ, H/(5ℓ))": ANY_HEIGHT,
    "for every large m, fairness can take 2^ℓ": EVERY_LARGE_SIZE,
}
CODE = [pyramid_instance]
