"""`check` on a tree of job prices that is forged, damaged or huge."""

import copy
import json
from fractions import Fraction
from pathlib import Path

import pytest

import fairspec
from fairspec._certificate import as_certificate, read_certificate
from impl.model.instance import Instance
from impl.model.request import Request

# The release wrote this tree. It has trades, which the solver no longer makes.
STORED = Path(__file__).parents[1] / "stored" / "format-2"
TABLE = fairspec.read(STORED / "liked.csv")


@pytest.fixture(scope="module")
def stored():
    document = json.loads((STORED / "liked.trades.json").read_text())
    assert document["status"] == "optimal" and document["certificate"]["trades"]
    return document


def first(certificate, key):
    return next(
        step for step in certificate["tree"] if any(step.get(key, ()) if key != "job" else [key in step])
    )


def bound_after(stored, edit):
    document = copy.deepcopy(stored)
    edit(document["certificate"])
    return next(each for each in fairspec.check(TABLE, document).claims if each.name == "bound")


def test_the_stored_tree_is_confirmed_and_so_is_one_that_prices_envy(stored):
    result = fairspec.solve(TABLE, "envy-free", goods=True, work_limit=400)
    assert (result.status, result.objective) == ("optimal", int(stored["objective"])) and hash(
        result.certificate
    )
    assert (
        fairspec.check(TABLE, stored).ok
        and fairspec.check(TABLE, json.loads(json.dumps(result.to_dict()))).ok
    )


DAMAGE = {
    "no last step": (lambda c: c["tree"].pop(), "leaves a case open"),
    "no steps": (lambda c: c["tree"].clear(), "leaves a case open"),
    "a step too many": (lambda c: c["tree"].append(c["tree"][-1]), "goes on after"),
    "a price too few": (lambda c: first(c, "prices")["prices"].pop(), "too few numbers"),
    "a negative multiplier": (lambda c: first(c, "multipliers").update(multipliers=[-1]), "negative"),
    "a low profit": (lambda c: first(c, "prices").update(profits=[-(2**60)] * 4), "can earn more"),
    "no trades": (lambda c: c["trades"].clear(), "too many"),
    "one taker for two bundles": (lambda c: c["trades"].append([0, 0, 1, 2]), "taker of its own"),
    "a job that is not there": (lambda c: first(c, "job").update(job=12), "names no pair"),
    "a better target": (lambda c: c.update(target=str(int(c["target"]) - 1)), "fails"),
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_tree_is_refuted_with_the_cause(stored, damage):
    edit, cause = DAMAGE[damage]
    bound = bound_after(stored, edit)
    assert bound.holds is False and cause in bound.detail


def test_a_tree_for_envy_shows_nothing_without_it(stored):
    assert not fairspec.check(TABLE, {**stored, "fairness": "none", "repair": None}).ok


HUGE = {
    "numbers": lambda c: first(c, "prices").update(slopes=[10**4000] * 4),
    "target": lambda c: c.update(target="1e900"),
    "trades for each step": lambda c: c.update(trades=[[1, 0, 2, 3]] * 9000, tree=c["tree"] * 900),
    "depth": lambda c: c.update(tree=[{"job": 0, "machine": 0}] * 30_000),
}


@pytest.mark.slow
@pytest.mark.parametrize("part", HUGE)
def test_a_huge_tree_is_left_undecided(stored, part):
    bound = bound_after(stored, HUGE[part])
    assert bound.holds is None and "not checked" in bound.detail


MALFORMED = {
    "the certificate's tree must be a list": lambda c: c.pop("tree"),
    "entry 0 of the certificate's tree must be an object": lambda c: c["tree"].insert(0, 7),
    '"machine" in entry 0 of the certificate\'s tree must be a whole': lambda c: c["tree"].insert(
        0, {"job": 1}
    ),
    '"siblings" in entry 0 of the certificate\'s tree must be a list': lambda c: c["tree"].insert(
        0, {"job": 1, "machine": 0, "siblings": 2}
    ),
    'entry 1 of "prices" in entry 0 of': lambda c: c["tree"].insert(0, {"prices": [1, 0.5]}),
    '"level" in entry 0 of the certificate\'s tree must be a whole': lambda c: c["tree"].insert(
        0, {"machine": 0, "level": [1]}
    ),
    '"floors" in entry 0 of the certificate\'s tree must be a list': lambda c: c["tree"].insert(
        0, {**first(c, "prices"), "envies": [], "floors": 1}
    ),
    "entry 0 of entry 0 of the certificate's trades": lambda c: c["trades"].insert(0, [True]),
}


@pytest.mark.parametrize("message", MALFORMED)
def test_a_malformed_tree_is_an_error_that_names_the_place(stored, message):
    with pytest.raises(fairspec.InputError, match=message):
        bound_after(stored, MALFORMED[message])


# The first machine could do all three jobs in 3, but it would then envy the second.
UNEVEN = [[1, 1, 1], [4, 4, 4]]
_ENVY = {"multipliers": [], "slopes": [0, 0], "floors": [0, 0], "envies": [[0, 1], [0, 0]]}
BY_ENVY = [{"prices": [1, 1, 1], "profits": [1, 0], **_ENVY}]
IN_PARTS = [{**BY_ENVY[0], "pivots": [[2, -1, 0, -1, -1]]}]
BY_LEVEL = [
    {"machine": 0, "level": 2},
    {"prices": [1, 1, 1], "profits": [2, 0], **_ENVY, "envies": [[0, 0], [0, 0]]},
    {"prices": [0, 0, 0], "profits": [0, 0], **_ENVY, "floors": [1, 0]},
]


def with_tree(tree, unit=1):
    table = [[cost * unit for cost in row] for row in UNEVEN]
    document = fairspec.solve(table, "ef1", payments="none").to_dict()
    certificate = {"kind": "price-tree", "target": str(4 * unit), "trades": [], "tree": tree}
    return table, {**document, "certificate": certificate}


@pytest.mark.parametrize("unit", [1, 7, Fraction(1, 4)])
@pytest.mark.parametrize("tree", [BY_ENVY, IN_PARTS, BY_LEVEL])
def test_envy_and_levels_are_stored_in_the_tables_unit(tree, unit):
    table, document = with_tree(tree, unit)
    assert fairspec.check(table, document).ok
    request = Request(Instance.from_rows(table), "ef1", money=False)
    record = read_certificate(request, document["certificate"])
    assert as_certificate(request, record).to_dict()["tree"] == tree


@pytest.mark.parametrize(
    ("at", "change", "holds"),
    [
        (0, {"level": 3}, False),
        (0, {"level": 0}, False),
        (0, {"machine": 2}, False),
        (2, {"floors": [0, 0]}, False),
        (2, {"pivots": [[0, -1]]}, False),
        (2, {"pivots": [[10**400, -1, -1]]}, False),
        (0, {"level": 10**400}, None),
        (2, {"floors": [10**400, 0]}, None),
        (2, {"envies": [[0, 10**400], [0, 0]]}, None),
    ],
)
def test_wrong_levels_are_refuted_and_huge_ones_left_undecided(at, change, holds):
    tree = [step | change if place == at else step for place, step in enumerate(BY_LEVEL)]
    claims = fairspec.check(*with_tree(tree, 7)).claims
    assert next(each for each in claims if each.name == "bound").holds is holds
