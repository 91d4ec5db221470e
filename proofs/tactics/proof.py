"""Facts, proofs in small steps, and lemmas."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, TypeAlias

from proofs.trusted.logic import kernel
from proofs.trusted.logic.kernel import Theorem
from proofs.trusted.logic.notation import Family, both, implies, symbol_of
from proofs.trusted.logic.statement import Statement
from proofs.trusted.logic.terms import INT, Function, Symbol, Term, parts_of


@dataclass(frozen=True)
class Fact:
    """A theorem, with the ways to take an instance of it."""

    theorem: Theorem

    @property
    def formula(self) -> Term:
        return kernel.record(self.theorem).formula

    def at(self, *values: Any) -> Fact:
        """A universal fact at these values."""
        return Fact(kernel.specialise(self.theorem, *values))

    def for_all(self, *variables: Term | Symbol) -> Fact:
        return Fact(kernel.generalise(self.theorem, *map(symbol_of, variables)))

    def __call__(self, /, **values: Any) -> Fact:
        """The instance in which the free symbols of these names take these values."""
        symbols = [[each for each in self.formula.free if each.name == name] for name in values]
        if any(len(found) != 1 for found in symbols):
            raise kernel.RuleError(f"{', '.join(values)} must each name one free symbol")
        return self.for_all(*(found[0] for found in symbols)).at(*values.values()) if values else self


# What a step cites: a fact, the label of a supposition, or several of these.
Facts: TypeAlias = "Fact | str | Iterable[Facts]"


def unfold(term: Term) -> Fact:
    return Fact(kernel.unfold(term))


def unfoldings(term: Term, wanted: Callable[[Term], bool], bound: tuple[Symbol, ...] = ()) -> Iterator[Fact]:
    """The defining equation of each outermost recursion whose count is wanted."""
    for part in parts_of(term, ("forall", "recursion")):
        if part.head == "forall":
            yield from unfoldings(part.arguments[0].body, wanted, bound + part.arguments[0].parameters)
        elif part.head == "recursion" and wanted(part.arguments[2]):
            inner = [symbol for symbol in bound if symbol in part.free]
            yield unfold(part).for_all(*inner) if inner else unfold(part)


def _has_quantifier(term: Term) -> bool:
    return any(part.head == "forall" for part in parts_of(term, ("forall", "recursion")))


class Proof:
    """Steps under some suppositions. A step cites facts, lists of facts, and suppositions by their labels.

    Suppositions without a quantifier are cited by every step.
    """

    def __init__(
        self, name: str, given: Mapping[str, Term] | Iterable[tuple[str, Term]], outer: Proof | None = None
    ) -> None:
        self.name = name
        pairs = given.items() if isinstance(given, Mapping) else given
        self._own = [(label, Fact(kernel.suppose(formula))) for label, formula in pairs]
        self._given: list[tuple[str, Fact]] = [*(outer._given if outer else ()), *self._own]
        self._ambient: list[Fact] = [fact for _, fact in self._own if not _has_quantifier(fact.formula)]
        self._ambient += outer._ambient if outer else []
        self._obtained: list[tuple[Fact, list[Symbol], Fact]] = []

    def __getitem__(self, label: str) -> Fact:
        """The latest supposition of this label."""
        return dict(self._given)[label]

    def facts(self, start: str | tuple[str, ...] = "") -> list[Fact]:
        """The suppositions, oldest first: all, or those whose labels start so, such as "settle_pair: "."""
        return [fact for label, fact in self._given if label.startswith(start)]

    def cited(self, *by: Any) -> list[Theorem]:
        """What a step that cites these rests on."""
        return [*self._cited([self._ambient, by])]

    def _cited(self, by: Any) -> Iterator[Theorem]:
        for each in by:
            if isinstance(each, str | Fact):
                yield (self[each] if isinstance(each, str) else each).theorem
            else:
                yield from self._cited(each)

    def show(self, name: str, goal: Term, *by: Any) -> Fact:
        return Fact(kernel.prove(f"{self.name}: {name}", goal, self.cited(by)))

    def induct(self, name: str, t: Term, goal: Term, *by: Any) -> Fact:
        """The goal for every t ≥ 0. Recursions up to t are unfolded once."""
        facts = self.cited(by, unfoldings(goal, lambda count: count.head is t.head))
        return Fact(kernel.induct(f"{self.name}: {name}", implies(t >= 0, goal), symbol_of(t), facts))

    def up_to(self, name: str, size: Any, claim: Family, *by: Any, each: Family = lambda _: ()) -> Fact:
        """claim(size), by induction from claim(0). The step from i to i + 1 cites `each(i)` too."""
        t = Symbol("t", INT)()
        return self.induct(name, t, implies(t <= size, claim(t)), by, [each(t - 1)]).for_all(t).at(size)

    def supposing(self, /, **named: Term) -> Proof:
        """A part of the proof with more suppositions, each cited by its name, until `conclude`."""
        return Proof(self.name, named, self)

    def restated(self, change: Callable[[Fact], Fact]) -> Proof:
        """The same proof, in which each label stands for what `change` makes of its fact."""
        other = Proof(self.name, {}, self)
        other._given = [(label, change(fact)) for label, fact in self._given]
        return other

    def obtain(self, name: str, existence: Term, *by: Any) -> tuple[Any, ...]:
        """Show a `there_is` or a `some`, and name its witnesses. The last item is what is known of them."""
        shown, body = self.show(name, existence, by), existence.arguments[0].arguments[0]
        symbols = [replace(parameter) for parameter in body.parameters]
        witnesses = [symbol if symbol.domain else symbol() for symbol in symbols]
        denial = body(*witnesses)
        known = Fact(kernel.suppose(denial.arguments[0] if denial.head == "not" else ~denial))
        self._obtained.append((shown, symbols, known))
        return *witnesses, known

    def finish(self, name: str, goal: Term, *by: Any) -> Fact:
        """The goal, which must not mention an obtained witness, and no longer depends on any."""
        theorem = self.show(name, goal, by).theorem
        for shown, symbols, known in reversed(self._obtained):
            body: Function = shown.formula.arguments[0].arguments[0]
            denied = kernel.suppose(~goal)
            no_witness = kernel.prove(
                f"{self.name}: {name}, for any witness",
                body(*(symbol if symbol.domain else symbol() for symbol in symbols)),
                [denied, kernel.discharge(theorem, known.theorem)],
            )
            none = kernel.discharge(kernel.generalise(no_witness, *symbols), denied)
            theorem = kernel.prove(f"{self.name}: {name}, without the witness", goal, [shown.theorem, none])
        return Fact(theorem)

    def conclude(self, name: str, goal: Term, *by: Any) -> Fact:
        """That this part's suppositions imply the goal, which must not mention an obtained witness."""
        own = [fact.theorem for _, fact in self._own]
        return Fact(kernel.discharge(self.finish(name, goal, by).theorem, *own))


