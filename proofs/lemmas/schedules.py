"""Loads, totals and objectives, and how a schedule of bundles gives a schedule of jobs."""

from typing import Any

from impl.mechanisms.reallocation import start_makespan
from proofs.lemmas.choices import at_most_max, equal_maxima, max_is_attained
from proofs.lemmas.sums import equal_sums, regroup, smaller_sum, two_terms
from proofs.tactics.proof import Fact, Facts, Proof, body_at, consequent, lemma
from proofs.trusted.logic.notation import Family, both, every, implies, reals, sum_of, when, within
from proofs.trusted.verifier.contracts import meaning
from proofs.trusted.words.definitions import IS_BUNDLE_TABLE, SIZES, CostTerms, bundles, jobs, moved
from proofs.trusted.words.variables import A, B, M, T, X, alpha, c, i, j, k, m, n, owner, p


def load_within_objective(table: CostTerms, schedule: Family, machine: Any) -> Fact:
    """No load exceeds the makespan."""
    return at_most_max(n=table.machines, f=lambda i: table.load(schedule, i), k=machine)


def objective_is_a_load(table: CostTerms, schedule: Family) -> Fact:
    """Some machine's load is the makespan."""
    return max_is_attained(n=table.machines, f=lambda i: table.load(schedule, i))


@lemma(sum_of(m, lambda k: jobs.cost(A, i, k)) == jobs.row(i), sizes=SIZES, schedule=jobs.is_schedule(A))
def bundles_make_up_the_row(proof: Proof) -> Facts:
    """What all the bundles cost a machine is what all the jobs do."""
    return regroup(h=lambda _, j: c(i, j)), "schedule"


@lemma(jobs.total(A) == sum_of(n, lambda j: c(A(j), j)), sizes=SIZES, schedule=jobs.is_schedule(A))
def total_by_jobs(proof: Proof) -> Facts:
    """The sum of the loads is the sum of what each job costs its machine."""
    return regroup(h=c), "schedule"


@lemma(
    jobs.load(A, i)
    >= when(within(j, n) & (A(j) == i), c(i, j)) + when(within(k, n) & (A(k) == i) & (k != j), c(i, k)),
    sizes=within(i, m) & (n >= 0),
    signs=jobs.is_nonnegative(),
)
def load_covers_two_jobs(proof: Proof) -> Facts:
    """A load is at least what any two of the machine's jobs cost, or any one, or none."""
    return two_terms(f=lambda j: when(A(j) == i, c(i, j))), "signs"


@lemma(jobs.objective(A) >= 0, sizes=SIZES, signs=jobs.is_nonnegative())
def makespan_is_nonnegative(proof: Proof) -> Facts:
    """If no cost is negative, no makespan is."""
    return load_covers_two_jobs(i=0, j=-1, k=-1), load_within_objective(jobs, A, 0), "signs"


@lemma(
    implies(within(j, n), c(A(j), j) <= jobs.objective(A)),
    sizes=SIZES,
    schedule=jobs.is_schedule(A),
    signs=jobs.is_nonnegative(),
)
def job_within_makespan(proof: Proof) -> Facts:
    """No job costs its machine more than the makespan."""
    covered = load_covers_two_jobs(i=A(j), k=-1), "signs"
    return covered, load_within_objective(jobs, A, A(j)), proof["schedule"].at(j)


@lemma(bundles.is_nonnegative(), sizes=SIZES, table=IS_BUNDLE_TABLE, signs=jobs.is_nonnegative())
def table_is_nonnegative(proof: Proof) -> Facts:
    """If no job has a negative cost, no bundle has."""
    each = two_terms(j=-1, k=-1, f=lambda j: when(B(j) == k, c(i, j)))
    entry = implies(within(i, m) & within(k, m), T(i, k) >= 0)
    return proof.show("an entry", entry, each, proof["table"].at(i, k), "signs").for_all(i, k)


