"""The price of α-envy-freeness, over all sizes, is at least 1/(1 − α). So no factor beats the auction's.

There are as many jobs as machines, and both come in layers. Layer e, counted from 0, has (q − 1)·q^e of each,
and the last layer may be incomplete. A job costs 1 within its own layer, ε in an earlier one, and K in a
later one. So OPT is 1.

By the first theorem, no α-envy-free schedule is shorter than K, if q, ε and the number of layers suit α and
K. By the second, some do whenever 1 < K < 1/(1 − α). They then suit every larger m too.
"""

from impl.families import layers_instance
from proofs.trusted.logic.notation import both, implies, integers, reals, there_is
from proofs.trusted.logic.statement import Statement
from proofs.trusted.logic.terms import Term
from proofs.trusted.verifier.calling import calling
from proofs.trusted.words.definitions import jobs
from proofs.trusted.words.families import is_an_instance_of_optimum_one, is_returned_by, whole_power
from proofs.trusted.words.variables import A, alpha, epsilon, m, n, p

growth, depth = integers("growth depth")  # q and D
(K,) = reals("K")


def in_range(m: Term, q: Term, epsilon: Term) -> Term:
    return (m >= 1) & (q >= 2) & (epsilon > 0) & (epsilon <= 1)


def suits(m: Term, q: Term, epsilon: Term, D: Term) -> dict[str, Term]:
    return {
        "layers 0, …, D are complete": (D >= 0) & (m >= whole_power(q, D + 1) - 1),
        "they grow fast": (q - 1) * epsilon >= K,
        "they are many": D * (1 - epsilon - (1 - alpha) * K) >= q * K,
    }


TARGET = (alpha > 0) & (alpha < 1) & (K > 1) & ((1 - alpha) * K < 1)
CALL = calling(layers_instance, m, growth, epsilon, K)
SUITS = suits(m, growth, epsilon, depth)
FAIR_IS_LONG = implies(jobs.is_envy_free(A, p, alpha), jobs.objective(A) >= K)

HARD = Statement(
    given={
        "0 < α < 1 < K < 1/(1 − α)": TARGET,
        "sizes": in_range(m, growth, epsilon) & (n == m),
        "c is layers_instance(m, q, ε, K)": is_returned_by(CALL),
        "A is a schedule": jobs.is_schedule(A),
    },
    then={
        **is_an_instance_of_optimum_one(CALL),
        "if the parameters suit, no α-envy-free schedule is shorter than K": implies(
            both(*SUITS.values()), FAIR_IS_LONG
        ),
    },
)

EXISTS = Statement(
    given={"0 < α < 1 < K < 1/(1 − α)": TARGET},
    then={
        "some m, q, ε and D are in range, and suit": there_is(
            m, growth, epsilon, depth, lambda m, q, e, D: both(in_range(m, q, e), *suits(m, q, e, D).values())
        )
    },
)

THEOREMS = {"on suitable layers, α-envy-freeness takes K": HARD, "suitable layers exist": EXISTS}
CODE = [layers_instance]
