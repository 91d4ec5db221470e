"""The tables that meet a restriction, as a formula that can be sent to another process."""

import math
import operator
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple, Self

import z3

from impl.spec.numbers import Costs, Truth
from proofs.search.deadline import Z3Deadline
from proofs.search.evaluation import FrozenCosts
from proofs.search.setting import SearchSetting
from proofs.symbolic.numbers import Symbolic, formula, term, value_in
from proofs.symbolic.obligations import script_of
from proofs.trusted.logic.limits import Limits

_POWERS_OF_TEN = range(1, 13)


class NotLinearError(Exception):
    """The formula multiplies or divides one cost by another."""


class RegionQuery(NamedTuple):
    """Formulas that cannot all be true, as an SMT-LIB script."""

    name: str
    script: str

    @classmethod
    def of(cls, name: str, *formulas: Truth) -> Self:
        return cls(name, _script(*formulas))


def _script(*formulas: Truth) -> str:
    return script_of([*map(formula, formulas)], [z3.BoolVal(False)])


def unknown_costs(machines: int, jobs: int, name: str = "c") -> Costs:
    return [[Symbolic.named(f"{name}_{i}_{j}") for j in range(jobs)] for i in range(machines)]


@dataclass(frozen=True)
class Region:
    """The instances of the setting whose signed costs, as `unknown_costs` names them, meet `script`.

    `product` is the line of the restriction, if any, that multiplies or divides one cost by another.
    """

    setting: SearchSetting
    script: str
    product: str | None = None

    @classmethod
    def of(cls, setting: SearchSetting, condition: Callable[[Costs], Truth]) -> Self:
        costs = unknown_costs(setting.machines, setting.jobs)
        return cls(setting, _script(setting.admits(costs), condition(costs)))

    @property
    def costs(self) -> Costs:
        return unknown_costs(self.setting.machines, self.setting.jobs)

    @property
    def condition(self) -> z3.BoolRef:
        return _parsed(self.script)

    @property
    def cone(self) -> z3.BoolRef:
        """The costs are a positive multiple of a table in the region. Unlike the region, it can be scaled."""
        return _cone(self.script)

    def _at(self, whole: z3.BoolRef, costs: Costs) -> z3.BoolRef:
        rows = zip(self.costs, costs, strict=True)
        pairs = ((term(x), term(cost)) for both in rows for x, cost in zip(*both, strict=True))
        return z3.simplify(z3.substitute(whole, *pairs))

    def of_table(self, costs: Costs) -> z3.BoolRef:
        """The condition on other costs, which may be unknown."""
        return self._at(self.condition, costs)

    def contains(self, costs: Costs) -> bool:
        return bool(z3.is_true(self.of_table(costs)))

    def _read(self, solver: z3.Solver) -> FrozenCosts:
        model = solver.model()
        return tuple(tuple(value_in(model, cost) for cost in row) for row in self.costs)

    def example(self, deadline: Z3Deadline) -> FrozenCosts | None:
        """A table of the region, not all zero if it can be, or None if Z3 proves that there is none."""
        solver = z3.SimpleSolver()
        solver.add(self.condition)
        not_zero = formula(self.setting.sign * sum(map(sum, self.costs)) > 0)
        is_met = deadline.satisfiable(solver, not_zero) or deadline.satisfiable(solver)
        return self._read(solver) if is_met else None

    def near(self, costs: Costs, deadline: Z3Deadline) -> FrozenCosts:
        """A table of the region, which must have one, that keeps each of these costs in turn if it can."""
        solver = z3.SimpleSolver()
        solver.add(self.condition)
        for unknowns, row in zip(self.costs, costs, strict=True):
            for same in map(formula, map(operator.eq, unknowns, row)):
                if deadline.satisfiable(solver, same):
                    solver.add(same)
        deadline.satisfiable(solver)
        return self._read(solver)

    def multiple(self, costs: Costs) -> FrozenCosts | None:
        """A positive multiple of the costs in the region: themselves, or else decimals, if it can be."""
        solver, scale = z3.SimpleSolver(), _scale()
        solver.add(self._at(self.cone, costs))
        for wish in (scale == 1, z3.Or([scale == 10**power for power in _POWERS_OF_TEN]), scale > 0):
            if Limits(math.inf).check(solver, wish) == "sat":
                divisor = value_in(solver.model(), scale)
                return tuple(tuple(Fraction(cost) / divisor for cost in row) for row in costs)
        return None


def _scale() -> z3.ArithRef:
    return z3.Real("scale")


@lru_cache(maxsize=8)
def _parsed(script: str) -> z3.BoolRef:
    return z3.And(*z3.parse_smt2_string(script))


@lru_cache(maxsize=8)
def _cone(script: str) -> z3.BoolRef:
    """Multiply each comparison on costs/scale through by the scale: 2·c ≤ 5 becomes 2·c ≤ 5·scale."""
    done: dict[int, tuple[Any, Any]] = {}

    def scaled(node: Any) -> Any:
        if node.get_id() not in done:
            done[node.get_id()] = node, rebuilt(node)  # While the node is kept, no other takes its id.
        return done[node.get_id()][1]

    def rebuilt(node: Any) -> Any:
        if z3.is_bool(node) or not node.num_args():
            parts = [*map(scaled, node.children())]
            return node.decl()(*parts) if parts else node * _scale() if z3.is_rational_value(node) else node
        if z3.is_rational_value(known := z3.simplify(node)):
            return known * _scale()
        parts = node.children()
        if not (z3.is_mul(node) or z3.is_div(node)):
            return node.decl()(*map(scaled, parts))
        parts = [each if z3.is_rational_value(each := z3.simplify(part)) else part for part in parts]
        at, *others = (at for at, part in enumerate(parts) if not z3.is_rational_value(part))
        if others or (at and z3.is_div(node)):
            raise NotLinearError
        return node.decl()(*parts[:at], scaled(parts[at]), *parts[at + 1 :])

    return z3.And(_scale() > 0, scaled(_parsed(script)))


def closed_piece(node: Any, model: z3.ModelRef) -> Iterator[z3.BoolRef]:
    """Weak inequalities that hold in the model. Between it and any solution, a formula keeps its truth."""

    def is_true(part: z3.BoolRef) -> bool:
        return bool(z3.is_true(model.eval(part, model_completion=True)))

    parts = node.children()
    if z3.is_or(node) or z3.is_and(node):
        deciding = (part for part in parts if is_true(part) == z3.is_or(node))
        parts = [next(deciding)] if is_true(node) == z3.is_or(node) else parts
    elif z3.is_bool(node) and parts and z3.is_arith(parts[0]):
        a, b = parts
        if z3.is_eq(node) or z3.is_distinct(node):
            yield a <= b if is_true(a < b) else a >= b if is_true(a > b) else a == b
        else:
            yield a <= b if is_true(node) == (z3.is_le(node) or z3.is_lt(node)) else a >= b
    for part in parts:
        yield from closed_piece(part, model)
