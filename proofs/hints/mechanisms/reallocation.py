"""Steps as terms, and what the mechanisms share that place bundles in rounds."""

from impl.mechanisms.reallocation import NOBODY, Step
from proofs.hints.writing import Formulas, State
from proofs.lemmas.schedules import LONGEST, diagonal_within_longest
from proofs.tactics.proof import Fact, Facts, Proof
from proofs.trusted.logic.notation import Family, every, implies, some, sum_of, when
from proofs.trusted.logic.terms import INT, Term
from proofs.trusted.verifier.values import Value, joined, same, text
from proofs.trusted.words.definitions import CostTerms
from proofs.trusted.words.variables import T, i, j, m


def step(kind: str, moves: Value) -> Value:
    return Step(text(kind), moves)


def count(holds: Family, size: Term = m) -> Term:
    return sum_of(size, lambda k: when(holds(k), 1), INT)


def is_not_negative(proof: Proof) -> Fact:
    """That M, the start's makespan, is not negative."""
    return proof.show("M is not negative", LONGEST >= 0, diagonal_within_longest(0), "is_nonnegative(table)")


def cost_to(owners: Family, i: Term, j: Term, size: Term = m) -> Term:
    """What the bundles that machine j holds would cost machine i."""
    return CostTerms(T, m, size).cost(owners, i, j)


def added_up(proof: Proof, old: Family, placed: Family, owners: Family, *by: Facts) -> Fact:
    """That j's bundles cost i what they did before the round, and what those of the round do."""

    def add_up(t: Term) -> Term:
        return implies(j >= 0, cost_to(owners, i, j, t) == cost_to(old, i, j, t) + cost_to(placed, i, j, t))

    return proof.up_to("the costs add up", m, add_up, by)


def records_a_round(s: State, placed: Family) -> Formulas:
    """A pin: the loop's turn adds a step, whose `moves` are just the placements."""
    moves, earlier = s.moves, s.loops["while"].head.steps
    return {
        "the round is a step": same(s.steps, joined(earlier, (step("round", moves),))),
        "its moves are placements": every(
            moves.length,
            lambda at: (placed(moves(at)[0]) != NOBODY) & (moves(at)[1] == placed(moves(at)[0])),
        ),
        "each placement is a move": every(
            m, lambda k: implies(placed(k) != NOBODY, some(moves.length, lambda at: moves(at)[0] == k))
        ),
    }
