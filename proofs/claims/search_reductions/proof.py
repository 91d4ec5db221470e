"""The proof of `search-reductions`, one reduction at a time."""

from typing import Any

from impl.model.notions import Notion
from proofs.claims.envy_freeable.proof import weaker_notions
from proofs.claims.search_reductions.lining_up import enough_hosts, has_hosts, lining_up
from proofs.claims.search_reductions.tactics import (
    Outcome,
    any_fair_outcome,
    by_index,
    fairness_returns,
    first_jobs,
    is_short,
    keeps_the_line,
    previous,
    refuted,
    rows_stay_equal,
    still_forces,
)
from proofs.lemmas.choices import choose
from proofs.lemmas.permutations import has_inverse, inverse, permuted_sum
from proofs.lemmas.products import x, y
from proofs.lemmas.schedules import load_covers_two_jobs
from proofs.lemmas.sums import f, g, regroup
from proofs.tactics.proof import Fact, Facts, Proof, body_at, consequent, instance, lemma, proves, witness
from proofs.trusted.logic.notation import Family, both, every, implies, some, sum_of, when, within
from proofs.trusted.logic.terms import Term
from proofs.trusted.statements.search_reductions import (
    BUSY,
    CAN_GROUP,
    CAN_ORDER,
    CAPPING,
    ENTRIES,
    FEWEST,
    FITS,
    GROUPING,
    IS_CAPPED,
    IS_SHIFTED,
    MERGING,
    NAMES,
    ON_A_RING,
    ORDERING,
    RENAMING,
    SCALING,
    SCHEDULE,
    SHIFTING,
    SIGNS,
    WEAKENING,
    after,
    before,
    beta,
    d,
    definitions,
    group,
    in_order,
    is_beta_envy_free,
    is_busy,
    is_renamed,
    kept,
    level,
    merged,
    new_level,
    new_top,
    notion_is,
    order,
    reaches,
    shift_of,
    sigma,
    top,
    unit,
)
from proofs.trusted.words.definitions import SIZES, is_permutation, maps_into, moved
from proofs.trusted.words.goods import for_goods
from proofs.trusted.words.variables import A, B, X, alpha, c, i, j, k, m, n, owner, p, pi


@lemma((x <= y) == (unit * x <= unit * y), positive=unit > 0)
def _in_any_unit(proof: Proof) -> Facts:
    return ()


@lemma(implies(x == y + top, unit * x == unit * y + unit * top))
def _distributing(proof: Proof) -> Facts:
    return ()


@lemma(sum_of(n, f) == unit * sum_of(n, g), size=n >= 0, terms=every(n, lambda j: f(j) == unit * g(j)))
def _a_sum_in_units(proof: Proof) -> Facts:
    return proof.up_to(
        "termwise",
        n,
        lambda t: sum_of(t, f) == unit * sum_of(t, g),
        each=lambda a: [proof["terms"].at(a), _distributing(x=sum_of(a + 1, g), y=sum_of(a, g), top=g(a))],
    )


