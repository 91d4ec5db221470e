"""`fairspec.prove`: check claims, ours or a user's, for all sizes, at one size, or on one table."""

import os
from collections.abc import Callable, Iterable
from contextlib import closing
from dataclasses import replace
from typing import Any

from fairspec._proving.naming import named_claims
from fairspec._proving.report import ProofReport
from fairspec._proving.runs import Run, be_silent
from fairspec._reading import as_instance
from fairspec._shared.extras import import_extra
from fairspec._shared.options import one_of, true_or_false, whole_number
from fairspec._shared.progress import require_listener
from fairspec._shared.writing import make_folder
from impl.errors import InputError
from impl.scheduling.problem import Problem
from proofs.symbolic.scopes import Scope
from proofs.symbolic.turns import z3_turn
from proofs.trusted.logic import asking, kernel
from proofs.trusted.statements import CLAIMS

__all__ = ["SOLVERS", "ProofReport", "prove"]

SOLVERS = ("z3", "cvc5")
# Beyond these, the formulas alone take minutes to write out.
_MAX_MACHINES, _MAX_JOBS = 8, 50
_MAX_RESOURCE_LIMIT = 2**32 - 1

_Claim = str | os.PathLike[str] | Callable[..., Any]


def prove(
    *claims: _Claim | Iterable[_Claim],
    machines: int | None = None,
    jobs: int | None = None,
    instance: Any = None,
    goods: bool = False,
    solver: str = "z3",
    export: str | os.PathLike[str] | None = None,
    resource_limit: int | None = None,
    workers: int = 1,
    progress: Callable[[str], None] | None = None,
) -> ProofReport:
    """Prove the named claims, or all of them, for all sizes, and verify the source of their code.

    A claim may also be a function of yours with a contract, "FILE.py:FUNCTION", or "FILE.py" for each such
    function that the file defines.

    With `machines` and `jobs`, check that one size directly. With `instance`, a cost table, decide the
    claims that apply to it. `solver="cvc5"` has cvc5 confirm each obligation after Z3, and `export` names
    a folder for them. `resource_limit` bounds each query, in Z3's steps. `workers` processes share the
    claims for all sizes, and `progress` receives lines of text.

    >>> report = prove("lower-bound")
    >>> report.status, report.claims[0].scope
    ('proved', 'all')
    """
    names = named_claims(claims)
    require_listener(progress, "a line of text")
    limit = kernel.resource_limit.get() if resource_limit is None else _valid_limit(resource_limit)
    size, problem = _valid_size(machines, jobs, instance), _valid_problem(instance, goods)
    processes = min(whole_number(workers, "the number of workers", 1), len(names or CLAIMS))
    if own := [each.name for each in names if each.own]:
        # A user's function stays in this process, where its module is.
        processes = 1
        if problem:
            raise InputError(
                f"{own[0]} is proved for all sizes or at one size, not on an instance; call it instead"
            )
    if one_of(solver, SOLVERS, "solver") == "cvc5":
        import_extra("cvc5", "cvc5", "a second opinion")
    run = Run(names, solver, None if export is None else make_folder(export, "export"), progress or be_silent)
    token = kernel.resource_limit.set(limit)
    try:
        if processes > 1 and not problem and not size:
            report = run.side_by_side(processes)
        else:
            with z3_turn(ends_on_ctrl_c=True), closing(asking.PROCESS):
                report = run.on_table(problem) if problem else run.in_scope(size)
        return replace(report, solver=solver)
    finally:
        kernel.resource_limit.reset(token)


def _valid_limit(limit: object) -> int:
    if (steps := whole_number(limit, "the resource limit", 1)) > _MAX_RESOURCE_LIMIT:
        raise InputError(f"the resource limit must be at most {_MAX_RESOURCE_LIMIT:,}, not {steps:,}")
    return steps


def _valid_size(machines: object, jobs: object, instance: object) -> Scope | None:
    if machines is None and jobs is None:
        return None
    if instance is not None:
        raise InputError("give either an instance or a size (machines and jobs), not both")
    if machines is None or jobs is None:
        raise InputError("a size needs both the number of machines and the number of jobs")
    m, n = whole_number(machines, "the number of machines", 1), whole_number(jobs, "the number of jobs", 1)
    if m > _MAX_MACHINES or n > _MAX_JOBS:
        raise InputError(
            f"a direct check takes at most {_MAX_MACHINES} machines and {_MAX_JOBS} jobs; "
            "without a size, the claims are proved for all sizes"
        )
    return Scope(m, n)


def _valid_problem(instance: object, goods: object) -> Problem | None:
    if true_or_false(goods, "goods") and instance is None:
        raise InputError("goods says what an instance holds, and no instance was given")
    return None if instance is None else Problem(as_instance(instance), goods=bool(goods))
