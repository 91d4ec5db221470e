"""The steps for the notions of envy."""

from copy import copy

from impl.checking.verdicts import graph_unit, on_graph
from impl.spec.envy import cycle_weight
from proofs.automation import auto
from proofs.claims.verdicts.scaling import (
    Scaling,
    fair_with,
    in_units,
    over,
    positive,
    times,
)
from proofs.lemmas.shares import reciprocal, scaling
from proofs.tactics.calls import ensured
from proofs.tactics.proof import (
    Fact,
    Facts,
    alike,
    body_at,
    conjuncts,
    witness,
)
from proofs.trusted.logic.notation import (
    Family,
    both,
    implies,
    remainder,
    sum_of,
    when,
    within,
)
from proofs.trusted.logic.terms import Term, as_term
from proofs.trusted.statements.envy_freeable import works
from proofs.trusted.statements.verdicts import (
    CAN_BE_FAIR,
    FAIRNESS,
    GRAPH,
    NAMES_AN_ARC,
    PATHS,
    Q_MEETS_ARCS,
    TEAM,
    VERDICTS,
    bottom,
    denominator,
    envy,
    lack,
    named,
    on_arc,
    short,
    top,
    whole,
)
from proofs.trusted.verifier.contracts import meaning, sequence
from proofs.trusted.words.definitions import jobs
from proofs.trusted.words.shares import POSITIVE
from proofs.trusted.words.variables import A, i, j, k, m, p, portion, q

_GRAPH, _UNIT = GRAPH.result, meaning(graph_unit, FAIRNESS)
_TAKES_ALPHA, _ALPHA = FAIRNESS.envy_free | FAIRNESS.cyclic, top / bottom
_DROPS = FAIRNESS.ef1 | FAIRNESS.efx


def _on_graph(payments: Family) -> Family:
    found: Family = meaning(on_graph, sequence(m, payments), whole, FAIRNESS)
    return found


_MET, _IS_FAIR = works(_GRAPH, _on_graph(q)), fair_with(jobs.costs, q, TEAM.portions)


