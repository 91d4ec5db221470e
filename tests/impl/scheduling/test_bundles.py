"""The search on the bundle table, against the definitions and brute force."""

import math
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import permutations

import numpy as np
import pytest

import fairspec
from impl.model.instance import Instance
from impl.model.team import Team
from impl.scheduling import auto
from impl.scheduling.kernels import bundles, compiling
from impl.scheduling.kernels.chains import Goal
from impl.scheduling.local import bundle_walks, squads
from impl.scheduling.local.bundle_walks import BundleWalker, shared_rules
from impl.scheduling.local.parameters import MILD
from impl.scheduling.price_tree import prover
from impl.scheduling.problem import Problem
from impl.scheduling.scaled import Scaled
from tests.oracles.team_oracle import distinct_question, random_question
from tests.seeded_tables import household, ranked_goods, uneven_speeds

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def walks(seeds):
    """Each question of envy that has a choice, its problem, and a walker from its longest schedule."""
    for question in (draw(seed) for seed in seeds for draw in (random_question, distinct_question)):
        if question.fairness in ("none", "proportional") or len(schedules := question.schedules()) < 2:
            continue
        rows = [[None if cost == math.inf else Fraction(cost) for cost in row] for row in question.copied]
        terms = question.terms | ({"pinned": question.pins} if "pinned" in question.terms else {})
        team = Team(**{name: term is True or tuple(term) for name, term in terms.items()})
        asked = question.fairness, question.alpha, question.goods
        scaled = Scaled(Problem(Instance.from_rows(rows), *asked, team, question.money))
        usable = [each for each in schedules if np.isfinite(scaled.load[each, range(len(each))]).all()]
        yield (
            question,
            scaled.problem,
            BundleWalker(scaled.problem, shared_rules(scaled), usable[-1], seed=0, index=0),
        )


def energy(question, problem, walk, at, paid, target):
    """From the oracle's envy and finishes, which are for each unit of portion."""
    m, pace = len(paid), problem.whole.paces[0] * question.portions[0]
    pairs = [
        (i, k) for i, k in permutations(range(m), 2) if question.fairness != "cyclic" or k == (i - 1) % m
    ]
    scale = pace * question.alpha.denominator
    envy = {(i, k): float(scale * question.envy(at, i, k)) - paid[i] + paid[k] for i, k in pairs}
    excess = np.maximum(np.array(problem.finishes(problem.loads(at))) - target, 0)
    return excess @ walk.load_weight + sum(walk.envy_weight[k, i] * max(envy[i, k], 0) for i, k in pairs)


def test_an_exchange_is_judged_by_the_energy_that_the_definitions_give():
    seen = Counter()
    for question, problem, walker in walks(range(200)):
        # The oracle knows the costs as written: not as regrets, nor cut off where they no longer matter.
        costs, walk = problem.costs.T.astype(float), walker.walk
        loads = np.where(np.isinf(walker.rules.cost), np.inf, costs * problem.whole.paces)
        rules = walker.rules._replace(cost=loads, regret=costs)
        bundles.set_up(rules, walk)
        target = walk.load.mean()
        envious = bundles.review(rules, walk, MILD, target, 0.5)
        for turn in range(15):
            a, b = bundles.draw_machines(walk, 0)
            one, two = bundles.draw_exchange(rules, walk, a, b)
            bonus = bundles.draw_bonus(rules, walk, a, b) * (rules.money and turn % 2)
            at = walk.at.copy()
            at[walk.members[a, one.kept : one.held]], at[walk.members[b, two.kept : two.held]] = b, a
            at = at.tolist()
            if np.isinf(rules.cost[range(len(at)), at]).any():
                assert not bundles.judge(rules, walk, one, two, bonus, target, 1e99)[0]
                continue
            keeps = bundles.keeps_terms(rules, walk, one, two) and bundles.keeps_terms(rules, walk, two, one)
            assert keeps == question.keeps_to_terms(at)
            seen[question.fairness, question.goods, question.money, keeps] += 1
            if not keeps:
                continue
            paid = walk.paid.copy()
            _, paid[a], paid[b], _ = bundles.judge(rules, walk, one, two, bonus, target, math.inf)
            assert question.money or not paid.any()
            rise = energy(question, problem, walk, at, paid, target)
            rise -= energy(question, problem, walk, walk.at.tolist(), walk.paid, target)
            assert bundles.judge(rules, walk, one, two, bonus, target, rise + 1e-6)[0]
            assert not bundles.judge(rules, walk, one, two, bonus, target, rise - 1e-6)[0]
            envious += bundles.revalue(rules, walk, one, two, paid[a])
            envious += bundles.revalue(rules, walk, two, one, paid[b])
            bundles.hand_over(walk, one, two)
            assert walk.at.tolist() == at and (walk.members[at, walk.slot] == range(len(at))).all()
            assert (envious == 0) == (energy(question, problem, walk, at, paid, math.inf) == 0)
    assert len({kind[:3] for kind in seen if kind[3]}) == 16 and any(not kind[3] for kind in seen)


