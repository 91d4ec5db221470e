"""Why `auction` ends and keeps its contract. The mathematics is in `proofs.lemmas.quotes`."""

from fractions import Fraction
from typing import Any

from impl.mechanisms.auction import _first_outbid, auction, auction_factor, default_rho
from proofs.hints.mechanisms.reallocation import step
from proofs.lemmas import quotes
from proofs.lemmas.choices import at_most_max, max_is_attained
from proofs.lemmas.quotes import all_full, all_near, changed_at, is_near, markups, quote, scaled
from proofs.lemmas.schedules import diagonal_within_longest, load_within_objective, objective_is_a_load
from proofs.lemmas.sums import one_term_changes, two_terms
from proofs.tactics.proof import Fact, Proof, lemma
from proofs.trusted.logic.notation import both, every, implies, min_of, some, sum_of, symbol_of, when, within
from proofs.trusted.logic.terms import Term
from proofs.trusted.statements.auction import DEFAULT, K, rho, x
from proofs.trusted.verifier.contracts import meaning
from proofs.trusted.verifier.notes import Formulas, Loop, Notes
from proofs.trusted.verifier.values import joined, listed, same
from proofs.trusted.words.definitions import bundles
from proofs.trusted.words.variables import M, T, alpha, i, k, m

SCHEDULE, LEVELS, SHAPE = "each bundle has a holder", "no level is negative", "each machine quotes for all"
QUOTES, BOUNDED = "the quotes follow the levels", "the levels are bounded"
BALANCE = "each bundle is near its lowest quote, and a machine that has risen is almost full"
HIGHEST_LEVEL = m / (alpha * (rho - 1))


def _is_outbid(s: Any, machine: Term, bundle: Term) -> Term:
    return some(s.quotes.length, lambda i: s.quotes(i, bundle) < s.quotes(machine, bundle))


def _invariant(s: Any, t: Term) -> Formulas:
    award = step("award", listed(m, lambda k: (k, s.owner(k))))
    return {
        SCHEDULE: bundles.is_schedule(s.owner),
        LEVELS: every(m, lambda i: s.level(i) >= 0),
        SHAPE: every(m, lambda i: s.quotes(i).length == m),
        QUOTES: every(m, m, lambda i, k: s.quotes(i, k) == quote(s.level, i, k, s.longest)),
        BALANCE: all_near(s.owner, s.level, s.longest) & all_full(s.owner, s.level, s.longest, s.cap),
        BOUNDED: every(m, lambda i: s.level(i) <= HIGHEST_LEVEL),
        "the first step is the award": implies(t == 0, same(s.steps, (award,))),
    }


def _headroom(s: Any) -> Any:
    return lambda i: HIGHEST_LEVEL - s.level(i)


def _misplaced(s: Any) -> Any:
    """1 for a bundle that is away from its lowest quote."""
    return lambda k: when(s.quotes(s.owner(k), k) > min_of(m, lambda i: s.quotes(i, k)), 1)


def _variant(s: Any) -> Any:
    """A rise uses up a level. A move changes no quote, and brings one more bundle to its lowest."""
    return sum_of(m, _headroom(s)), sum_of(m, _misplaced(s))


def _has_risen(s: Any) -> bool:
    """Which branch this path took."""
    return s.level is not s.loops[0].head.level


def _turn(before: Any, after: Any) -> Formulas:
    j, b = after.busiest, after.outbid
    busiest = every(m, lambda i: when(i < j, after.load(i) < after.load(j), after.load(i) <= after.load(j)))
    kind, moves = after.steps(before.steps.length)
    if _has_risen(after):
        recorded = same(kind, step("raise", ()).kind) & both(
            every(moves.length, lambda at: (before.owner(moves(at)[0]) == j) & (moves(at)[1] == j)),
            every(
                m, lambda k: implies(before.owner(k) == j, some(moves.length, lambda at: moves(at)[0] == k))
            ),
        )
        chosen = (b == m) & same(after.level, listed(m, changed_at(before.level, j, before.level(j) + 1)))
    else:
        recorded = same(after.steps, joined(before.steps, (step("move", ((b, after.owner(b)),)),)))
        chosen = b < m
    return {
        "the first of the busiest machines acts": busiest & (after.load(j) > after.cap),
        "it rises by one level, unless it is outbid": chosen,
        "the step is recorded": recorded & (after.steps.length == before.steps.length + 1),
    }


