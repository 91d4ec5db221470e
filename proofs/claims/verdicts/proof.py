"""The proof of `verdicts`."""

from collections.abc import Callable
from typing import Any, NamedTuple

from impl.spec import envy
from impl.spec.terms import finishes
from proofs.lemmas import mean_efficiency
from proofs.lemmas.choices import at_most_max, equal_maxima, max_is_attained
from proofs.lemmas.notions import cyclic_arcs_agree, envy_arcs_agree
from proofs.lemmas.pacing import paced_bundle
from proofs.lemmas.shares import reciprocal, when_payments_exist
from proofs.lemmas.sums import single_term, two_terms
from proofs.tactics.calls import ensured
from proofs.tactics.proof import Fact, Lemma, Proof, instance, lemma, proves, witness
from proofs.trusted.logic.notation import (
    Family,
    both,
    implies,
    remainder,
    some,
    there_is,
    when,
    within,
)
from proofs.trusted.logic.statement import Statement
from proofs.trusted.logic.terms import Term, as_term
from proofs.trusted.statements.verdicts import (
    ALPHA,
    EF1_ARCS,
    EFX_ARCS,
    ENVY,
    ENVY_VERDICTS,
    HAS_MACHINES,
    IS_ALLOWED,
    IS_VALID,
    JUDGED,
    LATEST,
    MEETS_TERMS,
    MISPLACED,
    OBJECTIVE,
    OUTSIDE,
    OVERLOAD,
    PACED,
    PACING,
    PROPORTIONAL,
    RELAXED,
    SCHEDULE,
    SIGNS,
    TABLE,
    TEAM,
    TERMS,
    UNUSABLE,
    as_cost,
    bottom,
    busy,
    entry,
    finish,
    own,
    scale,
    users,
)
from proofs.trusted.verifier.calling import Call
from proofs.trusted.verifier.contracts import Code, meaning, sequence
from proofs.trusted.words.definitions import SIZES, CostTerms, jobs
from proofs.trusted.words.pacing import pace
from proofs.trusted.words.paths import works
from proofs.trusted.words.shares import POSITIVE
from proofs.trusted.words.variables import A, alpha, c, i, j, k, m, n, p, portion, q


def _ensured(proof: Proof, made: Call, *by: Any) -> Fact:
    """The postconditions of a call whose contract the proof is given."""
    label = next(each for each in proof.labels() if proof[each].formula is made.keeps_contract)
    allowed = proof.show("the call is allowed", made.requires, by)
    return proof.show("its contract", made.keeps_contract.arguments[1], allowed, label)


@proves(TABLE)
def the_judged_table(proof: Proof) -> Any:
    judged, placed = _ensured(proof, JUDGED, HAS_MACHINES), _ensured(proof, MISPLACED)
    validity, pairs, loads, objective = TABLE.then.values()
    valid = proof.supposing(IS_VALID)
    load = valid.up_to(
        "job by job",
        n,
        lambda t: implies(
            within(i, m), CostTerms(c, m, t).load(A, i) == as_cost(CostTerms(entry, m, t).load(A, i))
        ),
        [judged, placed],
    ).for_all(i)
    maxima = [
        equal_maxima(n=m, f=lambda i: jobs.load(A, i), g=signed)
        for signed in (lambda i: users.load(A, i), lambda i: -users.load(A, i))
    ]
    return (
        proof.show("validity", validity, placed),
        proof.show("a pair", pairs.arguments[0](i, j), judged).for_all(i, j),
        valid.conclude("the loads", loads.arguments[1] & objective.arguments[1], load, maxima),
    )


@proves(TERMS)
def the_verdict_on_terms(proof: Proof) -> Any:
    placed, (pins, limits) = _ensured(proof, UNUSABLE), MEETS_TERMS.arguments
    valid = proof.supposing(jobs.is_schedule(A))
    return (
        proof.show("the pairs", (UNUSABLE.result == n) == (IS_ALLOWED & pins), placed),
        valid.conclude("the limits", (OUTSIDE.result == m) == limits, _ensured(valid, OUTSIDE, "this")),
    )


_FINISHES = meaning(finishes, jobs.costs, SCHEDULE, TEAM)