@proves(SCALING)
def scaling(proof: Proof) -> Facts:
    """Payments scale with the costs, and each inequality holds in both units or in neither."""

    def in_units(name: str, pick: Family) -> Fact:
        """A sum over row i. `pick(job, cost)` is the cost, or zero."""
        summed = _a_sum_in_units(f=lambda j: pick(j, c(i, j)), g=lambda j: pick(j, d(i, j)))
        term = implies(within(i, m) & within(j, n), pick(j, c(i, j)) == unit * pick(j, d(i, j)))
        terms = proof.show("a term", term, proof[ENTRIES].at(i, j)).for_all(j)
        return proof.show(name, implies(within(i, m), consequent(summed)), summed, terms)

    cost, row = (
        in_units("a cost", lambda j, cost: when(A(j) == k, cost)),
        in_units("a row", lambda _, cost: cost),
    )
    back = X, lambda machine: unit * p(machine)
    paid = proof.show(
        "the payments", sum_of(m, back[1]) == unit * sum_of(m, p), _a_sum_in_units(n=m, f=back[1], g=p)
    )
    two_machines = within(i, m) & within(k, m)
    fair, short = any_fair_outcome(proof, after, new_level)

    def compared(smaller: Family, larger: Family, *by: Facts, guard: Term = two_machines) -> Fact:
        """An inequality between two amounts of a table and payments holds in both units, or in neither."""
        a, b, u, v = smaller(before, back[1]), larger(before, back[1]), smaller(after, p), larger(after, p)
        scaled = proof.show("the amounts scale", implies(guard, (a == unit * u) & (b == unit * v)), by)
        return proof.show(
            "the same inequality", implies(guard, (a <= b) == (u <= v)), scaled, _in_any_unit(x=u, y=v)
        )

    def envy(
        other: Term, discount: Term | int, dropped: Family = lambda _: 0, *by: Facts, **guard: Term
    ) -> Fact:
        return compared(
            lambda table, p: discount * table.load(X, i) - p(i) - dropped(table),
            lambda table, p: table.cost(X, i, other) - p(other),
            [cost(A=X, k=i), cost(A=X, k=other), by],
            **guard,
        )

    def hints(one: Notion) -> Facts:
        if one.has_shares:
            return compared(
                lambda table, p: m * (table.load(X, i) - p(i)),
                lambda table, p: table.row(i) - sum_of(m, p),
                [cost(A=X, k=i), row, paid],
                guard=within(i, m),
            )
        if not one.sees_jobs:
            return envy(previous(i), alpha, guard=within(i, m)) if one.on_ring else envy(k, alpha)
        entry, inside = proof[ENTRIES].at(i, j), both(within(i, m), within(k, m), within(j, n))
        return envy(k, 1), [
            envy(k, 1, lambda table, sign=sign: sign * table.entry(i, j), entry, guard=inside).for_all(j)
            for sign in (1, -1)
        ]

    then = SCALING.then
    signs = (
        proof[SIGNS].at(i, k),
        proof[ENTRIES].at(i, k),
        _in_any_unit(x=0, y=d(i, k)),
        _in_any_unit(x=d(i, k), y=0),
    )
    first, own = after.row(0), after.row(i)
    equal = row, row(i=0), _in_any_unit(x=first, y=own), _in_any_unit(x=own, y=first)
    return (
        by_index(proof, "signs", then[SIGNS], signs),
        rows_stay_equal(proof, after, equal),
        SCHEDULE,
        by_index(
            proof,
            "the loads",
            then[FITS],
            proof[FITS].at(i),
            cost(A=B, k=i),
            _in_any_unit(x=after.load(B, i), y=new_top),
        ),
        still_forces(
            fair,
            short,
            after,
            back,
            "schedule",
            fairness_returns(proof, after, back, hints),
            is_short(short, back, cost(A=X, k=i), _in_any_unit(x=new_level, y=after.load(X, i))),
            new=new_level,
        ),
    )


@lemma(implies(~is_busy(B, k), before.cost(B, i, k) == 0), sizes=SIZES)
def _an_empty_bundle_is_free(proof: Proof) -> Facts:
    return proof.up_to(
        "termwise",
        n,
        lambda t: implies(~is_busy(B, k), first_jobs(before, t).cost(B, i, k) == 0),
        each=lambda job: witness(is_busy(B, k), job),
    )


@proves(BUSY)
def keeping_agents_busy(proof: Proof) -> Facts:
    """An idle agent would have a load of 0."""
    return by_index(
        proof, "an agent", BUSY.then["no agent is idle"], _an_empty_bundle_is_free(k=i), proof[FITS].at(i)
    )


