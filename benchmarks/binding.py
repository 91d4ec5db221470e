"""The figures of docs/performance.md on tables where fairness binds. Run it from the repository's root.

    python -m benchmarks.binding ROW [--cp-sat PYTHON] [--peer-seconds S] [--first-seed N] [--tables N]

The solvers were tuned on the seeds below 40, so the rows begin at seed 100. Each result must pass `check`.
CP-SAT runs after fairspec on each table, with every core. The rows on which fairness is cheap are in
`schedules`, `optimal` and `teams`.
"""

import math
import statistics
from collections import Counter

import fairspec
from benchmarks.optimal import DEFAULT_SECONDS, SHAPES, main, solve, summary
from benchmarks.peers import cp_sat_in
from impl.runtime.cores import usable_cores
from tests.impl.scheduling.test_envy_trees import outcome_of_the_exact_solver
from tests.oracles.team_oracle import Question, envy_question
from tests.seeded_tables import ranked_goods, uneven_speeds

LARGE, LONG_SECONDS = (30, 400), 10


def attempt(table, fairness, goods, payments, seconds):
    """The run, if there is a schedule, and a few words on it."""
    try:
        run = solve(table, fairness, goods, time_limit=seconds, **payments)
    except fairspec.NoSchedule as refusal:
        return None, "shown to have none" if refusal.proved else "unknown"
    return run, f"{run.objective}, {'optimal' if run.optimal else f'gap {run.gap:.2f}%'}, {run.seconds:.2f} s"


def compare(arguments, make, shapes, notions, *, goods=False, money=False, limits=(DEFAULT_SECONDS,)):
    payments, sign = {} if money else {"payments": "none"}, -1 if goods else 1
    with cp_sat_in(arguments.cp_sat, arguments.peer_seconds, usable_cores()) as cp_sat:
        for fairness, shape in ((fairness, shape) for fairness in notions for shape in shapes):
            runs, counts = {seconds: [] for seconds in limits}, {seconds: Counter() for seconds in limits}
            for seed in arguments.seeds:
                table = make(*shape, seed)
                ours = {seconds: attempt(table, fairness, goods, payments, seconds) for seconds in limits}
                answer = cp_sat([[sign * x for x in row] for row in table], fairness=fairness, money=money)
                theirs = sign * math.inf
                if answer.assignment:
                    theirs = Question(table, goods=goods).objective(answer.assignment)
                for seconds, (run, words) in ours.items():
                    lead = sign * (theirs - run.objective) if run else -math.inf if answer.assignment else 0
                    assert not (lead < 0 and (run.optimal if run else words != "unknown")), (shape, seed)
                    assert not (run and lead > 0 and answer.optimal), (shape, seed)
                    runs[seconds] += [run] if run else []
                    counts[seconds].update(
                        ["better than CP-SAT" if lead > 0 else "worse" if lead < 0 else "level"]
                        + ["closed by CP-SAT"] * answer.optimal
                        + [words] * (not run)
                    )
                    peer = f"{theirs}{', optimal' * answer.optimal}" if answer.assignment else "none found"
                    print(f"  {shape} {fairness} seed {seed} at {seconds} s: {words}; CP-SAT {peer}")
            for seconds, found in runs.items():
                gaps = (
                    [summary(found), f"mean gap {statistics.mean(r.gap for r in found):.2f}%"]
                    if found
                    else []
                )
                tally = ", ".join(f"{count} {what}" for what, count in sorted(counts[seconds].items()))
                print(f"{shape} {fairness} at {seconds} s", *gaps, tally, sep="; ")


def chores(arguments):
    compare(arguments, uneven_speeds, SHAPES[:3], ("ef1", "efx"))


def goods(arguments):
    compare(arguments, ranked_goods, SHAPES, ("ef1", "efx"), goods=True)


def large(arguments):
    notions = "ef1", "efx", "envy-free"
    compare(arguments, uneven_speeds, [LARGE], notions, limits=(DEFAULT_SECONDS, LONG_SECONDS))


def paid_goods(arguments):
    shapes = SHAPES[-1], LARGE
    compare(arguments, uneven_speeds, shapes, ["envy-free"], goods=True, money=True, limits=(LONG_SECONDS,))


def brute_force(arguments):
    """The exact solver alone, since `solve` would enumerate these. Anything untrue is an error."""
    outcomes = Counter()
    for seed in arguments.seeds:
        outcome, steps, is_settled = outcome_of_the_exact_solver(envy_question(seed))
        kinds = [
            f"with {name}" for name in ("envies", "level", "pivots") if any(getattr(s, name) for s in steps)
        ]
        outcomes.update([outcome if is_settled else f"undecided (seed {seed})", *kinds])
    print(", ".join(f"{count} {what}" for what, count in outcomes.most_common()))


if __name__ == "__main__":
    main(__doc__, (chores, goods, large, paid_goods, brute_force))
