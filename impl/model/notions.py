"""A record for each notion of fairness. Other code asks the record, and never compares names."""

from collections.abc import Callable
from dataclasses import dataclass

from impl.spec.envy import EnvyGraph, cyclic_arcs, ef1_arcs, efx_arcs, envy_arcs
from impl.spec.numbers import Assignment, Costs, Number
from impl.spec.rivals import Fairness


@dataclass(frozen=True)
class Notion:
    """What payments must achieve: a fair share for each machine, no envy along some arcs, or nothing."""

    name: str
    # What it means, as the verified functions are told. They add α, the money and the goods.
    asks: Fairness
    # The envy graph, from the costs, the assignment, α and whether the costs are negated goods.
    arcs: Callable[[Costs, Assignment, Number, bool], EnvyGraph] | None = None
    takes_alpha: bool = False
    # The notions that it implies under the same payments. See `implies`.
    weaker: tuple["Notion", ...] = ()

    def __reduce__(self) -> tuple[Callable[[str], "Notion"], tuple[str]]:
        return named, (self.name,)

    @property
    def has_shares(self) -> bool:
        """Nobody may bear more than a fair share. Payments then exist exactly under mean efficiency."""
        return self.asks.proportional

    @property
    def on_ring(self) -> bool:
        """Each machine looks only at the one before it."""
        return self.asks.cyclic

    @property
    def sees_jobs(self) -> bool:
        """It looks at the single jobs in a bundle, so the bundle table does not decide it."""
        return self.asks.ef1 or self.asks.efx

    @property
    def sees_free_jobs(self) -> bool:
        """Even the place of a job that costs nothing can change its verdict."""
        return self.asks.efx

    @property
    def is_envy(self) -> bool:
        return self.arcs is not None

    @property
    def asks_nothing(self) -> bool:
        return not (self.has_shares or self.is_envy)

    @property
    def compares_all_pairs(self) -> bool:
        return self.is_envy and not self.on_ring

    def implies(self, other: "Notion", alpha: Number = 1) -> bool:
        """Whether an outcome that meets this notion at α meets the other. Below 1, the other must take α too.

        >>> ENVY_FREE.implies(PROPORTIONAL), ENVY_FREE.implies(PROPORTIONAL, alpha=0.5)
        (True, False)
        """
        if other is self or other.asks_nothing:
            return True
        return other in self.weaker and (alpha == 1 or other.takes_alpha)


NONE = Notion("none", Fairness(False, False, False, 1, 1))
PROPORTIONAL = Notion("proportional", NONE.asks._replace(proportional=True))
CYCLIC = Notion(
    "cyclic",
    NONE.asks._replace(cyclic=True),
    arcs=lambda costs, assignment, alpha, goods: cyclic_arcs(costs, assignment, alpha),
    takes_alpha=True,
)
EF1 = Notion(
    "ef1",
    NONE.asks._replace(ef1=True),
    arcs=lambda costs, assignment, alpha, goods: ef1_arcs(costs, assignment, goods),
)
EFX = Notion(
    "efx",
    NONE.asks._replace(efx=True),
    arcs=lambda costs, assignment, alpha, goods: efx_arcs(costs, assignment, goods),
    weaker=(EF1,),
)
ENVY_FREE = Notion(
    "envy-free",
    NONE.asks._replace(envy_free=True),
    arcs=lambda costs, assignment, alpha, goods: envy_arcs(costs, assignment, alpha),
    takes_alpha=True,
    weaker=(PROPORTIONAL, CYCLIC, EF1, EFX),
)

# The first is the default.
NOTIONS = {notion.name: notion for notion in (PROPORTIONAL, ENVY_FREE, CYCLIC, EF1, EFX, NONE)}


def named(name: str) -> Notion:
    return NOTIONS[name]
