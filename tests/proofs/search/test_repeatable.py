"""`none` is said only of a function that acts alike on every run, and is still said of those that do."""

import subprocess
import sys
from textwrap import indent

import pytest

import fairspec
from fairspec._searching.subjects import as_subject
from proofs.search.faults import purity
from proofs.search.setting import SearchSetting
from tests.proofs.search import confirming

PREAMBLE = """
import collections, copy, dataclasses, enum, functools, heapq, itertools, logging, math, operator, os, pathlib
import random, statistics, sys, time, typing
from fractions import Fraction

import a_helper

class Bare:
    pass

@dataclasses.dataclass(frozen=True)
class Person:
    name: str

class Pair(typing.NamedTuple):
    machine: int
    job: int

class Colour(str, enum.Enum):
    RED = "red"
    BLUE = "blue"

ROWS: dict[str, int] = {"Una": 0, "Vic": 1}

def crew():
    return {"Una", "Vic"}
"""
HELPER = """
CREW, CALLS, COUNT = ("Una", "Vic"), [], 0

def crew():
    return list(frozenset(CREW))

def count():
    global COUNT
    COUNT += 1

def twice(number):
    return 2 * number
"""
ORDER, ADDRESS, WORLD, CHANCE, STATE = "order can differ", "address", "the system", "random", "keep state"
# Each case: what the mechanism does before it gives the right answer, and what its module does on import.
VARYING = [
    *[
        (body, "", ORDER)
        for body in [
            "[ROWS[name] for name in set(ROWS)]",
            "for name in {'Una', 'Vic', 'Wyn'}: pass",
            "a, b = {name for name in ROWS}",
            "list({*ROWS, 'Wyn'})",
            "list(frozenset([('Una', 1), ('Vic', 2)]))",
            "list(frozenset(name for name in ROWS))",
            "list({(None, 0), (None, 1)})",
            "list({Bare(), Bare()})",
            "list({Person('Una'), Person('Vic')})",
            "list({Colour.RED, Colour.BLUE})",
            "list({float('nan'), float('nan')})",
            "list({frozenset('ab'), frozenset('cd')})",
            "list(ROWS.keys() - [])",
            "list(ROWS.items() | [])",
            "list(operator.or_(getattr(ROWS, 'keys')(), []))",
            "left = set(); left.update(ROWS); left.pop()",
            "left = {0}; left.add('Una'); left.remove('Una'); left.add(8)",
            "held = collections.defaultdict(set); held[0].update(ROWS); list(held[0])",
            "min(crew(), key=len)",
            "a_helper.crew()",
            "if costs[0][0] == 12345: list(crew())",
        ]
    ],
    ("list(map(list, map(set, [ROWS])))", "", "`map`"),
    ("list(map(list, map(operator.sub, [ROWS.keys()], [()])))", "", "`map`"),
    ("list(itertools.chain.from_iterable(itertools.starmap(set, [[ROWS]])))", "", "`map`"),
    ("list(NAMES)", "NAMES = crew()", ORDER),
    ("list(VIEW - [])", "VIEW = ROWS.keys()", ORDER),
    ("list(Own(ROWS))", "class Own(set): pass", ORDER),
    ("list(kept())", "@functools.cache\ndef kept(): return frozenset(ROWS)\nkept()", ORDER),
    ("QUEUE[0]", "QUEUE = list(crew())", ORDER),
    ("first()", "def first(queue=tuple(crew())): return queue[0]", ORDER),
    ("step()", "def step(): pass\nif random.random() < 0: step = None", CHANCE),
    ("a_helper.twice(1)", "if time.time() < 0: a_helper.twice = None", WORLD),
    ("LIMIT", "LIMIT = os.environ.get('LIMIT')", WORLD),
    ("argv[0]", "from sys import argv", WORLD),
    ("hash('Una')", "", "hash"),
    ("sorted(ROWS, key=hash)", "", "hash"),
    ("'Una'.__hash__()", "", "hash"),
    ("KEY(ROWS)", "KEY = id", "identity"),
    ("str(Bare())", "", ADDRESS),
    ("'%s' % object()", "", ADDRESS),
    ("sorted([Bare(), Bare()], key=repr)", "", ADDRESS),
    ("rules = [lambda: 0]\nf'{rules}'", "", ADDRESS),
    ("os.getenv('HOME')", "", WORLD),
    ("pathlib.Path('plan').exists()", "", WORLD),
    ("sys.flags.hash_randomization", "", WORLD),
    ("NOW()", "NOW = functools.partial(time.time)", WORLD),
    ("import platform; platform.node()", "", "module platform"),
    ("from datetime import date\n(lambda: date.today())()", "", WORLD),
    ("DRAW()", "DRAW = random.Random(1).random", CHANCE),
    ("statistics.NormalDist().samples(1)", "", CHANCE),
    ("a_helper.CALLS.append(1)", "", STATE),
    ("a_helper.count()", "", STATE),
    ("a_helper.COUNT = 1", "", STATE),
    ("next(TURNS)", "TURNS = itertools.cycle([0, 1])", STATE),
    ("Bare.seen = True", "", STATE),
    ("mechanism.seen = True", "", STATE),
    ("FLAGS[0] = 1", "FLAGS = bytearray(1)", STATE),
    ("TAKEN.add(1)", "TAKEN = set()", STATE),
    ("kept().append(1)", "@functools.cache\ndef kept(): return []", STATE),
]
RULE = "class Rule(Base):\n def run(self): pass"
REPEATABLE = [
    *[
        (body, "")
        for body in [
            "left = set(range(5)); left.pop(); [job for job in left - {2}]; min(left, key=abs)",
            "list({(0, 1), (1, 0)}), list({Pair(0, 1), Pair(1, 0)}), list({Fraction(1, 2), 0.25})",
            "list({0: 1, 2: 3}.keys() - [0]), list(map(abs, set(range(2)))), 'Una' in {'Una', 'Vic'}",
            "held = collections.defaultdict(set); held[0].add(1); copy.deepcopy(held)",
            "print(ROWS, costs, file=sys.stderr); logging.getLogger('plan').debug('begun')",
            "[f'machine {at}' for at in range(2)], ', '.join(str(at) for at in range(2)), '%d' % sys.maxsize",
            "{Person('Una'): 0}, Bare(), 7 % 2, Colour.RED.value, repr(3) if False else 0",
            "import math as m; from a_helper import twice; twice(m.inf); a_helper.twice(1)",
            "list({frozenset({a * b for b in range(3)}) for a in range(3)}), list({*range(3), 5, *[7]})",
            "list(itertools.accumulate(costs[0])), list({0, 1})",
            "if len(costs) > 9: time.time()",
        ]
    ],
    ("list(JOBS)", "JOBS = set(range(3))"),
    ("Rule().run()", "import abc\nclass Base(abc.ABC):\n @abc.abstractmethod\n def run(self): ...\n" + RULE),
    ("square(3)", "@functools.cache\ndef square(number): return number**2"),
    (
        "a_helper.twice(math.inf), copy.copy(1)",
        "import numpy\nEXAMPLE = numpy.random.default_rng().random(), list(crew())",
    ),
    (
        "numpy.sum(costs), fairspec.mechanisms.min_work(costs)",
        "import numpy, fairspec.mechanisms\nEXAMPLE = list(crew())",
    ),
    ("numpy.inf, ROWS['Una']", "import numpy"),
    ("fairspec.spec.loads(costs, [0]), ROWS['Una']", "import fairspec"),
]