@proves(GROUPING)
def grouping_jobs(proof: Proof) -> Facts:
    """List min(m, n) machines that include the busy ones, and give each a group."""
    hosts, known = proof.obtain("the machines", has_hosts(FEWEST), enough_hosts(), SCHEDULE)
    groups, chosen = choose(proof, "each job's group", n, FEWEST, lambda j, k: hosts(k) == B(j), known)
    return known, chosen, witness(CAN_GROUP, hosts, groups)


@proves(MERGING)
def merging_jobs(proof: Proof) -> Facts:
    """A schedule of the groups is one of the jobs, and each bundle costs the same."""
    grouped = proof.show("each job has a group", maps_into(group, n, kept), "groups")

    def spread(A: Family) -> Family:
        return lambda job: A(group(job))

    def regrouped(name: str, pick: Family) -> Fact:
        """A sum over the jobs of d is one over those of c. `pick(group, cost)` is the cost, or zero."""

        def of_group(at: Term, size: Term = n) -> Term:
            return sum_of(size, lambda job: when(group(job) == at, pick(at, c(i, job))))

        whole = proof.up_to(
            name, n, lambda t: of_group(j, t) == pick(j, first_jobs(before, t).cost(group, i, j))
        )
        summed = proof.up_to(
            name,
            kept,
            lambda t: implies(within(i, m), sum_of(t, of_group) == sum_of(t, lambda at: pick(at, d(i, at)))),
            each=lambda at: [whole(j=at), proof[ENTRIES].at(i, at)],
        )
        same = sum_of(n, lambda job: pick(group(job), c(i, job))) == sum_of(
            kept, lambda at: pick(at, d(i, at))
        )
        by_jobs = regroup(m=kept, A=group, h=lambda at, job: pick(at, c(i, job)))
        return proof.show(name, implies(within(i, m), same), summed, by_jobs, grouped, "groups")

    cost, row = (
        regrouped("a cost", lambda at, cost: when(A(at) == k, cost)),
        regrouped("a row", lambda _, cost: cost),
    )
    signs = proof.up_to(
        "a sum keeps its sign",
        n,
        lambda t: implies(
            within(i, m),
            when(
                for_goods,
                first_jobs(before, t).cost(group, i, k) <= 0,
                first_jobs(before, t).cost(group, i, k) >= 0,
            ),
        ),
        each=lambda job: proof[SIGNS].at(i, job),
    )
    own = proof.up_to(
        "B's loads",
        n,
        lambda t: first_jobs(before, t).load(spread(owner), i) == first_jobs(before, t).load(B, i),
        "groups",
    )
    back, (fair, short), then = (spread(X), p), any_fair_outcome(proof, merged), MERGING.then

    def hints(one: Notion) -> Facts:
        return row, [cost(A=X, k=other) for other in (i, previous(i) if one.on_ring else k)]

    return (
        by_index(proof, "signs", then[SIGNS], signs, proof[ENTRIES].at(i, k)),
        rows_stay_equal(proof, merged, row, row(i=0)),
        "groups",
        by_index(proof, "the loads", then[FITS], proof[FITS].at(i), cost(A=owner, k=i), own),
        still_forces(
            fair,
            short,
            merged,
            back,
            fair.show("a schedule of c", before.is_schedule(back[0]), "schedule", grouped),
            fairness_returns(proof, merged, back, hints),
            is_short(short, back, cost(A=X, k=i)),
        ),
    )


