"""Why `search_below` finds the shortest schedule that passes its tests, and so is beaten by no fair one."""

from typing import Any

from impl.checking.exact_search.checker import (
    are_choices,
    can_be_fair_up_to_one,
    completed,
    lists_the_free_jobs,
    lists_the_options,
    passes_up_to_one,
    place,
    search_below,
    without,
)
from proofs.hints.checking.cuts import MET, meets, slack_of, weighs
from proofs.hints.checking.price_tree.knapsack import increases
from proofs.hints.checking.rivals import SYMBOLS
from proofs.hints.pinning import returns
from proofs.lemmas.choices import max_is_attained
from proofs.lemmas.finishing import ARE_PACED, finish, finish_within_latest, latest
from proofs.lemmas.products import scaled_bundle
from proofs.lemmas.sums import f
from proofs.lemmas.under_terms import CAN_BE_FAIR, MEETS_TERMS, UP_TO_ONE, fair_up_to_one, uses_only
from proofs.lemmas.up_to_one import (
    agree,
    can_be_up_to_one,
    is_affordable,
    is_fair_up_to_one,
    rescaled_up_to_one,
)
from proofs.tactics.proof import Fact, Proof, lemma, unfold, witness
from proofs.trusted.logic.notation import (
    both,
    every,
    family,
    implies,
    integers,
    some,
    sum_of,
    symbol_of,
    there_is,
    when,
    within,
)
from proofs.trusted.logic.terms import BOOL, INT, REAL, Term, as_term, substitution
from proofs.trusted.verifier.notes import Formulas, Loop, Notes
from proofs.trusted.verifier.state import TRUE
from proofs.trusted.verifier.values import as_listed
from proofs.trusted.words.definitions import CostTerms, jobs
from proofs.trusted.words.labels import AGREES
from proofs.trusted.words.paths import works
from proofs.trusted.words.pending_exact_search import BOUNDS
from proofs.trusted.words.rivals import allowed, pace
from proofs.trusted.words.variables import A, X, c, i, j, k, m, n, q

LATEST = latest()
_IS_RIVAL = jobs.is_schedule(X), uses_only(allowed), MEETS_TERMS, CAN_BE_FAIR
UNBEATEN = "no schedule below this node that passes beats the result"
REACHED = "a result below the ceiling is that of a schedule that passes"
NAMED = "a result below the ceiling names an allowed machine for each job"
MAKES = "it is the only schedule that makes these choices"
JUDGES = "it is true exactly when some payments will do"


def _nothing(_: Term) -> Term:
    return as_term(0, REAL)


def _has_payments(proof: Proof, s: Any) -> Any:
    """Payments meet the graph's arcs exactly when they are fair."""
    arcs = "efx_arcs" if "fairness.efx" in proof.labels() else "ef1_arcs"
    # The promise of the graph has the assignment's length in place of n.
    as_written = substitution({symbol_of(n): s.assignment.length})
    goal, agrees = as_written(can_be_up_to_one(jobs, A)), proof[f"{arcs}: {AGREES}"]
    sizes = proof[f"{arcs}: a row for each machine"], proof[f"{arcs}: it is a graph"]
    yes, no = proof.supposing(s.result), proof.supposing(goal)
    paid, known = no.obtain("the payments", goal, "this")
    met = no.show("they meet the arcs", works(s.graph, paid), known, agrees.at(paid))
    if "fairness.money" in proof.labels():
        exist = there_is(q, lambda q: works(s.graph, q))
        found, enough = yes.obtain("some payments", exist, "has_payments: it is true only then")
        passes = [met, proof["has_payments: it is true if any payments work"].at(paid)]
    else:
        found, enough = _nothing, yes["this"]
        passes = [met, no.show("they are zero", is_affordable(paid), known), *sizes]
    fair = yes.show(
        "they are fair", as_written(is_fair_up_to_one(jobs, A, found)), enough, sizes, agrees.at(found)
    )
    return (
        yes.conclude("only then", goal, fair, witness(goal, found)),
        no.conclude("always then", s.result, passes),
    )