class Arcs:
    """Steps on the graph of the theorem `VERDICTS`."""

    def __init__(self, steps: Scaling) -> None:
        self.steps, self.proof = steps, steps.proof
        self.allowed = steps.known, "A is a schedule"
        self.shape = self.promise("it is a graph")
        steps.known.append(steps.show("its size", (_GRAPH.weights.length == m) & (_UNIT > 0), self.shape))
        self.pair = both(_TAKES_ALPHA, within(i, m), within(k, m))
        self.weight = self._weight().for_all(i, k)
        self.seen = steps.show(
            "a machine is seen",
            implies(within(i, m) & within(k, _GRAPH.looks_at(i).length), within(_GRAPH.looks_at(i, k), m)),
            self.shape,
        )
        weighs = self.weight.at(i, k), over(_GRAPH.weights(i, k) * whole.unit, _UNIT)
        self.is_envy = steps.equal("its envy", self.pair, on_arc(i, k), envy(i, k), bottom, weighs)

    def promise(self, label: str) -> Fact:
        return ensured(self.proof, GRAPH, label, by=self.allowed)

    def _weight(self) -> Fact:
        """An arc weighs its envy, in the graph's units."""
        steps, load, cost = self.steps, jobs.load(A, i), jobs.cost(A, i, k)
        own, other = (
            top * whole.paces(i) * in_units.load(A, i),
            bottom * whole.paces(k) * in_units.cost(A, i, k),
        )
        promised = steps.show(
            "an arc",
            implies(self.pair, _GRAPH.weights(i, k) == own - other),
            self.promise("and an arc weighs its α-envy"),
        )
        sides = []
        for a, rate, amount, ours, theirs in (
            (i, top, load, own, _ALPHA * load),
            (k, bottom, cost, other, cost),
        ):
            pace, bundle = whole.paces(a), in_units.cost(A, i, a)
            products = (
                times(bundle, denominator * amount, rate * pace * whole.unit),
                times(pace * denominator * whole.unit, 1 / portion(a), rate * amount),
                times(theirs * (1 / portion(a)), theirs / portion(a), bottom),
                over(top, bottom, amount * (1 / portion(a))),
            )
            facts = (
                steps.bundle(k=a),
                steps.rate(a),
                self.proof[POSITIVE].at(a),
                reciprocal(factor=portion(a), high=theirs),
            )
            sides.append(
                steps.show(
                    "a side",
                    implies(self.pair, ours * whole.unit == bottom * (theirs / portion(a))),
                    facts,
                    products,
                )
            )
        goal = implies(self.pair, _GRAPH.weights(i, k) * whole.unit == bottom * envy(i, k))
        return steps.show(
            "its weight", goal, promised, sides, times(_GRAPH.weights(i, k), own - other, whole.unit)
        )

    def payment(self, paid: Family, a: Term) -> Fact:
        """The same for a payment."""
        steps, pace = self.steps, whole.paces(a)
        products = (
            times(whole.denominator, denominator, _UNIT * paid(a) * pace * whole.unit),
            times(pace * denominator * whole.unit, 1 / portion(a), _UNIT * paid(a)),
            times(paid(a) * (1 / portion(a)), paid(a) / portion(a), _UNIT),
        )
        facts = steps.rate(a), self.proof[POSITIVE].at(a), reciprocal(factor=portion(a), high=paid(a))
        goal = implies(within(a, m), _on_graph(paid)(a) * whole.unit == _UNIT * (paid(a) / portion(a)))
        return steps.show("a payment's weight", goal, facts, products)

    def slack(self, paid: Family, a: Term, b: Term) -> tuple[Term, Term, Fact]:
        """By how much an arc is missed on the graph and in money, and that they are in proportion."""
        on = _on_graph(paid)
        ours, theirs = (
            _GRAPH.weights(a, b) - on(a) + on(b),
            on_arc(a, b) - paid(a) / portion(a) + paid(b) / portion(b),
        )
        facts = over(_GRAPH.weights(a, b) * whole.unit, _UNIT), self.payment(paid, a), self.payment(paid, b)
        pair = within(a, m) & within(b, m)
        return (
            ours,
            theirs,
            self.steps.show("the slack", implies(pair, ours * whole.unit == theirs * _UNIT), facts),
        )

    def _is_met(self) -> tuple[Term, Term, Fact]:
        """The two slacks of q on the arc from i to k, and that they have the same sign."""
        ours, theirs, slack = self.slack(q, i, k)
        signs = scaling(low=ours, high=0, factor=whole.unit), scaling(low=theirs, high=0, factor=_UNIT)
        same = implies(within(i, m) & within(k, m), (ours <= 0) == (theirs <= 0))
        return ours, theirs, self.steps.show("an arc in money", same, slack, signs)

    def agrees_in_money(self, agrees: Fact) -> Facts:
        arc = self._is_met()[2].for_all(k).at(_GRAPH.looks_at(i, k))
        return agrees, alike(self.proof, _MET, Q_MEETS_ARCS, (i, k), self.steps.known, self.seen, arc)

    def agrees(self) -> Fact:
        """The payments q meet the arcs exactly when they are fair, unless the notion is of shares."""
        formulas = self.steps.users_formulas(q)
        looks = self.promise("otherwise a machine looks at all, at the one before it, or at none")
        no_arcs = self.steps.show("no arcs", _TAKES_ALPHA | _DROPS | _MET, looks, self.shape)
        ways = self._with_alpha(formulas, looks), self._up_to_one(formulas), no_arcs
        return self.proof.show("the graph", FAIRNESS.proportional | (_MET == _IS_FAIR), ways, formulas)

    def _with_alpha(self, formulas: Fact, looks: Fact) -> list[Fact]:
        steps, proof, met, ways = self.steps, self.proof, _MET, []
        all_pairs, ring, *_ = (each.arguments[1] for each in conjuncts(formulas.formula))
        ours, theirs, is_met = self._is_met()
        own, other = _ALPHA * jobs.load(A, i), jobs.cost(A, i, k)
        is_content = (own - q(i)) / portion(i) <= (other - q(k)) / portion(k)
        split = [
            [
                proof[POSITIVE].at(a),
                *(reciprocal(factor=portion(a), high=each) for each in (load, q(a), load - q(a))),
            ]
            for a, load in ((i, own), (k, other))
        ]
        content = steps.show(
            "a pair in money", implies(self.pair, (theirs <= 0) == is_content), split, self.is_envy
        )
        arc = steps.show("an arc", implies(self.pair, (ours <= 0) == is_content), is_met, content)
        seen, before = _GRAPH.looks_at(i), remainder(i - 1, m)
        for notion, formula, variables, place, envied, count in (
            (FAIRNESS.envy_free, all_pairs, (i, k), k, k, m),
            (FAIRNESS.cyclic, ring, (i,), 0, before, 1),
        ):
            view = steps.show(
                "its arcs",
                implies(
                    notion & within(i, m),
                    (seen.length == count) & implies(within(k, count), seen(k) == envied),
                ),
                looks,
                self.shape,
            )
            case = proof.supposing(asked=notion)
            facts = steps.known, view, view(k=place), arc(k=envied)
            fair, meets = case.supposing(met=met), case.supposing(fair=formula)
            pair = fair.show("a pair", body_at(formula, *variables), fair["met"].at(i, place), facts)
            one = meets.show("an arc", body_at(met, i, k), meets["fair"].at(*variables), facts)
            both_ways = (
                fair.conclude("all pairs", formula, pair.for_all(*variables)),
                meets.conclude("all arcs", met, one.for_all(i, k)),
            )
            ways.append(case.conclude("the notion", met == formula, both_ways))
        return ways

    def _up_to_one(self, formulas: Fact) -> Fact:
        steps, drops, on, ways = self.steps, self.proof.supposing(drops=_DROPS), _on_graph(q), []
        inner, factor = copy(steps), 1 / (denominator * whole.unit)
        inner.proof, rate = drops, denominator * whole.unit
        fits = inner.equal(
            "a pace", within(i, m), whole.paces(i) * portion(i), factor, rate, steps.machine, over(1, rate)
        )
        sign = inner.show("its sign", factor > 0, over(1, rate), scaling(low=factor, high=0, factor=rate))
        paced = inner.formulas(whole.paces, factor, q, on, fits, sign)
        for name, notion in (("EF1", FAIRNESS.ef1), ("EFX", FAIRNESS.efx)):
            promise = self.promise(f"for {name} it agrees with the definition")
            case = drops.supposing(asked=notion)
            always = case.show("for all payments", promise.formula.arguments[1], promise)
            ways.append(case.conclude(name, _MET == _IS_FAIR, always.at(on), paced, formulas))
        return drops.conclude("up to one", _MET == _IS_FAIR, ways)