@pytest.mark.slow
def test_a_walk_alone_finds_the_best_fair_schedule_and_records_no_other(monkeypatch):
    # Short ramps bring many new starts, which the tightest terms need.
    monkeypatch.setattr(bundle_walks, "BUNDLES", replace(bundle_walks.BUNDLES, growth=1))
    outcomes = Counter()
    for question, problem, walker in walks(range(100, 190)):
        goal = Goal(float(problem.ceiling), float(problem.tick), -1e6, 0.0, 3_000)
        compiling.load({walker.loop: walker.arguments(goal)}, lambda notice: None, lambda seconds: None)
        for _ in range(200):
            walker.advance(goal)
        if (best := question.best()) is None:
            assert walker.record == math.inf
        else:
            found = walker.walk.best.tolist()
            assert question.keeps_to_terms(found) and question.can_be_fair(found)
            assert walker.record == problem.makespan(found) == problem.makespan(best)
        outcomes["none" if best is None else best == question.schedules()[0]] += 1
    assert len(outcomes) == 3 and min(outcomes.values()) >= 5


# The bounds are those of the linear program with a row for each pair of machines, by HiGHS.
@pytest.mark.slow
@pytest.mark.parametrize(
    ("fairness", "options", "bound", "gap"),
    [
        ("ef1", {"payments": "none"}, 1116, 0.08),
        ("efx", {"payments": "none"}, 1116, 0.15),
        ("envy-free", {"payments": "none"}, 1283, 0.03),
        ("envy-free", {"goods": True}, 570, 0.08),
    ],
)
def test_a_large_table_on_which_envy_binds_gets_near_its_bound(fairness, options, bound, gap):
    result = fairspec.solve(uneven_speeds(30, 400, 0), fairness, work_limit=90, **options)
    assert abs(result.objective / bound - 1) <= gap


@pytest.mark.slow
def test_a_work_limit_gives_the_same_schedule_on_any_number_of_cores():
    options = {"goods": True, "payments": "none", "work_limit": 20}
    one, two = (fairspec.solve(ranked_goods(12, 90, 0), "efx", workers=count, **options) for count in (1, 2))
    assert one == two


@pytest.mark.slow
@pytest.mark.parametrize("options", [{"payments": "none"}, {"goods": True}])
def test_the_loop_gives_the_same_schedule_uncompiled(options, monkeypatch):
    monkeypatch.setattr(auto, "ROUND", replace(auto.ROUND, steps_per_unit=2_000))
    monkeypatch.setattr(prover, "_suits", lambda attempt: False)
    compiled = fairspec.solve(uneven_speeds(5, 30, 0), "efx", work_limit=60, **options)
    assert compiling.at_hand().exchange_jobs is not bundles.exchange_jobs
    monkeypatch.setattr(compiling, "at_hand", lambda: compiling.Kernels(*compiling.UNCOMPILED))
    monkeypatch.setattr(compiling, "load", lambda *arguments: None)
    assert fairspec.solve(uneven_speeds(5, 30, 0), "efx", work_limit=60, **options) == compiled


@pytest.mark.parametrize("fairness", ["proportional", "cyclic", "envy-free", "ef1"])
def test_where_fairness_is_cheap_the_chains_have_every_round(fairness, monkeypatch):
    monkeypatch.setattr(squads, "shared_rules", lambda scaled: pytest.fail("a walk on bundles began"))
    assert fairspec.solve(household(20, 200, 0), fairness, work_limit=24).gap < 0.02
