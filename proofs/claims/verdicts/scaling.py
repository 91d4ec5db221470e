"""How each quantity in units is a multiple of the user's."""

from typing import Any

from impl.checking.units import to_units
from impl.spec import rivals
from impl.spec.terms import finishes, latest_finish
from proofs.lemmas.pacing import as_formulas
from proofs.lemmas.products import multiple, scaled_maximum
from proofs.lemmas.shares import dividing, scaling, whole_is_positive
from proofs.lemmas.shares import overload as scaled_overload
from proofs.tactics.calls import ensured
from proofs.tactics.proof import (
    Fact,
    Facts,
    Proof,
    lemma,
)
from proofs.trusted.logic.notation import (
    Family,
    both,
    every,
    implies,
    reals,
    sum_of,
    within,
)
from proofs.trusted.logic.terms import Term, as_term
from proofs.trusted.statements.verdicts import (
    CONVERSION,
    FAIRNESS,
    IN_UNITS,
    LATEST,
    SCHEDULE,
    SIGNED_TEAM,
    UNITS,
    bottom,
    busy,
    denominator,
    signed,
    top,
    units,
    whole,
)
from proofs.trusted.verifier.contracts import meaning, sequence
from proofs.trusted.words.definitions import CostTerms, jobs
from proofs.trusted.words.goods import for_goods
from proofs.trusted.words.pacing import at_pace, paces
from proofs.trusted.words.shares import EXCESS, POSITIVE, WHOLE
from proofs.trusted.words.variables import A, c, i, j, k, m, n, portion

x, y, z = reals("x y z")
_, IS_SCALED = IN_UNITS
LIMITS = "the other terms stay, but no limit exceeds the number of jobs"
in_units, part = CostTerms(units, m, n), whole.terms.portions
PARTS = sum_of(part.length, part)
# Each whole portion is this times the user's.
FACTOR = whole.multiple * (denominator * whole.unit)
USERS_FINISHES = meaning(finishes, jobs.costs, SCHEDULE, SIGNED_TEAM)
_UNIT_FINISHES = meaning(finishes, UNITS, SCHEDULE, whole.terms)


@lemma(x == y, multiples=(z > 0) & (z * x == z * y))
def cancelling(proof: Proof) -> Facts:
    """Numbers with the same positive multiple are equal."""
    return scaling(low=x, high=y, factor=z), scaling(low=y, high=x, factor=z)


@lemma(x * y > 0, positive=(x > 0) & (y > 0))
def positive(proof: Proof) -> Facts:
    """So is a product of positive numbers."""
    return ()


def times(left: Any, right: Any, by: Any) -> Fact:
    """If the two are equal, they stay so when both are multiplied."""
    return multiple(x=left, y=right, z=by)


def over(top: Any, bottom: Any, by: Any = 1) -> list[Fact]:
    """That a quotient times its divisor is the dividend, also when both are multiplied."""
    top, bottom = as_term(top), as_term(bottom)
    return [dividing(high=top, factor=bottom), times(bottom * (top / bottom), top, by)]


def fair_with(costs: Any, payments: Family, portions: Any) -> Term:
    return as_term(meaning(rivals.is_fair, costs, SCHEDULE, sequence(m, payments), portions, FAIRNESS))


def in_table_units(payments: Family) -> Family:
    found: Family = meaning(to_units, sequence(m, payments), whole)
    return found


