"""The twins of `search-reductions`, and the checks that tie it to the search.

In the order of `THEOREMS` the reductions lead to a special form, and the checks show that `case_of` assumes
no more than that form. That they combine so, and that `shapes` misses no case, is tested and not proved.
"""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import islice, product
from typing import Any

from impl.model.notions import NOTIONS
from impl.spec import numbers
from proofs.claims.claim import Claim, Twin
from proofs.claims.search_reductions import proof
from proofs.search.price.reductions import Shape, case_of, level_variable, shapes
from proofs.search.setting import SearchSetting
from proofs.symbolic.running import Check, demand
from proofs.symbolic.scopes import Matrix, Scope, unknown_table
from proofs.symbolic.unrolling import unroll
from proofs.trusted.logic.notation import both, every, implies, when
from proofs.trusted.logic.statement import Statement
from proofs.trusted.logic.terms import Term
from proofs.trusted.statements.search_reductions import (
    CAN_CAP,
    CAN_SHIFT,
    CAPPING,
    ENTRIES,
    FORCES,
    IS_CAPPED,
    IS_SHIFTED,
    MERGING,
    ON_A_RING,
    RENAMING,
    SHIFTING,
    WEAKENING,
    after,
    d,
    fits,
    has_its_signs,
    is_lined_up,
    level,
    normalized,
    number_of,
    order,
)
from proofs.trusted.words.variables import B, c, m, n

# A ring has (m − 1)! shapes, and EF1 has one for each list of bundle sizes.
_MOST_SHAPES = 3

# Where the reductions lead. Jobs that share a bundle can be renamed so that the dearer comes first.
_SPECIAL_FORM = both(
    has_its_signs(after),
    implies(normalized, after.is_normalized()),
    fits(after, B),
    is_lined_up(after, B, order),
    every(n - 1, lambda j: implies(B(j) == B(j + 1), d(B(j), j) >= d(B(j), j + 1))),
    implies(CAN_SHIFT, IS_SHIFTED),
    implies(CAN_CAP, IS_CAPPED),
)
_LOW = 99 * level / 100
_CAPPED_LOW = every(m, n, lambda i, j: d(i, j) == when(c(i, j) <= _LOW, c(i, j), _LOW))


def _settings(scope: Scope) -> Iterator[SearchSetting]:
    for notion, goods, equal_rows in product(NOTIONS.values(), (False, True), (False, True)):
        setting = SearchSetting(scope.machines, scope.jobs, notion.name, goods=goods, normalized=equal_rows)
        if not notion.asks_nothing:
            yield setting
        if notion.takes_alpha and not goods:
            yield replace(setting, alpha=Fraction(1, 2))


def _run(setting: SearchSetting, shape: Shape, costs: Matrix) -> None:
    case = case_of(setting, shape)
    same = (a == b for rows in zip(case.costs, costs, strict=True) for a, b in zip(*rows, strict=True))
    demand("a table of the special form is in its case", numbers.every([*same, *case.assumptions]))


def _checks(scope: Scope) -> Iterator[Check]:
    for setting in _settings(scope):
        costs = unknown_table(setting.machines, setting.essential_jobs)
        values: dict[str, Any] = {
            "m": setting.machines,
            "n": setting.essential_jobs,
            "d": costs,
            "top": setting.sign,
            "level": level_variable(),
            "notion": number_of(setting.notion),
            "alpha": setting.alpha,
            "goods": setting.goods,
            "normalized": setting.normalized,
        }
        for shape in islice(shapes(setting), _MOST_SHAPES):
            form = unroll(_SPECIAL_FORM, **values, B=shape.optimal, order=shape.order)
            yield Check(
                "case_of", scope.size, _run, {"setting": setting, "shape": shape, "costs": costs}, [form]
            )


def _loosened(statement: Statement, label: str, instead: Term | None = None) -> Statement:
    """That the level is still forced if this hypothesis is dropped, or replaced."""
    given = {**statement.given, label: Term(True) if instead is None else instead}
    return Statement(given, {FORCES: statement.then[FORCES]} if FORCES in statement.then else statement.then)


_CYCLIC, _EF1, _ENVY_FREE = (number_of(NOTIONS[name]) for name in ("cyclic", "ef1", "envy-free"))

CLAIM = Claim(
    proofs=[
        proof.scaling,
        proof.keeping_agents_busy,
        proof.grouping_jobs,
        proof.merging_jobs,
        proof.ordering_machines,
        proof.renaming,
        proof.shifting_columns,
        proof.capping_costs,
        proof.weakening_the_notion,
    ],
    example={
        "m": 2,
        "n": 2,
        "kept": 2,
        "notion": _ENVY_FREE,
        "alpha": 1,
        "beta": 1,
        "unit": 2,
        "B": (0, 1),
        "order": (0, 1),
    },
    twins=[
        Twin(
            "merging keeps a witness for EF1",
            _loosened(MERGING, "the notion is not EF1 or EFX"),
            {
                "notion": _EF1,
                "n": 3,
                "B": (0, 1, 1),
                "group": (0, 1, 1),
                "owner": (0, 1),
                "goods": True,
                "c": [[0, -1, -1], [-3, -7, -7]],
            },
        ),
        Twin(
            "the machines of a ring can be renamed freely",
            _loosened(RENAMING, ON_A_RING),
            {
                "m": 3,
                "notion": _CYCLIC,
                "pi": (1, 0, 2),
                "sigma": (0, 1),
                "A": (1, 0),
                "c": [[4, 6], [2, 4], [5, 5]],
            },
        ),
        Twin(
            "columns can be shifted at α = 3/4",
            _loosened(SHIFTING, "chores at α = 1, and not EF1 or EFX"),
            {"alpha": Fraction(3, 4), "goods": False, "c": [[8, 9], [2, 7]]},
        ),
        Twin(
            "costs can be capped at 99/100 of the level",
            _loosened(CAPPING, ENTRIES, _CAPPED_LOW),
        ),
        Twin(
            "1/2-envy-freeness costs as much as envy-freeness",
            _loosened(WEAKENING, "β is 1, or α if the notion takes that"),
            {"beta": Fraction(1, 2)},
        ),
    ],
    checks=_checks,
    sizes=[(2, 3), (3, 2)],
    misfit=lambda scope: "it is about the search, and not about one table" if scope.given else None,
    fixes=lambda _: (
        f"only the form that `case_of` assumes, for {_MOST_SHAPES} shapes of each setting, at α = 1 and 1/2"
    ),
)
