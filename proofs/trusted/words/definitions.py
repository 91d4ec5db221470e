"""The definitions of `impl.spec` as terms, for any number of machines and jobs.

Only the paper's payments are written out here: `meaning` reads the rest from the source that runs.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from impl.spec import efficiency, envy, portions, proportionality, schedules, terms
from proofs.trusted.logic.notation import Family, every, implies, sum_of, there_is, when, within
from proofs.trusted.logic.terms import Term, as_term
from proofs.trusted.verifier.contracts import meaning, sequence, table
from proofs.trusted.verifier.values import Listed
from proofs.trusted.words.variables import B, M, T, c, m, n, p


def maps_into(f: Family, size: Any, target: Any) -> Term:
    return every(size, lambda a: within(f(a), target))


def is_permutation(f: Family, size: Any = m) -> Term:
    """f maps the range one-to-one into itself."""
    return maps_into(f, size, size) & every(size, size, lambda a, b: implies(f(a) == f(b), a == b))


def is_one_to_one_on(subset: Family, f: Family) -> Term:
    return every(m, m, lambda a, b: implies(subset(a) & subset(b) & (f(a) == f(b)), a == b))


def permutes(f: Family, subset: Family) -> Term:
    """f maps this set of machines one-to-one into itself."""
    stays = every(m, lambda a: implies(subset(a), within(f(a), m) & subset(f(a))))
    return stays & is_one_to_one_on(subset, f)


def sum_over(subset: Family, value: Family, size: Any = m) -> Term:
    return sum_of(size, lambda a: when(subset(a), value(a)))


@dataclass(frozen=True, eq=False)
class CostTerms:
    """An instance. Where the entries are the values of goods, `as_chores` has the costs."""

    entry: Family
    machines: Term
    jobs: Term

    @cached_property
    def costs(self) -> Listed:
        return table(self.machines, self.jobs, self.entry)

    def _of(self, definition: Any, A: Family, *more: Any) -> Any:
        return meaning(definition, self.costs, sequence(self.jobs, A), *more)

    def is_nonnegative(self) -> Term:
        return as_term(meaning(schedules.is_nonnegative, self.costs))

    def row(self, i: Any) -> Term:
        """c_i([n])."""
        return sum_of(self.jobs, lambda j: self.entry(i, j))

    def grand_total(self) -> Term:
        return sum_of(self.machines, self.row)

    def is_normalized(self) -> Term:
        return as_term(meaning(schedules.is_normalized, self.costs))

    def is_schedule(self, A: Family) -> Term:
        # The first half compares the lengths, which here are one term.
        return as_term(self._of(schedules.is_schedule, A).arguments[1])

    def cost(self, A: Family, i: Any, k: Any) -> Term:
        """c_i(A_k)."""
        return as_term(self._of(schedules.bundle_table, A)(i, k))

    def load(self, A: Family, i: Any) -> Term:
        return as_term(self._of(schedules.loads, A)(i))

    def total(self, A: Family) -> Term:
        return as_term(self._of(schedules.total_cost, A))

    def objective(self, A: Family) -> Term:
        """The makespan."""
        return as_term(self._of(schedules.makespan, A))

    def welfare(self, A: Family) -> Term:
        return as_term(self._of(schedules.egalitarian_welfare, A))

    def is_proportional(self, A: Family, p: Family) -> Term:
        return as_term(self._of(proportionality.is_proportional, A, sequence(self.machines, p)))

    def is_mean_efficient(self, A: Family) -> Term:
        return as_term(self._of(efficiency.is_mean_efficient, A))

    def paper_payments(self, A: Family) -> Family:
        """p_i = c_i(A_i) − c_i([n])/m."""
        return lambda i: self.load(A, i) - self.row(i) * (1 / self.machines)

    def does_not_envy(self, A: Family, p: Family, alpha: Any, i: Any, k: Any) -> Term:
        bundles = self._of(schedules.bundle_table, A)
        return as_term(meaning(envy.does_not_envy, bundles, sequence(self.machines, p), alpha, i, k))

    def is_envy_free(self, A: Family, p: Family, alpha: Any = 1) -> Term:
        return as_term(self._of(envy.is_envy_free, A, sequence(self.machines, p), alpha))

    def is_cyclic_envy_free(self, A: Family, p: Family, alpha: Any) -> Term:
        return as_term(self._of(envy.is_cyclic_envy_free, A, sequence(self.machines, p), alpha))

    def are_portions(self, s: Family) -> Term:
        # As in `is_schedule`, the first half compares the lengths.
        return as_term(meaning(terms.are_portions, self.costs, sequence(self.machines, s)).arguments[1])

    def excess_by_portion(self, A: Family, s: Family) -> Term:
        return as_term(self._of(portions.excess_by_portion, A, sequence(self.machines, s)))

    def is_proportional_by_portion(self, A: Family, p: Family, s: Family) -> Term:
        paid, parts = sequence(self.machines, p), sequence(self.machines, s)
        return as_term(self._of(portions.is_proportional_by_portion, A, paid, parts))

    def is_envy_free_by_portion(self, A: Family, p: Family, s: Family, alpha: Any = 1) -> Term:
        paid, parts = sequence(self.machines, p), sequence(self.machines, s)
        return as_term(self._of(portions.is_envy_free_by_portion, A, paid, parts, alpha))

    def paced(self, A: Family, pace: Family) -> "CostTerms":
        entry = self._of(portions.paced_costs, A, sequence(self.machines, pace))
        return CostTerms(entry, self.machines, self.jobs)


jobs, bundles = CostTerms(c, m, n), CostTerms(T, m, m)
# Goods as the code takes them: where c holds values, these are the costs.
as_chores = CostTerms(meaning(schedules.as_costs, jobs.costs), m, n)


def is_locally_efficient(A: Family, alpha: Any = 1) -> Term:
    return as_term(meaning(efficiency.is_locally_efficient, jobs.costs, sequence(n, A), alpha))


def moved(owner: Family) -> Family:
    """The schedule in which each bundle of B goes, whole, to its owner."""
    return lambda j: owner(B(j))


SIZES = (m >= 1) & (n >= 0)
IS_BUNDLE_TABLE = every(m, m, lambda i, k: T(i, k) == jobs.cost(B, i, k))


def start() -> dict[str, Term]:
    """What every statement about a mechanism on bundles is given."""
    return {
        "sizes": SIZES,
        "B is a schedule": jobs.is_schedule(B),
        "T is its bundle table": IS_BUNDLE_TABLE,
        "M is its makespan": jobs.objective(B) == M,
    }


def is_proportionable(table: CostTerms, schedule: Any) -> Term:
    """Definition 2.5."""
    return there_is(p, lambda p: table.is_proportional(schedule, p))


def is_envy_freeable(A: Family, alpha: Any = 1) -> Term:
    """Definitions 2.7 and 6.2."""
    return there_is(p, lambda p: jobs.is_envy_free(A, p, alpha))
