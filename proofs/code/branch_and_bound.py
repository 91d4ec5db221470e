"""Why `search_below` finds the shortest schedule that meets the cuts, and so is beaten by no fair one."""

from typing import Any

from impl.bounds.checkers.branch_and_bound import lists_the_options, place, search_below, without
from proofs.code.cuts import meets, slack_of, weighs
from proofs.code.pinning import returns
from proofs.code.rivals import SYMBOLS, allowed, rival, uses_only
from proofs.logic.terms import BOOL, INT, Term
from proofs.source.notes import Formulas, Loop, Notes
from proofs.source.state import TRUE
from proofs.source.values import as_listed
from proofs.theory.definitions import CostTerms, jobs
from proofs.theory.lemmas.schedules import load_within_objective, objective_is_a_load
from proofs.theory.lemmas.sums import f
from proofs.theory.notation import (
    both,
    every,
    family,
    implies,
    integers,
    some,
    sum_of,
    symbol_of,
    when,
    within,
)
from proofs.theory.tactics import Fact, Proof, lemma, unfold
from proofs.theory.variables import X, c, i, j, k, m, n

MAKESPAN = jobs.objective(X)
BOUNDS = "no fair schedule beats the result"
UNBEATEN = "no schedule below this node that meets the cuts beats the result"
REACHED = "a result below the ceiling is that of a schedule that meets the cuts"
NAMED = "a result below the ceiling names an allowed machine for each job"


def _hoped(i: Any, j: Any) -> Term:
    return when(allowed(i, j), when(c(i, j) <= 0, c(i, j)))


def _rise(i: Any, j: Any) -> Term:
    """What X's choice for job j adds to the load that machine i hoped for."""
    return when(X(j) == i, c(i, j)) - _hoped(i, j)


def _excess(space: Any, k: Any, j: Any) -> Any:
    return weighs(space.cuts(k), X(j), j) - space.least(j, k)


def _rises(space: Any, left: Any, i: Any) -> Term:
    return sum_of(left, lambda at: _rise(i, space.free(at)))


def _excesses(space: Any, left: Any, k: Any) -> Term:
    return sum_of(left, lambda at: _excess(space, k, space.free(at)))


def _node(space: Any, left: Any, loads: Any, slacks: Any) -> list[Term]:
    """X lies below this node: its choices for the jobs that are left lead to its loads and slacks."""
    return [
        jobs.is_schedule(X),
        uses_only(allowed),
        every(m, lambda i: loads(i) + _rises(space, left, i) == jobs.load(X, i)),
        every(space.cuts.length, lambda k: slacks(k) - _excesses(space, left, k) == slack_of(space.cuts(k))),
    ]


def _here(s: Any) -> list[Term]:
    return _node(s.space, s.left, s.loads, s.slacks)


def _follows(free: Any, left: Any, found: Any) -> Term:
    return every(left, lambda at: X(free(at)) == found.machines(at))


def _names(free: Any, left: Any, found: Any, ceiling: Any) -> Term:
    machines = found.machines
    usable = every(left, lambda at: within(machines(at), m) & allowed(machines(at), free(at)))
    return when(
        found.makespan < ceiling,
        (machines.length == left) & usable,
        (found.makespan == ceiling) & (machines.length == 0),
    )


def _reaches(cuts: Any, free: Any, left: Any, found: Any, ceiling: Any) -> Term:
    return implies(
        (found.makespan < ceiling) & _follows(free, left, found), (found.makespan == MAKESPAN) & meets(cuts)
    )


def _promises(s: Any, found: Any, tried: Term = TRUE) -> Formulas:
    space, below = s.space, both(*_here(s))
    found = found._replace(machines=as_listed(found.machines))
    return {
        NAMED: _names(space.free, s.left, found, s.ceiling),
        UNBEATEN: implies(below, implies(meets(space.cuts) & tried, found.makespan <= MAKESPAN)),
        REACHED: implies(below, _reaches(space.cuts, space.free, s.left, found, s.ceiling)),
    }


def _is_among(machine: Any, options: Any, t: Any) -> Term:
    return some(t, lambda at: options(at) == machine)


def _so_far(s: Any, t: Term) -> Formulas:
    promised = _promises(s, s.best, _is_among(X(s.job), s.space.options(s.job), t))
    return {f"{label}, so far": each for label, each in promised.items()}


def _hopes(case: Proof, s: Any, left: Any) -> list[Fact]:
    """The jobs that are left can only raise the loads, and lower the slacks."""
    space, cuts = s.space, s.space.cuts.length

    def job(at: Term) -> list[Fact]:
        j = space.free(at)
        return [case["free jobs"].at(at), case["this"].at(j), case["this'"].at(j)]

    sizes = case.show("the sizes", space.options.length == n, "the options")
    rises = case.up_to("loads rise", left, lambda t: _rises(space, t, i) >= 0, sizes, each=job)
    falls = case.up_to(
        "slacks fall",
        left,
        lambda t: implies(within(k, cuts), _excesses(space, t, k) >= 0),
        sizes,
        each=lambda at: [job(at), case["no weight below the least"].at(space.free(at), k, X(space.free(at)))],
    )
    return [rises, falls]


