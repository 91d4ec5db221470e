"""What a researcher would write is followed to a proof, or else the doubt names their own line."""

import sys
from textwrap import indent

import numpy as np
import pytest

from fairspec._searching.subjects import as_subject
from proofs.search.setting import SearchSetting
from tests.proofs.search import confirming

PREAMBLE = """
import collections, dataclasses, enum, heapq, math, operator, random, statistics, typing
from fractions import Fraction

import icontract
import numpy as np
from numpy import argsort, asarray

import fairspec
from fairspec import contracts, mechanisms, spec

WEIGHTS, CALLS, NOBODY = np.array([1, 1]), [], object()

def cheapest(costs):
    return [column.index(min(column)) for column in zip(*costs)]

def by(record, costs):
    return [min(record(cost, i) for i, cost in enumerate(column)).machine for column in zip(*costs)]

@dataclasses.dataclass(order=True)
class Offer:
    cost: float
    machine: int

@dataclasses.dataclass(order=True, frozen=True, slots=True)
class Bid:
    cost: Fraction
    machine: int = 0
    data: tuple = dataclasses.field(default_factory=tuple, compare=False)

@dataclasses.dataclass(frozen=True)
class Job:
    index: int
    type: int = 0

class Quote(typing.NamedTuple):
    cost: float
    machine: int

class Side(enum.Enum):
    LEFT = 0
    RIGHT = 1

class Row(enum.IntEnum):
    TOP = 0
    BOTTOM = 1

class Rule:
    tie = Side.LEFT

    @staticmethod
    def run(costs):
        return cheapest(costs)

    @classmethod
    def pick(cls, costs):
        return cls.run(costs) if cls.tie is Side.LEFT else None

@icontract.require(lambda costs: all(cost >= 0 for row in costs for cost in row))
@icontract.ensure(lambda costs, result: spec.is_mean_efficient(costs, result))
def contracted(costs):
    return cheapest(costs)

@contracts.ensure(lambda costs, result: spec.is_mean_efficient(costs, result))
def ensured(costs):
    return cheapest(costs)

@contracts.require(lambda costs: costs)
def remembering(costs, seen=[]):
    seen.append(1)
"""
FIRST_LINE = PREAMBLE.count("\n") + 2


@pytest.fixture
def explored(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "path", [*sys.path])
    monkeypatch.setattr(sys, "dont_write_bytecode", True)

    def explore(body, name="mechanism", setting=confirming.SMALL):
        function = f"def mechanism(costs):\n{indent(body, '    ')}\n    return cheapest(costs)\n"
        (tmp_path / "mine.py").write_text(PREAMBLE + function)
        mechanism, _ = as_subject(f"{tmp_path / 'mine.py'}:{name}").load(setting)
        return confirming.explored(mechanism, setting)

    return explore


@pytest.mark.parametrize("name", ["Rule.run", "Rule.pick", "contracted", "ensured"])
def test_methods_and_functions_with_contracts_are_proved(name, explored):
    report = explored("pass", name)
    assert (report.proved, report.doubt) == (True, None)


@pytest.mark.slow
@pytest.mark.parametrize(
    "body",
    [
        "by(Bid, costs), by(Quote, costs); return by(Offer, costs)",
        "bid = Bid(costs[0][0]); dataclasses.asdict(dataclasses.replace(bid, machine=1)), bid == bid",
        "@dataclasses.dataclass(order=True)\nclass Own:\n cost: int\n machine: int\nreturn by(Own, costs)",
        "[job.type for job in {Job(0), Job(1)}], hasattr(costs[0][0], '__len__')",
        "sides = [Side.LEFT if a <= b else Side.RIGHT for a, b in zip(*costs)]\n"
        "return [Row.TOP if side is Side.LEFT else Row.BOTTOM for side in sides if side is not NOBODY]",
        "match costs[0][0] <= costs[1][0]:\n case True: return [0, cheapest(costs)[1]]",
        "chosen = cheapest(costs); loads = spec.loads(costs, chosen)\n"
        "return chosen, [Fraction(load) - Fraction(sum(row), 2) for load, row in zip(loads, costs)]",
        "return [spec.select(a <= b, 0, 1) for a, b in zip(*costs)]",
        "return [a > b for a, b in zip(*costs)]",
        "return spec.bundles(2, cheapest(costs))",
        "return dict(enumerate(map(tuple, spec.bundles(2, cheapest(costs))))), None",
        "held = collections.defaultdict(set)\nfor j, i in enumerate(cheapest(costs)): held[i].add(j)\n"
        "return held",
        "return mechanisms.min_work(costs)",
        "return mechanisms.anti_diagonal(costs, [0, 1])",
        "return mechanisms.envy_free_rounds(costs, [0, 1])",
        "return mechanisms.falling_reserves(costs, [0, 1])",
        "return mechanisms.anti_diagonal(costs, mechanisms.cyclic(costs, [0, 1], '1/2'))",
        "mechanisms.auction(costs, (0, 1), 0.25)",
        "return mechanisms.min_work(np.array(costs))",
        "return np.array(costs).argmin(axis=0)",
        "return np.argmin(asarray(costs) * WEIGHTS[:, np.newaxis], axis=0)",
        "return np.argsort(costs, axis=0, kind='stable')[0]",
        "return np.array([a > b for a, b in zip(*costs)]).astype(int)",
        "table = np.array(costs); return np.where(table[0] <= table[1], 0, 1), None",
        "table = np.array(costs); return [set(np.flatnonzero(table.argmin(0) == i)) for i in range(2)]",
        "table, bid = np.array(costs), Bid(0); bid.data; chosen = table.argmin(0)\n"
        "own = (table * (chosen == np.arange(2)[:, None])).sum(axis=1)\n"
        "return chosen, own - table.sum(axis=1) * Fraction(1, 2)",
        "a, b = np.array(costs[0]); int(a < b) + int(b < 1), 'xy'[int(a < b)]",
        "np.sum(costs), np.mean(costs), np.max(costs[0]) + WEIGHTS, costs[0][0] * WEIGHTS, np.sort(costs[0])",
        "table = np.array(costs); load = np.zeros_like(table[0])\n"
        "for j in range(2): load[np.argmin(load)] += table[0, j]\nspec.makespan(table, table.argmin(0))",
    ],
)
def test_ordinary_python_is_proved(body, explored):
    report = explored(body)
    assert report.proved, report.doubt or report.finding


