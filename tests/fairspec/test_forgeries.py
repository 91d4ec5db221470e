"""Change one thing in a true result, in turn at every place: `check` must confirm nothing false."""

import copy
import csv
import io
import json
import math
import random
from collections import Counter
from contextlib import suppress
from fractions import Fraction
from itertools import count

import pytest

import fairspec
from fairspec._reading import load_document
from tests.oracles import result_oracle
from tests.oracles.team_oracle import NOTIONS, Question, random_question

SEEDS = range(36)
SCHEMES = ("needed", "balanced", "subsidy", "paper", "none")
MECHANISMS = {
    "anti-diagonal": ("proportional", 1),
    "normalized": ("proportional", 1),
    "falling-reserves": ("envy-free", 1),
    "envy-free-rounds": ("envy-free", 1),
    "cyclic": ("cyclic", Fraction(2, 3)),
    "auction": ("envy-free", Fraction(1, 2)),
    "min-work": ("efx", 1),
}
WORDS = {
    "fairness": NOTIONS,
    "scheme": (*SCHEMES, "own"),
    "status": ("optimal", "solver-optimal", "feasible"),
    "method": (*MECHANISMS, "auto"),
    "mechanism": tuple(MECHANISMS),
    "kind": ("exact-search", "counting", "weights", "swap", "merge"),
}
JUNK = (None, True, "", "x", "1/0", -1, 0, 1.5, [], [0], {}, {"a": 1})
# No other value is true under these, even if the oracle cannot recompute them.
SETTLED = {"steps", "shortfall", "jobs"}
OWN_WORD = {"method", "guarantee", "notes", "audited", "rate", "currency", "status", "scheme"}