def _at_a_return(case: Proof, s: Any) -> Any:
    """A node is left at once if it is hopeless or a leaf."""
    rises, falls = _hopes(case, s, s.left)
    space, cuts = s.space, s.space.cuts.length
    load = case.show(
        "a load",
        implies(within(i, m), (s.loads(i) <= MAKESPAN) & implies(s.left == 0, s.loads(i) == jobs.load(X, i))),
        [rises, case["this''"].at(i), load_within_objective(jobs, X, i), unfold(_rises(space, s.left, i))],
    )
    true = slack_of(space.cuts(k))
    slack = case.show(
        "a slack",
        implies(within(k, cuts), (s.slacks(k) >= true) & implies(s.left == 0, s.slacks(k) == true)),
        [falls, case["this'''"].at(k), unfold(_excesses(space, s.left, k))],
    )
    known = [label for label in case.labels() if "max" in label or "longest" in label]
    return load.for_all(i), slack.for_all(k), objective_is_a_load(jobs, X), known


def _ends(label: str) -> Any:
    def hint(proof: Proof, s: Any) -> Any:
        case = proof.supposing(*_here(s))
        if s.loops:
            sizes = "the options", "free jobs", case["this"].at(s.job), case["this'"].at(s.job)
            by = [f"{label}, so far", "this", "this'", "this''", "this'''", sizes]
        else:
            by = _at_a_return(case, s)
        return case.conclude("below the node", s.goal.arguments[1], by)

    return hint


def _turn(label: str) -> Any:
    def hint(proof: Proof, s: Any) -> Any:
        case, space, left = proof.supposing(*_here(s)), s.space, s.left - 1
        here = ["this", "this'", "this''", "this'''"]
        chosen, cuts = X(s.job) == s.machine, space.cuts.length
        load = case.show(
            "a load of the child",
            implies(
                chosen & within(i, m),
                s.bare(i) + when(i == s.machine, c(i, s.job)) + _rises(space, left, i) == jobs.load(X, i),
            ),
            [case["this''"].at(i), unfold(_rises(space, s.left, i))],
        )
        by: list[Any] = [f"{label}, so far", here]
        if hasattr(s, "found"):
            *_, loads, slacks = _node(space, left, s.placed, s.remaining)
            slack = case.show(
                "a slack of the child",
                implies(
                    chosen & within(k, cuts),
                    s.remaining(k) - _excesses(space, left, k) == slack_of(space.cuts(k)),
                ),
                [case["this'''"].at(k), unfold(_excesses(space, s.left, k))],
            )
            below = case.show(
                "X is below the child", implies(chosen, loads & slacks), load.for_all(i), slack.for_all(k)
            )
            by += [
                below,
                f"place: {label}",
                case.show(
                    "its machines",
                    implies(
                        s.found.makespan < s.loops[0].head.best.makespan, s.found.machines.length == left
                    ),
                    f"place: {NAMED}",
                ),
            ]
            by += [case.show("the ceiling", s.loops[0].head.best.makespan <= s.ceiling, f"{NAMED}, so far")]
        elif label == UNBEATEN:
            rises, _ = _hopes(case, s, left)
            machines = case.show(
                "two machines",
                within(s.machine, m) & within(s.neediest, m),
                "the options",
                "free jobs",
                "max is an item",
            )
            by += [
                machines,
                *(
                    [load(i=a), rises(i=a), load_within_objective(jobs, X, a)]
                    for a in (s.machine, s.neediest)
                ),
            ]
        return case.conclude("below the node", s.goal.arguments[1], by)

    return hint


P, index, (count, rank) = family("P", BOOL), family("index", INT), (*integers("count"), family("rank", INT))


@lemma(
    sum_of(count, lambda at: f(index(at))) == sum_of(n, lambda j: when(P(j), f(j))),
    sizes=(count >= 0) & (n >= 0),
    only=every(count, lambda at: within(index(at), n) & P(index(at))),
    order=every(count, count, lambda a, b: implies(a < b, index(a) < index(b))),
    all=every(n, lambda j: implies(P(j), within(rank(j), count) & (index(rank(j)) == j))),
)
def filtered_sum(proof: Proof) -> Any:
    """A sum over a filtered list."""

    def listed(t: Any, size: Any) -> Term:
        return sum_of(size, lambda at: when(index(at) < t, f(index(at))))

    one_more = proof.up_to(
        "one more place",
        count,
        lambda size: implies(
            within(j, n), listed(j + 1, size) == listed(j, size) + when(P(j) & (rank(j) < size), f(j))
        ),
        proof["all"].at(j),
        each=lambda at: [
            proof["only"].at(at),
            proof["order"].at(at, rank(j)),
            proof["order"].at(rank(j), at),
        ],
    )
    ends = proof.up_to(
        "none and all",
        count,
        lambda size: (listed(0, size) == 0) & (listed(n, size) == sum_of(size, lambda at: f(index(at)))),
        each=proof["only"].at,
    )
    return ends, proof.up_to(
        "place by place",
        n,
        lambda t: listed(t, count) == sum_of(t, lambda j: when(P(j), f(j))),
        ends,
        each=lambda a: [one_more(j=a), proof["all"].at(a)],
    )