@proves(ORDERING)
def ordering_machines(proof: Proof) -> Facts:
    """Line up B's bundle table, and move each bundle to the machine at its place."""
    lined = lining_up(T=lambda i, k: before.cost(B, i, k), S=lambda k: is_busy(B, k))
    machine, bundle, line = proof.obtain(
        "a line", consequent(lined), lined, _an_empty_bundle_is_free().for_all(i, k)
    )
    bundles = proof.show("each bundle once", is_permutation(bundle), line)
    machines = proof.show("each machine once", is_permutation(machine), line)
    place, undoes = proof.obtain("each bundle's place", has_inverse(bundle), inverse(pi=bundle), bundles)
    seat, finds = proof.obtain("each machine's place", has_inverse(machine), inverse(pi=machine), machines)

    def holder(at: Term) -> Any:
        return machine(place(at))

    new = moved(holder)
    held = proof.show(
        "a job stays in its bundle",
        implies(within(j, n) & within(k, m), (new(j) == machine(k)) == (B(j) == bundle(k))),
        [proof[SCHEDULE].at(j), undoes, machines],
    )
    cost = proof.up_to(
        "a cost",
        n,
        lambda t: implies(
            within(k, m),
            first_jobs(before, t).cost(new, i, machine(k)) == first_jobs(before, t).cost(B, i, bundle(k)),
        ),
        each=lambda job: held(j=job),
    )
    busy = proof.show(
        "who is busy",
        implies(within(k, m), is_busy(new, machine(k)) == is_busy(B, bundle(k))),
        held.for_all(j),
    )
    no_cheaper = before.cost(B, machine(i), bundle(k)) >= before.cost(B, machine(k), bundle(k))
    settled = proof.show("no cheaper", implies(both(i >= 0, i < k, k < m), no_cheaper), line)
    owners, _, short, lined_up, idle_first = in_order(holder, machine)
    return (
        proof.show("each has one bundle", owners, undoes, machines),
        machines,
        by_index(proof, "the loads", short, cost(k=seat(i)), finds, line, proof[FITS].at(bundle(seat(i)))),
        by_index(proof, "two in line", lined_up, cost(i=machine(i)), cost(i=machine(k)), settled),
        by_index(proof, "idle ones first", idle_first, busy, busy(k=i), line),
        witness(CAN_ORDER, holder, machine),
    )


@lemma(
    implies(within(i, m) & within(k, m), after.cost(A, pi(i), pi(k)) == before.cost(B, i, k)),
    sizes=SIZES,
    schedule=before.is_schedule(B),
    renamed=is_renamed(A, B),
    names=both(*NAMES.values()),
)
def _a_renamed_bundle(proof: Proof) -> Facts:
    def term(job: Term) -> Term:
        return when(A(job) == pi(k), d(pi(i), job))

    same = proof.up_to(
        "termwise",
        n,
        lambda t: implies(
            within(i, m) & within(k, m),
            sum_of(t, lambda job: term(sigma(job))) == first_jobs(before, t).cost(B, i, k),
        ),
        "names",
        each=lambda job: [proof["renamed"].at(job), proof["schedule"].at(job)],
    )
    return same, permuted_sum(m=n, pi=sigma, f=term), "names"


def _job_by_job(proof: Proof, one: Notion, back: Outcome, old_job: Family, same_job: Family) -> list[Fact]:
    """For EF1 or EFX: what the definition says of all jobs, for machines i and k, passes between c and d."""

    def universals(met: Term, *machines: Term) -> list[Term]:
        """That the bundle is empty, and that no item of it will do (EF1), or each will (EFX)."""
        has_items, up_to_one, _ = consequent(body_at(met, *machines)).arguments
        return [has_items.arguments[0], up_to_one if one.sees_free_jobs else up_to_one.arguments[0]]

    def passes(source: Term, target: Term, *, to_old: bool) -> Fact:
        case = proof.supposing(machines=within(i, m) & within(k, m), source=source)
        job = case["source"].at((sigma if to_old else old_job)(j)), same_job(j if to_old else old_job(j))
        return case.conclude("all jobs", target, by_index(case, "a job", target, job, indices=(j,)))

    old_empty, old_items = universals(definitions(before, *back)[one], i, k)
    new_empty, new_items = universals(definitions(after, X, p)[one], pi(i), pi(k))
    return [
        passes(new_empty, old_empty, to_old=True),
        passes(old_empty, new_empty, to_old=False),
        passes(new_items, old_items, to_old=True)
        if one.sees_free_jobs
        else passes(old_items, new_items, to_old=False),
    ]


