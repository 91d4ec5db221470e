"""A user's functions as claims: each keeps its contract, and so does all that it calls."""

from collections.abc import Iterable, Iterator
from functools import partial

from proofs.claims.claim import Claim
from proofs.diagnosis.tutoring import Tutor
from proofs.one_size import checks_at, limits_at
from proofs.symbolic.scopes import Scope
from proofs.symbolic.subjects import Subject
from proofs.trusted.verifier.contracts import Code
from proofs.trusted.verifier.functions import Verifier


def _misfit(subject: Subject, scope: Scope) -> str | None:
    return subject.obstacle


def claims_of(functions: Iterable[Code], verifier: Verifier) -> Iterator[Claim]:
    tutors = dict[Code, Tutor]()
    for function in functions:
        tutor = Tutor(function, verifier, tutors)
        subject = tutor.subject
        yield Claim(
            proofs=(),
            example={},
            twins=(),
            checks=partial(checks_at, subject, verifier),
            sizes=(),
            misfit=partial(_misfit, subject),
            fixes=partial(limits_at, subject),
            tutor=tutor,
        )