def _follows(free: Any, choices: Any, start: Any = 0) -> Term:
    return every(free.length, lambda at: implies(at >= start, X(free(at)) == choices(at)))


def _is_usable() -> list[Term]:
    return [jobs.is_schedule(X), uses_only(allowed)]


def _completed_so_far(s: Any, t: Term) -> Formulas:
    return {
        "all jobs are on allowed pairs": every(
            n, lambda j: within(s.schedule(j), m) & allowed(s.schedule(j), j)
        ),
        "the choices so far": every(t, lambda at: s.schedule(s.space.free(at)) == s.choices(at)),
    }


def _makes(proof: Proof, s: Any) -> Any:
    case, follows = proof.supposing(*_is_usable()), _follows(s.space.free, s.choices)
    placed = case["this"].at(j), case["this'"].at(j), proof["all jobs are on allowed pairs"].at(j)
    lists = "the options", "the free jobs", "the choices so far"
    job = case.show("a job", implies(follows & within(j, n), X(j) == s.result(j)), placed, lists).for_all(j)
    back = case.show("the choices", implies(agree(X, s.result), follows), lists)
    return case.conclude("both ways", s.goal.arguments[1], job, back)


def _judges_the_choices(proof: Proof, s: Any) -> Any:
    if not hasattr(s, "schedule"):
        return witness(UP_TO_ONE, _nothing)
    case = proof.supposing(*_is_usable(), _follows(s.space.free, s.choices))
    same = case.show(
        "X is that schedule", agree(X, s.schedule), f"completed: {MAKES}", "this", "this'", "this''"
    )
    ours, theirs = jobs.paced(X, pace).entry, jobs.paced(s.schedule, pace).entry
    entry = case.show("a cost", implies(within(j, n), ours(i, j) == theirs(i, j)), same.at(j)).for_all(i, j)
    ways = [
        rescaled_up_to_one(c=ours, A=X, e=theirs, B=s.schedule, factor=1),
        rescaled_up_to_one(c=theirs, A=s.schedule, e=ours, B=X, factor=1),
    ]
    judged = f"can_be_fair_up_to_one: {JUDGES}"
    return case.conclude("the same verdict", s.goal.arguments[1], same, entry, ways, judged)


def _hoped(space: Any, i: Any, j: Any) -> Term:
    return when(space.allowed(i, j), when(space.times(i, j) <= 0, space.times(i, j)))


def _rise(space: Any, i: Any, j: Any) -> Term:
    """What X's choice for job j adds to the load that machine i hoped for."""
    return when(X(j) == i, space.times(i, j)) - _hoped(space, i, j)


def _rises(space: Any, left: Any, i: Any) -> Term:
    return sum_of(left, lambda at: _rise(space, i, space.free(at)))


def _excesses(space: Any, left: Any, k: Any) -> Term:
    return sum_of(left, lambda at: space.excesses(at, X(space.free(at)), k))


def _leads_to_the_loads(space: Any, left: Any, loads: Any) -> Term:
    return every(m, lambda i: loads(i) + _rises(space, left, i) == finish(i))


def _keeps_within(space: Any, left: Any, slacks: Any) -> Term:
    return every(slacks.length, lambda k: _excesses(space, left, k) <= slacks(k))


def _here(s: Any) -> list[Term]:
    """X lies below this node: it makes the choices so far, and those that are left lead to its loads."""
    return [
        *_is_usable(),
        _leads_to_the_loads(s.space, s.left, s.loads),
        _follows(s.space.free, s.choices, s.left),
    ]


_HERE = "this", "this'", "this''", "this'''"