@proves(RENAMING)
def renaming(proof: Proof) -> Facts:
    """A fair outcome under the new names is one under the old."""
    machines, jobs, _ = (proof[label] for label in NAMES)
    old, undoes = proof.obtain("a machine's old name", has_inverse(pi), inverse(), machines)
    was = inverse(m=n, pi=sigma)
    old_job, undoes_job = proof.obtain("a job's old name", consequent(was), was, jobs)
    back, then = (lambda job: old(X(sigma(job))), lambda machine: p(pi(machine))), RENAMING.then
    fair, short = any_fair_outcome(proof, after)
    schedule = fair.show("a schedule of c", before.is_schedule(back[0]), "schedule", jobs, undoes)
    renamed = fair.show("X is its renaming", is_renamed(X, back[0]), "schedule", jobs, undoes)

    def costs(part: Proof, A: Family, B: Family, *by: Facts) -> Fact:
        bundle = _a_renamed_bundle(A=A, B=B)
        return part.show("a cost", consequent(bundle), bundle, [*NAMES], by)

    cost, own = (
        costs(fair, X, back[0], schedule, renamed),
        costs(proof, A, B, SCHEDULE, "A is B by the new names"),
    )
    termwise = proof.up_to(
        "termwise",
        n,
        lambda t: implies(
            within(i, m), sum_of(t, lambda job: d(pi(i), sigma(job))) == first_jobs(before, t).row(i)
        ),
        each=lambda job: proof[ENTRIES].at(i, job),
    )
    row = proof.show(
        "a row",
        implies(within(i, m), after.row(pi(i)) == before.row(i)),
        termwise,
        permuted_sum(m=n, pi=sigma, f=lambda job: d(pi(i), job)),
        jobs,
    )
    named = proof.show("a new name", implies(within(i, m), within(pi(i), m)), machines)
    found = proof.show("an old name", implies(within(i, m), within(old(i), m) & (pi(old(i)) == i)), undoes)
    found_job = proof.show(
        "an old job", implies(within(j, n), within(old_job(j), n) & (sigma(old_job(j)) == j)), undoes_job
    )

    def hints(one: Notion) -> Facts:
        common = [named, named(i=k), cost(k=i)]
        if one.has_shares:
            paid = proof.show("the payments", sum_of(m, back[1]) == sum_of(m, p), permuted_sum(f=p), machines)
            return common, row, paid
        if one.on_ring:
            turned = implies(notion_is(one) & within(i, m), pi(previous(i)) == previous(pi(i)))
            return common, cost(k=previous(i)), proof.show("the ring", turned, ON_A_RING)
        if not one.sees_jobs:
            return common, cost
        holder = when(for_goods, k, i)
        job = fair.show(
            "the same job",
            implies(
                both(within(i, m), within(k, m), within(j, n)),
                both(
                    within(sigma(j), n),
                    d(pi(i), sigma(j)) == c(i, j),
                    (back[0](j) == holder) == (X(sigma(j)) == pi(holder)),
                ),
            ),
            [renamed.at(j), schedule.at(j), machines, jobs, proof[ENTRIES].at(i, j)],
        )
        return (
            common,
            cost,
            _job_by_job(fair, one, back, old_job, lambda at: [job(j=at), found_job, common, cost]),
        )

    return (
        by_index(
            proof,
            "signs",
            then[SIGNS],
            found,
            found_job(j=k),
            proof[SIGNS].at(old(i), old_job(k)),
            proof[ENTRIES].at(old(i), old_job(k)),
        ),
        rows_stay_equal(proof, after, row(i=old(i)), row(i=old(0)), found, found(i=0)),
        by_index(
            proof,
            "a schedule",
            then[SCHEDULE],
            found_job(j=i),
            [proof[label].at(old_job(i)) for label in (SCHEDULE, "A is B by the new names")],
            named(i=B(old_job(i))),
        ),
        by_index(proof, "the loads", then[FITS], found, proof[FITS].at(old(i)), own(i=old(i), k=old(i))),
        keeps_the_line(
            proof, A, lambda a: pi(order(a)), own(i=order(i), k=order(k)), own(i=order(k), k=order(k))
        ),
        still_forces(
            fair,
            short,
            after,
            back,
            schedule,
            fairness_returns(fair, after, back, hints, pi),
            is_short(short, back, cost(k=i), named, instance(reaches(after, X, level).arguments[0], pi(i))),
        ),
    )


