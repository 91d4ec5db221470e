"""What a search examines: a user's function, a mechanism of the catalogue, or a solver of `solve`.

Each says which notion is its own, whether it fits a setting, and how to `load` it as a function of the costs.
That comes with whether it takes a start too. Its `rule` is what it does to the bundles of a start, and its
`doubt` is why its paths cannot be followed.
"""

import inspect
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

from fairspec._shared.user_function import UserFunction
from impl.errors import InputError
from impl.mechanisms.catalogue import MECHANISMS, Mechanism
from impl.model.instance import Instance
from impl.model.notions import NONE, PROPORTIONAL
from impl.spec.numbers import Assignment, Costs
from impl.spec.schedules import as_costs
from proofs.search.faults.outcomes import FAIRNESS, Own
from proofs.search.faults.purity import loaded
from proofs.search.setting import SearchSetting

_OfCosts = Callable[[Costs], Assignment]
_Loaded = tuple[Callable[..., Any], bool]

MOST_LISTED_SCHEDULES = 10_000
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

    def load(self, setting: SearchSetting) -> _Loaded:
        mechanism = loaded(self.unchecked, self.own_name)
        parameters = _parameters(mechanism.function)
        takes_start = "start" in parameters and parameters["start"].default is inspect.Parameter.empty
        if not _accepts(mechanism.function, 1 + takes_start):
            raise InputError(
                f"{self.name} must take one argument, the costs as rows, or a second one named start too; "
                f"it takes ({', '.join(parameters)})"
            )
        if takes_start and setting.machines**setting.jobs > MOST_LISTED_SCHEDULES:
            raise InputError(
                f"{self.name} would be followed from each of {setting.machines}^{setting.jobs} starts, "
                f"and the most is {MOST_LISTED_SCHEDULES:,}"
            )
        return mechanism, takes_start


@dataclass(frozen=True)
class OwnFunction(UserFunction):
    """A user's conjecture, amount to maximize or notion of fairness. `role` is the keyword that gave it."""

    role: str = ""

    @classmethod
    def in_role(cls, given: object, role: str, built_in: Collection[str] = ()) -> Self:
        own = replace(cls.of(given, role, built_in), role=role)
        # The brackets keep a function from passing for the built-in thing of its name.
        return replace(own, name=f"{own.name}()") if own.name in built_in else own

    def load(self, subject: "Subject | None") -> Own:
        function = loaded(self.unchecked, self.own_name.removesuffix("()"))
        parameters = _parameters(function.function)
        # A method of `solve` is examined without its payments.
        offered = ["other"] * (self.role != FAIRNESS) + ["payments"] * isinstance(subject, FunctionSubject)
        takes = [name for name in offered if name in parameters]
        given = ["costs", *["assignment"] * (bool(subject) or self.role == FAIRNESS)]
        if not _accepts(function.function, len(given), takes):
            case = f"with the mechanism {subject.name}" if subject else "without a mechanism"
            more = f", and may add a parameter named {' or '.join(offered)}" * bool(offered)
            wanted, taken = ", ".join(given), ", ".join(parameters)
            raise InputError(f"{case}, {self.name} must take ({wanted}){more}; it takes ({taken})")
        return Own(self.role, function, frozenset(takes), self.name)


def _parameters(function: Callable[..., Any]) -> Mapping[str, inspect.Parameter]:
    try:
        return inspect.signature(function).parameters
    except ValueError:
        return {}  # Compiled functions need not have a signature.


def _accepts(function: Callable[..., Any], positional: int, named: Sequence[str] = ()) -> bool:
    try:
        inspect.signature(function).bind(*[None] * positional, **dict.fromkeys(named))
    except (TypeError, ValueError) as error:
        return isinstance(error, ValueError)  # It has no signature.
    return True


@dataclass(frozen=True)
class Solver:
    """A method of `solve` that is no mechanism. It aims at the notion that is asked."""

    name: str
    own_notion = PROPORTIONAL.name
    doubt = "calls NumPy and solvers"

    def _options(self, setting: SearchSetting) -> dict[str, Any]:
        return {"fairness": setting.fairness, "alpha": setting.alpha, "goods": setting.goods}

    def require_fit(self, setting: SearchSetting) -> None:
        _require_solvable(self.name, self._options(setting))

    def rule(self, setting: SearchSetting) -> None:
        """It has no start."""

    def load(self, setting: SearchSetting) -> _Loaded:
        from fairspec._solving import solve

        options = {"method": self.name, **self._options(setting), **_LIMITS}
        return lambda rows: solve(rows, **options).assignment, False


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

    def load(self, setting: SearchSetting) -> _Loaded:
        assign, goods = self.mechanism.assign, setting.goods
        if assign and not self.mechanism.reallocate:
            return lambda rows: assign(as_costs(rows) if goods else rows), False
        from fairspec._solving import solve

        def from_a_shortest_schedule(rows: Costs, start: Any = None) -> Assignment:
            start = start or solve(rows, NONE.name, goods=goods, **_LIMITS)
            return solve(rows, method=self.name, start=start, **self._options(setting), **_LIMITS).assignment

        return from_a_shortest_schedule, True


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
