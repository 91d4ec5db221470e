"""Each verdict of `check` is that of the definition, and it says "no payments exist" only when none do.

The calls are those that `impl.ledger` makes. The costs may have any sign, except where α is below 1.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from impl.mechanisms.heaviest_paths import heaviest_paths
from impl.spec import envy
from impl.spec.efficiency import scaled_excess
from impl.spec.proportionality import is_proportional, scaled_shares
from impl.spec.schedules import makespan
from impl.verdicts import first_misplaced, judged_costs, relaxed_table, worst_envy, worst_overload
from proofs.claim import Claim, Matrix, Scope, Twin, unknowns
from proofs.claims import mean_efficiency
from proofs.code.envy import AGREES
from proofs.code.heaviest_paths import NO_CYCLE
from proofs.execution.running import Check, call, demand
from proofs.logic.terms import BOOL, REAL, Term, as_term
from proofs.source.calling import Call, calling
from proofs.source.contracts import Code, meaning, sequence, table
from proofs.theory.definitions import SIZES, CostTerms, jobs
from proofs.theory.lemmas.choices import equal_maxima
from proofs.theory.lemmas.notions import cyclic_arcs_agree, envy_arcs_agree, for_goods, is_ef1, is_efx
from proofs.theory.lemmas.paths import works
from proofs.theory.lemmas.sums import single_term, two_terms
from proofs.theory.notation import (
    Family,
    both,
    every,
    family,
    implies,
    reals,
    remainder,
    some,
    sum_of,
    there_is,
    when,
    within,
)
from proofs.theory.tactics import Fact, Lemma, Proof, Statement, instance, lemma, proves, witness
from proofs.theory.variables import A, alpha, c, i, j, k, m, n, p, q

SCHEDULE, GIVEN = sequence(n, A), {"sizes": SIZES, "A is a schedule": jobs.is_schedule(A)}


def _ensured(proof: Proof, made: Call, *by: Any) -> Fact:
    """The postconditions of a call whose contract the proof is given."""
    label = next(each for each in proof.labels() if proof[each].formula is made.keeps_contract)
    allowed = proof.show("the call is allowed", made.requires, by)
    return proof.show("its contract", made.keeps_contract.arguments[1], allowed, label)


entry, allowed = family("entry", REAL, 2), family("allowed", BOOL, 2)
users = CostTerms(entry, m, n)
JUDGED = calling(judged_costs, users.costs, table(m, n, allowed), for_goods, names={"result[][]": c})
MISPLACED = calling(first_misplaced, table(m, n, allowed), SCHEDULE)
IS_VALID, HAS_MACHINES = MISPLACED.result == n, "each job has a machine that may run it"


def _signed(amount: Term) -> Term:
    return when(for_goods, -amount, amount)


def _is_dearest(i: Term, j: Term) -> Term:
    return every(m, lambda k: c(k, j) <= c(i, j)) & some(m, lambda k: allowed(k, j) & (c(k, j) == c(i, j)))


TABLE = Statement(
    given={
        "sizes": SIZES,
        HAS_MACHINES: every(n, lambda j: some(m, lambda i: allowed(i, j))),
        "c is judged_costs of the user's entries": JUDGED.keeps_contract,
        "first_misplaced looks at A": MISPLACED.keeps_contract,
    },
    then={
        "no job is misplaced exactly when A is a schedule on allowed pairs": (
            (jobs.is_schedule(A) & every(n, lambda j: allowed(A(j), j))) == IS_VALID
        ),
        "an allowed pair has its cost or minus its value, and a forbidden one the dearest of those": every(
            m, n, lambda i, j: when(allowed(i, j), c(i, j) == _signed(entry(i, j)), _is_dearest(i, j))
        ),
        "a valid schedule has the loads that it has on the user's table": implies(
            IS_VALID, every(m, lambda i: jobs.load(A, i) == _signed(users.load(A, i)))
        ),
        "and the makespan, or minus the welfare": implies(
            IS_VALID, jobs.objective(A) == when(for_goods, -users.welfare(A), users.objective(A))
        ),
    },
)


@proves(TABLE)
def the_judged_table(proof: Proof) -> Any:
    judged, placed = _ensured(proof, JUDGED, HAS_MACHINES), _ensured(proof, MISPLACED)
    validity, pairs, loads, objective = TABLE.then.values()
    valid = proof.supposing(IS_VALID)
    load = valid.up_to(
        "job by job",
        n,
        lambda t: implies(
            within(i, m), CostTerms(c, m, t).load(A, i) == _signed(CostTerms(entry, m, t).load(A, i))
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


OVERLOAD = calling(worst_overload, jobs.costs, SCHEDULE, sequence(m, p))
SHARES = meaning(scaled_shares, jobs.costs, sequence(m, p))


def _overload(i: Term) -> Term:
    return as_term(m * (jobs.load(A, i) - p(i)) - SHARES(i))


PROPORTIONAL = Statement(
    given={**GIVEN, "worst_overload judges p": OVERLOAD.keeps_contract},
    then={
        "nobody is over exactly when p is proportional": (
            (OVERLOAD.result.scaled <= 0) == jobs.is_proportional(A, p)
        ),
        "a share is an m-th of all the bundles, each less its payment": every(
            m, lambda i: SHARES(i) == sum_of(m, lambda k: jobs.cost(A, i, k) - p(k))
        ),
        "the amount is the named machine's, and the largest": both(
            within(OVERLOAD.result.machine, m),
            OVERLOAD.result.scaled == _overload(OVERLOAD.result.machine),
            every(m, lambda i: _overload(i) <= OVERLOAD.result.scaled),
        ),
        "there is an excess exactly when no payments are proportional": (
            (meaning(scaled_excess, jobs.costs, SCHEDULE) > 0) == ~mean_efficiency.is_proportionable(jobs, A)
        ),
    },
)


@proves(PROPORTIONAL)
def the_proportional_verdicts(proof: Proof) -> Any:
    worst = _ensured(proof, OVERLOAD, "A is a schedule")
    verdict, shares, amount, excess = PROPORTIONAL.then.values()
    return (
        proof.show("the verdict", verdict & amount, worst),
        proof.show("a share", shares.arguments[0](i), mean_efficiency.share(), "A is a schedule").for_all(i),
        proof.show("the excess", excess, mean_efficiency.theorem_6(), "A is a schedule"),
    )


scale, top, bottom = reals("scale top bottom")
RELAXED = CostTerms(meaning(relaxed_table, jobs.costs, SCHEDULE, top, bottom), m, m)
SIGNS = "α is 1, or no cost is negative"
ALPHA = {
    "α is top/bottom": both(bottom > 0, top == alpha * bottom, alpha <= 1),
    SIGNS: (alpha == 1) | jobs.is_nonnegative(),
}


def _own(bundle: Term) -> Term:
    return bundle


@lemma(RELAXED.cost(_own, i, k) == RELAXED.entry(i, k), machines=within(i, m) & within(k, m))
def one_bundle_each(proof: Proof) -> Any:
    return single_term(n=m, f=lambda j: when(j == k, RELAXED.entry(i, j)))


@proves(
    Statement(
        given={
            **ALPHA,
            "sizes": SIZES & within(i, m) & within(k, m),
            "q is bottom·p": (q(i) == bottom * p(i)) & (q(k) == bottom * p(k)),
        },
        then={"": RELAXED.does_not_envy(_own, q, 1, i, k) == jobs.does_not_envy(A, p, alpha, i, k)},
    )
)
def relaxed_envy(proof: Proof) -> Any:
    """The relaxed table hides a machine's α-envy of itself, which is why the signs matter."""
    signs = two_terms(j=-1, k=-1, f=lambda j: when(A(j) == i, c(i, j))), SIGNS
    itself = proof.show("its own load", (alpha == 1) | (jobs.load(A, i) >= 0), signs)
    return itself, one_bundle_each(), one_bundle_each(k=i)