@proves(SHIFTING)
def shifting_columns(proof: Proof) -> Facts:
    """Each machine's payment gives back what was added to its bundle, so nobody's view changes."""

    def added(A: Family, machine: Term, size: Term = n) -> Term:
        return sum_of(size, lambda job: when(A(job) == machine, shift_of(job)))

    chores = proof.show("chores", before.is_nonnegative(), SIGNS)
    covered = [load_covers_two_jobs(A=B, i=B(j), k=-1), chores, proof[SCHEDULE].at(j), proof[FITS].at(B(j))]
    upward = proof.show("no cost falls", implies(within(j, n), shift_of(j) >= 0), covered)
    cost = proof.up_to(
        "a cost",
        n,
        lambda t: (
            (added(A, k, t) >= 0)
            & implies(
                within(i, m),
                first_jobs(after, t).cost(A, i, k) == first_jobs(before, t).cost(A, i, k) + added(A, k, t),
            )
        ),
        each=lambda job: [proof[ENTRIES].at(i, job), upward(j=job)],
    )
    row = proof.up_to(
        "a row",
        n,
        lambda t: implies(
            within(i, m), first_jobs(after, t).row(i) == first_jobs(before, t).row(i) + sum_of(t, shift_of)
        ),
        each=lambda job: proof[ENTRIES].at(i, job),
    )
    back, then = (X, lambda machine: p(machine) - added(X, machine)), SHIFTING.then
    fair, short = any_fair_outcome(proof, after)
    less = proof.up_to(
        "the payments", m, lambda t: sum_of(t, back[1]) == sum_of(t, p) - sum_of(t, lambda a: added(X, a))
    )
    paid = fair.show(
        "they lose every shift",
        sum_of(m, back[1]) == sum_of(m, p) - sum_of(n, shift_of),
        less,
        regroup(A=X, h=lambda _, job: shift_of(job)),
        "schedule",
    )
    shifted = by_index(proof, "own costs", IS_SHIFTED, proof[ENTRIES].at(B(i), i), proof[SCHEDULE].at(i))
    alone = proof.up_to(
        "a load is one job",
        n,
        lambda t: first_jobs(after, t).load(B, i) == when(some(t, lambda job: B(job) == i), top),
        "no machine owns two jobs",
        each=shifted.at,
    )
    positive = proof.show(
        "`top` is not negative",
        top >= 0,
        load_covers_two_jobs(A=B, i=0, j=-1, k=-1),
        chores,
        proof[FITS].at(0),
    )

    def hints(one: Notion) -> Facts:
        return row, paid, [cost(A=X, k=other) for other in (i, previous(i) if one.on_ring else k)]

    return (
        by_index(proof, "signs", then[SIGNS], proof[SIGNS].at(i, k), proof[ENTRIES].at(i, k), upward(j=k)),
        rows_stay_equal(proof, after, row, row(i=0)),
        [SCHEDULE, shifted],
        by_index(proof, "the loads", then[FITS], alone, positive),
        keeps_the_line(proof, B, order, [cost(A=B, i=order(a), k=order(k)) for a in (i, k)]),
        still_forces(
            fair,
            short,
            after,
            back,
            "schedule",
            fairness_returns(fair, after, back, hints),
            is_short(short, back, cost(A=X, k=i)),
        ),
    )


