"""What an answer rests on: the size that Z3 saw, and the claims and paper arguments that carry it further."""

from typing import NamedTuple

from impl.mechanisms.catalogue import MECHANISMS
from proofs.search.price.ceilings import BORROWED, TRIVIAL, Z3
from proofs.search.setting import SearchSetting

_REDUCTIONS = "search-reductions"
_SORTING = "renaming jobs that the mechanism knows only by their place in its sort"
_MONOTONICITY = "the step from weak monotonicity to truthful payments (Saks and Yu, 2005)"


class Basis(NamedTuple):
    z3_size: tuple[int, int] | None = None
    claims: tuple[str, ...] = ()
    on_paper: tuple[str, ...] = ()


def of_ceiling(setting: SearchSetting, proof: str | None, *, restricted: bool = False) -> Basis:
    """What a ceiling with this proof rests on.

    >>> of_ceiling(SearchSetting(3, 1000, "envy-free"), Z3).z3_size
    (3, 3)
    >>> of_ceiling(SearchSetting(3, 3), "anti-diagonal")
    Basis(z3_size=None, claims=('anti-diagonal',), on_paper=())
    """
    if proof in (Z3, BORROWED):
        seen = setting if proof == Z3 else setting.envy_free
        return Basis((seen.machines, seen.jobs if restricted else seen.essential_jobs), (_REDUCTIONS,))
    for mechanism in MECHANISMS.values():
        if (theorem := mechanism.theorem_for(setting.goods)) and theorem.claim == proof:
            is_own = mechanism.notion is setting.notion and (mechanism.needs_alpha or setting.alpha == 1)
            # The reductions include the step from envy-freeness to a weaker notion.
            return Basis(claims=(theorem.claim,) if is_own else (theorem.claim, _REDUCTIONS))
    return Basis(on_paper=("the trivial ceiling",) * (proof == TRIVIAL))


def of_paths(
    setting: SearchSetting, *, on_bundles: bool, is_sorted: bool = False, by_monotonicity: bool = False
) -> Basis:
    """What a proof about functions rests on. A mechanism followed `on_bundles` has fewer jobs."""
    if not on_bundles:
        return Basis(
            (setting.machines, setting.jobs),
            on_paper=(_SORTING,) * is_sorted + (_MONOTONICITY,) * by_monotonicity,
        )
    step = "renaming jobs" if setting.notion.sees_jobs else "merging jobs"
    return Basis((setting.machines, setting.essential_jobs), on_paper=(f"{step} for a mechanism",))