class Envy(NamedTuple):
    """A notion, and the graph that `check` builds for it. A weight is `unit` times what is `owed` on its arc.

    `agrees(proof, q, p)` shows that q meets the graph exactly when p is fair, if q is `unit` times p.
    `facts(proof, i, k)` tell the graph's shape, and the weight of that arc.
    """

    graph: Any
    is_fair: Callable[[Family], Term]
    given: Mapping[str, Term]
    unit: Any
    owed: Family
    agrees: Callable[[Proof, Family, Family], Any]
    facts: Callable[[Proof, Term, Term], Any]


def _with_alpha(arcs: Code, holds: Callable[..., Term], arcs_agree: Lemma, *pair: Term) -> Envy:
    """`pair` is the envier and the envied that the definition compares, in terms of its variables i and k."""
    graph, variables = meaning(arcs, RELAXED.costs, sequence(m, _own), 1), (i, k) if pair[1] is k else (i,)

    def agrees(proof: Proof, q: Family, p: Family) -> Any:
        relaxed, fair = holds(RELAXED, _own, q, 1), holds(jobs, A, p, alpha)
        each, ways = [relaxed_envy(k=pair[1], q=q, p=p), *ALPHA], []
        for one, other in ((relaxed, fair), (fair, relaxed)):
            case = proof.supposing(one)
            shown = case.show("a pair", other.arguments[0](*variables), case["this"].at(*variables), each)
            ways.append(case.conclude("all pairs", other, shown.for_all(*variables)))
        sizes = {"n": m} if any(symbol.name == "n" for symbol in arcs_agree.statement.formula.free) else {}
        on_bundles = arcs_agree(c=RELAXED.entry, A=_own, alpha=1, p=q, **sizes)
        return proof.show("the graph", works(graph, q) == fair, ways, on_bundles)

    def facts(proof: Proof, envier: Term, envied: Term) -> Any:
        passed_on = single_term(
            n=m, k=envied, f=lambda j: when(remainder(j + 1, m) == envier, RELAXED.entry(envier, j))
        )
        return one_bundle_each(i=envier, k=envier), one_bundle_each(i=envier, k=envied), passed_on

    def owed(i: Term, k: Term) -> Term:
        return alpha * jobs.load(A, i) - jobs.cost(A, i, k)

    return Envy(graph, lambda p: holds(jobs, A, p, alpha), ALPHA, bottom, owed, agrees, facts)