def _promises(s: Any, found: Any, tried: Term = TRUE) -> Formulas:
    space, below, choices = s.space, both(*_here(s)), as_listed(found.choices)
    passes, is_below = _keeps_within(space, s.left, s.slacks) & UP_TO_ONE, found.makespan < s.ceiling
    kept = every(
        space.free.length,
        lambda at: both(
            within(choices(at), m),
            allowed(choices(at), space.free(at)),
            implies(at >= s.left, choices(at) == s.choices(at)),
        ),
    )
    reached = implies(is_below & _follows(space.free, choices), (found.makespan == LATEST) & passes)
    return {
        NAMED: when(is_below, (choices.length == space.free.length) & kept, found.makespan == s.ceiling),
        UNBEATEN: implies(below, implies(passes & tried, found.makespan <= LATEST)),
        REACHED: implies(below, reached),
    }


def _is_among(machine: Any, options: Any, t: Any) -> Term:
    return some(t, lambda at: options(at) == machine)


def _so_far(s: Any, t: Term) -> Formulas:
    promised = _promises(s, s.best, _is_among(X(s.job), s.space.options(s.job), t))
    return {f"{label}, so far": each for label, each in promised.items()}


def _free_job(case: Proof, s: Any, at: Term) -> Fact:
    job = s.space.free(at)
    usable = implies(
        within(at, s.space.free.length), both(within(job, n), within(X(job), m), allowed(X(job), job))
    )
    return case.show("a free job", usable, "the options", "the free jobs", "this", "this'")


def _loads_rise(case: Proof, s: Any, left: Any) -> Fact:
    job = _free_job(case, s, j)
    return case.up_to("loads rise", left, lambda t: _rises(s.space, t, i) >= 0, each=lambda at: job(j=at))


def _at_a_return(case: Proof, s: Any) -> Any:
    """A node is left at once if it is hopeless or a leaf."""
    space, job, least = s.space, _free_job(case, s, j), case["no weight below the least"]
    load = case.show(
        "a load",
        implies(within(i, m), (s.loads(i) <= LATEST) & implies(s.left == 0, s.loads(i) == finish(i))),
        [_loads_rise(case, s, s.left), case["this''"].at(i), finish_within_latest(i)],
        unfold(_rises(space, s.left, i)),
    )
    falls = case.up_to(
        "slacks fall",
        s.left,
        lambda t: implies(within(k, s.slacks.length), _excesses(space, t, k) >= 0),
        each=lambda at: [job(j=at), least.at(at, X(space.free(at)))],
    )
    leaf = case.show(
        "a leaf", implies(s.left == 0, _excesses(space, s.left, k) == 0), unfold(_excesses(space, s.left, k))
    )
    known = [
        label for label in case.labels() if any(each in label for each in ("max", "longest", "passes_up"))
    ]
    return load.for_all(i), falls.for_all(k), leaf.for_all(k), max_is_attained(n=m, f=finish), known, _HERE


def _ends(label: str) -> Any:
    def hint(proof: Proof, s: Any) -> Any:
        case = proof.supposing(*_here(s))
        if s.loops:
            by = [f"{label}, so far", _HERE, "the options", _free_job(case, s, s.left - 1)]
        else:
            by = _at_a_return(case, s)
        return case.conclude("below the node", s.goal.arguments[1], by)

    return hint


def _an_excess_for_each_slack(proof: Proof, s: Any) -> Fact:
    usable = within(s.machine, m) & allowed(s.machine, s.job)
    option = proof.show("it is an option", usable, "the options", "the free jobs")
    return proof.show(
        "its excesses", s.goal, option, proof["no weight below the least"].at(s.left - 1, s.machine)
    )


def _below_the_child(case: Proof, s: Any, load: Fact) -> list[Fact]:
    """If X gives the job to this machine, it is below the child, and passes there just as it does here."""
    space, left, chosen = s.space, s.left - 1, case.supposing(X(s.job) == s.machine)
    slack = chosen.show(
        "a slack of the child",
        s.remaining(k) - _excesses(space, left, k) == s.slacks(k) - _excesses(space, s.left, k),
        unfold(_excesses(space, s.left, k)),
    )
    passes = _keeps_within(space, left, s.remaining) == _keeps_within(space, s.left, s.slacks)
    goals = [
        ("the child's loads", _leads_to_the_loads(space, left, s.placed), load.for_all(i)),
        ("its choices", _follows(space.free, s.chosen, left), [case["this'''"], "choices"]),
        ("its slacks", passes, slack.for_all(k)),
    ]
    return [chosen.conclude(*each) for each in goals]