@pytest.fixture
def written(tmp_path, monkeypatch):
    def write(body, on_import="", answer="[int(costs[1][0] < costs[0][0])]"):
        function = f"def mechanism(costs):\n{indent(body, '    ')}\n    return {answer}\n"
        (tmp_path / "a_helper.py").write_text(HELPER)
        (tmp_path / "mine.py").write_text(f"{PREAMBLE}\n{on_import}\n{function}")
        return f"{tmp_path / 'mine.py'}:mechanism"

    monkeypatch.setattr(sys, "path", [*sys.path])
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    yield write
    sys.modules.pop("a_helper", None)


def explored(name):
    setting = SearchSetting(2, 1)
    report = confirming.explored(as_subject(name).load(setting)[0], setting)
    assert not report.finding
    return report


@pytest.mark.slow
@pytest.mark.parametrize(("body", "on_import", "cause"), VARYING)
def test_what_may_differ_from_run_to_run_is_never_proved(body, on_import, cause, written):
    report = explored(written(body, on_import))
    assert not report.proved and cause in report.doubt


@pytest.mark.parametrize(("body", "on_import"), REPEATABLE)
def test_what_cannot_differ_is_still_proved(body, on_import, written):
    report = explored(written(body, on_import))
    assert (report.proved, report.doubt) == (True, None)


def test_a_function_is_proved_beside_one_with_a_librarys_decorator(written):
    pytest.importorskip("icontract")
    other = "import icontract\n@icontract.require(lambda costs: costs)\ndef other(costs): pass"
    assert explored(written("a_helper.twice(1)", other)).proved


def test_sets_are_not_believed_on_a_python_that_hides_them(written, monkeypatch):
    monkeypatch.setattr("proofs.search.faults.set_order.Sets.look", lambda self: None)
    monkeypatch.setattr(purity, "_sees_the_order_of_sets", purity._sees_the_order_of_sets.__wrapped__)
    assert "this version of Python" in explored(written("list(set(ROWS))")).doubt


@pytest.mark.slow
def test_the_order_of_a_set_is_not_proved_under_a_seed_that_happens_to_be_right(written, monkeypatch):
    def is_lucky(seed):
        monkeypatch.setenv("PYTHONHASHSEED", str(seed))
        program = "raise SystemExit([*set(['Una', 'Vic'])] != ['Una', 'Vic'])"
        return not subprocess.run([sys.executable, "-S", "-c", program], check=False).returncode

    name = written("", answer="[ROWS[[*set(ROWS)][costs[1][0] < costs[0][0]]]]")
    assert any(map(is_lucky, range(1, 99)))
    result = fairspec.search(2, 1, mechanism=name, time_limit=2)
    assert result.status == "unknown"
    assert not all(map(is_lucky, range(1, 99)))
    assert fairspec.search(2, 1, mechanism=name, time_limit=600).status == "found"


def test_a_restriction_is_held_to_the_same_rules(written):
    name = written("", "QUEUE = list(crew())", answer="costs[ROWS[QUEUE[0]]][0] == 0")
    with pytest.raises(fairspec.InputError, match=ORDER):
        fairspec.search(2, 1, where=name, time_limit=600)
