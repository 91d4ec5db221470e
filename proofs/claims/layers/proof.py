"""The proof of `layers`.

Job 0 costs at least 1 everywhere, so OPT is 1. In a schedule shorter than K, no job is in a later layer than
its own. Layer e has (q − 1)·q^e jobs, which would cost the q^e − 1 earlier machines at least K·q^e. So in
each layer some machine holds a job of that layer.

Pass the bundles of these machines from layer D down to layer 0, and that of layer 0 to layer D. Each of the
first D saves at least 1 − ε, and the last then costs at most (q − 1)K. An α-envy-free machine envies by at
most (1 − α)K. So D·(1 − ε − (1 − α)K) < qK, and the layers were not many.
"""

from typing import Any

from proofs.lemmas.blocks import block_sum, constant_block
from proofs.lemmas.choices import choose
from proofs.lemmas.families import optimum_is_one
from proofs.lemmas.layers import is_in_layer, layer, layer_start
from proofs.lemmas.passing import after, discounted_envy, envies_at_most, round_a_cycle, saves
from proofs.lemmas.powers import powers_grow, whole_powers
from proofs.lemmas.schedules import job_within_makespan, load_within_objective
from proofs.lemmas.shares import scaling
from proofs.lemmas.sums import regroup
from proofs.tactics.proof import Facts, Proof, lemma, proves, unfold, witness
from proofs.trusted.logic.notation import both, every, implies, reals, some, sum_of, there_is, when, within
from proofs.trusted.logic.terms import Term
from proofs.trusted.statements.layers import EXISTS, HARD, SUITS, K, depth, growth
from proofs.trusted.words.definitions import CostTerms, jobs
from proofs.trusted.words.families import whole_power
from proofs.trusted.words.variables import A, alpha, c, epsilon, i, j, k, m, n, p, t


def _layer(index: Any) -> Term:
    return layer(index, growth)


def _cost(machine: Any, job: Any) -> Term:
    return when(_layer(machine) == _layer(job), 1, when(_layer(machine) < _layer(job), epsilon, K))


_SHORT = {
    "sizes": HARD.given["sizes"] & (K > 1) & ((growth - 1) * epsilon >= K) & (jobs.objective(A) < K),
    "entries": every(m, n, lambda i, j: c(i, j) == _cost(i, j)),
    "signs": jobs.is_nonnegative(),
    "schedule": jobs.is_schedule(A),
    "early": every(n, lambda j: _layer(A(j)) <= _layer(j)),
}


def _stays(job: Term, number: Term) -> Term:
    """The job is of this layer, and so is its machine."""
    return (_layer(job) == number) & (_layer(A(job)) == number)


size, larger = reals("size larger")


@lemma(
    (larger - size) * epsilon > (size - 1) * K,
    given=(size > 0) & (larger == growth * size) & (K > 0) & ((growth - 1) * epsilon >= K),
)
def _outgrows(proof: Proof) -> Facts:
    return scaling(low=K, high=(growth - 1) * epsilon, factor=size)


@lemma(some(n, lambda j: _stays(j, k)), **_SHORT, complete=(k >= 0) & (layer_start(k + 1, growth) <= m))
def a_job_stays(proof: Proof) -> Facts:
    """The earlier layers cannot take all the jobs of layer k."""
    start, end = layer_start(k, growth), layer_start(k + 1, growth)

    def borne(machine: Any, job: Any) -> Term:
        return when(machine < start, c(machine, job))

    def early_load(machine: Any, size: Any = n) -> Term:
        return sum_of(size, lambda j: when(A(j) == machine, borne(machine, j)))

    powers = proof.show("the sizes", (start >= 0) & (start <= end), whole_powers(q=growth))
    load = proof.up_to(
        "a machine", n, lambda t: early_load(i, t) == when(i < start, CostTerms(c, m, t).load(A, i))
    )
    loads = proof.up_to(
        "the earlier machines",
        m,
        lambda t: sum_of(t, early_load) <= block_sum(t, 0, start, lambda _: K),
        each=lambda i: [load(i=i), load_within_objective(jobs, A, i)],
    )
    room = proof.show(
        "their room",
        sum_of(n, lambda j: borne(A(j), j)) <= start * K,
        [loads, regroup(h=borne), constant_block(n=m, start=0, end=start, x=K), powers, "schedule"],
    )
    none = proof.supposing(none=every(n, lambda j: ~_stays(j, k)))
    moved = none.up_to(
        "all the layer's jobs are there",
        n,
        lambda t: block_sum(t, start, end, lambda _: epsilon) <= sum_of(t, lambda j: borne(A(j), j)),
        each=lambda j: [
            [none[label].at(j) for label in ("none", "schedule", "early")],
            [none["entries"].at(A(j), j), is_in_layer(j, k, growth), is_in_layer(A(j), k, growth)],
        ],
    )
    too_many = proof.show(
        "they are too many",
        (end - start) * epsilon > start * K,
        _outgrows(size=whole_power(growth, k), larger=whole_power(growth, k + 1)),
        whole_powers(q=growth),
    )
    return none.conclude(
        "no room", Term(False), moved, room, too_many, powers, constant_block(start=start, end=end, x=epsilon)
    )


