"""What a search examines: a user's function, a mechanism of the catalogue, or a solver of `solve`.

Each says which notion is its own, whether it fits a setting, and how to `load` it as a function of the costs.
Its `rule` is what it does to the bundles of a start, and its `doubt` is why its paths cannot be followed.
"""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from fairspec._shared.user_function import UserFunction
from impl.errors import InputError
from impl.mechanisms.catalogue import MECHANISMS, Mechanism
from impl.model.instance import Instance
from impl.model.notions import NONE, PROPORTIONAL
from impl.spec.numbers import Assignment, Costs
from impl.spec.schedules import as_costs
from proofs.search.faults.purity import loaded
from proofs.search.setting import SearchSetting

_OfCosts = Callable[[Costs], Assignment]

_LIMITS: dict[str, Any] = {"time_limit": 0.05, "workers": 1}


@dataclass(frozen=True)
class FunctionSubject(UserFunction):
    """A user's function, as a file to load or as a pickle. It is only ever run in a process of its own."""

    own_notion = PROPORTIONAL.name
    doubt = None

    def require_fit(self, setting: SearchSetting) -> None:
        """A function may be tried on any setting."""

    def rule(self, setting: SearchSetting) -> None:
        """Nothing is known of what it does to bundles."""

    def load(self, setting: SearchSetting) -> Any:
        return loaded(self.function, self.own_name)


@dataclass(frozen=True)
class Solver:
    """A method of `solve` that is no mechanism. It aims at the notion that is asked."""

    name: str
    own_notion = PROPORTIONAL.name
    doubt = "it calls NumPy and solvers"

    def _options(self, setting: SearchSetting) -> dict[str, Any]:
        return {"fairness": setting.fairness, "alpha": setting.alpha, "goods": setting.goods}

    def require_fit(self, setting: SearchSetting) -> None:
        _require_solvable(self.name, self._options(setting))

    def rule(self, setting: SearchSetting) -> None:
        """It has no start."""

    def load(self, setting: SearchSetting) -> _OfCosts:
        from fairspec._solving import solve

        return lambda rows: solve(rows, method=self.name, **self._options(setting), **_LIMITS).assignment


@dataclass(frozen=True)
class BuiltIn:
    """A mechanism of the catalogue. It does what it does, whatever is asked, from a shortest schedule."""

    name: str
    doubt = None

    @property
    def mechanism(self) -> Mechanism:
        return MECHANISMS[self.name]

    @property
    def own_notion(self) -> str:
        return self.mechanism.notion.name

    def _options(self, setting: SearchSetting) -> dict[str, Any]:
        alpha = setting.alpha if self.mechanism.needs_alpha else 1
        return {"fairness": self.own_notion, "alpha": alpha, "goods": setting.goods}

    def require_fit(self, setting: SearchSetting) -> None:
        if self.mechanism.needs_equal_rows and not setting.normalized:
            raise InputError(f"the method {self.name} needs equal row sums: add --normalized")
        _require_solvable(self.name, self._options(setting))

    def rule(self, setting: SearchSetting) -> _OfCosts | None:
        """It runs without its contracts, which the search stands in for."""
        if self.mechanism.reallocate is None:
            return None
        reallocate = inspect.unwrap(self.mechanism.reallocate)
        arguments = self.mechanism.arguments(setting.machines, setting.alpha)
        return lambda table: reallocate(table, *arguments).assignment

    def load(self, setting: SearchSetting) -> _OfCosts:
        assign, goods = self.mechanism.assign, setting.goods
        if assign and not self.mechanism.reallocate:
            return lambda rows: assign(as_costs(rows) if goods else rows)
        from fairspec._solving import solve

        def from_a_shortest_schedule(rows: Costs) -> Assignment:
            start = solve(rows, NONE.name, goods=goods, **_LIMITS)
            return solve(rows, method=self.name, start=start, **self._options(setting), **_LIMITS).assignment

        return from_a_shortest_schedule


def _require_solvable(method: str, options: dict[str, Any]) -> None:
    """Let `solve` refuse, in its own words, what the method does not take."""
    # The package comes first, or this could deadlock with a thread that is importing it.
    from fairspec._solving import posing
    from impl.scheduling.planning import methods

    posing.pose(Instance.from_rows([[1]]), methods()[method], **options)


Subject = FunctionSubject | Solver | BuiltIn


def as_subject(mechanism: object) -> Subject:
    from impl.scheduling.planning import methods

    if isinstance(mechanism, str) and mechanism in methods():
        return BuiltIn(mechanism) if mechanism in MECHANISMS else Solver(mechanism)
    return FunctionSubject.of(mechanism, "the mechanism", methods())