def _at_the_root(proof: Proof, s: Any) -> Fact:
    """Every schedule on allowed pairs lies below the first node."""
    case, count = proof.supposing(jobs.is_schedule(X), uses_only(allowed)), s.free.length
    (ranks,) = (each for each in proof["all those pass"].formula.free if each.name == "rank[]")

    def is_free(j: Any) -> Any:
        return s.options(j).length > 1

    def over_free(value: Any) -> Fact:
        return filtered_sum(count=count, index=s.free, rank=ranks, P=is_free, f=value)

    filtered = "only those pass", "in order", "all those pass"
    options = "only those pass'", "all those pass'"
    placed = case["this"].at(j), case["this'"].at(j)
    forced = case.show(
        "a job without a choice",
        implies(
            within(j, n) & ~is_free(j),
            both(
                s.options(j).length == 1,
                s.options(j, 0) == X(j),
                implies(within(i, m), allowed(i, j) == (X(j) == i)),
            ),
        ),
        options,
        placed,
    )

    def hoped(t: Term) -> Term:
        return sum_of(
            t, lambda j: when(allowed(i, j) & ((c(i, j) < 0) | (s.options(j).length == 1)), c(i, j))
        )

    loads = case.up_to(
        "a load",
        n,
        lambda t: implies(
            within(i, m),
            hoped(t) + sum_of(t, lambda j: when(is_free(j), _rise(i, j))) == CostTerms(c, m, t).load(X, i),
        ),
        each=lambda a: forced(j=a),
    )
    lightest = case.show(
        "its least weight",
        implies(within(j, n) & ~is_free(j) & within(k, s.cuts.length), _excess(s, k, j) == 0),
        forced,
        proof["min is an item"].at(j, k),
    )
    slacks = case.up_to(
        "a slack",
        n,
        lambda t: implies(
            within(k, s.cuts.length),
            sum_of(t, lambda j: s.least(j, k)) + sum_of(t, lambda j: when(is_free(j), _excess(s, k, j)))
            == sum_of(t, lambda j: weighs(s.cuts(k), X(j), j)),
        ),
        each=lambda a: lightest(j=a),
    )
    *_, all_loads, all_slacks = _node(s, count, s.loads, s.slacks)
    load = case.show(
        "the root's load", all_loads.arguments[0](i), loads, over_free(lambda j: _rise(i, j)), filtered
    )
    slack = case.show(
        "the root's slack",
        all_slacks.arguments[0](k),
        slacks,
        over_free(lambda j: _excess(s, k, j)),
        filtered,
    )
    return case.conclude("the root", all_loads & all_slacks, load.for_all(i), slack.for_all(k))


def _finds_the_shortest(s: Any) -> Formulas:
    usable, free, found = jobs.is_schedule(X) & uses_only(allowed), s.free, s.result
    return {
        NAMED: _names(free, free.length, found, s.ceiling),
        REACHED: implies(usable, _reaches(s.cuts, free, free.length, found, s.ceiling)),
        "the free jobs are those with a choice": every(
            free.length, lambda at: s.options(free(at)).length > 1
        ),
    }


def _has_just_the_options(s: Any) -> Term:
    table, options = s.space.allowed, s.space.options

    def is_usable(j: Term, at: Term) -> Term:
        return within(options(j, at), m) & allowed(options(j, at), j)

    return both(
        both(table.length == m, table(0).length == n, options.length == n),
        every(n, lambda j: every(options(j).length, lambda at: is_usable(j, at))),
        every(n, m, lambda j, i: implies(allowed(i, j), _is_among(i, options(j), options(j).length))),
    )


_IN_SPACE = {
    "len(space.costs)": symbol_of(m),
    "len(space.costs[])": symbol_of(n),
    "space.costs[][]": c,
    "space.allowed[][]": allowed,
}
NOTES = {
    lists_the_options: returns(_has_just_the_options, symbols=_IN_SPACE),
    without: Notes(
        [
            Loop(
                lambda s, t: {
                    "the machines so far": every(
                        m,
                        lambda i: (
                            s.lowered(i)
                            == s.loads(i) - when(_is_among(i, s.space.options(s.job), t), _hoped(i, s.job))
                        ),
                    )
                }
            )
        ],
        symbols=_IN_SPACE,
    ),
    place: Notes(
        [Loop(_so_far)],
        promises=lambda s: _promises(s, s.result),
        variant=lambda s: s.left,
        hints={
            **{label: _ends(label) for label in (UNBEATEN, REACHED)},
            **{f"{label}, so far": _turn(label) for label in (UNBEATEN, REACHED)},
        },
        symbols=_IN_SPACE,
    ),
    search_below: Notes(
        promises=lambda s: {BOUNDS: implies(both(*rival(jobs).values()), s.result.makespan <= MAKESPAN)},
        at_end=_finds_the_shortest,
        hints=dict.fromkeys([BOUNDS, REACHED], _at_the_root),
        symbols=SYMBOLS,
    ),
}