@proves(OBJECTIVE)
def the_objective(proof: Proof) -> Any:
    (bounds, attained), (plain, makespan) = (each.arguments for each in OBJECTIVE.then.values())
    quotient = proof[POSITIVE].at(i), reciprocal(factor=portion(i), high=busy(i) + jobs.load(A, i))
    same = proof.show("a finish", implies(within(i, m), _FINISHES(i) == finish(i)), quotient)
    below = proof.show("a machine", bounds.arguments[0](i), same, at_most_max(n=m, f=_FINISHES, k=i))
    latest, known = proof.obtain(
        "the latest", some(m, lambda i: _FINISHES(i) == LATEST), max_is_attained(n=m, f=_FINISHES)
    )
    case = proof.supposing(plain)
    load = case.show("a load", implies(within(i, m), _FINISHES(i) == jobs.load(A, i)), case["this"].at(i))
    maxima = equal_maxima(n=m, f=_FINISHES, g=lambda i: jobs.load(A, i))
    return (
        proof.show("all machines", bounds, below.for_all(i)),
        proof.show("it is attained", attained, known, same(i=latest), witness(attained, latest)),
        case.conclude("the makespan", makespan, load.for_all(i), maxima),
    )


@proves(PROPORTIONAL)
def the_proportional_verdicts(proof: Proof) -> Any:
    worst = _ensured(proof, OVERLOAD, "A is a schedule", POSITIVE)
    verdict, shares, amount, excess = PROPORTIONAL.then.values()
    return (
        proof.show("the verdict", verdict & amount, worst),
        proof.show("a share", shares.arguments[0](i), mean_efficiency.share(), "A is a schedule").for_all(i),
        proof.show("the excess", excess, when_payments_exist(), POSITIVE),
    )


@lemma(RELAXED.cost(own, i, k) == RELAXED.entry(i, k), machines=within(i, m) & within(k, m))
def one_bundle_each(proof: Proof) -> Any:
    return single_term(n=m, f=lambda j: when(j == k, RELAXED.entry(i, j)))


@proves(
    Statement(
        given={
            **ALPHA,
            "sizes": SIZES & within(i, m) & within(k, m),
            "q is bottom·p": (q(i) == bottom * p(i)) & (q(k) == bottom * p(k)),
        },
        then={"": RELAXED.does_not_envy(own, q, 1, i, k) == jobs.does_not_envy(A, p, alpha, i, k)},
    )
)
def relaxed_envy(proof: Proof) -> Any:
    """The relaxed table hides a machine's α-envy of itself, which is why the signs matter."""
    signs = two_terms(j=-1, k=-1, f=lambda j: when(A(j) == i, c(i, j))), SIGNS
    itself = proof.show("its own load", (alpha == 1) | (jobs.load(A, i) >= 0), signs)
    return itself, one_bundle_each(), one_bundle_each(k=i)


class Steps(NamedTuple):
    """`agrees(proof, q, p)` shows that q meets the graph exactly when p is fair, if q is `unit` times p.

    `facts(proof, i, k)` tell the graph's shape, and the weight of that arc.
    """

    agrees: Callable[[Proof, Family, Family], Any]
    facts: Callable[[Proof, Term, Term], Any]


def _with_alpha(arcs: Code, holds: Callable[..., Term], arcs_agree: Lemma, *pair: Term) -> Steps:
    """`pair` is the envier and the envied that the definition compares, in terms of its variables i and k."""
    graph, variables = meaning(arcs, RELAXED.costs, sequence(m, own), 1), (i, k) if pair[1] is k else (i,)

    def agrees(proof: Proof, q: Family, p: Family) -> Any:
        relaxed, fair = holds(RELAXED, own, q, 1), holds(jobs, A, p, alpha)
        each, ways = [relaxed_envy(k=pair[1], q=q, p=p), *ALPHA], []
        for one, other in ((relaxed, fair), (fair, relaxed)):
            case = proof.supposing(one)
            shown = case.show("a pair", other.arguments[0](*variables), case["this"].at(*variables), each)
            ways.append(case.conclude("all pairs", other, shown.for_all(*variables)))
        sizes = {"n": m} if any(symbol.name == "n" for symbol in arcs_agree.statement.formula.free) else {}
        on_bundles = arcs_agree(c=RELAXED.entry, A=own, alpha=1, p=q, **sizes)
        return proof.show("the graph", works(graph, q) == fair, ways, on_bundles)

    def facts(proof: Proof, envier: Term, envied: Term) -> Any:
        passed_on = single_term(
            n=m, k=envied, f=lambda j: when(remainder(j + 1, m) == envier, RELAXED.entry(envier, j))
        )
        return one_bundle_each(i=envier, k=envier), one_bundle_each(i=envier, k=envied), passed_on

    return Steps(agrees, facts)


