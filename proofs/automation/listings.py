"""A sorted or filtered list is a listing: it names some places of another list, each once."""

from collections.abc import Iterator
from typing import NamedTuple

from proofs.automation.rewriting import Fold, Key, abstracted, parts, up_to
from proofs.automation.steps import Inference, cited, inducted
from proofs.lemmas.listings import a_rising_list_has_no_repeat, sum_of_a_listing
from proofs.tactics.proof import Lemma
from proofs.trusted.logic.notation import sum_of
from proofs.trusted.logic.terms import INT, REAL, Function, Term


class Listing(NamedTuple):
    """For k below `length`, its k-th entry is `place`(k). Each `kept` j below `size` has a `rank`."""

    length: Term
    size: Term
    place: Function
    rank: Function
    kept: Function

    @classmethod
    def stated_by(cls, universal: Term) -> "Listing | None":
        """From the verifier's fact that each j which is kept has a rank in range, and place(rank(j)) = j."""
        function = universal.arguments[0]
        if len(function.parameters) != 1 or function.body.head != "=>":
            return None
        (j,), (guard, claim), kept = function.parameters, function.body.arguments, Term(True)
        if claim.head == "=>":
            kept, claim = claim.arguments
        match claim:
            case Term("and", (Term("and", (_, Term("<", (rank, length)))), Term("=", (place, last)))) if (
                last.head is j and getattr(rank.head, "name", "").startswith("rank") and place.arguments
            ):
                entry = Function((j,), Term(place.head, (*place.arguments[:-1], j())))
                size = guard.arguments[1].arguments[1]
                return cls(length, size, entry, Function((j,), rank), Function((j,), kept))
        return None

    def _cited(self, lemma: Lemma, **more: object) -> Inference:
        return cited(lemma, m=self.length, n=self.size, A=self.place, X=self.rank, P=self.kept, **more)

    def consequences(self) -> Iterator[Inference]:
        """A filtered list has no repeat, and its length is a count."""
        if self.kept.body.free:
            yield self._cited(a_rising_list_has_no_repeat)
            yield self._cited(sum_of_a_listing, f=lambda _: 1)

    def summed(self, whole: Fold, key: Key) -> Iterator[Inference]:
        """A sum over the listing is one over the other list."""
        entry = self.place(whole.index())
        is_read = any(part.head is entry.head for part in parts(whole.item))
        if is_read and (item := abstracted(whole, entry, key)):
            yield self._cited(sum_of_a_listing, f=item)
            if whole.term.sort == INT:
                yield inducted(
                    "whole numbers are numbers",
                    whole.size,
                    lambda t: up_to(whole.term, t) == sum_of(t, whole.at, REAL),
                )
