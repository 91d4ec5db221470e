"""The proof of `verdicts`."""

from impl.spec import rivals
from impl.spec.portions import is_proportional_by_portion
from impl.spec.terms import job_counts, latest_finish, meets_terms
from proofs.automation import auto
from proofs.claims.verdicts.arcs import Arcs, against_all_payments, against_payments
from proofs.claims.verdicts.scaling import (
    FACTOR,
    IS_SCALED,
    LIMITS,
    PARTS,
    USERS_FINISHES,
    Scaling,
    cancelling,
    fair_with,
    in_table_units,
    in_units,
    over,
    part,
    positive,
    times,
)
from proofs.claims.verdicts.shares import compared_overloads, for_shares
from proofs.lemmas.choices import at_most_max, equal_maxima, max_is_attained
from proofs.lemmas.copies import alike_as_to_copies, distinct_by_pairs, parted
from proofs.lemmas.shares import overload as scaled_overload
from proofs.lemmas.shares import reciprocal, scaling
from proofs.tactics.calls import ensured
from proofs.tactics.proof import (
    Fact,
    Facts,
    Proof,
    alike,
    body_at,
    conjuncts,
    consequent,
    proves,
    witness,
)
from proofs.trusted.logic.notation import (
    Family,
    both,
    every,
    implies,
    some,
    sum_of,
    when,
    within,
)
from proofs.trusted.logic.terms import Term, as_term
from proofs.trusted.statements.verdicts import (
    AMOUNTS,
    CAN_BE_FAIR,
    CONVERSION,
    FAIRNESS,
    IS_ALLOWED,
    JUDGED,
    LATEST,
    LOADS,
    MEETS_TERMS,
    MISPLACED,
    NOTION,
    OBJECTIVE,
    OUTSIDE,
    PATHS,
    REPEAT,
    RIVALS,
    SCHEDULE,
    SHARES,
    SHORTFALL,
    TABLE,
    TEAM,
    TERMS,
    TOLD,
    UNITS,
    UNUSABLE,
    VERDICTS,
    bound,
    busy,
    denominator,
    entry,
    finish,
    share,
    signed,
    units,
    users,
    whole,
)
from proofs.trusted.verifier.contracts import meaning, sequence
from proofs.trusted.words.definitions import CostTerms, jobs
from proofs.trusted.words.pacing import at_pace, paces
from proofs.trusted.words.rivals import FIRST_COPIES
from proofs.trusted.words.shares import POSITIVE
from proofs.trusted.words.shares import is_fair as is_proportional
from proofs.trusted.words.variables import A, c, i, j, k, m, n, p, portion, q


@proves(TABLE)
def the_judged_table(proof: Proof) -> Facts:
    judged = ensured(proof, JUDGED, by="each job has a machine that may run it")
    size, validity, pairs, the_users = TABLE.then.values()
    entries, sizes = (
        [proof[IS_SCALED].at(a, j) for a in (i, k)],
        both(within(i, m), within(k, m), within(j, n)),
    )
    order = proof.show(
        "the order",
        implies(sizes, (units(k, j) <= units(i, j)) == (c(k, j) <= c(i, j))),
        entries,
        scaling(low=c(k, j), high=c(i, j), factor=denominator),
    )
    is_written = units(i, j) == signed(denominator * entry(i, j))
    written = proof.show(
        "an entry",
        implies(within(i, m) & within(j, n) & is_written, c(i, j) == signed(entry(i, j))),
        entries,
        cancelling(x=c(i, j), y=signed(entry(i, j)), z=denominator),
    )
    pair = auto(
        proof, "a pair", body_at(pairs, i, j), judged, written, order.for_all(k), order(i=k, k=i).for_all(k)
    )
    valid = proof.supposing(allowed=IS_ALLOWED)
    load = valid.up_to(
        "job by job",
        n,
        lambda t: implies(
            within(i, m), CostTerms(c, m, t).load(A, i) == signed(CostTerms(entry, m, t).load(A, i))
        ),
        "allowed",
        each=lambda job: pair(j=job),
    ).for_all(i)
    maxima = [
        equal_maxima(n=m, f=lambda i: jobs.load(A, i), g=theirs)
        for theirs in (lambda i: users.load(A, i), lambda i: -users.load(A, i))
    ]
    return (
        proof.show("the size", size, judged),
        proof.show("validity", validity, ensured(proof, MISPLACED)),
        proof.show("all pairs", pairs, pair.for_all(i, j)),
        valid.conclude("the loads", consequent(the_users), load, maxima),
    )


@proves(NOTION)
def the_notion(proof: Proof) -> Facts:
    return ensured(proof, TOLD)


