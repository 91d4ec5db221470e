"""Why the functions of `impl.checking.verdicts` keep their contracts."""

from impl.checking.verdicts import Envy, first_repeat, graph_unit, on_graph, shortfall, worst_envy
from proofs.automation import auto
from proofs.hints.writing import Formulas, State, hint, pin
from proofs.lemmas.shares import dividing, scaling
from proofs.tactics.proof import Facts, Proof, body_at, conjuncts
from proofs.trusted.logic.notation import both, implies, sum_of, within
from proofs.trusted.verifier.contracts import meaning
from proofs.trusted.verifier.values import either, same
from proofs.trusted.words.variables import i, j, k


@hint(first_repeat, "no repeat so far", "no earlier job is a repeat, and this one is", where="job")
def _the_last_or_an_earlier_one(proof: Proof, s: State) -> Facts:
    last, goal = s.loops["job"].turns, body_at(s.goal, j)
    this = proof.supposing(last=j == last).conclude(
        "this job", goal, proof.facts(("is_repeat", "not is_repeat"))
    )
    return proof.show("any job", goal, this, proof["no repeat so far"].at(j)).for_all(j)


@pin(worst_envy, "at")
def _keeps_the_first(s: State) -> Formulas:
    before = s.loops["at"].head.worst
    kept = either(s.amount > before.scaled, Envy(s.i, s.k, s.amount), before)
    return {"only a larger amount replaces the worst": same(s.worst, kept)}


@hint(shortfall, "the worst share", where="overloads")
def _times_the_divisor(proof: Proof, s: State) -> Facts:
    parts, worst = sum_of(s.portions.length, s.portions), s.overloads(s.worst)
    divisor = parts * s.whole.denominator
    positive = auto(proof, "the divisor", divisor > 0, proof.facts())
    undone = proof.show(
        "the amount",
        s.result.amount * parts * s.whole.denominator == worst,
        positive,
        dividing(high=worst, factor=divisor),
    )
    return undone, proof.facts(("max is", "no item beats"))


@hint(shortfall, "the worst arc", where="scale")
def _without_the_scale(proof: Proof, s: State) -> Facts:
    """Each side of a comparison in `worst_envy` is the scale times that in the user's money."""
    whole, paid = (meaning(on_graph, each, s.whole, s.fairness) for each in (s.numerators, s.payments))
    unit, size = meaning(graph_unit, s.fairness), s.payments.length
    known = proof.facts(("over_one_denominator: ", "worst_envy: "))
    payment = auto(proof, "a payment", implies(within(i, size), whole(i) == s.scale * paid(i)), known)
    lack = s.result.amount * s.whole.denominator * unit * s.whole.paces(s.envier)
    divisor = auto(proof, "the divisor", (s.unit > 0) & (s.scale > 0), proof.facts())
    worst = proof.show(
        "the lack", s.scale * lack == s.scaled, divisor, dividing(high=s.scaled, factor=s.unit)
    )
    w = s.graph.weights(i, k)
    short, scaled = (weight - each(i) + each(k) for weight, each in ((w, paid), (s.scale * w, whole)))
    same = ((scaled <= s.scaled) == (short <= lack)) & ((scaled >= s.scaled) == (short >= lack))
    orders = [
        scaling(low=a, high=b, factor=s.scale)
        for a, b in ((short, lack), (lack, short), (lack, 0), (0, lack))
    ]
    pair = proof.show(
        "an arc",
        implies(within(i, size) & within(k, size), same),
        payment,
        payment(i=k),
        worst,
        divisor,
        orders,
    )
    signs = proof.show(
        "the sign", ((lack > 0) == (s.scaled > 0)) & ((lack == 0) == (s.scaled == 0)), worst, divisor, orders
    )
    *named, every_arc = conjuncts(s.goal.arguments[1])
    seen, pairs = s.graph.looks_at(i, j), pair.for_all(i, k)
    inside = auto(
        proof,
        "a machine",
        implies(within(i, size) & within(j, s.graph.looks_at(i).length), within(seen, size)),
        proof.facts(),
    )
    pair_inside = auto(
        proof, "the pair", within(s.envier, size) & ((s.scaled == 0) | within(s.envied, size)), proof.facts()
    )
    sizes = auto(proof, "the sizes", s.graph.weights.length == size, proof.facts())
    below = proof["worst_envy: no arc falls shorter"].at(i, j)
    arc = proof.show("any arc", body_at(every_arc, i, j), below, inside, sizes, pairs.at(i, seen))
    its = proof.facts(("worst_envy: the amount", "worst_envy: a positive"))
    its_arc = proof.show("its arc", both(*named), its, signs, pair_inside, pairs.at(s.envier, s.envied))
    return proof.show("all arcs", s.goal, arc.for_all(i, j), its_arc)
