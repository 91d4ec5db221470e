"""Why `cyclic` ends and keeps its contract, and that it takes the steps of Algorithm 2."""

from impl.mechanisms.cyclic import cyclic
from proofs.hints.mechanisms.reallocation import step
from proofs.hints.writing import Formulas, State, hint, pin
from proofs.lemmas.choices import powers
from proofs.lemmas.permutations import mirror, mirrored_sum
from proofs.lemmas.schedules import LONGEST, diagonal_within_longest, objective_is_a_load
from proofs.tactics.proof import Facts, Proof, body_at, consequent, unfold
from proofs.trusted.logic.notation import implies, power, remainder, sum_of, when, within
from proofs.trusted.logic.terms import Term
from proofs.trusted.statements.cyclic import FACTOR
from proofs.trusted.verifier.values import joined, same
from proofs.trusted.words.definitions import CostTerms, bundles
from proofs.trusted.words.variables import T, alpha, i, k, m

STOPPED, SIGNS = "each has stopped", "is_nonnegative(table)"


@hint(cyclic, "it has shrunk, at first")
def _no_move_yet(proof: Proof, s: State) -> Facts:
    return unfold(power(alpha, 0))


@hint(cyclic, "it has shrunk", "each move is a step", "the loop ends")
def _never_full_circle(proof: Proof, s: State) -> Facts:
    """A bundle that came back to its first machine would cost it less than it did."""
    hops = mirror(s.loops["while"].head.at)(s.bundle)
    known = powers(x=alpha, t=hops), proof[SIGNS].at(s.bundle, s.bundle)
    return proof.show("a move", s.goal, known)


@hint(cyclic, "no machine α-envies the one before it")
def _no_envy(proof: Proof, s: State) -> Facts:
    """No bundle of the previous machine is much cheaper here."""
    machine, previous = proof.supposing(machine=within(i, m)), remainder(i - 1, m)

    def is_content(t: Term) -> Term:
        so_far = CostTerms(T, m, t)
        return so_far.cost(s.owner, i, previous) >= alpha * so_far.load(s.owner, previous)

    content = machine.up_to("bundle by bundle", m, is_content, each=proof[STOPPED].at)
    return machine.conclude("a machine", consequent(body_at(s.goal, i)), content).for_all(i)


@hint(cyclic, "the makespan is at most (1 + α + … + α^(m−1))·M ≤ M/ε")
def _short(proof: Proof, s: State) -> Facts:
    """A machine's bundles have made different numbers of moves."""
    machine = proof.supposing(machine=within(i, m))

    def decay(bundle: Term) -> Term:
        return power(alpha, mirror(i)(bundle))

    one = machine.show(
        "a bundle",
        implies(within(k, m), when(s.owner(k) == i, T(i, k)) <= LONGEST * decay(k)),
        [proof[STOPPED].at(k), proof[SIGNS].at(k, k), diagonal_within_longest(k)],
        powers(x=alpha, t=mirror(i)(k)),
    )
    summed = machine.up_to(
        "bundle by bundle",
        m,
        lambda t: CostTerms(T, m, t).load(s.owner, i) <= LONGEST * sum_of(t, decay),
        each=lambda bundle: one(k=bundle),
    )
    each_once = mirrored_sum(k=i, f=lambda hops: power(alpha, hops))
    short = machine.conclude("a load", bundles.load(s.owner, i) <= FACTOR * LONGEST, summed, each_once)
    return proof.show("the makespan", s.goal, short.for_all(i), objective_is_a_load(bundles, s.owner))


@pin(cyclic, "while")
def _a_move(s: State) -> Formulas:
    before, move = s.loops["while"].head, step("move", ((s.bundle, s.at),))
    return {
        "only a bundle that can move does": T(s.at, s.bundle) < alpha * T(before.at, s.bundle),
        "it goes to the next machine": s.at == remainder(before.at + 1, m),
        "the step is the move": same(s.steps, joined(before.steps, (move,))),
    }