@lemma(
    every(m, lambda i: bundles.row(i) == jobs.row(i)) & (bundles.grand_total() == jobs.grand_total()),
    sizes=SIZES,
    schedule=jobs.is_schedule(B),
    table=IS_BUNDLE_TABLE,
)
def table_keeps_rows(proof: Proof) -> Facts:
    """The bundle table has the same row sums as the jobs, and the same total."""
    row = proof.show(
        "a row",
        implies(within(i, m), bundles.row(i) == jobs.row(i)),
        equal_sums(n=m, f=lambda k: T(i, k), g=lambda k: jobs.cost(B, i, k)),
        [bundles_make_up_the_row(A=B), "schedule", "table"],
    ).for_all(i)
    return row, equal_sums(n=m, f=bundles.row, g=jobs.row)


def keeps_costs(owner: Family) -> Any:
    return every(m, m, lambda i, k: jobs.cost(moved(owner), i, k) == bundles.cost(owner, i, k))


@lemma(
    both(
        jobs.is_schedule(moved(owner)),
        keeps_costs(owner),
        jobs.total(moved(owner)) == sum_of(m, lambda k: T(owner(k), k)),
    ),
    sizes=SIZES,
    schedule=jobs.is_schedule(B),
    table=IS_BUNDLE_TABLE,
    owners=bundles.is_schedule(owner),
)
def moving_bundles(proof: Proof) -> Facts:
    """What a mechanism does on the bundle table, it does on the jobs."""

    def share(bundle: Any, job: Any) -> Any:
        return when(owner(bundle) == k, c(i, job))

    def of_bundle(bundle: Any, size: Any = n) -> Any:
        return sum_of(size, lambda job: when(B(job) == bundle, share(bundle, job)))

    case = proof.supposing(machines=within(i, m) & within(k, m))
    whole = case.up_to(
        "a bundle moves whole",
        n,
        lambda t: of_bundle(j, t) == when(owner(j) == k, CostTerms(c, m, t).cost(B, i, j)),
    )
    summed = case.up_to(
        "bundle by bundle",
        m,
        lambda t: sum_of(t, of_bundle) == CostTerms(T, m, t).cost(owner, i, k),
        each=lambda bundle: [whole(j=bundle), proof["table"].at(i, bundle)],
    )
    cost = case.conclude(
        "a cost",
        jobs.cost(moved(owner), i, k) == bundles.cost(owner, i, k),
        summed,
        regroup(A=B, h=share),
        "schedule",
    )
    totals = proof.up_to(
        "totals",
        m,
        lambda t: (
            sum_of(t, lambda i: jobs.load(moved(owner), i)) == sum_of(t, lambda i: bundles.load(owner, i))
        ),
        each=lambda a: cost(i=a, k=a),
    )
    return cost.for_all(i, k), totals, total_by_jobs(c=T, n=m, A=owner), "schedule", "owners"


def diagonal_within_longest(bundle: Any) -> Fact:
    """That T(k, k) is at most `start_makespan`."""
    return at_most_max(n=m, k=bundle, f=lambda k: T(k, k))


LONGEST = meaning(start_makespan, bundles.costs)


@lemma(LONGEST == M, sizes=SIZES, table=IS_BUNDLE_TABLE, makespan=jobs.objective(B) == M)
def longest_is_the_makespan(proof: Proof) -> Facts:
    """The largest entry on the bundle table's diagonal is the start's makespan."""
    return equal_maxima(n=m, f=lambda k: T(k, k), g=lambda k: jobs.load(B, k)), "table"


@lemma(
    both(
        jobs.is_schedule(moved(owner)),
        keeps_costs(owner),
        jobs.objective(moved(owner)) == bundles.objective(owner),
        jobs.is_mean_efficient(moved(owner)) == bundles.is_mean_efficient(owner),
    ),
    sizes=SIZES,
    schedule=jobs.is_schedule(B),
    table=IS_BUNDLE_TABLE,
    owners=bundles.is_schedule(owner),
)
def on_the_jobs(proof: Proof) -> Facts:
    """What a mechanism's contract says of the bundle table holds of the jobs."""
    moving = moving_bundles()
    costs = proof.show("the costs", consequent(moving), moving, "schedule", "table", "owners")
    loads = {"f": lambda i: jobs.load(moved(owner), i), "g": lambda i: bundles.load(owner, i)}
    rows = table_keeps_rows(), "schedule", "table"
    return costs, equal_maxima(n=m, **loads), equal_sums(n=m, **loads), rows