def _the_verdict_on_copies(proof: Proof, apart: Term) -> Facts:
    """No repeat is found exactly when A is distinct, which is to part each two copies."""
    finds_none, pairs = (
        REPEAT.result == FIRST_COPIES.length,
        conjuncts([*TERMS.then.values()][-1].arguments[0])[-1],
    )
    place, first = (
        ensured(proof, REPEAT, label)
        for label in ("it is a job, or their number", "no earlier job is a repeat, and this one is")
    )
    none, distinct, each = (
        proof.supposing(none=finds_none),
        proof.supposing(apart=apart),
        proof.supposing(pairs=pairs),
    )
    return (
        none.conclude("no repeat", apart, none.show("a job", body_at(apart, j), first.at(j)).for_all(j)),
        distinct.conclude(
            "none is found", finds_none, distinct["apart"].at(REPEAT.result), first.at(REPEAT.result), place
        ),
        distinct.conclude(
            "each pair",
            pairs,
            distinct.show(
                "a pair", body_at(pairs, j, k), parted(distinct, FIRST_COPIES, A, j, k, "apart")
            ).for_all(j, k),
        ),
        each.conclude(
            "distinct",
            apart,
            distinct_by_pairs(each, FIRST_COPIES, A, each["pairs"].at(j, k), each["pairs"].at(k, j)),
        ),
    )


@proves(TERMS)
def the_verdict_on_terms(proof: Proof) -> Facts:
    pins, limits, apart = conjuncts(MEETS_TERMS)
    valid = proof.supposing(schedule=jobs.is_schedule(A))
    return (
        proof.show("the pairs", (UNUSABLE.result == n) == (IS_ALLOWED & pins), ensured(proof, UNUSABLE)),
        valid.conclude("the limits", (OUTSIDE.result == m) == limits, ensured(valid, OUTSIDE, by="schedule")),
        _the_verdict_on_copies(proof, apart),
    )


def _fitting(steps: Scaling) -> Facts:
    """The converted terms are of the table's size, and their portions and paces are positive."""
    positives = steps.show(
        "the signs", every(m, lambda i: (whole.paces(i) > 0) & (part(i) > 0)), steps.promised.for_all(i)
    )
    return positives, ensured(steps.proof, CONVERSION, LIMITS, by=POSITIVE)


@proves(AMOUNTS)
def the_amounts(proof: Proof) -> Facts:
    steps, inside = Scaling(proof), within(i, m)
    allowed, sizes, loads, shares, ends, objective, plain = AMOUNTS.then.values()
    raw = when(whole.goods, -in_units.load(A, i), in_units.load(A, i))
    load = steps.equal(
        "a load",
        inside,
        signed(LOADS(i)),
        jobs.load(A, i),
        denominator,
        steps.bundle(k=i),
        over(raw, whole.denominator),
    )

    paid = in_table_units(p)
    scaled = part(i) * (in_units.row(i) - sum_of(m, paid))
    raw = when(whole.goods, -(scaled / PARTS), scaled / PARTS)
    own = steps.show(
        "what it bears",
        implies(inside, in_units.load(A, i) - paid(i) == denominator * (jobs.load(A, i) - p(i))),
        steps.bundle(k=i),
    )
    bears = times(in_units.load(A, i) - paid(i), denominator * (jobs.load(A, i) - p(i)), PARTS)
    in_parts = steps.equal(
        "a share in units",
        inside,
        scaled / PARTS,
        denominator * share(i),
        PARTS,
        compared_overloads(steps)[1],
        own,
        bears,
        over(scaled, PARTS),
    )
    its_share = steps.equal(
        "a share in money",
        inside,
        signed(SHARES(i)),
        share(i),
        denominator,
        in_parts,
        over(raw, whole.denominator),
    )

    one, latest = steps.finishes()
    quotient = proof[POSITIVE].at(i), reciprocal(factor=portion(i), high=signed(busy(i)) + jobs.load(A, i))
    same = proof.show("a quotient", implies(inside, USERS_FINISHES(i) == finish(i)), quotient)
    _, bounds, attained = conjuncts(objective)
    below = proof.show("a machine", body_at(bounds, i), same, at_most_max(n=m, f=USERS_FINISHES, k=i))
    last, known = proof.obtain(
        "the latest", some(m, lambda i: USERS_FINISHES(i) == LATEST), max_is_attained(n=m, f=USERS_FINISHES)
    )
    case = proof.supposing(plain=plain.arguments[0])
    alone = case.show("a load", implies(inside, USERS_FINISHES(i) == jobs.load(A, i)), case["plain"].at(i))
    maxima = equal_maxima(n=m, f=USERS_FINISHES, g=lambda i: jobs.load(A, i))
    return (
        steps.show("the calls", allowed, _fitting(steps), "A is a schedule"),
        steps.show("the sizes", sizes),
        proof.show("the loads", loads, load.for_all(i)),
        proof.show("the shares", shares, its_share.for_all(i)),
        proof.show("the finishes", ends, steps.show("one", body_at(ends, i), one, same).for_all(i)),
        steps.show("the objective", OBJECTIVE == LATEST, latest),
        proof.show("all machines", bounds, below.for_all(i)),
        proof.show("it is attained", attained, known, same(i=last), witness(attained, last)),
        case.conclude("the makespan", jobs.objective(A) == LATEST, alone.for_all(i), maxima),
    )