def _fixed(proof: Proof, s: Any) -> list[Fact]:
    """What the lemmas are given of the table, M and K."""
    signs = proof.show("the signs", bundles.is_nonnegative(), "is_nonnegative(table)")
    start = proof.show("the start", implies(within(k, m), T(k, k) <= s.longest), diagonal_within_longest(k))
    least = proof.show("M is not negative", s.longest >= 0, start(k=0), signs.at(0, 0))
    scalar = Proof(proof.name, {}).show(
        "the cap",
        implies(both(M >= 0, x > 0, x < 1, 1 / (1 - x) * M == K), (K >= M) & (x * K == K - M)),
        scaled(x=1, y=1 / (1 - x), z=M),
    )
    cap = proof.show(
        "the cap",
        quotes.PARAMETERS
        & both(s.longest >= 0, s.cap >= s.longest, s.cap - s.longest == alpha * rho * s.cap),
        [least, scalar(M=s.longest, K=s.cap, x=alpha * rho), scaled(x=0, y=rho, z=alpha)],
    )
    return [signs, start.for_all(k), cap]


def _values(s: Any) -> dict[str, Any]:
    head = s.loops[0].head
    return {"owner": head.owner, "h": head.level, "M": s.longest}


def _overloaded(proof: Proof, s: Any) -> Fact:
    owner = s.loops[0].head.owner
    return proof.show(
        "the busiest machine is above the cap",
        within(s.busiest, m) & (bundles.load(owner, s.busiest) > s.cap),
        [objective_is_a_load(bundles, owner), "no item beats max"],
    )


def _not_outbid(proof: Proof, s: Any) -> Fact:
    head, j = s.loops[0].head, s.busiest
    lowest = quote(head.level, j, k, s.longest) <= quote(head.level, i, k, s.longest)
    seen = proof.show(
        "the quotes at a rise",
        implies(both(within(i, m), within(k, m), head.owner(k) == j), head.quotes(j, k) <= head.quotes(i, k)),
        "_first_outbid: it is the first such",
    )
    return proof.show(
        "the machine is not outbid",
        implies(within(i, m) & within(k, m), implies(head.owner(k) == j, lowest)),
        [seen, proof[QUOTES].at(i, k), proof[QUOTES].at(j, k)],
    ).for_all(i, k)


def _outbid(proof: Proof, s: Any) -> Fact:
    b = s.outbid
    return proof.show(
        "the bundle goes to a lower quote",
        (s.loops[0].head.owner(b) == s.busiest) & (s.quotes(s.owner(b), b) < s.quotes(s.busiest, b)),
        ["_first_outbid: the machine holds it and is outbid", "_lowest_bidder: no quote is lower"],
    )


def _quotes_at_first(proof: Proof, s: Any) -> Any:
    entry = implies(within(i, m) & within(k, m), s.quotes(i, k) == quote(s.level, i, k, s.longest))
    return proof.show("a quote", entry, markups(a=0)).for_all(i, k)


def _quotes_kept(proof: Proof, s: Any) -> Any:
    entry = implies(within(i, m) & within(k, m), s.quotes(i, k) == quote(s.level, i, k, s.longest))
    return proof.show("a quote", entry, proof[QUOTES].at(i, k)).for_all(i, k)


def _balance_at_first(proof: Proof, s: Any) -> Any:
    entry, known = proof.supposing(within(i, m) & within(k, m)), proof[f"{QUOTES}, at first"]
    lowest = entry.show(
        "the award",
        within(s.owner(k), m) & (s.quotes(s.owner(k), k) <= s.quotes(i, k)),
        ["_lowest_bidder: it is a machine", "_lowest_bidder: no quote is lower"],
    )
    near = entry.conclude(
        "near",
        is_near(s.owner, s.level, i, k, s.longest),
        [lowest, known.at(i, k), known.at(s.owner(k), k), _fixed(proof, s)],
        quotes.the_lowest_is_near(winner=s.owner(k), h=s.level, M=s.longest, K=s.cap),
    )
    return proof.show("both", s.goal, near.for_all(i, k))


def _balance_kept(proof: Proof, s: Any) -> Any:
    given = [_fixed(proof, s), _overloaded(proof, s), SCHEDULE, LEVELS, BALANCE]
    if _has_risen(s):
        rise = quotes.a_rise(**_values(s), K=s.cap, j=s.busiest)
        return proof.show("a rise", s.goal, given, _not_outbid(proof, s), rise)
    b, known = s.outbid, proof[QUOTES]
    winner = s.owner(b)
    lowest = proof.show(
        "the lowest quote",
        implies(within(i, m), quote(s.level, winner, b, s.longest) <= quote(s.level, i, b, s.longest)),
        [proof["_lowest_bidder: no quote is lower"].at(i), known.at(i, b), known.at(winner, b)],
    )
    # The holder after the move is written as the code stores it.
    stored = winner.arguments[1]
    return proof.show(
        "a move",
        s.goal,
        [given, _outbid(proof, s), lowest.for_all(i), known.at(winner, b), known.at(s.busiest, b)],
        quotes.a_move(**_values(s), K=s.cap, j=s.busiest, b=b, winner=stored),
    )