def _up_to_one(made: Call) -> Steps:
    def facts(proof: Proof, *_: Term) -> Fact:
        return _ensured(proof, made, "A is a schedule")

    def agrees(proof: Proof, q: Family, p: Family) -> Any:
        promise = ensured(proof, made, "the arcs agree with the definition", by="A is a schedule")
        return promise.at(p), facts(proof)

    return Steps(agrees, facts)


def _envy_verdicts(name: str, steps: Steps) -> Lemma:
    notion, (worst, paths, statement) = ENVY[name], ENVY_VERDICTS[name]
    graph, is_fair, unit = notion.graph, notion.is_fair, notion.unit

    def scaled(i: Term) -> Term:
        return as_term(unit * p(i))

    def short(i: Term, k: Term) -> Term:
        return as_term(scale * graph.weights(i, k) - scale * scaled(i) + scale * scaled(k))

    (envier, envied, amount), (found, cycle), exist = worst.result, paths.result, there_is(p, is_fair)
    is_arc = some(graph.looks_at(envier).length, lambda at: envied == graph.looks_at(envier, at))

    def in_money(i: Term) -> Term:
        return as_term(found(i) / unit)

    @proves(statement, name)
    def the_verdicts_for(proof: Proof) -> Any:
        (verdict, named, _), met = statement.then.values(), works(graph, scaled)
        facts, agrees = steps.facts(proof, envier, envied), steps.agrees(proof, scaled, p)
        largest, outcome = _ensured(proof, worst, facts), _ensured(proof, paths, facts)
        unscaled = proof.show("scaling", (short(i, k) <= 0) == (scaled(i) >= graph.weights(i, k) + scaled(k)))
        no_envy = proof.show(
            "an arc", implies(amount == 0, met.arguments[0](i, j)), largest, unscaled(k=graph.looks_at(i, j))
        )
        unmet = proof.supposing(amount != 0)
        place, known = unmet.obtain("the arc", is_arc, largest)
        its = both(amount > 0, amount == short(envier, envied), within(envier, m), within(envied, m))
        arc = [unmet.show("its amount", its, largest, known, facts), known]
        fails = unmet.show(
            "it is unmet", ~met, arc, facts, instance(met, envier, place), unscaled(i=envier, k=envied)
        )
        weighs = graph.weights(envier, envied) == unit * notion.owed(envier, envied)
        envy = unmet.conclude(
            "the pair", ~met & named, fails, arc, unmet.show("its weight", weighs, arc, facts)
        )

        promise = ensured(proof, paths, "there is no cycle if any payments work", by=facts)
        stuck = proof.supposing(cycle.length > 0)
        hopeless = stuck.show("no payments help", ~is_fair(p), promise.at(scaled), agrees).for_all(p)
        paying = steps.agrees(proof, found, in_money), witness(exist, in_money)
        return (
            proof.show("the verdict", verdict & named, no_envy.for_all(i, j), envy, agrees),
            stuck.conclude("none exist", ~exist, hopeless),
            proof.show("some exist", (cycle.length > 0) | exist, outcome, paying),
        )

    return the_verdicts_for


_STEPS = {
    "α-envy-freeness": _with_alpha(envy.envy_arcs, CostTerms.is_envy_free, envy_arcs_agree, i, k),
    "its cyclic form": _with_alpha(
        envy.cyclic_arcs, CostTerms.is_cyclic_envy_free, cyclic_arcs_agree, i, remainder(i - 1, m)
    ),
    "EF1": _up_to_one(EF1_ARCS),
    "EFX": _up_to_one(EFX_ARCS),
}
ENVY_THEOREMS = [_envy_verdicts(*each) for each in _STEPS.items()]


@proves(PACING)
def pacing_the_bundles(proof: Proof) -> Any:
    same, signs = PACING.then.values()
    bundle = implies(within(i, m), PACED.cost(A, i, k) == jobs.cost(A, i, k) * pace(k))
    paced = proof.show("a bundle", bundle, paced_bundle(paced=PACED.entry))
    case = proof.supposing(jobs.is_nonnegative())
    factors = case["this"].at(i, j), proof["A is a schedule"].at(j), proof["each pace is positive"].at(A(j))
    sign = case.show("a cost", signs.arguments[1].arguments[0](i, j), factors)
    return (
        proof.show("an entry", same.arguments[0](i, k), paced).for_all(i, k),
        case.conclude("all costs", signs.arguments[1], sign.for_all(i, j)),
    )