class Solved:
    """A true result. Every third is a mechanism's, and the others have terms."""

    def __init__(self, seed):
        self.noise = noise = random.Random(seed)
        for attempt in count(seed, 600):
            question, options = self._by_mechanism(seed) if seed % 3 == 2 else self._with_terms(attempt)
            self.table, self.question = question.table, question
            self.names = [f"person {name}" for name in "ABCD"[: len(self.table)]]
            self.jobs = [f"task {name}" for name in "uvwxy"[: len(self.table[0])]]
            rows = zip(self.names, self.table, strict=True)
            self.costs = fairspec.read({name: dict(zip(self.jobs, row, strict=True)) for name, row in rows})
            money = {"payments": noise.choice(SCHEMES[:4]), "rate": noise.choice([None, "€7"]), "cents": True}
            with suppress(fairspec.NoSchedule):
                self.result = fairspec.solve(self.costs, **money | question.keywords | options)
                return

    def _with_terms(self, attempt):
        return random_question(attempt - attempt % 36 // 3, ((2, 4), (3, 3), (3, 4))), {}

    def _by_mechanism(self, seed):
        method = list(MECHANISMS)[seed // 3 % len(MECHANISMS)]
        table = [[self.noise.randint(1, 9) * (1 + 4 * i) for _ in range(3)] for i in range(3)]
        if method == "normalized":
            table = [[*row, 250 - sum(row)] for row in table]
        start = None if method == "min-work" else [2, 1, 0, 2][: len(table[0])]
        return Question(table, *MECHANISMS[method]), {"method": method, "start": start}

    def document(self):
        """Where weights will do, they stand in for the exact search."""
        document, question = json.loads(json.dumps(self.result.to_dict())), self.question
        if self.result.method in MECHANISMS and self.noise.random() < 0.5:
            step = math.gcd(*(cost for row in self.table for cost in row))
            mean = Fraction(sum(map(min, zip(*self.table, strict=True))), len(self.table))
            certificate = {"kind": "weights", "weights": ["1"] * len(question.table), "mean_weight": "0"}
            document |= {
                "certificate": certificate,
                "bound": step * math.ceil(mean / step),
                "status": "feasible",
            }
        return document

    def reports(self, outcome):
        """Those that confirm it: as it comes, or under the true question. With their keywords."""
        asked = {**self.question.keywords, "payments": self.noise.choice([None, "none"])}
        for keywords in ({}, asked):
            with suppress(fairspec.InputError):
                if report := fairspec.check(self.costs, outcome, **keywords):
                    assert str(report)
                    assert not keywords or (report.terms, report.goods) == (
                        self.result.terms,
                        self.result.goods,
                    )
                    yield report, keywords

    def require_fair(self, document, keywords):
        """Whatever the result says of the problem, it is fair in the one that was asked."""
        question, schedule = self.question, document["assignment"]
        paid = [0] * len(self.table) if keywords["payments"] else document.get("payments")
        assert question.keeps_to_terms(schedule)
        assert (
            question.is_fair(schedule, result_oracle.numbers(paid))
            if paid
            else question.can_be_fair(schedule)
        )


def places(node, path=()):
    yield path
    if isinstance(node, dict | list):
        for key, child in node.items() if isinstance(node, dict) else enumerate(node):
            yield from places(child, (*path, key))


def other_number(text, noise):
    number = Fraction(text)
    return noise.choice(
        [number + 1, number - 1, number / 2, -number, number + Fraction(1, 10**5), Fraction(0)]
    )


def other_value(key, value, solved):
    noise = solved.noise
    if noise.random() < 0.2 or value is None:
        return noise.choice(JUNK)
    if isinstance(value, dict):
        return {**value, noise.choice(["makespan", "transfer", "share", "figures", "weights"]): "1"}
    if isinstance(value, list):
        return noise.choice([value[1:], value[::-1], value + value[:1]])
    if isinstance(value, bool):
        return not value
    if isinstance(value, int):
        return value + noise.choice([-1, 1])
    with suppress(ValueError):
        return str(other_number(value, noise))
    return noise.choice(WORDS.get(key, [*solved.names, "No schedule is shorter."]))


def forgeries(true, solved):
    for path in places(true):
        whole = {"result": copy.deepcopy(true)}
        *steps, key = "result", *path
        holder = whole
        for step in steps:
            holder = holder[step]
        old, holder[key] = holder[key], other_value(key, holder[key], solved)
        if str(holder[key]) != str(old) and isinstance(whole["result"], dict):
            yield path, holder[key], whole["result"]


@pytest.mark.slow
@pytest.mark.parametrize("seed", SEEDS)
def test_no_forged_document_is_confirmed(seed):
    solved, outcomes = Solved(seed), Counter()
    true = solved.document()
    assert fairspec.check(solved.costs, true).ok and not result_oracle.falsehoods(
        solved.table, solved.names, true
    )
    for path, value, forged in forgeries(true, solved):
        outcomes["forged"] += 1
        for report, keywords in solved.reports(forged):
            outcomes["confirmed"] += 1
            if keywords:
                solved.require_fair(forged, keywords)
                # What the result leaves unsaid, the question supplies.
                if forged.get("fairness") is None:
                    forged = forged | {"fairness": solved.question.fairness}
                forged = forged | {"goods": solved.question.goods, "terms": report.to_dict()["terms"]}
            assert not result_oracle.falsehoods(solved.table, solved.names, forged), (path, value)
            assert value is None or not SETTLED & set(path), (path, value)
            assert not isinstance(value, dict) or not value or path in ((), ("terms",)), (path, value)
            said = {key for key in ("method", "guarantee", "notes", "rate") if forged.get(key)}
            assert said <= set(report.not_checked) <= OWN_WORD
            assert not said & {claim.name for claim in report.claims}
    assert 0 < outcomes["confirmed"] < outcomes["forged"]


def forged_rows(rows, solved):
    noise = solved.noise
    for at, row in enumerate(rows):
        for title, cell in [*row.items(), ("minutes", "")]:
            if title in ("person", "pinned_to"):
                other = noise.choice(solved.names)
            elif title in ("task", "item", "copy_of"):
                other = noise.choice(rows)[title]
            elif title == "distinct":
                other = "" if cell else "yes"
            else:
                number = other_number(result_oracle.number_in(cell or "2"), noise)
                other = str(number) if "exact" in title else f"{float(number):.12g}"
            if other != cell:
                yield [
                    {**each, title: other if k == at else each.get(title, "")} for k, each in enumerate(rows)
                ]


def as_file(rows):
    writer = csv.DictWriter(text := io.StringIO(), list(rows[0]))
    writer.writeheader()
    writer.writerows(rows)
    return load_document(io.StringIO(text.getvalue()))


@pytest.mark.slow
@pytest.mark.parametrize("seed", SEEDS)
def test_no_forged_cell_is_confirmed(seed, tmp_path):
    solved = Solved(seed)
    solved.result.save(tmp_path / "true.csv")
    rows = list(csv.DictReader((tmp_path / "true.csv").read_text(encoding="utf-8-sig").splitlines()))
    table = solved.table, solved.names, solved.jobs
    assert fairspec.check(solved.costs, as_file(rows)).ok and not result_oracle.false_cells(*table, rows)
    for forged in forged_rows(rows, solved):
        for report, keywords in solved.reports(as_file(forged)):
            assert not result_oracle.false_cells(*table, forged) and set(report.not_checked) <= {"rate"}, (
                forged
            )
            if keywords:
                solved.require_fair(result_oracle.rows_as_document(*table[1:], forged), keywords)


def test_the_true_results_vary():
    results = [Solved(seed).result for seed in SEEDS]
    assert {each.fairness for each in results} == set(NOTIONS)
    assert {each.scheme for each in results} == set(SCHEMES)
    assert {each.method for each in results} == {"auto", *MECHANISMS}
    assert len({name for each in results for name in each.terms.given}) == 6
    assert all(
        sum(map(bool, kind)) >= 3
        for kind in zip(*((r.goods, r.alpha < 1, r.transfers) for r in results), strict=True)
    )