def against_payments(graph: Arcs, worst: Fact, agrees: Fact) -> list[Fact]:
    """What the shortfall says, unless the notion is of shares."""
    steps, proof, asked = graph.steps, graph.proof, ~FAIRNESS.proportional
    verdict, *_ = VERDICTS.then.values()
    on, envier, envied = _on_graph(p), named(0), named(1)
    met, pace = works(_GRAPH, on), whole.paces(envier)
    lacks = short * whole.denominator * _UNIT * pace
    inside = steps.show("the envier", implies(asked, within(envier, m) & (lacks >= 0)), worst)
    unit = whole.denominator * _UNIT * pace
    signs = (
        positive(x=whole.denominator, y=_UNIT),
        positive(x=whole.denominator * _UNIT, y=pace),
        steps.promised(i=envier),
        scaling(low=short, high=0, factor=unit),
        scaling(low=0, high=short, factor=unit),
    )
    sign = steps.show(
        "the sign", implies(asked, (short >= 0) & ((short == 0) == (lacks == 0))), inside, signs
    )
    is_met = auto(proof, "the arcs", implies(asked, (lacks == 0) == met), worst, steps.known, graph.shape)
    is_its = within(envied, m) & (lacks == _GRAPH.weights(envier, envied) - on(envier) + on(envied))
    its = auto(proof, "its arc", implies(asked & (lacks != 0), is_its), worst, steps.known, graph.shape)
    ours, theirs, slack = graph.slack(p, envier, envied)
    own, case = portion(envier), asked & (short != 0)
    products = (
        times(lacks, ours, whole.unit * own),
        times(ours * whole.unit, theirs * _UNIT, own),
        times(whole.denominator * _UNIT, denominator * _UNIT, short * pace * whole.unit * own),
        times(pace * denominator * whole.unit * own, 1, short * _UNIT),
        over(p(envier), own, _UNIT),
    )
    facts = sign, its, inside, slack, steps.promised(i=envier)
    amount = steps.equal("the amount", case, short, lack(envier, envied, on_arc), _UNIT, facts, products)
    is_arc = steps.show("it is an arc", implies(case, NAMES_AN_ARC & (short > 0)), worst, sign)
    same = graph.is_envy.for_all(i, k).at(envier, envied)
    with_alpha = implies(_TAKES_ALPHA & case, short == lack(envier, envied))
    return [
        proof.show("the verdict", implies(asked, verdict), sign, is_met, agrees(q=p)),
        proof.show("the α-envy", with_alpha, amount, same, sign, its, inside),
        amount,
        is_arc,
    ]


