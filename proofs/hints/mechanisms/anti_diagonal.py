"""Why `anti_diagonal` keeps its contract, and that it takes the steps of Algorithm 1."""

from impl.mechanisms.anti_diagonal import _cost, anti_diagonal, settle_pair
from proofs.hints.mechanisms.reallocation import step
from proofs.hints.writing import Formulas, State, hint, pin, returns
from proofs.lemmas.permutations import mirror, mirrored_sum
from proofs.lemmas.schedules import diagonal_within_longest, objective_is_a_load, total_by_jobs
from proofs.lemmas.sums import equal_sums, exchange
from proofs.tactics.proof import Facts, Proof, lemma
from proofs.trusted.logic.notation import Family, every, implies, sum_of, when, within
from proofs.trusted.logic.terms import Term
from proofs.trusted.verifier.values import Listed, as_listed, either, joined, listed, same
from proofs.trusted.words.definitions import bundles
from proofs.trusted.words.variables import T, i, m

SETTLED = "the pairs so far are settled"


def _diagonal(k: Term) -> Term:
    return sum_of(m, lambda i: T(i, mirror(k)(i)))


@hint(anti_diagonal, "settle_pair requires loads of at most M")
def _within_longest(proof: Proof, s: State) -> Facts:
    return diagonal_within_longest(s.i), diagonal_within_longest(s.j)


@lemma(sum_of(m, _diagonal) == bundles.grand_total(), size=m >= 1)
def _diagonals_cover_the_table(proof: Proof) -> Facts:
    """As k runs through its values, the column in row i is a rotation: two mirrorings."""

    def crossing(i: Term) -> Family:
        return lambda k: T(i, mirror(k)(i))

    last = mirror(m - 1)
    row = proof.show(
        "they cover a row",
        implies(within(i, m), sum_of(m, crossing(i)) == bundles.row(i)),
        [mirrored_sum(k=m - 1, f=crossing(i)), mirrored_sum(k=last(i), f=lambda column: T(i, column))],
        equal_sums(n=m, f=lambda a: crossing(i)(last(a)), g=lambda a: T(i, mirror(last(i))(a))),
    )
    rows = equal_sums(n=m, f=lambda i: sum_of(m, crossing(i)), g=bundles.row)
    return row.for_all(i), rows, exchange(n=m, h=lambda k, i: crossing(i)(k))


@hint(anti_diagonal, "payments can make it proportional")
def _mean_efficient(proof: Proof, s: State) -> Facts:
    """The cheapest anti-diagonal costs at most their mean, and settling a pair does not raise its cost."""
    cheapest, final = _diagonal(s.k), lambda b: T(s.owner(b), b)

    def twice(cost: Family, t: Term) -> Term:
        return sum_of(t, cost) + sum_of(t, lambda a: cost(s.partner(a)))

    initial, least = lambda a: T(a, s.partner(a)), proof["no item beats min"]
    mean = proof.up_to("the least of m", m, lambda t: t * cheapest <= sum_of(t, _diagonal), each=least.at)
    pairs = proof.up_to("by pairs", m, lambda t: twice(final, t) <= twice(initial, t), each=proof[SETTLED].at)
    mirrored = [mirrored_sum(k=s.k, f=cost) for cost in (final, initial)]
    cheaper = proof.show("the total has not risen", sum_of(m, final) <= cheapest, pairs, mirrored)
    total = total_by_jobs(c=T, n=m, A=s.owner), "every bundle is assigned once"
    return proof.show("it is at most the mean", s.goal, mean, _diagonals_cover_the_table(), cheaper, total)


@hint(anti_diagonal, "the makespan is at most 3M/2")
def _short(proof: Proof, s: State) -> Facts:
    """A machine holds only its pair's bundles."""
    machine, j = proof.supposing(machine=within(i, m)), s.partner(i)

    def held(bundle: Term) -> Term:
        return when(s.owner(bundle) == i, T(i, bundle))

    load = machine.up_to(
        "bundle by bundle",
        m,
        lambda t: sum_of(t, held) == when(i < t, held(i)) + when((j < t) & (j != i), held(j)),
        each=proof[SETTLED].at,
    )
    short = machine.conclude("a load", 2 * sum_of(m, held) <= 3 * s.longest, load, proof[SETTLED].at(i))
    return proof.show("the makespan", s.goal, short.for_all(i), objective_is_a_load(bundles, s.owner))


returns(_cost, lambda s: sum_of(s.bundles.length, lambda at: T(s.machine, s.bundles(at))))


@pin(settle_pair)
def _takes_two_turns(s: State) -> Formulas:
    """The paper's loop body, for machine i and then for machine j."""

    def cost(machine: Term, held: Listed) -> Term:
        return when(held.length > 0, T(machine, held(0))) + when(held.length > 1, T(machine, held(1)))

    def to(machine: Term, held: Listed) -> Listed:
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


@pin(anti_diagonal, "i, j")
def _settles_once(s: State) -> Formulas:
    before, settles = s.loops["i, j"].head, "pair" in vars(s)
    return {
        "a pair is settled once": (s.i <= s.j) == settles,
        "its steps are kept": same(s.steps, joined(before.steps, s.pair.steps if settles else ())),
    }


@pin(anti_diagonal)
def _starts(s: State) -> Formulas:
    first = step("diagonal", listed(m, lambda i: (mirror(s.k)(i), i)))
    return {
        "k is the first of the cheapest anti-diagonals": every(s.k, lambda k: _diagonal(k) > _diagonal(s.k)),
        "that is the first step": same(s.loops["i, j"].entry.steps, (first,)),
    }