@proves(CAPPING)
def capping_costs(proof: Proof) -> Facts:
    """A short schedule uses no cost that fell, and the bundles of others only look dearer on c."""
    chores, then = proof.show("chores", before.is_nonnegative(), SIGNS), CAPPING.then
    positive = proof.show(
        "the level is positive",
        level > 0,
        load_covers_two_jobs(A=B, i=0, j=-1, k=-1),
        chores,
        proof[FITS].at(0),
    )
    entry = proof[ENTRIES].at(i, j), proof[SIGNS].at(i, j), positive

    def capped(size: Term) -> Term:
        """A bundle costs what it did, or less but still the level. So does each job in it."""
        old, new = first_jobs(before, size).cost(A, i, k), first_jobs(after, size).cost(A, i, k)
        same = (new == old) & implies(within(j, size) & (A(j) == k), d(i, j) == c(i, j))
        return implies(within(i, m), both(new >= 0, new <= old, same | (new >= level)))

    cost = proof.up_to(
        "a cost", n, capped, positive, each=lambda job: [proof[ENTRIES].at(i, job), proof[SIGNS].at(i, job)]
    )
    row = proof.up_to(
        "a row",
        n,
        lambda t: implies(within(i, m), first_jobs(after, t).row(i) <= first_jobs(before, t).row(i)),
        each=lambda job: proof[ENTRIES].at(i, job),
    )
    back, (fair, short) = (X, p), any_fair_outcome(proof, after)
    own = short.show(
        "X uses no cost that fell",
        implies(
            within(i, m),
            (after.load(X, i) == before.load(X, i)) & implies(within(j, n) & (X(j) == i), d(i, j) == c(i, j)),
        ),
        [cost(A=X, k=i), "short"],
    )

    def hints(one: Notion) -> Facts:
        return row, own, cost(A=X, k=previous(i) if one.on_ring else k), [own.for_all(j)] * one.sees_jobs

    return (
        by_index(proof, "signs", then[SIGNS], entry, indices=(i, j)),
        by_index(proof, "the cap", IS_CAPPED, entry, indices=(i, j)),
        by_index(
            proof,
            "own costs",
            then["each job costs its owner what it did"],
            cost(A=B, i=B(j), k=B(j)),
            proof[FITS].at(B(j)),
            proof[SCHEDULE].at(j),
            indices=(j,),
        ),
        SCHEDULE,
        by_index(proof, "the loads", then[FITS], cost(A=B, k=i), proof[FITS].at(i)),
        keeps_the_line(
            proof, B, order, [cost(A=B, i=order(a), k=order(k)) for a in (i, k)], proof[FITS].at(order(k))
        ),
        still_forces(
            fair,
            short,
            after,
            back,
            "schedule",
            fairness_returns(short, after, back, hints),
            is_short(short, back, own),
        ),
    )


@proves(WEAKENING)
def weakening_the_notion(proof: Proof) -> Facts:
    """An envy-free outcome meets each of the other notions."""
    fair = proof.supposing(schedule=before.is_schedule(X), fair=is_beta_envy_free(before, X, p))
    chores = proof.show("chores", for_goods | before.is_nonnegative(), SIGNS)
    load = proof.show(
        "a load's sign",
        implies(within(i, m) & ~for_goods, before.load(X, i) >= 0),
        load_covers_two_jobs(A=X, j=-1, k=-1),
        chores,
    )
    discounted = proof.show(
        "a discount", implies(within(i, m), alpha * before.load(X, i) <= beta * before.load(X, i)), load
    )
    relaxed, strict = (
        by_index(fair, "a pair", before.is_envy_free(X, p, alpha), fair["fair"].at(i, k), discounted),
        fair.show("at β = 1", implies(beta == 1, before.is_envy_free(X, p)), "fair"),
    )
    return fair.conclude(
        "the level is forced",
        reaches(before, X, level),
        weaker_notions(A=X),
        [SIGNS, "schedule", relaxed, strict],
        refuted(proof, (X, p)),
    ).for_all(X, p)
