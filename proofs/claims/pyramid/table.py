"""The pyramid's entries, weights and stages, and what passing one job on saves."""

from fractions import Fraction
from typing import Any

from proofs.lemmas.blocks import between, block_sum, constant_block
from proofs.lemmas.layers import is_in_layer, layer, layer_begins, layer_start
from proofs.lemmas.passing import after, surcharge
from proofs.lemmas.powers import powers_grow, powers_of_two
from proofs.lemmas.products import multiple
from proofs.tactics.proof import Facts, Proof, lemma
from proofs.trusted.logic.notation import both, implies, quotient, reals, sum_of, when, within
from proofs.trusted.logic.terms import Term, as_term
from proofs.trusted.statements.pyramid import ANY_HEIGHT, CALL, FAST, layers, slow
from proofs.trusted.words.families import is_returned_by, two_to_the
from proofs.trusted.words.variables import c, i, j, k, m, n, t

SIZES = ANY_HEIGHT.given["sizes"]
TABLE = {"sizes": SIZES, "entries": is_returned_by(CALL)}
DEAR = two_to_the(slow)
STAGES = layers + slow


def home(job: Any) -> Term:
    return quotient(job, 8)


def weight(job: Any) -> Term:
    return _weight_in(two_to_the(layer(home(job), 2)))


def _weight_in(width: Any) -> Term:
    return 1 / as_term(width) * Fraction(1, 4)


def stage(machine: Any) -> Term:
    """The layers from the last down, then each slow machine. The spare ones join the last."""
    later = layers + machine - FAST
    return when(machine < FAST, layers - 1 - layer(machine, 2), when(later < STAGES, later, STAGES - 1))


def first(place: Any) -> Term:
    return when(place < layers, layer_start(layers - 1 - place, 2), FAST + place - layers)


def beyond(place: Any) -> Term:
    return when(place < layers, layer_start(layers - place, 2), when(place < STAGES - 1, first(place) + 1, m))


@lemma(
    within(stage(i), STAGES)
    & ((stage(i) < layers) == (i < FAST))
    & implies(within(t, STAGES), (stage(i) == t) == between(i, first(t), beyond(t))),
    sizes=SIZES & within(i, m),
)
def stages_are_blocks(proof: Proof) -> Facts:
    """Each machine has a stage, and a stage's machines are consecutive."""
    ends = layer_begins(e=layers, q=2), powers_grow(q=2, j=layers - t, k=layers)
    return is_in_layer(i, layers - 1 - t, 2), ends


@lemma((first(t) >= 0) & (first(t) < beyond(t)) & (beyond(t) <= m), sizes=SIZES & within(t, STAGES))
def no_stage_is_empty(proof: Proof) -> Facts:
    """Nor does any reach past the last machine."""
    return powers_of_two(layers - 1 - t), powers_of_two(layers), powers_grow(q=2, j=layers - t, k=layers)


@lemma(sum_of(n, weight) == 2 * layers, sizes=SIZES)
def total_weight(proof: Proof) -> Facts:
    """The jobs of each layer weigh 2."""
    case = proof.supposing(layer=within(k, layers))
    start, end, each = 8 * layer_start(k, 2), 8 * layer_start(k + 1, 2), _weight_in(two_to_the(k))

    def before(limit: Any, size: Any = n) -> Term:
        return block_sum(size, 0, limit, weight)

    sizes = powers_of_two(k), powers_grow(q=2, j=k + 1, k=layers)
    split = case.up_to(
        "job by job",
        n,
        lambda t: before(end, t) == before(start, t) + block_sum(t, start, end, lambda _: each),
        sizes,
        each=lambda j: is_in_layer(home(j), k, 2),
    )
    two = case.show("a layer weighs 2", (end - start) * each == 2, powers_of_two(k))
    step = case.conclude(
        "one more layer",
        before(end) == before(start) + 2,
        [split, two, sizes, constant_block(start=start, end=end, x=each)],
    )
    ends = proof.up_to(
        "none, and all", n, lambda t: (before(0, t) == 0) & (before(n, t) == sum_of(t, weight))
    )
    summed = proof.up_to(
        "layer by layer",
        layers,
        lambda t: before(8 * layer_start(t, 2)) == 2 * t,
        [ends, powers_of_two(layers)],
        each=lambda t: step(k=t),
    )
    return summed, ends, powers_of_two(layers)