def _up_to_one(arcs: Code, is_fair: Callable[[Family], Term]) -> Envy:
    made = calling(arcs, jobs.costs, SCHEDULE, for_goods, promises=(AGREES,))

    def facts(proof: Proof, *_: Term) -> Fact:
        return _ensured(proof, made, "A is a schedule")

    def agrees(proof: Proof, q: Family, p: Family) -> Any:
        promise = proof.show("the promise", made.keeps_contract.arguments[1].arguments[1], facts(proof))
        return promise.at(p), facts(proof)

    given = {f"{arcs.__name__} gives the graph": made.keeps_contract}
    return Envy(made.result, is_fair, given, 1, made.result.weights, agrees, facts)


def _envy_verdicts(name: str, notion: Envy) -> Lemma:
    graph, is_fair, unit = notion.graph, notion.is_fair, notion.unit

    def scaled(i: Term) -> Term:
        return as_term(unit * p(i))

    def short(i: Term, k: Term) -> Term:
        return as_term(scale * graph.weights(i, k) - scale * scaled(i) + scale * scaled(k))

    worst = calling(worst_envy, graph, sequence(m, lambda i: scale * scaled(i)), scale)
    paths = calling(heaviest_paths, graph, promises=(NO_CYCLE,))
    (envier, envied, amount), (found, cycle), exist = worst.result, paths.result, there_is(p, is_fair)
    is_arc = some(graph.looks_at(envier).length, lambda at: envied == graph.looks_at(envier, at))
    statement = Statement(
        given={
            **GIVEN,
            **notion.given,
            "the scale is positive": scale > 0,
            "worst_envy judges p": worst.keeps_contract,
            "heaviest_paths looks for payments": paths.keeps_contract,
        },
        then={
            "the amount is 0 exactly when p is fair": (amount == 0) == is_fair(p),
            "otherwise it is the named pair's, and positive": (amount == 0)
            | (amount > 0) & (amount == scale * unit * (notion.owed(envier, envied) - p(envier) + p(envied))),
            "there is a cycle exactly when no payments are fair": (cycle.length > 0) == ~exist,
        },
    )

    def in_money(i: Term) -> Term:
        return as_term(found(i) / unit)

    @proves(statement, name)
    def the_verdicts_for(proof: Proof) -> Any:
        (verdict, named, _), met = statement.then.values(), works(graph, scaled)
        facts, agrees = notion.facts(proof, envier, envied), notion.agrees(proof, scaled, p)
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

        promise = proof.show("the promise", paths.keeps_contract.arguments[1].arguments[1], outcome)
        stuck = proof.supposing(cycle.length > 0)
        hopeless = stuck.show("no payments help", ~is_fair(p), promise.at(scaled), agrees).for_all(p)
        paying = notion.agrees(proof, found, in_money), witness(exist, in_money)
        return (
            proof.show("the verdict", verdict & named, no_envy.for_all(i, j), envy, agrees),
            stuck.conclude("none exist", ~exist, hopeless),
            proof.show("some exist", (cycle.length > 0) | exist, outcome, paying),
        )

    return the_verdicts_for