def against_all_payments(graph: Arcs, agrees: Fact) -> list[Fact]:
    """What the obstacle says, unless the notion is of shares."""
    steps, proof, asked = graph.steps, graph.proof, ~FAIRNESS.proportional
    _, possible, *_ = VERDICTS.then.values()
    outcome = ensured(proof, PATHS, by=graph.shape)
    found, ring = PATHS.result
    weight, is_stuck = meaning(cycle_weight, _GRAPH, ring), ring.length > 0
    weighs = auto(proof, "the cycle", when(is_stuck, weight > 0, weight == 0), outcome)
    quotient = weight * whole.unit / _UNIT
    signs = (
        over(weight * whole.unit, _UNIT),
        scaling(low=weight, high=0, factor=whole.unit),
        scaling(low=quotient, high=0, factor=_UNIT),
    )
    obstacle = steps.show("the obstacle", (quotient <= 0) == ~is_stuck, weighs, signs)
    promise = ensured(proof, PATHS, "there is no cycle if any payments work", by=graph.shape)
    stuck = proof.supposing(stuck=asked & is_stuck)
    hopeless = stuck.show("no payments help", ~_IS_FAIR, promise.at(_on_graph(q)), agrees)

    def worth(i: Term) -> Term:
        return as_term(_on_graph(lambda _: 1)(i))

    def in_money(i: Term) -> Term:
        return as_term(found(i) / worth(i))

    positives = (
        steps.promised,
        positive(x=_UNIT, y=whole.denominator),
        positive(x=_UNIT * whole.denominator, y=whole.paces(i)),
    )
    back = steps.show(
        "back on the graph",
        implies(within(i, m), _on_graph(in_money)(i) == found(i)),
        positives,
        over(found(i), worth(i)),
    )
    paying = alike(
        proof,
        works(_GRAPH, found),
        works(_GRAPH, _on_graph(in_money)),
        (i, k),
        steps.known,
        graph.seen,
        back,
        back(i=_GRAPH.looks_at(i, k)),
    )
    removes = ensured(proof, PATHS, "without a cycle, the payments remove the envy", by=graph.shape)

    def along(amount: Family) -> Family:
        return lambda at: amount(ring(at), ring(remainder(at + 1, ring.length)))

    here, there = ring(j), ring(remainder(j + 1, ring.length))
    follows = ensured(proof, PATHS, "the cycle follows the arcs", by=graph.shape)
    on_ring = steps.show(
        "machines", implies(within(j, ring.length), within(here, m) & within(there, m)), follows
    )
    arc = steps.show(
        "an arc",
        implies(
            _TAKES_ALPHA & within(j, ring.length),
            along(_GRAPH.weights)(j) * whole.unit == bottom * along(envy)(j),
        ),
        on_ring,
        graph.weight.at(here, there),
    )
    around = proof.up_to(
        "around",
        ring.length,
        lambda t: implies(
            _TAKES_ALPHA, sum_of(t, along(_GRAPH.weights)) * whole.unit == bottom * sum_of(t, along(envy))
        ),
        each=lambda at: arc(j=at),
    )
    length = proof.show("a length", ring.length >= 0, outcome)
    total = steps.equal(
        "the envy around",
        _TAKES_ALPHA,
        quotient,
        sum_of(ring.length, along(envy)),
        _UNIT,
        around,
        length,
        over(weight * whole.unit, _UNIT),
    )
    return [
        proof.show(
            "the obstacle",
            implies(asked, possible),
            obstacle,
            length,
            stuck.conclude("none exist", ~CAN_BE_FAIR, hopeless.for_all(q)),
            removes,
            paying,
            agrees(q=in_money),
            witness(CAN_BE_FAIR, in_money),
        ),
        total,
    ]
