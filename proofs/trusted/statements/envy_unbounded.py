"""The price of envy-freeness grows without bound: the lower bound in the paper's Table 1.

The result is Cohen, Feldman, Fiat, Kaplan and Olonetsky's (EC 2010). This construction is a reconstruction,
and its constants are not taken from their text. There are n jobs and m = n + ℓ machines, counted from 0.

- Machine i < n is fast. Job i costs it 1, a job j > i costs 2^ℓ, and a job j < i costs
  1 − (i − j)/(2(n − 1 − j)), which falls in equal steps to 1/2 on the last fast machine.
- The other ℓ are slow: every job costs machine n − 1 + s exactly 2^s, for s = 1, …, ℓ.

OPT is 1, and every envy-free schedule has makespan at least min(2^ℓ, H(n − 1)/(8ℓ)), where H is the harmonic
number. That is 2^ℓ once n > 2^(16ℓ·2^ℓ). At the least such n, 2^ℓ is of the order log m/log log m, a remark
that the theorem does not state. No table that fits in a computer is so large.
"""

from typing import Any

from impl.families import envy_unbounded_instance
from proofs.trusted.logic.notation import implies, sum_of
from proofs.trusted.logic.statement import Statement
from proofs.trusted.logic.terms import Term
from proofs.trusted.verifier.calling import calling
from proofs.trusted.words.definitions import jobs
from proofs.trusted.words.families import is_an_instance_of_optimum_one, is_returned_by, two_to_the
from proofs.trusted.words.variables import A, m, n, p


def harmonic(size: Any) -> Term:
    """1 + 1/2 + … + 1/size."""
    return sum_of(size, lambda i: 1 / (i + 1))


SLOW = m - n  # ℓ
CALL = calling(envy_unbounded_instance, m, n)
FAIR = jobs.is_envy_free(A, p) | jobs.is_cyclic_envy_free(A, p, 1)
LONG = jobs.objective(A) >= two_to_the(SLOW)

STATEMENT = Statement(
    given={
        "sizes": (m > n) & (n >= 1),
        "c is envy_unbounded_instance(m, n)": is_returned_by(CALL),
        "A is a schedule": jobs.is_schedule(A),
    },
    then={
        **is_an_instance_of_optimum_one(CALL),
        "no envy-free or cyclic-envy-free schedule is shorter than both 2^ℓ and H(n − 1)/(8ℓ)": implies(
            FAIR, LONG | (8 * SLOW * jobs.objective(A) >= harmonic(n - 1))
        ),
        "if n > 2^(16ℓ·2^ℓ), none is shorter than 2^ℓ": implies(
            FAIR & (n > two_to_the(16 * SLOW * two_to_the(SLOW))), LONG
        ),
    },
)

THEOREMS = {"envy-freeness has no constant price": STATEMENT}
CODE = [envy_unbounded_instance]