def _fraction(width: Any, own: Any) -> Term:
    """What a job costs in a layer of this width, if its own layer's is `own`."""
    return (1 + as_term(width) / as_term(own)) / 2


width, half, own, size = reals("width half own size")
_FRACTIONS = (
    (_weight_in(own) > 0) & (_weight_in(own) <= Fraction(1, 4)),
    _fraction(width, own) > Fraction(1, 2),
    implies(width <= own, _fraction(width, own) <= 1),
    implies(width == own, _fraction(width, own) == 1),
    implies(width == 1, _fraction(width, own) == Fraction(1, 2) + 2 * _weight_in(own)),
)


@lemma(both(*_FRACTIONS), sizes=(width >= 1) & (own >= 1))
def _fractions(proof: Proof) -> Facts:
    return [proof.show("one quotient", each) for each in _FRACTIONS]


@lemma(
    _fraction(half, own) + size * _weight_in(own) == _fraction(width, own),
    sizes=(own >= 1) & (width == 2 * half) & (size == width),
)
def _halving(proof: Proof) -> Facts:
    return ()


def _entry(machine: Any, job: Any) -> Term:
    """What the job costs, in whole powers."""
    e, d, rank = layer(machine, 2), layer(home(job), 2), machine - FAST + 1
    fast = when(e > d, DEAR, _fraction(two_to_the(e), two_to_the(d)))
    return when(machine < FAST, fast, two_to_the(when(rank < slow, rank, slow)))


def _widths(machine: Any, job: Any) -> Facts:
    e, d = layer(machine, 2), layer(home(job), 2)
    signs = [layer_begins(i=index, e=0, q=2) for index in (machine, home(job))]
    return signs, powers_of_two(e), powers_of_two(d), powers_grow(q=2, j=e, k=d)


@lemma(
    both(
        c(i, j) == _entry(i, j),
        c(i, j) > Fraction(1, 2),
        implies(i < FAST, (c(i, j) <= 1) | (c(i, j) == DEAR)),
        implies(i == home(j), c(i, j) == 1),
        implies(j == 0, c(i, j) >= 1),
    ),
    **TABLE,
    pair=within(i, m) & within(j, n),
)
def an_entry(proof: Proof) -> Facts:
    """What job j costs machine i, and its bounds."""
    rank = i - FAST + 1
    powers = _widths(i, j), powers_of_two(slow), powers_of_two(rank)
    entry = proof.show("in whole powers", c(i, j) == _entry(i, j), proof["entries"].at(i, j), powers)
    sizes = _fractions(width=two_to_the(layer(i, 2)), own=two_to_the(layer(home(j), 2)))
    return entry, powers, sizes, layer_begins(i=0, e=1, q=2), powers_of_two(1)


@lemma(
    c(i, j) + (beyond(stage(k)) - first(stage(k))) * weight(j)
    <= c(k, j) + surcharge(stage(k), c(k, j), STAGES, slow),
    **TABLE,
    pair=within(i, m) & within(k, m) & within(j, n) & (stage(i) == after(stage(k), STAGES)),
    fits=c(k, j) < DEAR,
)
def passing_a_job(proof: Proof) -> Facts:
    """From machine k to the next stage, a job saves its weight times the width, but for the surcharge."""
    known = [[an_entry(i=at), stages_are_blocks(i=at), _widths(at, j), proof["entries"]] for at in (i, k)]
    width, half, own = (two_to_the(layer(index, 2)) for index in (k, i, home(j)))
    size = beyond(stage(k)) - first(stage(k))

    down = proof.supposing(down=stage(k) < layers - 1)
    halved = down.show("the widths", (width == 2 * half) & (size == width), known)
    cheaper = down.conclude(
        "a layer down",
        c(i, j) + size * weight(j) == c(k, j),
        [known, halved, _halving(width=width, half=half, own=own, size=size)],
    )

    late = proof.supposing(late=stage(k) >= layers - 1)
    alone = late.show("one machine", (size == 1) & (stage(k) < STAGES - 1), known)
    dearer = late.conclude(
        "on to a slow machine",
        (c(i, j) + size * weight(j) <= 5 * c(k, j)) & (stage(k) < STAGES - 1),
        [known, alone, powers_of_two(0), powers_of_two(k - FAST + 1)],
        [multiple(x=size, y=1, z=weight(j)), _fractions(width=width, own=own)],
    )
    return cheaper, dearer
