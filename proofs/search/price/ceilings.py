"""Upper bounds on the price that need no search: each mechanism's factor is one."""

import math
from fractions import Fraction
from typing import NamedTuple

from impl.mechanisms.catalogue import MECHANISMS, guaranteeing
from proofs.search.setting import Ratio, SearchSetting

# `BORROWED` is Z3's ceiling for envy-freeness, which is one for every notion.
Z3, BORROWED, TRIVIAL = "z3", "z3-envy-free", "trivial"


class Ceiling(NamedTuple):
    """An upper bound on the price, and what proves it: one of the names above, or a mechanism's claim."""

    ratio: Ratio
    proof: str | None


def known_ceiling(setting: SearchSetting) -> Ceiling:
    """The least bound that is known without a search.

    >>> known_ceiling(SearchSetting(7, 7, "envy-free"))
    Ceiling(ratio=Fraction(3, 1), proof='falling-reserves')
    """
    m, n, alpha, goods = setting.machines, setting.jobs, setting.alpha, setting.goods
    if setting.notion.asks_nothing or min(m, n) == 1 or (goods and n < m):
        return Ceiling(Fraction(1), TRIVIAL)
    mechanisms = guaranteeing(setting.notion, alpha, goods=goods, equal_rows=setting.normalized)
    # Of two equal factors, the one that needs no start has the shorter argument.
    mechanisms.sort(key=lambda mechanism: mechanism.reallocate is not None)
    ceilings = (
        Ceiling(mechanism.ceiling(m, n, alpha), theorem.claim)
        for mechanism in mechanisms
        if (theorem := mechanism.theorem_for(goods))
    )
    return min(ceilings, key=lambda ceiling: ceiling.ratio, default=Ceiling(math.inf, None))


def citation(proof: str | None) -> str:
    """How a sentence names what proves a ceiling."""
    theorems = (each.theorem_for(goods) for each in MECHANISMS.values() for goods in (False, True))
    return {
        Z3: "Z3 proved it",
        BORROWED: "no notion costs more than envy-freeness, whose bound Z3 proved",
        TRIVIAL: "a best schedule is always fair here",
        **{theorem.claim: theorem.citation for theorem in theorems if theorem},
    }.get(proof or "", "none is known")
