"""Why `cyclic` ends and keeps its contract, and that it takes the steps of Algorithm 2."""

from typing import Any

from impl.mechanisms.cyclic import cyclic, cyclic_factor, cyclic_payments
from proofs.hints.mechanisms.reallocation import step
from proofs.lemmas.choices import powers
from proofs.lemmas.permutations import mirror, mirrored_sum
from proofs.lemmas.schedules import diagonal_within_longest, keeps_costs, objective_is_a_load
from proofs.tactics.proof import Proof, lemma, unfold
from proofs.trusted.logic.notation import every, implies, power, reals, remainder, sum_of, within
from proofs.trusted.logic.terms import Term
from proofs.trusted.statements.cyclic import FACTOR, PAYMENTS
from proofs.trusted.verifier.contracts import meaning, sequence
from proofs.trusted.verifier.notes import Formulas, Loop, Notes
from proofs.trusted.verifier.values import joined, same
from proofs.trusted.words.definitions import LONGEST, CostTerms, bundles, jobs, moved
from proofs.trusted.words.variables import M, T, alpha, i, k, m, owner

before, after, own, decay = reals("before after own decay")


def _decay(machine: Term, bundle: Term) -> Term:
    """α to the number of moves that take the bundle to the machine."""
    return power(alpha, mirror(machine)(bundle))


def _can_move(machine: Term, bundle: Term) -> Term:
    return T(remainder(machine + 1, m), bundle) < alpha * T(machine, bundle)


def _has_shrunk(machine: Term, bundle: Term) -> Term:
    return T(machine, bundle) <= _decay(machine, bundle) * T(bundle, bundle)


def _has_stopped(machine: Term, bundle: Term) -> Term:
    return _has_shrunk(machine, bundle) & ~_can_move(machine, bundle)


@lemma(
    (after <= alpha * decay * own) & (after < own),
    discount=(alpha > 0) & (alpha < 1),
    so_far=(own >= 0) & (decay <= 1) & (before <= decay * own),
    move=after < alpha * before,
)
def _a_move(proof: Proof) -> Any:
    return []


STOPPED = "the earlier bundles have stopped"
SHRUNK = "the bundle has shrunk by α at each move, and has not come full circle"


def _bundle_by_bundle(s: Any, t: Term) -> Formulas:
    return {
        "each bundle has an owner": every(m, lambda k: within(s.owner(k), m)),
        STOPPED: every(t, lambda k: _has_stopped(s.owner(k), k)),
        "the later bundles have not moved": every(m, lambda k: (k < t) | (s.owner(k) == k)),
        "each bundle has moved fewer than m times": s.steps.length <= t * (m - 1),
    }


def _move_by_move(s: Any, t: Term) -> Formulas:
    at, entry = s.owner(s.bundle), s.loops[1].entry
    return {
        SHRUNK: within(at, m) & (t == mirror(at)(s.bundle)) & _has_shrunk(at, s.bundle),
        "the other bundles stay": every(m, lambda k: (k == s.bundle) | (s.owner(k) == entry.owner(k))),
        "there is a step for each move": s.steps.length == entry.steps.length + t,
    }


def _a_turn(before: Any, after: Any) -> Formulas:
    bundle = before.bundle
    return {
        "only a bundle that can move does": _can_move(before.owner(bundle), bundle),
        "the step is the move": same(
            after.steps, joined(before.steps, (step("move", ((bundle, after.owner(bundle)),)),))
        ),
    }


def _shrinks(proof: Proof, s: Any) -> Any:
    """A bundle that came full circle would cost its first machine less than it did."""
    bundle, turns = s.bundle, s.loops[1].turns
    at = s.loops[1].head.owner(bundle)
    cheaper = _a_move(
        before=T(at, bundle),
        after=T(remainder(at + 1, m), bundle),
        own=T(bundle, bundle),
        decay=power(alpha, turns),
    )
    signs = proof["is_nonnegative(table)"].at(bundle, bundle)
    return proof.show("a move", s.goal, cheaper, powers(x=alpha, t=turns), signs)


def _stops(proof: Proof, s: Any) -> Any:
    goal = implies(within(k, s.bundle + 1), _has_stopped(s.owner(k), k))
    known = proof[STOPPED].at(k), proof["the other bundles stay"].at(k)
    return proof.show("all so far", s.goal, proof.show("a bundle", goal, known).for_all(k))


_ALL_STOPPED = every(m, lambda k: _has_stopped(owner(k), k))