@pytest.mark.slow
@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("math.sqrt(costs[0][0])", "turns a cost into a float"),
        ("statistics.mean(costs[0])", "calls statistics, which"),
        ("fairspec.solve(costs)", "calls fairspec, which"),
        ("{Bid(costs[0][0])}", "in a set or as a key"),
        ("f'{Offer(costs[0][0], 0)}'", "into text"),
        ("costs[0][0] * math.inf", "a cost and inf"),
        ("random.random()", "random"),
        ("CALLS.append(1)", "it changes CALLS"),
        ("global NOBODY; NOBODY = 1", "it sets NOBODY"),
        ("remembering(costs)", "it changes remembering"),
        ("WEIGHTS[0] += 1", "it changes WEIGHTS"),
        ("operator.is_(costs[0][0], 0)", "identity"),
        ("a, b = costs[0]; a is b", "`is`"),
        ("np.zeros(2)[0] = costs[0][0]", "array of floats"),
        ("load = np.zeros(2); load += np.array(costs[0])", "on unknown numbers alone"),
        ("np.random.default_rng()", "draws random numbers"),
        ("np.argsort(costs[0])", 'kind="stable"'),
        ("argsort(costs[0])", 'kind="stable"'),
        ("np.array(costs).argsort()", 'kind="stable"'),
        ("np.array(costs).dtype", ".dtype"),
        ("table = np.array(costs); table.fill(0.5)", ".fill"),
        ("np.full_like(costs, 0.5)", "full_like of NumPy"),
        ("np.max(costs, initial=0.5)", "initial="),
        ("table = np.array(costs); table[0, 0] /= 2", "cut off"),
        ("rows = [np.array(row) for row in costs]; rows[0][:1] = 0.5", "cut off"),
        ("a, b = np.array(costs[0]); (a < b) + (a < 1)", "outcome of a comparison"),
        ("a, b = np.array(costs[0]); 'xy'[a < b]", "outcome of a comparison"),
        ("a, b = costs[0]; spec.every([~(a < b) | (a == 7)])", "uses ~ on a comparison"),
        ("try: np.array(costs[0]) / costs[1][0]\nexcept ZeroDivisionError: pass", "divides by zero"),
    ],
)
@pytest.mark.filterwarnings("ignore::RuntimeWarning", "ignore::DeprecationWarning")
def test_a_doubt_names_the_users_line(body, cause, explored):
    report = explored(body)
    assert not report.proved
    assert cause in report.doubt and f"(mine.py, line {FIRST_LINE})" in report.doubt


def test_argsort_is_not_covered_under_another_name():
    report = confirming.explored(lambda costs, order=np.argsort: order(costs, axis=0)[0])
    assert not report.proved and "argsort of NumPy" in report.doubt


def test_a_fault_is_found_though_its_error_shows_a_cost(explored):
    finding = explored(
        "(a, b), (c, d) = costs\nif b > 0 and a == 7 * b + 13 * d + 5: raise ValueError(f'{a}')"
    ).finding
    (a, b), (_, d) = finding.rows
    assert (a, finding.detail) == (7 * b + 13 * d + 5, f"ValueError: {a} (mine.py, line {FIRST_LINE + 1})")


def test_taking_turns_has_one_path_for_each_order_of_picks(explored):
    body = """left, owner = [0, 1, 2, 3], [0] * 4
for turn in range(4):
    left.remove(job := min(left, key=costs[turn % 2].__getitem__))
    owner[job] = turn % 2
return owner, [0, 0]"""
    report = explored(body, setting=SearchSetting(2, 4, "ef1"))
    assert (report.proved, report.paths) == (True, 24)