def _turn(label: str) -> Any:
    def hint(proof: Proof, s: Any) -> Any:
        case, space, left = proof.supposing(*_here(s)), s.space, s.left - 1
        load = case.show(
            "a load of the child",
            implies(
                (X(s.job) == s.machine) & within(i, m),
                s.bare(i) + when(i == s.machine, space.times(i, s.job)) + _rises(space, left, i) == finish(i),
            ),
            [case["this''"].at(i), unfold(_rises(space, s.left, i))],
        )
        by: list[Any] = [f"{label}, so far", _HERE]
        if hasattr(s, "found"):
            before = s.loops[0].head.best.makespan
            by += [_below_the_child(case, s, load), f"place: {label}"]
            by += [case.show("the ceiling", before <= s.ceiling, f"{NAMED}, so far")]
            if label == REACHED:
                kept = implies(s.found.makespan < before, s.found.choices(left) == s.machine)
                by += [case.show("the child keeps the choice", kept, f"place: {NAMED}", "choices")]
        elif label == UNBEATEN:
            rises = _loads_rise(case, s, left)
            two = within(s.machine, m) & within(s.neediest, m)
            by += [case.show("two machines", two, "the options", "the free jobs", "max is an item")]
            by += [[load(i=a), rises(i=a), finish_within_latest(a)] for a in (s.machine, s.neediest)]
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


def _is_usable_at_the_root(s: Any) -> list[Term]:
    return [jobs.is_schedule(X), uses_only(s.usable)]


def _at_the_root(proof: Proof, s: Any) -> Fact:
    """Every schedule on usable pairs lies below the first node, whose slacks stand for the cuts."""
    case, space, count = proof.supposing(*_is_usable_at_the_root(s)), s.space, s.free.length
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
                implies(within(i, m), s.usable(i, j) == (X(j) == i)),
            ),
        ),
        options,
        placed,
    )

    def hoped(t: Term) -> Term:
        return sum_of(
            t,
            lambda j: when(
                s.usable(i, j) & ((s.times(i, j) < 0) | (s.options(j).length == 1)), s.times(i, j)
            ),
        )

    def rise(j: Any) -> Term:
        return _rise(space, i, j)

    def excess(j: Any) -> Any:
        return weighs(s.cuts(k), X(j), j) - s.least(j, k)

    loads = case.up_to(
        "a load",
        n,
        lambda t: implies(
            within(i, m),
            hoped(t) + sum_of(t, lambda j: when(is_free(j), rise(j))) == CostTerms(s.times, m, t).load(X, i),
        ),
        each=lambda a: forced(j=a),
    )
    lightest = case.show(
        "its least weight",
        implies(within(j, n) & ~is_free(j) & within(k, s.cuts.length), excess(j) == 0),
        forced,
        proof["min is an item"].at(j, k),
    )
    slacks = case.up_to(
        "a slack",
        n,
        lambda t: implies(
            within(k, s.cuts.length),
            sum_of(t, lambda j: s.least(j, k)) + sum_of(t, lambda j: when(is_free(j), excess(j)))
            == sum_of(t, lambda j: weighs(s.cuts(k), X(j), j)),
        ),
        each=lambda a: lightest(j=a),
    )
    all_loads = _leads_to_the_loads(space, count, s.loads)
    paced = scaled_bundle(x=pace(i), f=lambda j: c(i, j))
    load = case.show("the root's load", all_loads.arguments[0](i), loads, paced, over_free(rise), filtered)
    slack = case.show(
        "the root's slack",
        implies(within(k, s.cuts.length), s.slacks(k) - _excesses(space, count, k) == slack_of(s.cuts(k))),
        [slacks, over_free(excess), filtered],
    )
    passes = case.show("its slacks", _keeps_within(space, count, s.slacks) == meets(s.cuts), slack.for_all(k))
    return case.conclude("the root", all_loads & passes.formula, load.for_all(i), passes)


