"""A user's functions as claims: each keeps its contract, and so does all that it calls."""

from collections.abc import Iterable, Iterator
from functools import partial

from proofs.claim import Claim, Scope
from proofs.diagnosis.tutoring import Tutor
from proofs.one_size import checks_at, limits_at
from proofs.symbolic.subjects import Subject
from proofs.trusted.verifier.contracts import Code
from proofs.trusted.verifier.functions import Verifier


def _misfit(subject: Subject, scope: Scope) -> str | None:
    return subject.obstacle


def claims_of(functions: Iterable[Code]) -> Iterator[Claim]:
    # A verifier of their own, since a notebook may have rebound a helper since the last one read it.
    verifier, tutors = Verifier(), dict[Code, Tutor]()
    for function in functions:
        tutor = Tutor(function, verifier, tutors)
        subject = tutor.subject
        yield Claim(
            theorems=(),
            example={},
            twins=(),
            checks=partial(checks_at, subject, verifier),
            sizes=(),
            code=[function],
            misfit=partial(_misfit, subject),
            fixes=partial(limits_at, subject),
            verifier=verifier,
            tutor=tutor,
        )
