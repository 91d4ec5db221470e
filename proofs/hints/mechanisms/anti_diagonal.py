"""Why `anti_diagonal` keeps its contract, and that it takes the steps of Algorithm 1."""

from typing import Any

from impl.mechanisms.anti_diagonal import anti_diagonal, settle_pair
from proofs.hints.mechanisms.reallocation import step
from proofs.lemmas.permutations import mirror, mirrored_sum
from proofs.lemmas.schedules import diagonal_within_longest, objective_is_a_load, total_by_jobs
from proofs.lemmas.sums import equal_sums, exchange
from proofs.tactics.proof import Fact, Proof, lemma, unfold
from proofs.trusted.logic.notation import both, every, implies, sum_of, when, within
from proofs.trusted.logic.terms import Term, parts_of
from proofs.trusted.verifier.notes import Formulas, Loop, Notes
from proofs.trusted.verifier.values import as_listed, either, joined, listed, same
from proofs.trusted.words.definitions import CostTerms, bundles
from proofs.trusted.words.variables import T, i, k, m


def _written_out(proof: Proof, s: Any) -> list[Fact]:
    """Each sum on the path has at most two terms."""

    return [
        unfold(Term("recursion", (*each.arguments[:2], Term(count))))
        for formula in proof.suppositions()
        for each in parts_of(formula, ("forall", "recursion"))
        if each.head == "recursion"
        for count in range(each.arguments[2].head + 1)
    ]


def _takes_two_turns(s: Any) -> Formulas:
    """The paper's loop body, for machine i and then for machine j. `ours` says who holds i and who j."""

    def cost(machine: Term, held: Any) -> Term:
        return when(held.length > 0, T(machine, held(0))) + when(held.length > 1, T(machine, held(1)))

    def to(machine: Term, held: Any) -> Any:
        return listed(held.length, lambda at: (held(at), machine))

    own, other, steps = as_listed((s.j,)), as_listed((s.i,)), as_listed(())
    for a, b in ((s.i, s.j), (s.j, s.i)):
        swaps = cost(a, other) + cost(b, own) < cost(a, own) + cost(b, other)
        own, other = either(swaps, (other, own), (own, other))
        steps = either(swaps, joined(steps, (step("swap", joined(to(a, own), to(b, other))),)), steps)
        merges = (cost(a, other) < cost(b, other)) & (2 * (cost(a, own) + cost(a, other)) <= 3 * s.longest)
        steps = either(merges, joined(steps, (step("merge", to(a, other)),)), steps)
        other, own = either(merges, (joined(own, other), listed(0, other)), (own, other))
    stays = [((own.length > 0) & (own(0) == b)) | ((own.length > 1) & (own(1) == b)) for b in (s.i, s.j)]
    return {"it follows Algorithm 1": same(tuple(s.result), (tuple(when(x, s.i, s.j) for x in stays), steps))}


def diagonal(k: Any) -> Term:
    """Σ_i c_i(B_{k−i})."""
    return sum_of(m, lambda i: T(i, mirror(k)(i)))


@lemma(
    m * diagonal(k) <= bundles.grand_total(),
    index=within(k, m),
    cheapest=every(m, lambda other: diagonal(k) <= diagonal(other)),
)
def the_cheapest_diagonal(proof: Proof) -> Any:
    """The m anti-diagonals cover the table once, so the cheapest costs at most their mean."""

    def crossing(i: Any) -> Term:
        return sum_of(m, lambda other: T(i, mirror(other)(i)))

    # As the diagonal runs through its values, the column in row i is a rotation: two mirrorings.
    last = mirror(m - 1)
    row = proof.show(
        "the diagonals cover a row",
        implies(within(i, m), crossing(i) == bundles.row(i)),
        mirrored_sum(k=m - 1, f=lambda other: T(i, mirror(other)(i))),
        mirrored_sum(k=last(i), f=lambda column: T(i, column)),
        equal_sums(n=m, f=lambda a: T(i, mirror(last(a))(i)), g=lambda a: T(i, mirror(last(i))(a))),
    )
    return (
        proof.up_to(
            "the least of m", m, lambda t: t * diagonal(k) <= sum_of(t, diagonal), each=proof["cheapest"].at
        ),
        proof.up_to(
            "all rows", m, lambda t: sum_of(t, crossing) == sum_of(t, bundles.row), each=lambda a: row(i=a)
        ),
        exchange(n=m, h=lambda other, i: T(i, mirror(other)(i))),
    )