@lemma(
    jobs.is_envy_free(moved(owner), p, alpha),
    kept=keeps_costs(owner),
    fair=bundles.is_envy_free(owner, p, alpha),
)
def envy_free_on_the_jobs(proof: Proof) -> Facts:
    """Payments that are α-envy-free on the bundle table are so on the jobs."""
    content = implies(within(i, m) & within(k, m), jobs.does_not_envy(moved(owner), p, alpha, i, k))
    known = proof["fair"].at(i, k), proof["kept"].at(i, i), proof["kept"].at(i, k)
    return proof.show("no envy", content, known).for_all(i, k)


@lemma(
    jobs.is_proportional(moved(owner), p),
    kept=keeps_costs(owner),
    rows=every(m, lambda i: bundles.row(i) == jobs.row(i)),
    fair=bundles.is_proportional(owner, p),
)
def proportional_on_the_jobs(proof: Proof) -> Facts:
    """Payments that are proportional on the bundle table are so on the jobs."""
    known = proof["fair"].at(i), proof["kept"].at(i, i), proof["rows"].at(i)
    return proof.show("a share", body_at(jobs.is_proportional(moved(owner), p), i), known).for_all(i)


@lemma(jobs.is_proportional(A, p), sizes=SIZES, schedule=jobs.is_schedule(A), fair=jobs.is_envy_free(A, p))
def envy_free_is_proportional(proof: Proof) -> Facts:
    """A machine that envies nobody bears no more than the mean of the bundles."""
    summed = proof.up_to(
        "sum over the others",
        m,
        lambda t: implies(
            within(i, m),
            t * (jobs.load(A, i) - p(i)) <= sum_of(t, lambda k: jobs.cost(A, i, k)) - sum_of(t, p),
        ),
        each=lambda k: proof["fair"].at(i, k),
    )
    share = body_at(jobs.is_proportional(A, p), i)
    return proof.show("a share", share, summed, bundles_make_up_the_row(), "schedule").for_all(i)


@lemma(jobs.is_mean_efficient(A), sizes=SIZES, fair=jobs.is_proportional(A, p))
def proportional_is_mean_efficient(proof: Proof) -> Facts:
    """Only a mean-efficient schedule has proportional payments."""
    (paid,) = reals("paid")
    named = proof.supposing(paid=paid == sum_of(m, p))
    summed = named.up_to(
        "sum the machines' inequalities",
        m,
        lambda t: m * (CostTerms(c, t, n).total(A) - sum_of(t, p)) <= sum_of(t, jobs.row) - t * paid,
        each=proof["fair"].at,
    )
    return named.conclude("the payments cancel", jobs.is_mean_efficient(A), summed)(paid=sum_of(m, p))


@lemma(
    jobs.objective(A) <= when(m <= n, m, n) * jobs.objective(X),
    sizes=SIZES,
    signs=jobs.is_nonnegative(),
    cheapest=jobs.is_schedule(A) & every(m, n, lambda i, j: c(A(j), j) <= c(i, j)),
    rival=jobs.is_schedule(X),
)
def cheapest_is_short(proof: Proof) -> Facts:
    """If each job is on a cheapest machine, no load exceeds X's total cost, which has m loads and n jobs."""
    longest, given = jobs.objective(X), proof.facts()

    def rival(job: Any) -> Any:
        return c(X(job), job)

    load = smaller_sum(f=lambda j: when(A(j) == i, c(i, j)), g=rival)
    load = proof.show("a load", jobs.load(A, i) <= sum_of(n, rival), load, given)
    job = proof.show("a job", implies(within(j, n), rival(j) <= longest), job_within_makespan(A=X), given)
    by_jobs = proof.up_to("n jobs", n, lambda t: sum_of(t, rival) <= t * longest, each=lambda a: job(j=a))
    by_machines = proof.up_to(
        "m loads",
        m,
        lambda t: CostTerms(c, t, n).total(X) <= t * longest,
        each=lambda a: load_within_objective(jobs, X, a),
    )
    return load.for_all(i), objective_is_a_load(jobs, A), by_jobs, by_machines, total_by_jobs(A=X), "rival"


START = ("B is a schedule", "T is its bundle table")