def _bounded(proof: Proof, s: Any) -> Any:
    if not _has_risen(s):
        return ()
    own = proof.show(
        "the new level",
        s.level(s.busiest) <= HIGHEST_LEVEL,
        [_fixed(proof, s), _overloaded(proof, s), SCHEDULE, LEVELS, _not_outbid(proof, s)],
        quotes.levels_are_bounded(**_values(s), K=s.cap, j=s.busiest),
    )
    each = implies(within(i, m), s.level(i) <= HIGHEST_LEVEL)
    return proof.show("a level", each, own, proof[BOUNDED].at(i)).for_all(i)


def _bounded_at_first(proof: Proof, s: Any) -> Any:
    step = alpha * (rho - 1)
    return proof.show(
        "there is room", HIGHEST_LEVEL >= 0, scaled(x=1, y=rho, z=alpha), scaled(x=HIGHEST_LEVEL, y=0, z=step)
    )


def _ends(proof: Proof, s: Any) -> Any:
    head = s.loops[0].head
    term, at = (_headroom, s.busiest) if _has_risen(s) else (_misplaced, s.outbid)
    facts = [one_term_changes(n=m, k=at, f=term(s), g=term(head)), two_terms(n=m, j=-1, k=-1, f=term(head))]
    if _has_risen(s):
        return proof.show("a level is used up", s.goal, facts, BOUNDED)

    def negated(i: Term) -> Any:
        return -s.quotes(i, at)

    arrived = proof.show(
        "the bundle arrives",
        (term(head)(at) == 1) & (term(s)(at) == 0),
        [_outbid(proof, s), "_lowest_bidder: no quote is lower"],
        [at_most_max(n=m, k=s.owner(at), f=negated), max_is_attained(n=m, f=negated)],
    )
    return proof.show("one bundle fewer is misplaced", s.goal, facts, arrived)


def _fair(proof: Proof, s: Any) -> Any:
    short = implies(within(i, m), bundles.load(s.owner, i) <= s.cap)
    ended = proof.show("no load is above the cap", short, load_within_objective(bundles, s.owner, i))
    given = [_fixed(proof, s), ended.for_all(i), SCHEDULE, LEVELS, BALANCE]
    return proof.show("no envy", s.goal, given, quotes.at_the_end(**_values(s), K=s.cap))


def _result(s: Any) -> Formulas:
    paid = listed(m, lambda i: quotes.payment(s.owner, s.level, i, s.cap))
    return {"each machine is paid for its load and its level": same(s.result.payments, paid)}


def _none_so_far(s: Any, t: Term) -> Formulas:
    return {
        "no earlier bundle is outbid": every(
            t, lambda k: implies(s.owner(k) == s.machine, ~_is_outbid(s, s.machine, k))
        )
    }


@lemma(
    (DEFAULT > 1)
    & (alpha * DEFAULT < 1)
    & (meaning(auction_factor, alpha, DEFAULT) == Fraction(21, 20) / (1 - alpha)),
    discount=(alpha > 0) & (alpha < 1),
)
def the_default_rho(proof: Proof) -> Any:
    product = proof.show("αρ", 21 * (alpha * DEFAULT) == 1 + 20 * alpha)
    allowed = proof.show(
        "it is allowed", (DEFAULT > 1) & (alpha * DEFAULT < 1), product, scaled(x=DEFAULT, y=1, z=alpha)
    )
    factor = meaning(auction_factor, alpha, DEFAULT) == Fraction(21, 20) / (1 - alpha)
    return allowed, proof.show("its factor", factor, product)


NOTES = {
    default_rho: Notes(
        at_end=lambda s: {"the factor is 1.05/(1 − α)": 21 * (1 - alpha * s.result) == 20 * (1 - alpha)}
    ),
    _first_outbid: Notes([Loop(_none_so_far)]),
    auction: Notes(
        [Loop(_invariant, _variant, _turn)],
        at_end=_result,
        hints={
            f"{QUOTES}, at first": _quotes_at_first,
            QUOTES: _quotes_kept,
            f"{BALANCE}, at first": _balance_at_first,
            BALANCE: _balance_kept,
            f"{BOUNDED}, at first": _bounded_at_first,
            BOUNDED: _bounded,
            "the first of the busiest machines acts": _overloaded,
            "the loop ends": _ends,
            "its payments are α-envy-free": _fair,
        },
        symbols={"rho": symbol_of(rho)},
    ),
}
