"""The twin of `counting-bound`. Its contract can be run, so it needs no check at one size."""

from proofs.claims.claim import Claim, Twin
from proofs.claims.counting_bound.proof import counted_jobs
from proofs.trusted.logic.statement import Statement
from proofs.trusted.statements.counting_bound import CALL, STATEMENT
from proofs.trusted.words.rivals import whole
from proofs.trusted.words.variables import X

CLAIM = Claim(
    proofs=[counted_jobs],
    example={"m": 2, "n": 3},
    twins=[
        Twin(
            "X is longer than the bound",
            Statement(STATEMENT.given, {"": whole.objective(X) > CALL.result.bound}),
        )
    ],
    checks=lambda _: (),
    sizes=[],
    misfit=lambda _: "it is proved only for all sizes at once",
)
