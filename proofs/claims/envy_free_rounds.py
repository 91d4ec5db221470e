"""From any schedule B of makespan M, rounds of matchings give an envy-freeable one within 2M(⌊log₂ m⌋ + 1).

In round r, matching s gives each bundle in `play(r, s, ·)` a machine of its own, `match(r, s, ·)`, at least
total cost. Bundles that cost their machine more than 2M leave play. The round ends at the first matching
with no such bundle, whose bundles are then placed, and those that left begin the next round.
The statement holds for every R with m < 2^R, and the least of those is ⌊log₂ m⌋ + 1.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from inspect import unwrap
from typing import Any

from impl.mechanisms.envy_free_rounds import envy_free_rounds, rounds_factor
from impl.mechanisms.matching import cheapest_matching
from proofs.claim import Claim, Matrix, Scope, Twin, needs, nonnegative, on_bundles, replay_of, unknowns
from proofs.claims.envy_freeable import is_envy_freeable, theorem_7
from proofs.execution.running import Check, DepartureError, demand_conclusions, demand_hypotheses
from proofs.logic.terms import BOOL, INT, Term, as_term
from proofs.theory.definitions import (
    CHORES,
    CostTerms,
    bundles,
    is_locally_efficient,
    is_one_to_one_on,
    is_permutation,
    jobs,
    moved,
    start,
    sum_over,
)
from proofs.theory.lemmas.choices import first_is_least
from proofs.theory.lemmas.permutations import has_inverse, inverse
from proofs.theory.lemmas.schedules import (
    START,
    diagonal_within_start,
    moving_bundles,
    objective_is_a_load,
    table_is_nonnegative,
)
from proofs.theory.lemmas.sums import equal_sums, two_terms
from proofs.theory.notation import (
    Family,
    count_of,
    every,
    family,
    first,
    for_any,
    implies,
    integers,
    power,
    some,
    sum_of,
    when,
    within,
)
from proofs.theory.tactics import Proof, Statement, instance, lemma, proves
from proofs.theory.variables import M, T, c, i, k, m, owner, pi

R, r, s = integers("R r s")
play, match = family("play", BOOL, 3), family("match", INT, 3)


def is_matching(subset: Family, to: Family) -> Term:
    return every(m, lambda k: implies(subset(k), within(to(k), m))) & is_one_to_one_on(subset, to)


def cost_of(subset: Family, to: Family, size: Any = m) -> Term:
    return sum_over(subset, lambda k: T(to(k), k), size)


def is_cheapest(subset: Family, to: Family) -> Term:
    return for_any(
        pi, lambda pi: implies(is_matching(subset, pi), cost_of(subset, to) <= cost_of(subset, pi))
    )


def in_play(r: Any, s: Any) -> Family:
    return partial(play, r, s)


def matching(r: Any, s: Any) -> Family:
    return partial(match, r, s)


def is_affordable(r: Any, s: Any, k: Term) -> Term:
    return T(match(r, s, k), k) <= 2 * M


def is_last(r: Any) -> Family:
    return lambda s: every(m, lambda k: implies(play(r, s, k), is_affordable(r, s, k)))


def last(r: Any) -> Term:
    return first(m + 1, is_last(r))


A = moved(owner)
MATCHES = "each matching gives the bundles in play distinct machines"
CHEAPEST = "each matching is a cheapest one"
SET_ASIDE = "a bundle that costs more than 2M leaves play"
NEXT_ROUND = "the bundles that left begin the next round"
PLACED = "a round's last matching places its bundles"
RUN = {
    "all bundles begin in play": every(m, in_play(0, 0)),
    MATCHES: every(R, m + 1, lambda r, s: is_matching(in_play(r, s), matching(r, s))),
    CHEAPEST: every(R, m + 1, lambda r, s: is_cheapest(in_play(r, s), matching(r, s))),
    SET_ASIDE: every(
        R, m + 1, m, lambda r, s, k: play(r, s + 1, k) == play(r, s, k) & is_affordable(r, s, k)
    ),
    NEXT_ROUND: every(R, m, lambda r, k: play(r + 1, 0, k) == play(r, 0, k) & ~play(r, last(r), k)),
    PLACED: every(R, m, lambda r, k: implies(play(r, last(r), k), owner(k) == match(r, last(r), k))),
}
STATEMENT = Statement(
    given={
        **start(),
        "no cost is negative": jobs.is_nonnegative(),
        "rounds": (R >= 0) & (m < power(2, R)),
        **RUN,
    },
    then={
        "each round ends": every(R, lambda r: last(r) <= m),
        "no bundle is left after R rounds": every(m, lambda k: ~play(R, 0, k)),
        "every job is assigned once": jobs.is_schedule(A),
        "the makespan is at most 2MR": jobs.objective(A) <= 2 * M * R,
        "the schedule is locally efficient": is_locally_efficient(A),
        "payments can make it envy-free": is_envy_freeable(A),
    },
)


def _size(r: Any, s: Any, bundles: Any = m) -> Term:
    return count_of(bundles, in_play(r, s))


@lemma(
    within(last(r), m + 1)
    & is_last(r)(last(r))
    & every(m, lambda k: implies(play(r, last(r), k), play(r, 0, k)))
    & (2 * (_size(r, 0) - _size(r, last(r))) <= _size(r, 0)),
    round=within(r, R) & (m >= 1) & (M >= 0),
    signs=bundles.is_nonnegative(),
    start=every(m, lambda k: T(k, k) <= M),
    matches=RUN[MATCHES],
    cheapest=RUN[CHEAPEST],
    set_aside=RUN[SET_ASIDE],
)
def a_round(proof: Proof) -> Any:
    """At most half leave: the first matching costs at most M a bundle, and each that leaves saves over 2M."""

    def cost(s: Any) -> Term:
        return cost_of(in_play(r, s), matching(r, s))

    def beats(s: Any, rival: Family) -> Any:
        cheapest = is_cheapest(in_play(r, s), matching(r, s))
        known = proof.show(
            "a cheapest matching", implies(within(s, m + 1), cheapest), proof["cheapest"].at(r, s)
        )
        return known, instance(cheapest, rival)

    def left(t: Any) -> Term:
        return _size(r, s, t) - _size(r, s + 1, t)

    def saved(t: Any) -> Term:
        return cost_of(in_play(r, s), matching(r, s), t) - cost_of(in_play(r, s + 1), matching(r, s), t)

    def all_stay(t: Any) -> Term:
        return every(t, lambda k: implies(play(r, s, k), is_affordable(r, s, k)))

    turn = proof.supposing(within(s, m + 1))
    dropped = turn.up_to(
        "each bundle that leaves saves more than 2M",
        m,
        lambda t: when(
            all_stay(t), (left(t) == 0) & (saved(t) == 0), (left(t) >= 1) & (saved(t) > 2 * M * left(t))
        ),
        each=lambda a: proof["set_aside"].at(r, s, a),
    )
    subset = turn.show(
        "play only shrinks",
        implies(within(k, m) & play(r, s + 1, k), play(r, s, k)),
        proof["set_aside"].at(r, s, k),
    )
    still = turn.show(
        "the rest is a matching",
        is_matching(in_play(r, s + 1), matching(r, s)),
        subset.for_all(k),
        proof["matches"].at(r, s),
    )
    savings = implies(s < m, cost(s) - cost(s + 1) > 2 * M * left(m))
    step = turn.conclude(
        "one matching",
        implies(~is_last(r)(s), (left(m) >= 1) & savings)
        & implies(within(k, m) & play(r, s + 1, k), play(r, s, k)),
        [dropped, still, subset, beats(s + 1, matching(r, s))],
    )

    def own(k: Term) -> Term:
        return k

    at_first = proof.up_to(
        "the start is a matching",
        m,
        lambda t: (cost_of(in_play(r, 0), own, t) <= M * _size(r, 0, t)) & (_size(r, 0, t) <= t),
        each=proof["start"].at,
    )
    opening = proof.show("the first matching", cost(0) <= M * _size(r, 0), at_first, beats(0, own))
    earliest = first_is_least(n=m + 1, P=is_last(r), k=s)

    def invariant(t: Term) -> Term:
        gone = _size(r, 0) - _size(r, t)
        budget = implies((t >= 1) & (t <= m), cost(t) + 2 * M * gone < M * _size(r, 0))
        return (gone >= t) & budget & implies(within(k, m) & play(r, t, k), play(r, 0, k))

    kept = proof.up_to(
        "matching by matching", last(r), invariant, opening, each=lambda a: [step(s=a), earliest(s=a)]
    )
    sizes = proof.up_to("sizes are not negative", m, lambda t: _size(r, s, t) >= 0)
    ends = proof.show(
        "it ends", within(last(r), m + 1) & is_last(r)(last(r)), kept, earliest, at_first, sizes(s=last(r))
    )
    paid = proof.show(
        "a matching costs at least nothing",
        cost(last(r)) >= 0,
        [two_terms(n=m, j=-1, k=-1, f=lambda k: when(play(r, last(r), k), T(match(r, last(r), k), k))), ends],
        [proof["matches"].at(r, last(r)), "signs"],
    )
    half = proof.show(
        "at most half leave",
        2 * (_size(r, 0) - _size(r, last(r))) <= _size(r, 0),
        kept,
        paid,
        ends,
        sizes(s=0),
    )
    stays = proof.show(
        "play only shrank", implies(within(k, m) & play(r, last(r), k), play(r, 0, k)), kept, ends
    )
    return ends, half, stays.for_all(k)


@proves(STATEMENT)
def rounds(proof: Proof) -> Any:
    signs = proof.show(
        "signs", bundles.is_nonnegative(), table_is_nonnegative(), START, "no cost is negative"
    )
    short = diagonal_within_start(proof, CHORES)
    positive = proof.show("M is not negative", M >= 0, short.at(0), signs.at(0, 0))
    placed, final = in_play(r, last(r)), matching(r, last(r))

    def done(r: Any) -> Family:
        return lambda k: ~play(r, 0, k)

    def load(r: Any, size: Any = m) -> Term:
        return sum_over(lambda k: done(r)(k) & (owner(k) == i), lambda k: T(i, k), size)

    def regret(r: Any, size: Any = m) -> Term:
        """What the bundles placed so far would save if the machines traded by π."""
        return cost_of(done(r), owner, size) - cost_of(done(r), lambda k: pi(owner(k)), size)

    one = proof.supposing(within(r, R))
    went = one.show(
        "a round",
        *a_round.statement.then.values(),
        a_round(),
        signs,
        short,
        positive,
        MATCHES,
        CHEAPEST,
        SET_ASIDE,
    )
    valid = one.show("its last matching", is_matching(placed, final), went, proof[MATCHES].at(r, last(r)))
    bundle = one.show(
        "a bundle in this round",
        implies(
            within(k, m),
            when(placed(k), play(r, 0, k) & done(r + 1)(k), play(r + 1, 0, k) == play(r, 0, k))
            & implies(placed(k), (owner(k) == final(k)) & within(owner(k), m) & (T(owner(k), k) <= 2 * M)),
        ),
        [went, valid, proof[NEXT_ROUND].at(r, k), proof[PLACED].at(r, k)],
    )

    def each(a: Term) -> Any:
        return bundle(k=a)

    waiting = one.up_to(
        "who waits", m, lambda t: _size(r + 1, 0, t) == _size(r, 0, t) - _size(r, last(r), t), each=each
    )
    loaded = one.up_to(
        "a machine gains at most one bundle",
        m,
        lambda t: load(r + 1, t) <= load(r, t) + when(some(t, lambda k: placed(k) & (final(k) == i)), 2 * M),
        [valid, positive],
        each=each,
    )

    def traded(k: Term) -> Term:
        return pi(final(k))

    summed = one.up_to(
        "regrets add up",
        m,
        lambda t: regret(r + 1, t) == regret(r, t) + cost_of(placed, final, t) - cost_of(placed, traded, t),
        each=each,
    )
    cheapest = one.show(
        "the last matching is a cheapest one",
        is_cheapest(placed, final),
        went,
        proof[CHEAPEST].at(r, last(r)),
    )
    no_gain = one.show(
        "no trade gains",
        implies(is_permutation(pi), regret(r + 1) <= regret(r)),
        summed,
        cheapest.at(traded),
        valid,
    )

    def owned(r: Any) -> Term:
        return implies(within(k, m) & done(r)(k), within(owner(k), m))

    step = one.conclude(
        "one more round",
        (last(r) <= m)
        & (2 * _size(r + 1, 0) <= _size(r, 0))
        & (load(r + 1) <= load(r) + 2 * M)
        & implies(is_permutation(pi), regret(r + 1) <= regret(r))
        & implies(owned(r), owned(r + 1)),
        [went, waiting, loaded, no_gain, bundle, positive],
    )
    begun = proof.up_to(
        "before the first round",
        m,
        lambda t: (_size(0, 0, t) == t) & (load(0, t) == 0) & (regret(0, t) == 0),
        each=proof["all bundles begin in play"].at,
    )
    kept = proof.up_to(
        "round by round",
        R,
        lambda t: (load(t) <= 2 * M * t) & implies(is_permutation(pi), regret(t) <= 0) & owned(t),
        [begun, proof["all bundles begin in play"].at(k)],
        each=lambda a: step(r=a),
    )
    halved = proof.up_to(
        "each round halves the waiting",
        R,
        lambda t: (power(2, t) > 0) & (_size(t, 0) * power(2, t) <= m),
        begun,
        each=lambda a: step(r=a),
    )
    few = proof.show("fewer than one bundle waits", _size(R, 0) < 1, halved)
    finished = proof.show(
        "so none does",
        implies(within(k, m), done(R)(k)),
        few,
        two_terms(n=m, j=k, f=lambda k: when(play(R, 0, k), Fraction(1))),
    )
    assigned = proof.show(
        "each bundle has an owner", bundles.is_schedule(owner), finished.for_all(k), kept.for_all(k)
    )
    lifted = moving_bundles(), START, assigned

    def whole(owner: Family, size: Any = m) -> Term:
        return sum_of(size, lambda k: T(owner(k), k))

    def new_owner(k: Term) -> Term:
        return pi(owner(k))

    complete = proof.up_to(
        "all bundles count",
        m,
        lambda t: (
            (load(R, t) == CostTerms(T, m, t).load(owner, i))
            & (regret(R, t) == whole(owner, t) - whole(new_owner, t))
        ),
        each=lambda a: finished(k=a),
    )
    bounded = proof.show("a load", bundles.load(owner, i) <= 2 * M * R, complete, kept)
    least = proof.show(
        "no trade lowers the total",
        implies(is_permutation(pi), jobs.total(A) <= jobs.total(moved(new_owner))),
        [complete, kept, lifted, moving_bundles(owner=new_owner)],
    )

    # When machine i takes the jobs of π(i), the jobs of machine h go to π⁻¹(h).
    trade = proof.supposing(is_permutation(pi))
    back, undoes = trade.obtain("the inverse", has_inverse(pi), inverse(), "this")
    valid_jobs = proof.show("a schedule", jobs.is_schedule(A), lifted)

    def after(j: Term) -> Term:
        return as_term(back(A(j)))

    same = trade.show(
        "the same jobs",
        implies(within(i, m), jobs.load(after, i) == jobs.cost(A, i, pi(i))),
        [undoes, valid_jobs],
        equal_sums(f=lambda j: when(after(j) == i, c(i, j)), g=lambda j: when(A(j) == pi(i), c(i, j))),
    )
    efficient = trade.conclude(
        "locally efficient",
        jobs.total(A) <= sum_of(m, lambda i: jobs.cost(A, i, pi(i))),
        [least(pi=back), undoes, same.for_all(i)],
        equal_sums(n=m, f=lambda i: jobs.load(after, i), g=lambda i: jobs.cost(A, i, pi(i))),
    )
    return (
        proof.show("each round ends", STATEMENT.then["each round ends"], step.for_all(r)),
        proof.show(
            "the makespan",
            jobs.objective(A) <= 2 * M * R,
            bounded.for_all(i),
            objective_is_a_load(jobs, A),
            lifted,
        ),
        [finished.for_all(k), valid_jobs, efficient.for_all(pi), theorem_7(A=A)],
    )


def _described_run(costs: Matrix, limit: Any, rounds: int) -> dict[str, Any]:
    """`play` and `match` for the run in which `cheapest_matching` makes each choice."""
    machines = range(len(costs))
    plays, matches, waiting = [], [], list(machines)
    for _ in range(rounds + 1):
        active, sets, maps = waiting, [], []
        for _ in range(len(costs) + 2):
            matched = cheapest_matching(costs, active)
            sets.append([bundle in active for bundle in machines])
            maps.append([matched.get(bundle, 0) for bundle in machines])
            active = [bundle for bundle in active if costs[matched[bundle]][bundle] <= limit]
        plays.append(sets)
        matches.append(maps)
        waiting = [bundle for bundle in waiting if bundle not in active]
    return {"play": plays, "match": matches}


def _run(describes: bool, costs: Matrix) -> None:
    m, rounds = len(costs), len(costs).bit_length()
    # The contract runs Bellman-Ford, whose paths multiply the mechanism's. Local efficiency says the same.
    mechanism = unwrap(envy_free_rounds) if describes and m > 2 else envy_free_rounds
    values = {**on_bundles(costs, mechanism(costs).assignment), "R": rounds}
    demand_conclusions(STATEMENT, "every job is assigned once", "the makespan is at most 2MR", **values)
    if describes:
        demand_conclusions(STATEMENT, "the schedule is locally efficient", **values)
        demand_hypotheses(STATEMENT, *RUN, **values, **_described_run(costs, 2 * values["M"], rounds))
    if rounds_factor(m) != 2 * rounds:
        raise DepartureError("the code departs from the theorem, in which the factor is 2(⌊log₂ m⌋ + 1)")


def _checks(scope: Scope) -> Iterator[Check]:
    table, run = scope.bundle_table(), partial(_run, not scope.given)
    yield Check(
        "envy_free_rounds",
        scope.square,
        run,
        {"costs": table},
        nonnegative(table),
        replay_of("envy-free-rounds"),
    )
    if scope.machines == 3 and not scope.given:
        # Matching again after a bundle leaves first makes a difference at m = 4, as it does on these rows.
        table = [[4, 0, *unknowns("c_0", 2)], [20, 4, 20, 20], [9, 20, 4, 20], [20, 0, 1, 4]]
        subject, run = "envy_free_rounds, with two unknown entries", partial(_run, False)
        yield Check(subject, "4×4", run, {"costs": table}, nonnegative(table), replay_of("envy-free-rounds"))


CLAIM = Claim(
    theorems=[rounds],
    example={"m": 2, "n": 2, "R": 2},
    twins=[Twin("the makespan is at most M", Statement(STATEMENT.given, {"": jobs.objective(A) <= M}))],
    checks=_checks,
    sizes=[(1, 1), (2, 2), (3, 3)],
    misfit=needs,
)