@lemma(
    bundles.is_cyclic_envy_free(owner, lambda i: alpha * bundles.load(owner, i), alpha),
    size=m >= 1,
    stopped=_ALL_STOPPED,
)
def _nobody_envies(proof: Proof) -> Any:
    previous = remainder(i - 1, m)
    content = proof.up_to(
        "no bundle of the previous machine is much cheaper here",
        m,
        lambda t: implies(
            within(i, m),
            CostTerms(T, m, t).cost(owner, i, previous) >= alpha * CostTerms(T, m, t).load(owner, previous),
        ),
        each=proof["stopped"].at,
    )
    fair = bundles.does_not_envy(owner, lambda i: alpha * bundles.load(owner, i), alpha, i, previous)
    return proof.show("a machine", implies(within(i, m), fair), content).for_all(i)


@lemma(
    bundles.objective(owner) <= FACTOR * M,
    signs=(m >= 1) & (alpha > 0) & (M >= 0),
    start=every(m, lambda k: T(k, k) <= M),
    stopped=_ALL_STOPPED,
)
def _loads_are_geometric(proof: Proof) -> Any:
    bundle = proof.show(
        "a bundle",
        implies(
            within(i, m) & within(k, m),
            (M * _decay(i, k) >= 0) & implies(owner(k) == i, T(i, k) <= M * _decay(i, k)),
        ),
        [proof["stopped"].at(k), proof["start"].at(k), powers(x=alpha, t=mirror(i)(k))],
    )
    summed = proof.up_to(
        "bundle by bundle",
        m,
        lambda t: implies(
            within(i, m), CostTerms(T, m, t).load(owner, i) <= M * sum_of(t, lambda k: _decay(i, k))
        ),
        each=lambda a: bundle(k=a),
    )
    each_power_once = mirrored_sum(k=i, f=lambda hops: power(alpha, hops))
    load = implies(within(i, m), bundles.load(owner, i) <= FACTOR * M)
    return proof.show("a load", load, summed, each_power_once).for_all(i), objective_is_a_load(bundles, owner)


def _all_stopped(proof: Proof, s: Any) -> Any:
    goal = implies(within(k, m), _has_stopped(s.owner(k), k))
    return proof.show("a bundle", goal, proof[STOPPED].at(k)).for_all(k)


def _short(proof: Proof, s: Any) -> Any:
    signs = proof["is_nonnegative(table)"].at(0, 0), diagonal_within_longest(0)
    start = diagonal_within_longest(k).for_all(k)
    geometric = _loads_are_geometric(owner=s.owner, M=LONGEST)
    return proof.show("the makespan", s.goal, signs, start, geometric, _all_stopped(proof, s))


_FOR_BUNDLES = meaning(cyclic_payments, bundles.costs, sequence(m, owner), alpha)


@lemma(
    jobs.is_cyclic_envy_free(moved(owner), PAYMENTS, alpha),
    kept=keeps_costs(owner),
    fair=bundles.is_cyclic_envy_free(owner, _FOR_BUNDLES, alpha),
)
def cyclic_on_the_jobs(proof: Proof) -> Any:
    previous, kept = remainder(i - 1, m), proof["kept"]
    return proof.show(
        "no envy",
        implies(within(i, m), jobs.does_not_envy(moved(owner), PAYMENTS, alpha, i, previous)),
        [proof["fair"].at(i), kept.at(i, i), kept.at(i, previous), kept.at(previous, previous)],
    ).for_all(i)


@lemma((1 - alpha) * FACTOR <= 1, size=m >= 0, discount=alpha > 0)
def geometric_series(proof: Proof) -> Any:
    return powers(x=alpha, t=m), proof.up_to(
        "termwise", m, lambda t: (1 - alpha) * sum_of(t, lambda h: power(alpha, h)) == 1 - power(alpha, t)
    )


NOTES = {
    cyclic_factor: Notes(
        [
            Loop(
                lambda s, t: {
                    "a turn adds the next power": 1 + alpha * s.factor == s.factor + power(alpha, t),
                    "the powers so far": s.factor == sum_of(t, lambda hops: power(alpha, hops)),
                }
            )
        ]
    ),
    cyclic: Notes(
        [Loop(_bundle_by_bundle), Loop(_move_by_move, lambda s: m - s.loops[1].turns, _a_turn)],
        hints={
            f"{SHRUNK}, at first": lambda proof, s: proof.show(
                "no move yet",
                s.goal,
                unfold(power(alpha, 0)),
                proof["the later bundles have not moved"].at(s.bundle),
            ),
            SHRUNK: _shrinks,
            STOPPED: _stops,
            "no machine α-envies the one before it": lambda proof, s: proof.show(
                "no envy", s.goal, _nobody_envies(owner=s.owner), _all_stopped(proof, s)
            ),
            "the makespan is at most (1 + α + … + α^(m−1))·M ≤ M/ε": _short,
        },
    ),
}