class Scaling:
    """Steps in a proof that has what is `CONVERTED`. Facts about a machine or two are about i and k."""

    def __init__(self, proof: Proof) -> None:
        self.proof, self.contract = proof, ensured(proof, CONVERSION, by=POSITIVE)
        lengths = (each.length == m for each in (part, whole.terms.busy, whole.paces))
        fields = whole.denominator == denominator, whole.goods == for_goods, whole.unit > 0
        self.known = [proof.show("the sizes", both(*lengths, *fields), self.contract)]
        pace, own, rate = whole.paces(i), portion(i), denominator * whole.unit
        promised = both(
            own > 0,
            pace > 0,
            part(i) > 0,
            pace * denominator * whole.unit * own == 1,
            pace * part(i) == whole.multiple,
            whole.terms.busy(i) == denominator * signed(busy(i)),
        )
        self.promised = self.show("its terms", implies(within(i, m), promised), self.contract, POSITIVE)
        self.machine = self.show(
            "a machine",
            implies(within(i, m), both(promised, part(i) == FACTOR * own, pace * rate * own == 1)),
            self.promised,
            times(pace * rate * own, 1, part(i)),
            times(pace * part(i), whole.multiple, rate * own),
        )
        signs = positive(x=denominator, y=whole.unit), positive(x=whole.multiple, y=rate)
        first = self.promised(i=0), positive(x=whole.paces(0), y=part(0))
        self.known.append(
            self.show("the signs", both(rate > 0, whole.multiple > 0, FACTOR > 0), signs, first)
        )
        self.known.append(self.show("the whole", WHOLE > 0, whole_is_positive(), POSITIVE))
        parts = self.summed("the parts", m, part, portion, FACTOR, lambda a: self.machine(i=a))
        parts_sign = positive(x=FACTOR, y=WHOLE)
        self.known.append(self.show("all parts", (PARTS == FACTOR * WHOLE) & (PARTS > 0), parts, parts_sign))
        self.bundle = self._by_jobs("a bundle", lambda table: table.cost(A, i, k))
        self.row = self._by_jobs("a row", lambda table: table.row(i))

    def show(self, name: str, goal: Term, *by: Facts) -> Fact:
        return self.proof.show(name, goal, self.known, by)

    def equal(self, name: str, case: Term, left: Term, right: Term, factor: Term, *by: Facts) -> Fact:
        """That two numbers are equal in this case, from facts that make a multiple of them so."""
        same = self.show(f"{name}, multiplied", implies(case, factor * left == factor * right), by)
        sign = self.show(f"{name}, its factor", implies(case, factor > 0), by)
        return self.proof.show(
            name, implies(case, left == right), same, sign, cancelling(x=left, y=right, z=factor)
        )

    def summed(self, name: str, size: Term, ours: Family, theirs: Family, factor: Term, each: Family) -> Fact:
        def is_multiple(t: Term) -> Term:
            return sum_of(t, ours) == factor * sum_of(t, theirs)

        return self.proof.up_to(name, size, is_multiple, self.known, each=each)

    def _by_jobs(self, name: str, amount: Family) -> Fact:
        def is_multiple(t: Term) -> Term:
            ours, theirs = (amount(CostTerms(entry, m, t)) for entry in (units, c))
            return implies(within(i, m), ours == denominator * theirs)

        found = self.proof.up_to(name, n, is_multiple, each=lambda job: self.proof[IS_SCALED].at(i, job))
        return self.proof.show(name, is_multiple(n), found)

    def finishes(self) -> tuple[Fact, Fact]:
        """A machine's finish, and the latest."""
        factor, done = whole.multiple * whole.unit, signed(busy(i)) + jobs.load(A, i)
        inverse, own, pace = 1 / part(i), portion(i), whole.paces(i)
        paced = self.show(
            "the pace",
            implies(within(i, m), whole.multiple * inverse == pace),
            self.promised,
            over(1, part(i), pace),
            times(pace * part(i), whole.multiple, inverse),
        )
        scaled = whole.terms.busy(i) + in_units.load(A, i)
        work = self.show(
            "the work", implies(within(i, m), scaled == denominator * done), self.promised, self.bundle(k=i)
        )
        one = self.show(
            "a finish",
            implies(within(i, m), USERS_FINISHES(i) == factor * _UNIT_FINISHES(i)),
            paced,
            work,
            self.rate(i),
            times(whole.multiple * inverse, pace, whole.unit * scaled),
            times(scaled, denominator * done, whole.unit * pace),
            times(pace * denominator * whole.unit, 1 / own, done),
        )
        all_ = self.show(
            "all finishes",
            every(m, lambda i: USERS_FINISHES(i) == factor * _UNIT_FINISHES(i)),
            one.for_all(i),
        )
        maxima = (
            scaled_maximum(f=USERS_FINISHES, g=_UNIT_FINISHES, factor=factor),
            positive(x=whole.multiple, y=whole.unit),
        )
        latest = meaning(latest_finish, UNITS, SCHEDULE, whole.terms)
        return one, self.show("the latest", factor * latest == LATEST, all_, maxima)

    def rate(self, machine: Term) -> Fact:
        """A machine's pace, in money, is 1 over its portion."""
        rate, own = whole.paces(i) * denominator * whole.unit, portion(i)
        steps = self.promised, over(1, own, rate), times(rate * own, 1, 1 / own)
        return self.show("the rate", implies(within(i, m), rate == 1 / own), steps)(i=machine)

    def overloads(self, paid: Family, ours: Family, *by: Facts) -> Fact:
        """Machine i's overload, where `by` shows that its payment in `ours` is that in `paid`, in units."""
        payment = self.show("a payment", ours(i) == denominator * paid(i), by)
        total = self.summed("the payments", m, ours, paid, denominator, lambda a: payment(i=a))
        own, left = in_units.load(A, i) - ours(i), in_units.row(i) - sum_of(m, ours)
        its_own, its_left = jobs.load(A, i) - paid(i), jobs.row(i) - sum_of(m, paid)
        both_scaled = (own == denominator * its_own) & (left == denominator * its_left)
        parts = self.show(
            "the parts",
            implies(within(i, m), both_scaled & (part(i) == FACTOR * portion(i))),
            payment,
            total,
            self.bundle(k=i),
            self.row,
            self.machine,
        )
        return self.show(
            "an overload",
            implies(
                within(i, m), PARTS * own - part(i) * left == FACTOR * denominator * scaled_overload(paid, i)
            ),
            parts,
            times(PARTS, FACTOR * WHOLE, own),
            times(own, denominator * its_own, FACTOR * WHOLE),
            times(part(i), FACTOR * portion(i), left),
            times(left, denominator * its_left, FACTOR * portion(i)),
        )

    def excess(self) -> Fact:
        def weighted(table: CostTerms, portions: Family) -> Family:
            return lambda i: portions(i) * table.row(i)

        ours, theirs, factor = weighted(in_units, part), weighted(jobs, portion), FACTOR * denominator
        products = (
            times(part(i), FACTOR * portion(i), in_units.row(i)),
            times(in_units.row(i), denominator * jobs.row(i), FACTOR * portion(i)),
        )
        one = self.show(
            "a weighted row",
            implies(within(i, m), ours(i) == factor * theirs(i)),
            self.machine,
            self.row,
            products,
        )
        mean = self.summed("the mean", m, ours, theirs, factor, lambda a: one(i=a))
        loads = (lambda i: in_units.load(A, i)), (lambda i: jobs.load(A, i))
        total = self.summed("the total", m, *loads, denominator, lambda a: self.bundle(i=a, k=a))
        products = (
            times(PARTS, FACTOR * WHOLE, in_units.total(A)),
            times(in_units.total(A), denominator * jobs.total(A), FACTOR * WHOLE),
        )
        return self.show(
            "the excess",
            PARTS * in_units.total(A) - sum_of(m, ours) == factor * EXCESS,
            mean,
            total,
            products,
        )

    def users_formulas(self, paid: Family) -> Fact:
        """Each notion of envy on the user's numbers, as its formula."""
        pace = paces(portion)
        steps = self.proof[POSITIVE].at(i), dividing(high=1, factor=portion(i))
        values = {"pace": pace, "factor": 1, "p": paid, "alpha": top / bottom}
        return as_formulas(self.proof, jobs.paced(A, pace), at_pace(paid, pace), steps, **values)

    def formulas(self, pace: Family, factor: Term, paid: Family, paced: Family, *by: Facts) -> Fact:
        """The same for the units at this pace. `by` shows that pace·s_i is the factor, and `paced`."""
        entry = self.proof[IS_SCALED].at(i, j), times(units(i, j), denominator * c(i, j), pace(A(j)))
        steps = (
            self.known,
            by,
            entry,
            self.proof[POSITIVE].at(i),
            times(pace(i) * portion(i), factor, denominator),
            positive(x=denominator, y=factor),
        )
        values = {
            "pace": lambda i: denominator * pace(i),
            "factor": denominator * factor,
            "p": paid,
            "alpha": top / bottom,
        }
        return as_formulas(self.proof, in_units.paced(A, pace), paced, steps, **values)
