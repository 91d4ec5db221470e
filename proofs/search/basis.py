"""What an answer rests on: the size that Z3 saw, and the claims and paper arguments that carry it further."""

from collections.abc import Iterable
from typing import NamedTuple

from impl.mechanisms.catalogue import MECHANISMS
from proofs.claims import CLAIMS
from proofs.search.price.ceilings import BORROWED, TRIVIAL, Z3
from proofs.search.price.reductions import SCALING, WEAKENING, Step, steps
from proofs.search.setting import Setting

_REDUCTIONS = "search-reductions"


class Basis(NamedTuple):
    z3_size: tuple[int, int] | None = None
    claims: tuple[str, ...] = ()
    on_paper: tuple[str, ...] = ()


def _argued(setting: Setting, used: Iterable[Step]) -> list[tuple[str, str]]:
    return [(step.name, _REDUCTIONS if step.is_proved(setting) else "") for step in used]


def _basis(size: tuple[int, int] | None, arguments: list[tuple[str, str]]) -> Basis:
    """Each argument comes with its claim, which counts only if `prove` has it."""
    claims = dict.fromkeys(claim for _, claim in arguments if claim in CLAIMS)
    return Basis(size, tuple(claims), tuple(name for name, claim in arguments if claim not in CLAIMS))


def of_ceiling(setting: Setting, proof: str | None, *, restricted: bool = False) -> Basis:
    """What a ceiling with this proof rests on.

    >>> of_ceiling(Setting(3, 1000, "envy-free"), Z3).z3_size, of_ceiling(Setting(3, 3), "anti-diagonal")
    ((3, 3), Basis(z3_size=None, claims=('anti-diagonal',), on_paper=()))
    """
    if proof == Z3 and restricted:
        return _basis((setting.machines, setting.jobs), _argued(setting, [SCALING]))
    weakening = _argued(setting, [WEAKENING])
    if proof in (Z3, BORROWED):
        seen = setting if proof == Z3 else setting.envy_free
        arguments = _argued(seen, steps(seen)) + weakening * (proof == BORROWED)
        return _basis((seen.machines, seen.essential_jobs), arguments)
    for mechanism in MECHANISMS.values():
        if (theorem := mechanism.theorem_for(setting.goods)) and theorem.claim == proof:
            is_own = mechanism.notion is setting.notion and (mechanism.needs_alpha or setting.alpha == 1)
            return _basis(None, [(f"the factor of {mechanism.name}", proof), *weakening * (not is_own)])
    return Basis(on_paper=("the trivial ceiling",) * (proof == TRIVIAL))


def of_paths(setting: Setting, *, on_bundles: bool) -> Basis:
    """What `none` for a mechanism rests on. Only one that is followed `on_bundles` gets a reduction."""
    if not on_bundles:
        return Basis((setting.machines, setting.jobs))
    step = "renaming jobs" if setting.notion.sees_jobs else "merging jobs"
    return Basis((setting.machines, setting.essential_jobs), on_paper=(f"{step} for a mechanism",))
