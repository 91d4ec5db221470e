"""The mechanisms that a search examines: a function in a file or in memory, or a method of `solve`."""

import inspect
from dataclasses import dataclass
from typing import Any

import fairspec
from fairspec._shared.user_function import UserFunction
from impl.errors import InputError
from impl.spec.numbers import Assignment, Costs
from impl.spec.schedules import as_costs
from proofs.search.setting import Setting

_SECONDS_FOR_A_SOLVE = 0.05


@dataclass(frozen=True)
class Function(UserFunction):
    """A user's function, as a file to load or as a pickle. It is only ever run in a process of its own."""

    own_notion = "proportional"
    doubt = None

    def require_fit(self, setting: Setting) -> None:
        """A function may be tried on any setting."""

    def rule(self, setting: Setting) -> None:
        """Nothing is known of what it does to bundles."""

    def load(self, setting: Setting) -> Any:
        return self.function()


@dataclass(frozen=True)
class Method:
    """A method of `solve`. A mechanism that needs a start gets a shortest schedule."""

    name: str

    @property
    def own_notion(self) -> str:
        from fairspec._solving.methods import METHODS

        return METHODS[self.name].notions[0]

    @property
    def doubt(self) -> str | None:
        return "it calls NumPy and solvers" if self.name in ("auto", "exact", "lp-rounding") else None

    def _options(self, setting: Setting) -> dict[str, Any]:
        """The solvers aim at the notion that is asked; a mechanism does what it does, whatever is asked."""
        notion = setting.fairness if self.doubt else self.own_notion
        alpha = setting.alpha if self.doubt or self.name == "cyclic" else 1
        return {"method": self.name, "fairness": notion, "alpha": alpha, "goods": setting.goods}

    def require_fit(self, setting: Setting) -> None:
        from fairspec._solving.methods import pose
        from impl.instance import Instance

        if self.name == "normalized" and not setting.normalized:
            raise InputError("the method normalized needs equal row sums: add --normalized")
        pose(Instance.from_rows([[1]]), **self._options(setting))

    def rule(self, setting: Setting) -> Any:
        """What the method does to a table of bundles, without the contracts that the search stands in for."""
        from impl.mechanisms.anti_diagonal import anti_diagonal
        from impl.mechanisms.cyclic import cyclic
        from impl.mechanisms.envy_free_rounds import envy_free_rounds
        from impl.mechanisms.normalized import normalized_repair

        rules: dict[str, tuple[Any, ...]] = {
            "anti-diagonal": (anti_diagonal,),
            "normalized": (normalized_repair,),
            "envy-free-rounds": (envy_free_rounds,),
            "cyclic": (cyclic, setting.alpha),
        }
        if self.name not in rules:
            return None
        mechanism, *arguments = rules[self.name]
        return lambda table: inspect.unwrap(mechanism)(table, *arguments).assignment

    def load(self, setting: Setting) -> Any:
        from impl.mechanisms.min_work import min_work

        if self.name == "min-work":
            goods = setting.goods
            return lambda rows: min_work(as_costs(rows) if goods else rows)

        def solved(rows: Costs) -> Assignment:
            limits: dict[str, Any] = {"time_limit": _SECONDS_FOR_A_SOLVE, "workers": 1}
            start = None if self.doubt else fairspec.solve(rows, "none", goods=setting.goods, **limits)
            return fairspec.solve(rows, start=start, **self._options(setting), **limits).assignment

        return solved


Subject = Function | Method


def as_subject(mechanism: object) -> Subject:
    from fairspec._solving.methods import METHODS

    if isinstance(mechanism, str) and mechanism in METHODS:
        return Method(mechanism)
    return Function.of(mechanism, "the mechanism", METHODS)
