"""The proof of `pyramid`.

Each fast machine can take eight jobs of its layer, and job 0 costs at least 1, so OPT is from 1 to 8. Take a
schedule of makespan L < 2^ℓ. The last slow machine and the spare ones are idle, and no job is in a later
layer than its own. Give a job of layer d the weight w = 2^−d/4, so that the weights sum to 2H.

Pass bundles down the layers, on through the slow machines, and an empty one back to the last layer. A job
that costs c

- in a layer e ≥ 1 gets cheaper by 2^e·w, and that layer has 2^e machines;
- in layer 0, where c = 1/2 + 2w, gets dearer by 2 − c ≤ 4c − w;
- on a slow machine, where c ≥ 2, gets dearer by c ≤ 4c − w.

So if each layer passes on its heaviest bundle, the cycle saves at least 2H − 4ℓL. But a fair machine envies
by at most 1 in a layer, and L elsewhere: under EF1 that is the most that a job can cost it, and under
α-envy-freeness (1 − α)L < 1 ≤ L. So 2H − 4ℓL ≤ H + ℓL.
"""

from typing import Any

from impl.spec.envy import is_ef1, is_efx
from proofs.claims.pyramid.table import (
    DEAR,
    STAGES,
    TABLE,
    an_entry,
    beyond,
    first,
    home,
    no_stage_is_empty,
    passing_a_job,
    stage,
    stages_are_blocks,
    total_weight,
    weight,
)
from proofs.lemmas.passing import discounted_envy, envies_at_most, passed_through, through_the_stages
from proofs.lemmas.powers import powers_of_two
from proofs.lemmas.schedules import job_within_makespan, objective_is_a_load
from proofs.lemmas.shares import scaling
from proofs.tactics.proof import Fact, Facts, Proof, body_at, lemma, proves, unfold, witness
from proofs.trusted.logic.notation import both, every, implies, sum_of, when, within
from proofs.trusted.logic.terms import Term, as_term
from proofs.trusted.statements.pyramid import (
    ANY_HEIGHT,
    ENOUGH_LAYERS,
    EVERY_LARGE_SIZE,
    TALL,
    layers,
    slow,
)
from proofs.trusted.verifier.contracts import meaning, sequence
from proofs.trusted.words.definitions import CostTerms, jobs
from proofs.trusted.words.variables import A, alpha, c, i, j, k, m, n, p

_LENGTH = jobs.objective(A)
_SHORT = {**TABLE, "schedule": jobs.is_schedule(A), "short": _LENGTH < DEAR}


def _slack(place: Any) -> Term:
    return when(place < layers, 1, _LENGTH)


@lemma(jobs.is_nonnegative(), **TABLE)
def signs(proof: Proof) -> Facts:
    """No cost is negative."""
    sign = proof.show("a sign", implies(within(i, m) & within(j, n), c(i, j) >= 0), an_entry(), "entries")
    return sign.for_all(i, j)


@lemma(ANY_HEIGHT.then["some schedule takes at most 8"], **TABLE)
def at_home(proof: Proof) -> Facts:
    """Each fast machine takes its own eight jobs."""
    machine = proof.supposing(machine=within(i, m))
    counted = machine.up_to(
        "job by job",
        n,
        lambda t: CostTerms(c, m, t).load(home, i) <= when(t < 8 * i, 0, when(t < 8 * i + 8, t - 8 * i, 8)),
        "entries",
        powers_of_two(layers),
        each=lambda job: an_entry(j=job),
    )
    load = machine.conclude("a load", jobs.load(home, i) <= 8, counted, powers_of_two(layers))
    short = proof.show(
        "the makespan",
        jobs.objective(home) <= 8,
        [load.for_all(i), objective_is_a_load(jobs, home), powers_of_two(layers)],
    )
    is_schedule = proof.show("it is a schedule", jobs.is_schedule(home))
    return short, is_schedule, witness(ANY_HEIGHT.then["some schedule takes at most 8"], home)