@lemma(
    saves(1 - epsilon, A(k), i),
    **_SHORT,
    down=within(k, n) & within(i, m) & _stays(k, _layer(i) + 1),
)
def a_layer_down(proof: Proof) -> Facts:
    """Job k falls from 1 to ε, and no other job of its bundle rises."""

    def saved(t: Term) -> Term:
        first = CostTerms(c, m, t)
        return first.cost(A, i, A(k)) <= first.load(A, A(k)) - when(k < t, 1 - epsilon)

    def each(j: Term) -> Facts:
        return proof["early"].at(j), proof["entries"].at(i, j), proof["entries"].at(A(k), j)

    return proof.up_to("job by job", n, saved, proof["schedule"].at(k), each=each)


@lemma(saves((2 - growth) * K, k, i), **_SHORT, pair=within(i, m) & within(k, m))
def passing_anywhere(proof: Proof) -> Facts:
    """No cost is more than q − 1 times another, so a bundle gets dearer by at most (q − 2)K."""
    factors = [scaling(low=epsilon, high=c(k, j), factor=growth - 1), proof["entries"].at(k, j)]
    job = proof.show(
        "a job",
        implies(within(j, n), c(i, j) <= (growth - 1) * c(k, j)),
        [factors, proof["entries"].at(i, j)],
    )
    bundle = proof.up_to(
        "job by job",
        n,
        lambda t: CostTerms(c, m, t).cost(A, i, k) <= (growth - 1) * CostTerms(c, m, t).load(A, k),
        each=lambda at: job(j=at),
    )
    return bundle, load_within_objective(jobs, A, k), scaling(low=jobs.load(A, k), high=K, factor=growth - 2)


@proves(HARD)
def suitable_layers_are_hard(proof: Proof) -> Facts:
    given, assigned = proof["c is layers_instance(m, q, ε, K)"], proof["A is a schedule"]
    entries = proof.show("the entries", _SHORT["entries"], given)
    signs = proof.show("signs", jobs.is_nonnegative(), entries)
    lowest = proof.show(
        "job 0 is in the first layer",
        implies(i >= 0, _layer(0) <= _layer(i)),
        [is_in_layer(0, 0, growth), is_in_layer(i, 0, growth), whole_powers(q=growth, k=1)],
    )
    optimum = optimum_is_one(proof, entries, signs, lambda j: j, lambda i: i, 0, lowest.for_all(i))

    short = proof.supposing(
        suits=both(*SUITS.values()), short=jobs.objective(A) < K, fair=jobs.is_envy_free(A, p, alpha)
    )
    early = short.show(
        "no job is in a later layer",
        implies(within(j, n), _layer(A(j)) <= _layer(j)),
        [job_within_makespan(), assigned, assigned.at(j), signs, entries.at(A(j), j)],
    )
    known = entries, signs, assigned, early.for_all(j)
    places, envy = depth + 1, (1 - alpha) * K
    stays = short.show(
        "a job stays",
        implies(within(t, places), some(n, lambda j: _stays(j, depth - t))),
        [a_job_stays(k=depth - t), known, powers_grow(q=growth, j=depth - t + 1, k=depth + 1)],
    )
    kept, is_kept = choose(
        short, "one in each layer", places, n, lambda t, j: _stays(j, depth - t), stays.for_all(t)
    )

    def saving(place: Any) -> Term:
        return when(place < depth, 1 - epsilon, (2 - growth) * K)

    giver, taker = A(kept(t)), A(kept(after(t, places)))
    step = short.show(
        "a place of the cycle",
        implies(within(t, places), envies_at_most(envy, taker, giver) & saves(saving(t), giver, taker)),
        [[is_kept.at(at), assigned.at(kept(at))] for at in (t, after(t, places))],
        [a_layer_down(k=kept(t), i=taker), passing_anywhere(k=giver, i=taker), known],
        [discounted_envy(i=taker, k=giver, most=envy), "fair"],
        scaling(low=jobs.objective(A), high=K, factor=1 - alpha),
    )
    cycle = round_a_cycle(places=places, picked=lambda t: A(kept(t)), saving=saving, slack=lambda _: envy)
    around = short.show(
        "round the cycle", sum_of(places, saving) <= sum_of(places, lambda _: envy), cycle, step.for_all(t)
    )
    down = short.up_to(
        "down the layers",
        depth,
        lambda t: sum_of(t, saving) - sum_of(t, lambda _: envy) == t * (1 - epsilon - envy),
    )
    last = unfold(sum_of(places, saving)), unfold(sum_of(places, lambda _: envy))
    return optimum, short.conclude("the layers were not many", Term(False), around, down, last)


def _above(number: Term) -> Term:
    """The next integer. No solver can be relied on to find it."""
    return Term("to_int", (number,)) + 1


@proves(EXISTS)
def suitable_layers_exist(proof: Proof) -> Facts:
    """Let ε be half of 1 − (1 − α)K, which leaves the other half for each layer to gain."""
    top, bottom = reals("top bottom")
    positive = Proof(proof.name, {"positive": (top > 0) & (bottom > 0)})
    times = _above(top / bottom)
    enough = positive.conclude("a multiple is enough", (times >= 1) & (times * bottom >= top))

    def multiple(name: str, top: Term, bottom: Term) -> tuple[Any, ...]:
        exists = there_is(k, lambda k: (k >= 1) & (k * bottom >= top))
        return proof.obtain(
            name, exists, enough(top=top, bottom=bottom), witness(exists, _above(top / bottom))
        )

    half = (1 - (1 - alpha) * K) / 2
    wider, grows = multiple("q − 1", K, half)
    q = wider + 1
    D, many = multiple("D", q * K, half)
    (exists,) = EXISTS.then.values()
    return grows, many, whole_powers(q=q, k=D + 1), witness(exists, whole_power(q, D + 1), q, half, D)
