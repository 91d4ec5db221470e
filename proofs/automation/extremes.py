"""What is known of a maximum, of the first best item, and of OPT."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from proofs.automation.rewriting import Fold, Key, kind_of, up_to
from proofs.automation.steps import Inference, cited, inducted, inducted_for_all
from proofs.lemmas import optimum
from proofs.tactics.proof import Lemma
from proofs.trusted.logic.notation import implies, recursion, when, within
from proofs.trusted.logic.terms import INT, Function, Term


def of_a_maximum(most: Fold) -> Iterator[Inference]:
    """It bounds its items, and is one of them."""

    def place(t: Any) -> Term:
        return recursion("where", INT, lambda: 0, lambda i, at: when(most.at(at) >= most.at(i), at, i), t)

    yield inducted_for_all(
        "a maximum bounds its items",
        most.size,
        lambda t, k: implies(within(k, t), most.at(k) <= up_to(most.term, t)),
    )
    yield inducted(
        "a maximum is an item",
        most.size,
        lambda t: (
            (up_to(most.term, t) == most.at(place(t))) & when(t > 0, within(place(t), t), place(t) == 0)
        ),
    )


def of_the_best(best: Term) -> Iterator[Inference]:
    """The index that `notation.best_of` finds passes the filter, and is the first that no other beats."""
    step, size = best.arguments[1:3]
    passes, improves = step.body.arguments[0].arguments
    kept, beats = Function(step.parameters[:1], passes), Function(step.parameters, improves.arguments[1])

    def is_best(t: Term, k: Term) -> Term:
        at = up_to(best, t)
        is_first = (at >= 0) & ~beats(k, at) & implies(k < at, beats(at, k))
        return is_item(t) & implies(within(k, t) & kept(k), is_first)

    def is_item(t: Term) -> Term:
        at = up_to(best, t)
        return (at == -1) | (within(at, t) & kept(at))

    yield inducted("the best is an item", size, is_item)
    yield inducted("there is a best", size, lambda t: implies((t > 0) & kept(0), up_to(best, t) >= 0))
    yield inducted_for_all("no item beats the best", size, is_best)


class Makespan(NamedTuple):
    """The parts of a term that is written as `spec.makespan` is."""

    machines: Term
    jobs: Term
    costs: Function
    schedule: Function

    @classmethod
    def of(cls, term: Term) -> "Makespan | None":
        if kind_of(term) != "max" or kind_of((longest := Fold.of(term)).item) != "sum":
            return None
        load = Fold.of(longest.item)
        if load.item.head != "ite" or load.item.arguments[0].head != "=":
            return None
        test, cost, _ = load.item.arguments
        owner, machine = test.arguments
        if machine.head is not longest.index or longest.index in owner.free | load.size.free:
            return None
        return cls(
            longest.size,
            load.size,
            Function((longest.index, load.index), cost),
            Function((load.index,), owner),
        )

    @classmethod
    def of_optimum(cls, term: Term) -> "Makespan | None":
        """The same for minus OPT: the largest negated makespan, over the numbers of all schedules."""
        most = Fold.of(term)
        found = (
            cls.of(most.item.arguments[-1])
            if kind_of(most.size) == "count" and most.item.head == "-"
            else None
        )
        return found if found and most.index not in found.costs.free else None

    def _cited(self, lemma: Lemma, **more: Any) -> Inference:
        return cited(lemma, m=self.machines, n=self.jobs, c=self.costs, **more)

    def lower_bounds(self) -> Inference:
        return self._cited(optimum.lower_bounds)

    def attained(self) -> Inference:
        return self._cited(optimum.some_schedule_is_optimal)

    def at_most(self, others: Iterable["Makespan"], key: Key) -> Iterator[Inference]:
        """OPT is at most each makespan on the same table."""
        for other in others:
            if key(other.costs(0, 1)) == key(self.costs(0, 1)):
                yield self._cited(optimum.no_schedule_is_shorter, A=other.schedule)