def _an_option(proof: Proof, s: Any) -> Fact:
    case = proof.supposing(within(j, n))
    has_one = some(m, lambda i: s.usable(i, j))
    machine, known = case.obtain("a machine", has_one, "not not every_job_has_a_machine(usable)")
    return case.conclude(
        "an option", s.options(j).length >= 1, known, proof["all those pass'"].at(j, machine)
    )


def _has_an_option(proof: Proof, s: Any) -> Fact:
    return proof.show("this job", s.goal, _an_option(proof, s)(j=s.job))


def _lists_the_free_jobs(proof: Proof, s: Any) -> Fact:
    only, (each, in_order) = s.goal.arguments[0], s.goal.arguments[1].arguments
    job = proof.show("a job", each.arguments[0](j), _an_option(proof, s), proof["all those pass"].at(j))
    listed = proof.show("the list", only & in_order, "only those pass", "in order")
    return proof.show("the free jobs", s.goal, job.for_all(j), listed)


def _none_below_the_least(proof: Proof, s: Any) -> Fact:
    job = s.free(j)
    case = proof.supposing(within(j, s.free.length), within(i, m), s.usable(i, job))
    is_an_option = _is_among(i, s.options(job), s.options(job).length)
    is_a_job = case.show("a job", within(job, n), proof["only those pass"].at(j))
    at, known = case.obtain(
        "its place", is_an_option, is_a_job, "this''", proof["all those pass'"].at(job, i)
    )
    least = proof["no item beats min"].at(job, k, at)
    excess = case.conclude(
        "an excess",
        implies(within(k, s.cuts.length), s.excesses(j, i, k) >= 0),
        is_a_job,
        known,
        least,
        "this''",
    )
    return proof.show("a pair", s.goal.arguments[0](j, i), excess.for_all(k)).for_all(j, i)


def _bounds(proof: Proof, s: Any) -> Any:
    case = proof.supposing(*_IS_RIVAL)
    usable = case.show("X keeps to the pins", uses_only(s.usable), "this'", "this''")
    if not hasattr(s, "best"):
        return case.conclude(
            "each job has a machine", Term(False), usable, "this", "not every_job_has_a_machine(usable)"
        )
    paced = proof.show("the paces", ARE_PACED, "terms")
    passes = case.show(
        "X passes",
        meets(s.cuts) & UP_TO_ONE,
        [case[f"cuts_for: {MET}"].at(X), "terms"],
        fair_up_to_one(),
        paced,
        _HERE,
    )
    by = usable, passes, _at_the_root(proof, s), f"place: {UNBEATEN}", "this"
    return case.conclude("X is below the root", s.goal.arguments[1], by)


def _finds_the_shortest(s: Any) -> Formulas:
    found, schedule = s.result, as_listed(s.result.schedule)
    if not hasattr(s, "best"):
        return {NAMED: (found.makespan == s.ceiling) & (schedule.length == 0)}
    placed = every(n, lambda j: within(schedule(j), m) & s.usable(schedule(j), j))
    is_it = both(*_is_usable_at_the_root(s), found.makespan < s.ceiling, agree(X, schedule))
    return {
        NAMED: when(
            found.makespan < s.ceiling,
            (schedule.length == n) & placed,
            (found.makespan == s.ceiling) & (schedule.length == 0),
        ),
        REACHED: implies(is_it, both(found.makespan == LATEST, meets(s.cuts), UP_TO_ONE)),
        "the result is the search's": found.makespan == s.best.makespan,
    }


