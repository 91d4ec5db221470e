"""The figures of docs/performance.md on teams, a row at a time. Run it from the repository's root.

    python -m benchmarks.teams ROW [--cp-sat PYTHON] [--peer-seconds S] [--first-seed N] [--tables N]

The solver was tried on the seeds below 40, so the rows begin at seed 100. Each result must pass `check`.
"""

import math
import statistics
from collections import Counter
from fractions import Fraction

import numpy as np

import fairspec
from benchmarks.optimal import SHAPES, main, solve, summary
from benchmarks.peers import Team, cp_sat_in
from impl.runtime.cores import usable_cores
from tests.oracles.team_oracle import Question
from tests.seeded_tables import household, reviews, team_terms


def attempts(tables):
    """The runs, and a count of the tables for which there was no schedule."""
    runs, refusals = [], Counter()
    for table, keywords in tables:
        try:
            runs.append(solve(table, **keywords))
        except fairspec.NoSchedule as refusal:
            refusals["shown to have none" if refusal.proved else "unknown"] += 1
    return "; ".join([*([summary(runs)] if runs else []), *(f"{n} {why}" for why, n in refusals.items())])


def with_terms(shape, seed):
    """Copies count towards the shape."""
    terms = team_terms(*shape, seed)
    return household(shape[0], shape[1] - 3 * ("copies" in terms), seed), terms


def households(arguments):
    for fairness in ("proportional", "envy-free"):
        for shape in SHAPES[:3]:
            tables = (with_terms(shape, seed) for seed in arguments.seeds)
            print(
                shape, fairness, attempts((table, {"fairness": fairness, **terms}) for table, terms in tables)
            )


def no_money(arguments):
    for fairness in ("ef1", "proportional", "efx", "envy-free"):
        for shape in (*SHAPES[:3], (30, 400)):
            keywords = {"fairness": fairness, "payments": "none"}
            print(shape, fairness, attempts((household(*shape, seed), keywords) for seed in arguments.seeds))


def graders(arguments):
    """30 by 400, with portions of 2, 3 or 4, and each within a fifth of its portion's part of the jobs."""
    m, n = 30, 400
    gaps, ratios = [], []
    with cp_sat_in(arguments.cp_sat, arguments.peer_seconds, usable_cores()) as cp_sat:
        for seed in arguments.seeds:
            table, portions = household(m, n, seed), np.random.default_rng(seed).choice([2, 3, 4], m).tolist()
            parts = [Fraction(n * portion, sum(portions)) for portion in portions]
            terms = {
                "portions": portions,
                "min_jobs": [math.floor(part * 4 / 5) for part in parts],
                "max_jobs": [math.ceil(part * 6 / 5) for part in parts],
            }
            run = solve(table, "proportional", **terms)
            theirs = cp_sat(table, busy=[0] * m, pinned=[], **terms).assignment
            ratio = float(run.objective / Question(table, terms=terms).objective(theirs)) if theirs else 0.0
            gaps.append(run.gap)
            ratios.append(ratio)
            print(f"seed {seed}: gap {run.gap:.2f}%, {run.seconds:.2f} s, {ratio:.3f} of CP-SAT's objective")
    found = [ratio for ratio in ratios if ratio]
    print(
        f"gap: mean {statistics.mean(gaps):.2f}%, worst {max(gaps):.2f}%; CP-SAT found {len(found)} schedules"
    )
    if found:
        print(f"ours over CP-SAT's: mean {statistics.mean(found):.3f}, worst {max(found):.3f}")


def distinct(arguments):
    """12 graders, with portions and forbidden pairs, mark 150 jobs twice. 30 read 200 papers thrice."""
    with cp_sat_in(arguments.cp_sat, arguments.peer_seconds, usable_cores()) as cp_sat:
        for shape, copies, has_terms in (((12, 150), 2, True), ((30, 200), 3, False)):
            runs, ratios = [], []
            for seed in arguments.seeds:
                table, terms = reviews(*shape, copies, seed, has_terms)
                runs.append(run := solve(table, "proportional", **terms))
                (m, n), question = shape, Question(table, terms=terms)
                theirs = cp_sat(
                    [row[::copies] for row in question.cost],
                    **Team(terms["portions"], [0] * m, [0] * m, [n] * m, [])._asdict()
                    | {"copies": terms["copies"], "forbidden": np.argwhere(np.isinf(table).T).tolist()},
                ).assignment
                if theirs:
                    assert question.keeps_to_terms(theirs) and question.can_be_fair(theirs)
                    ratios.append(float(run.objective / question.objective(theirs)))
            gaps = [run.gap for run in runs]
            print(
                shape,
                summary(runs),
                f"gap: mean {statistics.mean(gaps):.2f}%, worst {max(gaps):.2f}%",
                sep="; ",
            )
            print(
                f"CP-SAT found {len(ratios)}; ours over its:", *(f"{ratio:.3f}" for ratio in sorted(ratios))
            )


if __name__ == "__main__":
    main(__doc__, (households, no_money, graders, distinct))
