"""What a theorem says."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from types import MappingProxyType

from proofs.trusted.logic.notation import both, implies
from proofs.trusted.logic.terms import Term


@dataclass(frozen=True, eq=False)
class Statement:
    """For all values of the free symbols: if everything `given` holds, so does everything in `then`."""

    given: Mapping[str, Term]
    then: Mapping[str, Term]
    formula: Term = field(init=False, repr=False)

    def __post_init__(self) -> None:
        # Copies that cannot change, since proofs are handed the statement itself.
        object.__setattr__(self, "given", MappingProxyType(dict(self.given)))
        object.__setattr__(self, "then", MappingProxyType(dict(self.then)))
        object.__setattr__(self, "formula", implies(both(*self.given.values()), both(*self.then.values())))