def body_at(universal: Term, *values: Any) -> Term:
    """What a universal formula says of these values, with the range as its premise."""
    body: Term = universal.arguments[0](*values)
    return body


def consequent(implication: Term | Fact) -> Term:
    """The Q of P ⇒ Q."""
    then: Term = (implication.formula if isinstance(implication, Fact) else implication).arguments[1]
    return then


def conjuncts(formula: Term) -> list[Term]:
    """The P, Q and R of P ∧ Q ∧ R."""
    return (
        [each for part in formula.arguments for each in conjuncts(part)]
        if formula.head == "and"
        else [formula]
    )


def applied(proof: Proof, implication: Fact, *by: Facts) -> Fact:
    """The conclusion of a lemma's instance. Each of its hypotheses is shown in a query of its own."""
    given = [proof.show("a hypothesis", each, by) for each in conjuncts(implication.formula.arguments[0])]
    return proof.show("the lemma applies", consequent(implication), implication, given)


def case_by_case(
    proof: Proof, one: Term, other: Term, variables: tuple[Term | Symbol, ...], *by: Facts
) -> Fact:
    """That one universal formula implies another, from facts that make it so at these variables."""
    case = proof.supposing(known=one)
    shown = case.show("one case", body_at(other, *variables), case["known"].at(*variables), by)
    return case.conclude("all cases", other, shown.for_all(*variables))


def alike(proof: Proof, one: Term, other: Term, variables: tuple[Term | Symbol, ...], *by: Facts) -> Fact:
    """`case_by_case`, both ways."""
    ways = [case_by_case(proof, *pair, variables, by) for pair in ((one, other), (other, one))]
    return proof.show("both ways", one == other, ways)


def witness(existence: Term, *values: Any) -> Fact:
    """That a `there_is` or a `some` holds if these values are as it says."""
    none = kernel.suppose(existence.arguments[0])
    return Fact(kernel.discharge(kernel.specialise(none, *values), none))


def instance(universal: Term, *values: Any) -> Fact:
    """That a universal formula implies its instance at these values."""
    return witness(~universal, *values)


@dataclass(frozen=True, eq=False)
class Lemma:
    """A statement with its proof, which runs when it is first needed. Calling it gives an instance."""

    name: str
    statement: Statement
    steps: Callable[[Proof], Any]
    _proved: dict[int, Fact] = field(default_factory=dict, repr=False)

    def __call__(self, /, **values: Any) -> Fact:
        limit = kernel.resource_limit.get()
        if limit not in self._proved:
            proof = Proof(self.name, self.statement.given)
            conclusion = both(*self.statement.then.values())
            self._proved[limit] = proof.conclude("conclusion", conclusion, self.steps(proof))
        return self._proved[limit](**values)


def proves(statement: Statement, suffix: str = "") -> Callable[[Callable[[Proof], Any]], Lemma]:
    """Make a lemma of a function that returns the facts from which the statement's conclusions follow."""
    return lambda steps: Lemma(
        f"{steps.__name__.replace('_', ' ').strip()} {suffix}".strip(), statement, steps
    )


def lemma(then: Term, **given: Term) -> Callable[[Callable[[Proof], Any]], Lemma]:
    """`proves`, for a statement with one conclusion."""
    return proves(Statement(given, {"conclusion": then}))