def _is_settled(s: Any, i: Term) -> Term:
    """What `settle_pair` ensures of machine i and its partner."""
    j = mirror(s.k)(i)
    return both(
        (s.owner(i) == i) | (s.owner(i) == j),
        T(s.owner(i), i) + T(s.owner(j), j) <= T(i, j) + T(j, i),
        2 * (when(s.owner(i) == i, T(i, i)) + when((i != j) & (s.owner(j) == i), T(i, j))) <= 3 * s.longest,
    )


SETTLED = "a pair is settled once its first machine has had its turn"


def _invariant(s: Any, t: Term) -> Formulas:
    partner = mirror(s.k)
    first = step("diagonal", listed(m, lambda i: (partner(i), i)))
    return {
        SETTLED: every(m, lambda i: implies((i < t) | (partner(i) < t), _is_settled(s, i))),
        "until then it is on the anti-diagonal": every(
            m, lambda i: (i < t) | (partner(i) < t) | (s.owner(i) == partner(i))
        ),
        "the first step is the anti-diagonal": implies(t == 0, same(s.steps, (first,))),
    }


def _turn(before: Any, after: Any) -> Formulas:
    settles = hasattr(after, "pair")
    return {
        "a pair is settled once": (after.i <= after.j) == settles,
        "its steps are kept": same(after.steps, joined(before.steps, after.pair.steps if settles else ())),
    }


def _still_settled(proof: Proof, s: Any) -> Any:
    t, known = s.loops[0].turns, [label for label in proof.labels() if label.startswith("settle_pair: ")]
    goal = implies(within(i, m) & ((i <= t) | (mirror(s.k)(i) <= t)), _is_settled(s, i))
    return proof.show("a machine", goal, proof[SETTLED].at(i), known).for_all(i)


def _mean_efficient(proof: Proof, s: Any) -> Any:
    partner = mirror(s.k)

    def final(b: Any) -> Term:
        return T(s.owner(b), b)

    def initial(i: Any) -> Term:
        return T(i, partner(i))

    def twice(value: Any, size: Any) -> Term:
        return sum_of(size, value) + sum_of(size, lambda a: value(partner(a)))

    summed = proof.up_to(
        "pair by pair", m, lambda t: twice(final, t) <= twice(initial, t), each=proof[SETTLED].at
    )
    mirrored = [mirrored_sum(k=s.k, f=each) for each in (final, initial)]
    cheaper = proof.show("the total has not risen", sum_of(m, final) <= diagonal(s.k), summed, mirrored)
    return proof.show(
        "it is at most the mean",
        s.goal,
        [cheaper, the_cheapest_diagonal(k=s.k), "no item beats min"],
        [total_by_jobs(c=T, n=m, A=s.owner), "every bundle is assigned once"],
    )


def _short(proof: Proof, s: Any) -> Any:
    partner = mirror(s.k)

    def held(a: Any, t: Any) -> Term:
        return when((a < t) & (s.owner(a) == i), T(i, a))

    own_pair = proof.up_to(
        "a machine holds only its pair's bundles",
        m,
        lambda t: implies(
            within(i, m),
            CostTerms(T, m, t).load(s.owner, i) == held(i, t) + when(i != partner(i), held(partner(i), t)),
        ),
        each=proof[SETTLED].at,
    )
    short = implies(within(i, m), 2 * bundles.load(s.owner, i) <= 3 * s.longest)
    each = proof.show("a load", short, own_pair, proof[SETTLED].at(i)).for_all(i)
    return proof.show("the makespan", s.goal, each, objective_is_a_load(bundles, s.owner))


NOTES = {
    settle_pair: Notes(
        at_end=_takes_two_turns,
        hints=dict.fromkeys(
            [
                "the pair costs no more than on the anti-diagonal",
                "both loads are at most 3M/2",
                "it follows Algorithm 1",
            ],
            _written_out,
        ),
    ),
    anti_diagonal: Notes(
        [Loop(_invariant, turn=_turn)],
        at_end=lambda s: {
            "k is the first of the cheapest anti-diagonals": every(s.k, lambda j: diagonal(j) > diagonal(s.k))
        },
        hints={
            "settle_pair requires loads of at most M": lambda proof, s: [
                diagonal_within_longest(s.i),
                diagonal_within_longest(s.j),
            ],
            SETTLED: _still_settled,
            "payments can make it proportional": _mean_efficient,
            "the makespan is at most 3M/2": _short,
        },
    ),
}
