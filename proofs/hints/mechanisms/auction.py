"""Why `auction` ends and keeps its contract. The mathematics is in `proofs.lemmas.quotes`."""

from impl.mechanisms.auction import auction, default_rho
from proofs.automation import auto
from proofs.hints.mechanisms.reallocation import step
from proofs.hints.writing import Formulas, State, hint, pin, with_symbols
from proofs.lemmas import quotes
from proofs.lemmas.quotes import K, changed_at, quote
from proofs.lemmas.schedules import diagonal_within_longest, load_within_objective, objective_is_a_load
from proofs.tactics.proof import Fact, Facts, Lemma, Proof, body_at, consequent
from proofs.trusted.logic.notation import both, every, implies, some, symbol_of, when, within
from proofs.trusted.logic.terms import Term
from proofs.trusted.statements.auction import rho
from proofs.trusted.verifier.values import joined, listed, same
from proofs.trusted.words.definitions import bundles
from proofs.trusted.words.variables import M, alpha, i, k, m

QUOTES, BOUNDED = "the quotes follow the levels", "the levels are bounded"
BALANCE = "holders ask little, and those that rose are almost full"
CALLS = "_first_outbid: ", "_lowest_bidder: "
with_symbols({"rho": symbol_of(rho)}, auction)


def _state(proof: Proof, s: State) -> Facts:
    """What the lemmas are given of the table, the cap and the loop."""
    signs, start = proof["is_nonnegative(table)"], diagonal_within_longest(k)
    least = proof.show("M is not negative", s.longest >= 0, start(k=0), signs.at(0, 0))
    alone = Proof(proof.name, {"signs": quotes.PARAMETERS & (M >= 0), "cap": 1 / (1 - alpha * rho) * M == K})
    cap = alone.conclude("the cap", (K >= M) & (alpha * rho * K == K - M))(M=s.longest, K=s.cap)
    return signs, start.for_all(k), least, cap, "all are in range"


@hint(auction, "the first of the busiest machines acts")
def _overloaded(proof: Proof, s: State) -> Facts:
    longest = objective_is_a_load(bundles, s.loops["while"].head.owner), "no item beats max"
    return proof.show("the busiest machine is above the cap", s.load(s.busiest) > s.cap, longest)


def _by_lemma(proof: Proof, s: State, lemma: Lemma, *by: Facts, **values: Term) -> Fact:
    head = s.loops["while"].head
    instance = lemma(owner=head.owner, h=head.level, K=s.cap, j=s.busiest, **values)
    return proof.show(lemma.name, consequent(instance), instance, _state(proof, s), _overloaded(proof, s), by)


def _not_outbid(proof: Proof, s: State) -> Facts:
    head, j = s.loops["while"].head, s.busiest
    held = within(i, m) & within(k, m) & (head.owner(k) == j)
    known = proof.facts(CALLS), proof[QUOTES].at(i, k), proof[QUOTES].at(j, k)
    lowest = implies(held, quote(head.level, j, k) <= quote(head.level, i, k))
    return proof.show("no quote is lower", lowest, known).for_all(i, k)


@hint(auction, QUOTES, unless="winner")
def _new_quotes(proof: Proof, s: State) -> Facts:
    return proof.show("a quote", body_at(s.goal, i, k), proof[QUOTES].at(i, k)).for_all(i, k)


@hint(auction, BALANCE, unless="winner")
def _a_rise(proof: Proof, s: State) -> Facts:
    return _by_lemma(proof, s, quotes.a_rise, BALANCE, _not_outbid(proof, s))


@hint(auction, BOUNDED, unless="winner")
def _bounded(proof: Proof, s: State) -> Facts:
    own = _by_lemma(proof, s, quotes.levels_are_bounded, _not_outbid(proof, s))
    return proof.show("a level", body_at(s.goal, i), own, proof[BOUNDED].at(i)).for_all(i)


@hint(auction, BALANCE, where="winner")
def _a_move(proof: Proof, s: State) -> Facts:
    b, calls = s.outbid, proof.facts(CALLS)
    won, lost = quote(s.level, s.winner, b), quote(s.level, s.busiest, b)
    is_lowest = every(m, lambda i: won <= quote(s.level, i, b)) & (won < lost)
    lowest = auto(proof, "the lowest quote", is_lowest, calls, QUOTES)
    return _by_lemma(proof, s, quotes.a_move, BALANCE, lowest, calls, b=b, winner=s.winner)


@hint(auction, "the loop ends")
def _ends(proof: Proof, s: State) -> Facts:
    return auto(proof, "it falls", s.goal, proof.facts(CALLS), BOUNDED)


@hint(auction, "its payments are α-envy-free")
def _no_envy(proof: Proof, s: State) -> Facts:
    short = implies(within(i, m), bundles.load(s.owner, i) <= s.cap)
    ended = proof.show("no load is above the cap", short, load_within_objective(bundles, s.owner, i))
    fair = quotes.at_the_end(owner=s.owner, h=s.level, K=s.cap)
    return proof.show("no envy", s.goal, fair, _state(proof, s), BALANCE, ended.for_all(i))


@pin(auction, "while")
def _a_turn(s: State) -> Formulas:
    before, j, b = s.loops["while"].head, s.busiest, s.outbid
    busiest = every(m, lambda i: when(i < j, s.load(i) < s.load(j), s.load(i) <= s.load(j)))
    kind, moves = s.steps(before.steps.length)
    rises = both(
        same(s.level, listed(m, changed_at(before.level, j, before.level(j) + 1))),
        same(kind, step("raise", ()).kind) & (s.steps.length == before.steps.length + 1),
        every(moves.length, lambda at: (before.owner(moves(at)[0]) == j) & (moves(at)[1] == j)),
        every(m, lambda k: implies(before.owner(k) == j, some(moves.length, lambda at: moves(at)[0] == k))),
    )
    gives_up = same(s.steps, joined(before.steps, (step("move", ((b, s.owner(b)),)),)))
    return {
        "the first of the busiest machines acts": busiest & (s.load(j) > s.cap),
        "it rises by one level, unless it is outbid": when(b < m, gives_up, rises),
    }


@pin(auction)
def _first_and_last(s: State) -> Formulas:
    entry, paid = s.loops["while"].entry, listed(m, lambda i: quotes.payment(s.owner, s.level, i, s.cap))
    award = step("award", listed(m, lambda k: (k, entry.owner(k))))
    return {
        "the first step is the award": same(entry.steps, (award,)),
        "each machine is paid for its load and its level": same(s.result.payments, paid),
    }


@pin(default_rho)
def _its_factor(s: State) -> Formulas:
    return {"the factor is 1.05/(1 − α)": 21 * (1 - alpha * s.result) == 20 * (1 - alpha)}
