"""The graphs of EF1 and EFX ask of payments just what the two definitions do."""

from typing import Any

from impl.spec.envy import _arcs_up_to_one, ef1_arcs, efx_arcs, is_cycle
from proofs.lemmas.choices import at_most_max, max_is_attained
from proofs.tactics.proof import Fact, Proof, body_at
from proofs.trusted.logic.notation import every, implies, some, when, within
from proofs.trusted.logic.terms import Term
from proofs.trusted.verifier.notes import Formulas, Notes
from proofs.trusted.words.definitions import jobs
from proofs.trusted.words.labels import AGREES, RELIEF
from proofs.trusted.words.variables import A, c, i, j, k, m, n, p

COMPLETE = "each machine looks at all"


def _item(s: Any, i: Term, job: Term) -> Term:
    return when(s.goods, -c(i, job), c(i, job))


def _drops_the_extreme(s: Any, i: Term, k: Term) -> Term:
    holder = when(s.goods, k, i)
    relief = jobs.load(A, i) - jobs.cost(A, i, k) - s.result.weights(i, k)

    def is_no_further(job: Term) -> Term:
        return when(s.least, relief <= _item(s, i, job), relief >= _item(s, i, job))

    return every(n, lambda job: implies(A(job) == holder, is_no_further(job))) & when(
        some(n, lambda job: holder == A(job)),
        some(n, lambda job: (A(job) == holder) & (relief == _item(s, i, job))),
        relief == 0,
    )


def _promise(s: Any) -> Formulas:
    looks_at = s.result.looks_at
    return {
        COMPLETE: every(m, lambda i: (looks_at(i).length == m) & every(m, lambda k: looks_at(i, k) == k)),
        RELIEF: every(m, m, lambda i, k: _drops_the_extreme(s, i, k)),
    }


def _same_length(proof: Proof, s: Any) -> Fact:
    return proof.show("a machine for each job", s.assignment.length == n, "is_schedule(costs, assignment)")


def _extremes(proof: Proof, s: Any) -> Any:
    only, all_ = (proof[f"bundles: a bundle has {each} its machine's jobs"] for each in ("only", "all"))
    cases, sizes = [], _same_length(proof, s)
    for goods, holder in ((s.goods, k), (~s.goods, i)):
        held = s.held(holder)
        for least, sign in ((s.least, lambda x: -x), (~s.least, lambda x: x)):

            def amount(at: Term, held: Any = held, sign: Any = sign) -> Any:
                return sign(_item(s, i, held(at)))

            case = proof.supposing(within(i, m) & within(k, m) & goods & least)
            bounds = at_most_max(k=j)(n=held.length, f=amount).for_all(j)
            cases.append(
                case.conclude(
                    "a pair",
                    _drops_the_extreme(s, i, k),
                    [bounds, max_is_attained(n=held.length, f=amount), only, all_, only.at(holder, 0), sizes],
                )
            )
    return proof.show("all pairs", s.goal.arguments[0](i, k), cases).for_all(i, k)


def _agreement() -> Notes:
    def pair_by_pair(proof: Proof, s: Any) -> Any:
        met, fair = body_at(s.goal, p).arguments
        known = [proof[f"_arcs_up_to_one: {COMPLETE}"].at(i), proof[f"_arcs_up_to_one: {RELIEF}"].at(i, k)]
        known.append(_same_length(proof, s))
        ways = []
        for one, other in ((met, fair), (fair, met)):
            case = proof.supposing(one)
            pair = case.show("a pair", other.arguments[0](i, k), case["this"].at(i, k), known)
            ways.append(case.conclude("all pairs", other, pair.for_all(i, k)))
        return proof.show("both ways", met == fair, ways).for_all(p)

    return Notes(
        hints={AGREES: pair_by_pair},
    )


NOTES = {
    is_cycle: Notes(at_end=lambda s: {"a cycle is not empty": implies(s.result, s.machines.length > 0)}),
    _arcs_up_to_one: Notes(promises=_promise, hints={RELIEF: _extremes}),
    ef1_arcs: _agreement(),
    efx_arcs: _agreement(),
}