def _reaches(proof: Proof, s: Any) -> Any:
    if f"completed: {MAKES}" not in proof.labels():
        return ()
    case = proof.supposing(s.goal.arguments[0])
    by = "this", f"completed: {MAKES}", f"place: {REACHED}", _at_the_root(proof, s)
    return case.conclude("X is below the root", s.goal.arguments[1], by)


def _has_just_the_options(s: Any) -> Term:
    table, times, options = s.space.allowed, s.space.times, s.space.options

    def is_usable(j: Term, at: Term) -> Term:
        return within(options(j, at), m) & allowed(options(j, at), j)

    return both(
        both(*(each.length == m for each in (table, times, s.space.paces))),
        both(*(each.length == n for each in (table(0), times(0), options))),
        every(n, lambda j: every(options(j).length, lambda at: is_usable(j, at))),
        every(n, m, lambda j, i: implies(allowed(i, j), _is_among(i, options(j), options(j).length))),
    )


def _has_just_the_free_jobs(s: Any) -> Term:
    free, options = s.space.free, s.space.options
    return both(
        every(free.length, lambda at: within(free(at), options.length) & (options(free(at)).length > 1)),
        every(options.length, lambda j: (options(j).length == 1) | _is_among(j, free, free.length)),
        increases(free, free.length),
    )


_IN_SPACE = {
    "len(space.costs)": symbol_of(m),
    "len(space.costs[])": symbol_of(n),
    "space.costs[][]": c,
    **{f"space.{name}": symbol for name, symbol in SYMBOLS.items()},
}
NOTES = {
    lists_the_options: returns(_has_just_the_options, symbols=_IN_SPACE),
    lists_the_free_jobs: returns(_has_just_the_free_jobs, symbols=_IN_SPACE),
    are_choices: returns(
        lambda s: (
            (s.choices.length == s.space.free.length)
            & every(
                s.choices.length,
                lambda at: within(s.choices(at), m) & allowed(s.choices(at), s.space.free(at)),
            )
        ),
        symbols=_IN_SPACE,
    ),
    completed: Notes(
        [Loop(_completed_so_far)],
        promises=lambda s: {
            MAKES: implies(both(*_is_usable()), _follows(s.space.free, s.choices) == agree(X, s.result))
        },
        hints={MAKES: _makes},
        symbols=_IN_SPACE,
    ),
    can_be_fair_up_to_one: Notes(
        promises=lambda s: {JUDGES: s.result == can_be_up_to_one(jobs, A)},
        hints={JUDGES: _has_payments},
        symbols=SYMBOLS,
    ),
    passes_up_to_one: Notes(
        promises=lambda s: {
            JUDGES: implies(both(*_is_usable(), _follows(s.space.free, s.choices)), s.result == UP_TO_ONE)
        },
        hints={JUDGES: _judges_the_choices},
        symbols=_IN_SPACE,
    ),
    without: Notes(
        [
            Loop(
                lambda s, t: {
                    "the machines so far": every(
                        m,
                        lambda i: (
                            s.lowered(i)
                            == s.loads(i)
                            - when(_is_among(i, s.space.options(s.job), t), _hoped(s.space, i, s.job))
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
            "the lengths in zip(slacks, excesses[machine], strict=True) are equal": _an_excess_for_each_slack,
            **{label: _ends(label) for label in (UNBEATEN, REACHED)},
            **{f"{label}, so far": _turn(label) for label in (UNBEATEN, REACHED)},
        },
        symbols=_IN_SPACE,
    ),
    search_below: Notes(
        promises=lambda s: {BOUNDS: implies(both(*_IS_RIVAL), s.result.makespan <= LATEST)},
        at_end=_finds_the_shortest,
        hints={
            BOUNDS: _bounds,
            REACHED: _reaches,
            "min has something to choose from": _has_an_option,
            "place requires no weight below the least": _none_below_the_least,
            **{f"{callee} requires the free jobs": _lists_the_free_jobs for callee in ("place", "completed")},
        },
        symbols=SYMBOLS,
    ),
}
