"""Each verdict of `check` is that of the definition, and it says "no payments exist" only when none do.

The calls are those that `impl.checking.ledger` makes. The costs may have any sign, except where α is below 1.
Under portions, c and p in the theorems on envy are the paced costs and payments, and the claim `portions`
says what the notions then come to. The ledger paces the relaxed table, which `PACING` shows to be the same.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import product
from typing import Any, NamedTuple

from impl.checking.verdicts import (
    first_misplaced,
    first_outside_limits,
    judged_costs,
    relaxed_table,
    usable_pairs,
    worst_envy,
    worst_overload,
)
from impl.mechanisms.heaviest_paths import heaviest_paths
from impl.spec import envy, public
from impl.spec.portions import (
    excess_by_portion,
    is_proportional_by_portion,
    paced_costs,
    paced_payments,
    shares_by_portion,
)
from impl.spec.schedules import makespan, maximin_share
from impl.spec.terms import Terms, finishes, latest_finish, meets_terms, originals
from proofs.claim import SAMPLED, Claim, Matrix, Scope, Twin, unequal_portions, unknowns
from proofs.claims import mean_efficiency
from proofs.hints.mechanisms.heaviest_paths import NO_CYCLE
from proofs.hints.spec.envy import AGREES
from proofs.lemmas.choices import at_most_max, equal_maxima, max_is_attained
from proofs.lemmas.goods import for_goods
from proofs.lemmas.notions import cyclic_arcs_agree, envy_arcs_agree, is_ef1, is_efx
from proofs.lemmas.pacing import pace, paced_bundle
from proofs.lemmas.paths import works
from proofs.lemmas.shares import (
    ARE_PORTIONS,
    CAN_BE_FAIR,
    EXCESS,
    POSITIVE,
    WHOLE,
    reciprocal,
    when_payments_exist,
)
from proofs.lemmas.shares import is_fair as is_proportional
from proofs.lemmas.sums import single_term, two_terms
from proofs.symbolic.running import Check, call, demand
from proofs.tactics.proof import Fact, Lemma, Proof, Statement, instance, lemma, proves, witness
from proofs.trusted.logic.notation import (
    Family,
    both,
    count_of,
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
from proofs.trusted.logic.terms import BOOL, INT, REAL, Term, as_term
from proofs.trusted.verifier.calling import Call, calling
from proofs.trusted.verifier.contracts import Code, meaning, sequence, table
from proofs.trusted.verifier.inventory import functions_in
from proofs.trusted.words.definitions import SIZES, CostTerms, jobs
from proofs.trusted.words.variables import A, alpha, c, i, j, k, m, n, p, portion, q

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


busy, fewest, most, pin = family("busy", REAL), *(family(name, INT) for name in ("fewest", "most", "pin"))
_LISTS: list[Any] = [*(sequence(m, each) for each in (portion, busy, fewest, most)), sequence(n, pin)]
TEAM = Terms(*_LISTS)
USABLE = meaning(usable_pairs, table(m, n, allowed), TEAM.pinned)
UNUSABLE, OUTSIDE = calling(first_misplaced, USABLE, SCHEDULE), calling(first_outside_limits, TEAM, SCHEDULE)
_MEETS_TERMS = as_term(meaning(meets_terms, jobs.costs, SCHEDULE, TEAM))
_IS_ALLOWED = jobs.is_schedule(A) & every(n, lambda j: allowed(A(j), j))


_KEEPS_PINS = every(n, lambda j: (pin(j) < 0) | (A(j) == pin(j)))


def _is_within_limits(i: Term) -> Term:
    count = count_of(n, lambda j: A(j) == i)
    return (fewest(i) <= count) & (count <= most(i))


TERMS = Statement(
    given={
        "sizes": SIZES,
        "first_misplaced looks at the usable pairs": UNUSABLE.keeps_contract,
        "first_outside_limits looks at A": OUTSIDE.keeps_contract,
    },
    then={
        "neither finds a fault exactly when A is a schedule on allowed pairs that meets the terms": (
            ((UNUSABLE.result == n) & (OUTSIDE.result == m)) == (_IS_ALLOWED & _MEETS_TERMS)
        ),
        "which is to keep each pin and each limit": both(_KEEPS_PINS, every(m, _is_within_limits))
        == _MEETS_TERMS,
    },
)


@proves(TERMS)
def the_verdict_on_terms(proof: Proof) -> Any:
    placed, (pins, limits) = _ensured(proof, UNUSABLE), _MEETS_TERMS.arguments
    valid = proof.supposing(jobs.is_schedule(A))
    return (
        proof.show("the pairs", (UNUSABLE.result == n) == (_IS_ALLOWED & pins), placed),
        valid.conclude("the limits", (OUTSIDE.result == m) == limits, _ensured(valid, OUTSIDE, "this")),
    )


LATEST = as_term(meaning(latest_finish, jobs.costs, SCHEDULE, TEAM))
_FINISHES = meaning(finishes, jobs.costs, SCHEDULE, TEAM)


def _finish(i: Term) -> Term:
    return (busy(i) + jobs.load(A, i)) / portion(i)


_HAS_NO_TERMS = every(m, lambda i: (portion(i) == 1) & (busy(i) == 0))
OBJECTIVE = Statement(
    given={**GIVEN, POSITIVE: ARE_PORTIONS},
    then={
        "the objective is the largest (busy_i + load_i)/s_i": both(
            every(m, lambda i: _finish(i) <= LATEST), some(m, lambda i: _finish(i) == LATEST)
        ),
        "without those terms it is the makespan": implies(_HAS_NO_TERMS, jobs.objective(A) == LATEST),
    },
)


@proves(OBJECTIVE)
def the_objective(proof: Proof) -> Any:
    (bounds, attained), (plain, makespan) = (each.arguments for each in OBJECTIVE.then.values())
    quotient = proof[POSITIVE].at(i), reciprocal(factor=portion(i), high=busy(i) + jobs.load(A, i))
    same = proof.show("a finish", implies(within(i, m), _FINISHES(i) == _finish(i)), quotient)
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


OVERLOAD = calling(worst_overload, jobs.costs, SCHEDULE, sequence(m, p), TEAM.portions)
SHARES = meaning(shares_by_portion, jobs.costs, sequence(m, p), TEAM.portions)


def _overload(i: Term) -> Term:
    return as_term(WHOLE * (jobs.load(A, i) - p(i)) - SHARES(i))


PROPORTIONAL = Statement(
    given={**OBJECTIVE.given, "worst_overload judges p": OVERLOAD.keeps_contract},
    then={
        "nobody is over exactly when p is proportional": (OVERLOAD.result.scaled <= 0) == is_proportional(p),
        "a share is s_i/Σs of all the bundles, each less its payment": every(
            m, lambda i: SHARES(i) == portion(i) * sum_of(m, lambda k: jobs.cost(A, i, k) - p(k))
        ),
        "the amount is the named machine's, and the largest": both(
            within(OVERLOAD.result.machine, m),
            OVERLOAD.result.scaled == _overload(OVERLOAD.result.machine),
            every(m, lambda i: _overload(i) <= OVERLOAD.result.scaled),
        ),
        "there is an excess exactly when no payments are proportional": (EXCESS > 0) == ~CAN_BE_FAIR,
    },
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

_PACED = jobs.paced(A, pace)
_PACED_LAST, _PACED_FIRST = (
    RELAXED.paced(_own, pace),
    meaning(relaxed_table, _PACED.costs, SCHEDULE, top, bottom),
)
PACING = Statement(
    given={**GIVEN, "each pace is positive": every(m, lambda i: pace(i) > 0)},
    then={
        "pacing the relaxed table gives the relaxed table of the paced costs": every(
            m, m, lambda i, k: _PACED_LAST.entry(i, k) == _PACED_FIRST(i, k)
        ),
        "pacing keeps the signs": implies(jobs.is_nonnegative(), _PACED.is_nonnegative()),
    },
)


@proves(PACING)
def pacing_the_bundles(proof: Proof) -> Any:
    same, signs = PACING.then.values()
    bundle = implies(within(i, m), _PACED.cost(A, i, k) == jobs.cost(A, i, k) * pace(k))
    paced = proof.show("a bundle", bundle, paced_bundle(paced=_PACED.entry))
    case = proof.supposing(jobs.is_nonnegative())
    factors = case["this"].at(i, j), proof["A is a schedule"].at(j), proof["each pace is positive"].at(A(j))
    sign = case.show("a cost", signs.arguments[1].arguments[0](i, j), factors)
    return (
        proof.show("an entry", same.arguments[0](i, k), paced).for_all(i, k),
        case.conclude("all costs", signs.arguments[1], sign.for_all(i, j)),
    )


# With more machines the comparison of all pairs has too many paths.
_MAX_PAIRED = 3


def _run_shares(costs: Matrix, assignment: Sequence[int], payments: list[Any], portions: list[int]) -> None:
    is_fair = bool(is_proportional_by_portion(costs, assignment, payments, portions))
    scaled = worst_overload(costs, assignment, payments, portions).scaled
    demand("nobody is over exactly when it is proportional", scaled <= 0 if is_fair else scaled > 0)


def _run_envy(costs: Matrix, assignment: Sequence[int], payments: list[Any]) -> None:
    is_fair = bool(envy.is_envy_free(costs, assignment, payments))
    graph = envy.envy_arcs(relaxed_table(costs, assignment, 1, 1), range(len(costs)))
    scaled = worst_envy(graph, payments, 1).scaled
    demand("nobody envies exactly when it is envy-free", scaled <= 0 if is_fair else scaled > 0)


def _run_terms(costs: Matrix, assignment: Sequence[int]) -> None:
    """The first job is free or pinned, and the last machine has limits."""
    m, n = len(costs), len(assignment)
    for first, limits in product((-1, 0, m - 1), ((0, n), (1, 1))):
        least, greatest = ([free] * (m - 1) + [own] for free, own in zip((0, n), limits, strict=True))
        terms = Terms([1] * m, [0] * m, least, greatest, [first] + [-1] * (n - 1))
        is_placed = first_misplaced(usable_pairs([[True] * n] * m, terms.pinned), assignment) == n
        is_met = is_placed and first_outside_limits(terms, assignment) == m
        demand(
            "no fault is found exactly when the terms are met",
            is_met == meets_terms(costs, assignment, terms),
        )


def _checks(scope: Scope) -> Iterator[Check]:
    size, costs = (scope.size, scope.signed_costs()) if scope.given else (scope.square, scope.bundle_table())
    for assignment in scope.schedules() if scope.given else [tuple(range(scope.machines))]:
        inputs = {"costs": costs, "assignment": assignment, "payments": unknowns("p", scope.machines)}
        equal, unequal = [1] * scope.machines, unequal_portions(scope.machines)
        yield Check("worst_overload", size, _run_shares, {**inputs, "portions": equal}, replay=_replay)
        yield Check("worst_overload", size, _run_shares, {**inputs, "portions": unequal})
        if scope.machines <= _MAX_PAIRED:
            yield Check("worst_envy", size, _run_envy, inputs, replay=_replay)
    for assignment in scope.schedules():
        inputs = {"costs": scope.costs(), "assignment": assignment}
        yield Check(f"first_outside_limits{SAMPLED}", scope.size, _run_terms, inputs)


def _replay(costs: Matrix, assignment: Sequence[int], payments: list[Any], **_: Any) -> str:
    return call("check", costs, assignment, payments)


CLAIM = Claim(
    theorems=[
        the_proportional_verdicts,
        the_judged_table,
        the_verdict_on_terms,
        the_objective,
        *ENVY_THEOREMS,
        pacing_the_bundles,
    ],
    example={
        "m": 2,
        "n": 2,
        "A": (0, 1),
        "alpha": Fraction(1, 2),
        "top": 1,
        "bottom": 2,
        "scale": 3,
        "portion": (1, 2),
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
            "a schedule on usable pairs meets the terms",
            Statement(TERMS.given, {"": implies(UNUSABLE.result == n, _MEETS_TERMS)}),
            {"result": 2, "m": 3, "portion": (1, 2, 3)},
        ),
        Twin(
            "the worst machine is exactly at its share if p is proportional",
            Statement(PROPORTIONAL.given, {"": implies(is_proportional(p), OVERLOAD.result.scaled == 0)}),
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
        excess_by_portion,
        usable_pairs,
        meets_terms,
        latest_finish,
        originals,
        paced_costs,
        paced_payments,
        envy.envy_arcs,
        envy.cyclic_arcs,
        envy.is_envy_free,
        envy.is_cyclic_envy_free,
        envy.is_ef1,
        envy.is_efx,
        is_proportional_by_portion,
        maximin_share,
        *functions_in(public),
    ],
    fixes=lambda scope: "shares only" if scope.machines > _MAX_PAIRED else "shares and envy at α = 1",
    covers="this table, at its optima",
)
