"""The paper's definitions for any number of machines and jobs, and the variables that statements share.

`proofs.execution.agreement` checks at small sizes that they say the same as `impl.spec`.
"""

from dataclasses import dataclass
from typing import Any

from proofs.logic.terms import BOOL, INT, REAL, Term, as_term
from proofs.theory.notation import (
    Family,
    every,
    family,
    for_any,
    implies,
    integers,
    max_of,
    min_of,
    reals,
    sum_of,
    when,
    within,
)

m, n, i, j, k, t = integers("m n i j k t")
alpha, epsilon, M = reals("alpha epsilon M")
c = family("c", REAL, 2)  # c(i, j): what job j costs machine i, or what good j is worth to agent i
T = family("T", REAL, 2)  # T(i, k): the same for the bundle that machine k starts with
A, B, X = (family(name, INT) for name in "ABX")  # schedules: the machine of each job
owner = family("owner", INT)  # the machine that ends up with each bundle
p, q = family("p", REAL), family("q", REAL)  # payments
S, pi = family("S", BOOL), family("pi", INT)  # a set of machines, and a map of machines


@dataclass(frozen=True)
class Side:
    """Chores, where less is better, or goods, where more is."""

    name: str

    def no_worse(self, a: Any, b: Any) -> Any:
        return a <= b if self.name == "chores" else a >= b

    def better(self, a: Any, b: Any) -> Any:
        return a < b if self.name == "chores" else a > b

    def worst(self, size: Term, value: Family) -> Term:
        return (max_of if self.name == "chores" else min_of)(size, value)


CHORES, GOODS = Side("chores"), Side("goods")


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
class Table:
    """An instance. For goods the entries are values, and a payment is the paper's transfer from the agent."""

    entry: Family
    machines: Term
    jobs: Term
    side: Side = CHORES

    def is_nonnegative(self) -> Term:
        return every(self.machines, self.jobs, lambda i, j: self.entry(i, j) >= 0)

    def row(self, i: Any) -> Term:
        """c_i([n])."""
        return sum_of(self.jobs, lambda j: self.entry(i, j))

    def grand_total(self) -> Term:
        return sum_of(self.machines, self.row)

    def is_normalized(self) -> Term:
        """Definition 2.1."""
        return every(self.machines, lambda i: self.row(i) == self.row(0))

    def is_schedule(self, A: Family) -> Term:
        """Definition 2.2: each job goes to one machine."""
        return maps_into(A, self.jobs, self.machines)

    def cost(self, A: Family, i: Any, k: Any) -> Term:
        """c_i(A_k)."""
        return sum_of(self.jobs, lambda j: when(A(j) == k, self.entry(i, j)))

    def load(self, A: Family, i: Any) -> Term:
        return self.cost(A, i, i)

    def total(self, A: Family) -> Term:
        return sum_of(self.machines, lambda i: self.load(A, i))

    def objective(self, A: Family) -> Term:
        """The makespan (Definition 2.3), or for goods the egalitarian welfare (Definition 5.5)."""
        return self.side.worst(self.machines, lambda i: self.load(A, i))

    def is_proportional(self, A: Family, p: Family) -> Term:
        """Definitions 2.4 and 5.2, with both sides times m."""

        def has_its_share(i: Term) -> Any:
            everything = sum_of(self.machines, lambda k: self.cost(A, i, k) - p(k))
            return self.side.no_worse(self.machines * (self.load(A, i) - p(i)), everything)

        return every(self.machines, has_its_share)

    def is_mean_efficient(self, A: Family) -> Term:
        """Definitions 3.1 and 5.3, with both sides times m."""
        holds: Term = self.side.no_worse(self.machines * self.total(A), self.grand_total())
        return holds

    def paper_payments(self, A: Family) -> Family:
        """p_i = c_i(A_i) − c_i([n])/m."""
        return lambda i: self.load(A, i) - self.row(i) / self.machines

    def does_not_envy(self, A: Family, p: Family, alpha: Any, i: Any, k: Any) -> Term:
        return as_term(self.cost(A, i, k) - p(k) >= alpha * self.load(A, i) - p(i))

    def is_envy_free(self, A: Family, p: Family, alpha: Any = 1) -> Term:
        """Definitions 2.6 and 6.1."""
        return every(self.machines, self.machines, lambda i, k: self.does_not_envy(A, p, alpha, i, k))

    def is_cyclic_envy_free(self, A: Family, p: Family, alpha: Any) -> Term:
        """Definition 6.4."""
        last = self.machines - 1
        return every(self.machines, lambda i: self.does_not_envy(A, p, alpha, i, when(i == 0, last, i - 1)))


jobs, goods, bundles = Table(c, m, n), Table(c, m, n, GOODS), Table(T, m, m)


def is_locally_efficient(A: Family) -> Term:
    """Definition 3.2."""
    return for_any(
        pi,
        lambda pi: implies(is_permutation(pi), jobs.total(A) <= sum_of(m, lambda i: jobs.cost(A, i, pi(i)))),
    )


def is_alpha_locally_efficient(A: Family, alpha: Any) -> Term:
    """Definition 6.3."""

    def cannot_gain(S: Family, pi: Family) -> Term:
        now, traded = sum_over(S, lambda i: jobs.load(A, i)), sum_over(S, lambda i: jobs.cost(A, i, pi(i)))
        return implies(permutes(pi, S), alpha * now <= traded)

    return for_any(S, pi, cannot_gain)


def moved(owner: Family) -> Family:
    """The schedule in which each bundle of B goes, whole, to its owner."""
    return lambda j: owner(B(j))


SIZES = (m >= 1) & (n >= 0)
IS_BUNDLE_TABLE = every(m, m, lambda i, k: T(i, k) == jobs.cost(B, i, k))


def start(side: Side = CHORES) -> dict[str, Term]:
    """What every statement about a mechanism on bundles is given."""
    return {
        "sizes": SIZES,
        "B is a schedule": jobs.is_schedule(B),
        "T is its bundle table": IS_BUNDLE_TABLE,
        "M is its objective": Table(c, m, n, side).objective(B) == M,
    }