ENVY = {
    "α-envy-freeness": _with_alpha(envy.envy_arcs, CostTerms.is_envy_free, envy_arcs_agree, i, k),
    "its cyclic form": _with_alpha(
        envy.cyclic_arcs, CostTerms.is_cyclic_envy_free, cyclic_arcs_agree, i, remainder(i - 1, m)
    ),
    "EF1": _up_to_one(envy.ef1_arcs, is_ef1),
    "EFX": _up_to_one(envy.efx_arcs, is_efx),
}
ENVY_THEOREMS = [_envy_verdicts(*each) for each in ENVY.items()]
_ENVY_FREE = ENVY_THEOREMS[0].statement

# With more machines the comparison of all pairs has too many paths.
_MAX_PAIRED = 3


def _run_shares(costs: Matrix, assignment: Sequence[int], payments: list[Any]) -> None:
    is_fair = bool(is_proportional(costs, assignment, payments))
    scaled = worst_overload(costs, assignment, payments).scaled
    demand("nobody is over exactly when it is proportional", scaled <= 0 if is_fair else scaled > 0)


def _run_envy(costs: Matrix, assignment: Sequence[int], payments: list[Any]) -> None:
    is_fair = bool(envy.is_envy_free(costs, assignment, payments))
    graph = envy.envy_arcs(relaxed_table(costs, assignment, 1, 1), range(len(costs)))
    scaled = worst_envy(graph, payments, 1).scaled
    demand("nobody envies exactly when it is envy-free", scaled <= 0 if is_fair else scaled > 0)


def _checks(scope: Scope) -> Iterator[Check]:
    size, costs = (scope.size, scope.signed_costs()) if scope.given else (scope.square, scope.bundle_table())
    for assignment in scope.schedules() if scope.given else [tuple(range(scope.machines))]:
        inputs = {"costs": costs, "assignment": assignment, "payments": unknowns("p", scope.machines)}
        yield Check("worst_overload", size, _run_shares, inputs, replay=_replay)
        if scope.machines <= _MAX_PAIRED:
            yield Check("worst_envy", size, _run_envy, inputs, replay=_replay)


def _replay(costs: Matrix, assignment: Sequence[int], payments: list[Any]) -> str:
    return call("check", costs, assignment, payments)


CLAIM = Claim(
    theorems=[the_proportional_verdicts, the_judged_table, *ENVY_THEOREMS],
    example={
        "m": 2,
        "n": 2,
        "A": (0, 1),
        "alpha": Fraction(1, 2),
        "top": 1,
        "bottom": 2,
        "scale": 3,
        "result": 0,
        "len(result[])": 2,
        "result.envier": 0,
        "result.envied": 1,
        "len(result.cycle)": 0,
        "len(result.weights[])": 2,
        "len(result.looks_at[])": (2, 2),
        "result.looks_at[][]": ((0, 1),) * 2,
    },
    twins=[
        Twin(
            "a schedule has the user's loads even on forbidden pairs",
            Statement(
                TABLE.given, {"": implies(jobs.is_schedule(A), jobs.load(A, 0) == _signed(users.load(A, 0)))}
            ),
        ),
        Twin(
            "the worst machine is exactly at its share if p is proportional",
            Statement(
                PROPORTIONAL.given, {"": implies(jobs.is_proportional(A, p), OVERLOAD.result.scaled == 0)}
            ),
        ),
        Twin(
            "the verdict on α-envy is right for costs of any sign",
            Statement({**_ENVY_FREE.given, SIGNS: Term(True)}, _ENVY_FREE.then),
        ),
    ],
    checks=_checks,
    sizes=[(1, 1), (2, 2), (3, 3)],
    code=[
        worst_overload,
        worst_envy,
        judged_costs,
        first_misplaced,
        relaxed_table,
        makespan,
        scaled_excess,
        envy.envy_arcs,
        envy.cyclic_arcs,
        envy.is_envy_free,
        envy.is_cyclic_envy_free,
        envy.is_ef1,
        envy.is_efx,
        is_proportional,
    ],
    fixes=lambda scope: "shares only" if scope.machines > _MAX_PAIRED else "shares and envy at α = 1",
    covers="this table, at its optima",
)