@lemma(
    (_LENGTH >= 1) & implies(within(j, n), c(A(j), j) <= _LENGTH),
    **TABLE,
    schedule=jobs.is_schedule(A),
)
def _covers_a_job(proof: Proof) -> Facts:
    covered = job_within_makespan(), job_within_makespan(j=0), signs(), powers_of_two(layers)
    return covered, an_entry(i=A(0), j=0), proof["schedule"].at(0), "schedule", "entries"


_CONTENT = every(m, m, lambda i, k: envies_at_most(_slack(stage(i)), i, k))


@lemma(5 * slow * _LENGTH >= layers, **_SHORT, content=_CONTENT)
def little_envy_is_long(proof: Proof) -> Facts:
    """The bound, where no machine envies by more than 1 in a layer, or L elsewhere."""
    stages = {"places": STAGES, "stage": stage, "first": first, "beyond": beyond}
    bound = passed_through(
        proof,
        through_the_stages(**stages, slow=slow, slack=_slack, weight=weight),
        content=proof["content"].at(i, k),
        cheaper=[passing_a_job(k=A(j)), _covers_a_job(), proof["schedule"].at(j), "schedule", "entries"],
        others=[stages_are_blocks(), no_stage_is_empty(), powers_of_two(layers), "schedule"],
    )
    fast = proof.up_to("the layers' envy", layers, lambda t: sum_of(t, _slack) == t)
    envy = proof.up_to(
        "the slow machines' envy",
        slow,
        lambda t: sum_of(layers + t, _slack) == layers + t * _LENGTH,
        fast,
        each=lambda t: unfold(sum_of(layers + t + 1, _slack)),
    )
    return bound, envy, total_weight()


_OUTCOME = jobs.costs, sequence(n, A), sequence(m, p)
_NOTIONS = [as_term(meaning(notion, *_OUTCOME)) for notion in (is_ef1, is_efx)]


@proves(ANY_HEIGHT)
def the_pyramid_is_hard(proof: Proof) -> Facts:
    entries = proof["c is pyramid_instance(m, 2^H − 1, ℓ)"]
    short = proof.supposing(schedule=jobs.is_schedule(A), short=_LENGTH < DEAR)
    known = entries, short["schedule"]
    at_least_one = short.show("L is at least 1", _LENGTH >= 1, _covers_a_job(), known)
    small = short.show(
        "a job within the slack",
        implies(within(j, n), c(A(j), j) <= _slack(stage(A(j)))),
        [_covers_a_job(), an_entry(i=A(j)), stages_are_blocks(i=A(j)), short["schedule"].at(j), known],
    )

    def bounds(name: str, fair: Term, *by: Facts, **also: Term) -> Fact:
        case = short.supposing(fair=fair, **also)
        pair = case.show(name, body_at(_CONTENT, i, k), case["fair"].at(i, k), at_least_one, by, "fair")
        return case.conclude(
            "so it is long", 5 * slow * _LENGTH >= layers, pair.for_all(i, k), little_envy_is_long(), known
        )

    cases = [bounds("one job is dropped", notion, small.for_all(j)) for notion in _NOTIONS]
    cases += [
        bounds("no envy", jobs.is_envy_free(A, p)),
        bounds(
            "discounted envy",
            jobs.is_envy_free(A, p, alpha),
            discounted_envy(most=1),
            discount=(alpha < 1) & ((1 - alpha) * _LENGTH < 1),
        ),
    ]
    long = short.conclude("in every case", both(*(each.formula for each in cases)), cases)
    return long, signs(), at_home(), _covers_a_job(), entries, powers_of_two(layers)


@proves(EVERY_LARGE_SIZE)
def every_large_size_has_a_hard_pyramid(proof: Proof) -> Facts:
    tall = the_pyramid_is_hard(layers=ENOUGH_LAYERS, n=TALL.jobs, c=TALL.entry)
    length = TALL.objective(A)
    enough = proof.show(
        "H/(5ℓ) is 2^ℓ",
        (ENOUGH_LAYERS >= 1) & implies(5 * slow * length >= ENOUGH_LAYERS, length >= DEAR),
        [powers_of_two(slow), scaling(low=DEAR, high=length, factor=5 * slow)],
    )
    return tall, enough
