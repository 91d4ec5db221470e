"""`impl.spec`, which users run, says the same as the theory, on every real table of a size."""

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

from impl.spec import efficiency, envy, proportionality, schedules
from impl.spec.numbers import every
from proofs.claim import Matrix, Setting, nonnegative, on_table, unknowns
from proofs.execution.running import Check, call, demand, demand_same
from proofs.execution.symbolic import Symbolic
from proofs.execution.unrolling import unroll
from proofs.logic.terms import Term
from proofs.theory.definitions import A, alpha, goods, i, is_alpha_locally_efficient, jobs, k, p

SIZES = ((2, 2), (2, 3), (3, 3))


class _Pair(NamedTuple):
    """A function of `impl.spec`, the inputs that it takes, and the term that it must equal."""

    function: Callable[..., Any]
    takes: str
    term: Term


_PAIRS = {
    pair.function.__name__: pair
    for pair in (
        _Pair(schedules.is_nonnegative, "costs", jobs.is_nonnegative()),
        _Pair(schedules.is_normalized, "costs", jobs.is_normalized()),
        _Pair(schedules.total_cost, "costs assignment", jobs.total(A)),
        _Pair(schedules.makespan, "costs assignment", jobs.objective(A)),
        _Pair(schedules.egalitarian_welfare, "costs assignment", goods.objective(A)),
        _Pair(efficiency.is_mean_efficient, "costs assignment", jobs.is_mean_efficient(A)),
        _Pair(
            efficiency.is_locally_efficient, "costs assignment alpha", is_alpha_locally_efficient(A, alpha)
        ),
        _Pair(proportionality.is_proportional, "costs assignment payments", jobs.is_proportional(A, p)),
        _Pair(
            envy.is_cyclic_envy_free, "costs assignment payments alpha", jobs.is_cyclic_envy_free(A, p, alpha)
        ),
        _Pair(envy.is_envy_free, "costs assignment payments alpha", jobs.is_envy_free(A, p, alpha)),
    )
}


def _values(costs: Matrix, assignment: Any, payments: Any, alpha: Any) -> dict[str, Any]:
    return {**on_table(costs), "A": assignment, "p": payments, "alpha": alpha}


def _same(name: str, **inputs: Any) -> None:
    function, takes, term = _PAIRS[name]
    ours, theirs = function(*map(inputs.get, takes.split())), unroll(term, **_values(**inputs))
    demand_same(f"{name} agrees with the paper's definition", ours, theirs)


def _bundle_table(**inputs: Any) -> None:
    table, machines = (
        schedules.bundle_table(inputs["costs"], inputs["assignment"]),
        range(len(inputs["costs"])),
    )
    for row in machines:
        for column in machines:
            entry = unroll(jobs.cost(A, i, k), **_values(**inputs), i=row, k=column)
            demand_same("entry (i, k) of the bundle table is c_i(A_k)", table[row][column], entry)


def _as_costs(costs: Matrix, assignment: Any, payments: Any, alpha: Any) -> None:
    signed, values = schedules.as_costs(costs), _values(costs, assignment, [-x for x in payments], alpha)
    for name, ours, term in (
        ("mean efficiency", efficiency.is_mean_efficient(signed, assignment), goods.is_mean_efficient(A)),
        (
            "proportionality",
            proportionality.is_proportional(signed, assignment, payments),
            goods.is_proportional(A, p),
        ),
    ):
        demand_same(f"{name} for goods is that for negative costs", ours, unroll(term, **values))


def _is_schedule(costs: Matrix, assignment: Any, **_: Any) -> None:
    demand("a schedule is accepted", schedules.is_schedule(costs, assignment))
    for wrong in (assignment[1:], (*assignment, 0), (-1, *assignment[1:]), (len(costs), *assignment[1:])):
        demand(f"{list(wrong)} is rejected as a schedule", not schedules.is_schedule(costs, wrong))


def _envy_graph(costs: Matrix, assignment: Any, payments: Any, alpha: Any) -> None:
    for notion, name in (("envy-free", "is_envy_free"), ("cyclic", "is_cyclic_envy_free")):
        met = envy.removes_envy(envy.envy_graph(notion, costs, assignment, alpha), payments)
        theirs = unroll(_PAIRS[name].term, **_values(costs, assignment, payments, alpha))
        demand_same(f"payments meet the {notion} arcs exactly when they are fair", met, theirs)


_RUNS: dict[str, Callable[..., None]] = {
    **{name: partial(_same, name) for name in _PAIRS},
    "bundle_table": _bundle_table,
    "as_costs": _as_costs,
    "is_schedule": _is_schedule,
    "envy_graph": _envy_graph,
}
DEFINITIONS = tuple(_RUNS)


def _replay(name: str, costs: Matrix, assignment: Any, payments: Any, alpha: Fraction) -> str:
    takes = (
        _PAIRS[name].takes
        if name in _PAIRS
        else {"envy_graph": "payments alpha", "as_costs": "payments"}.get(name, "")
    )
    options = {key: value for key, value in (("payments", payments), ("alpha", alpha)) if key in takes}
    return call("check", costs, assignment, **options, goods=name in ("as_costs", "egalitarian_welfare"))


def checks(names: Iterable[str], setting: Setting) -> Iterator[Check]:
    """For every schedule, with costs, payments and 0 < α ≤ 1 unknown. At α = 1, costs have any sign."""
    discount = Symbolic.named("alpha")
    inputs = {"costs": setting.costs(), "payments": unknowns("p", setting.machines), "alpha": discount}
    # The paper also compares a machine with itself, which says something only of negative costs at α < 1.
    assuming = [discount > 0, discount <= 1, (discount == 1) | every(nonnegative(setting.costs()))]
    for name in names:
        for assignment in setting.schedules():
            yield Check(
                name,
                setting.size,
                _RUNS[name],
                {**inputs, "assignment": assignment},
                assuming,
                partial(_replay, name),
                lambda: [(discount == 1) | (2 * discount == 1)],
            )
            if name in _PAIRS and _PAIRS[name].takes == "costs":
                break