def _same_verdict(steps: Scaling, paid: Family, ours: Family, *by: Facts) -> Fact:
    """The payments `ours` are fair in units exactly when `paid` are in money. `by` relates them at i."""
    proof, factor, pace = steps.proof, FACTOR * denominator, paces(part)
    payment = steps.show("a payment", ours(i) == denominator * paid(i), by)
    shares = meaning(is_proportional_by_portion, UNITS, SCHEDULE, sequence(m, ours), part)
    signs = positive(x=FACTOR, y=denominator), scaling(low=scaled_overload(paid, i), high=0, factor=factor)
    unpaid = every(m, lambda i: ours(i) == 0), every(m, lambda i: paid(i) == 0)
    products = over(1, part(i)), times(part(i), FACTOR * portion(i), pace(i)), over(1, FACTOR)
    fits = steps.equal(
        "a pace", within(i, m), pace(i) * portion(i), 1 / FACTOR, FACTOR, steps.machine, products
    )
    sign = steps.show(
        "its sign", 1 / FACTOR > 0, over(1, FACTOR), scaling(low=1 / FACTOR, high=0, factor=FACTOR)
    )
    paced = payment, times(ours(i), denominator * paid(i), pace(i))
    return proof.show(
        "the same verdict",
        fair_with(UNITS, ours, part) == fair_with(jobs.costs, paid, TEAM.portions),
        alike(
            proof,
            shares,
            is_proportional(paid),
            (i,),
            steps.known,
            steps.overloads(paid, ours, payment),
            signs,
        ),
        alike(proof, *unpaid, (i,), payment, cancelling(x=paid(i), y=0, z=denominator)),
        steps.formulas(pace, 1 / FACTOR, paid, at_pace(ours, pace), fits, sign, paced),
        steps.users_formulas(paid),
    )


@proves(RIVALS)
def the_same_rivals(proof: Proof) -> Facts:
    steps = Scaling(proof)
    can_be = as_term(meaning(rivals.can_be_fair, UNITS, SCHEDULE, part, FAIRNESS))

    def converted(i: Term) -> Term:
        return as_term(denominator * q(i))

    def in_money(i: Term) -> Term:
        return as_term(q(i) / denominator)

    ways = []
    for unfair, hopeless, verdict, impossible in (
        (
            ~fair_with(jobs.costs, q, TEAM.portions),
            ~can_be,
            [_same_verdict(steps, q, converted), witness(can_be, converted)],
            ~CAN_BE_FAIR,
        ),
        (
            ~fair_with(UNITS, q, part),
            ~CAN_BE_FAIR,
            [_same_verdict(steps, in_money, q, over(q(i), denominator)), witness(CAN_BE_FAIR, in_money)],
            ~can_be,
        ),
    ):
        case = proof.supposing(hopeless=hopeless)
        ways.append(
            case.conclude(
                "no payments", impossible, case.show("these", unfair, "hopeless", verdict).for_all(q)
            )
        )

    count = meaning(job_counts, m, SCHEDULE)(i)
    few = auto(proof, "a count", count <= n)
    kept = ensured(proof, CONVERSION, LIMITS, by=POSITIVE)
    copies = alike_as_to_copies(proof, (FIRST_COPIES, A), (whole.terms.first_copies, A), kept)
    terms = as_term(meaning(meets_terms, UNITS, SCHEDULE, whole.terms)) == MEETS_TERMS
    latest, factor = meaning(latest_finish, UNITS, SCHEDULE, whole.terms), whole.paces(0) * part(0)
    are_taken, *_, objective = RIVALS.then.values()
    products = steps.show(
        "the products",
        every(m, lambda i: whole.paces(i) * part(i) == factor),
        steps.promised.for_all(i),
        steps.promised(i=0),
    )
    return (
        ways,
        steps.show("the paces", are_taken, _fitting(steps), products),
        proof.show("the terms", terms, kept, few.for_all(i), copies),
        steps.show(
            "the objective",
            objective,
            steps.finishes()[1],
            steps.promised(i=0),
            times(factor, whole.multiple, latest * whole.unit),
            scaling(low=bound, high=factor * latest, factor=whole.unit),
        ),
    )


@proves(VERDICTS)
def the_verdicts(proof: Proof) -> Facts:
    graph = Arcs(steps := Scaling(proof))
    allowed = graph.allowed, graph.shape, _fitting(steps)
    share, arc = (ensured(proof, SHORTFALL, f"the worst {each}", by=allowed) for each in ("share", "arc"))
    agrees = graph.agrees()
    *_, shape, names, call = VERDICTS.then.values()
    cycle = ensured(proof, PATHS, "the cycle follows the arcs", by=graph.shape)
    return (
        [for_shares(steps, share), against_payments(graph, arc, agrees), against_all_payments(graph, agrees)],
        graph.agrees_in_money(agrees),
        steps.show("the graph", shape, graph.shape),
        proof.show("the names", names, share, arc),
        proof.show("the call", call, allowed, cycle),
    )
