"""A record for each mechanism. `solve`, `search`, the help and the guarantees all follow from these."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from impl.mechanisms.anti_diagonal import anti_diagonal
from impl.mechanisms.auction import auction, auction_factor, default_rho
from impl.mechanisms.cyclic import MACHINES_FOR_A_SHARP_FACTOR, cyclic, cyclic_factor, cyclic_payments
from impl.mechanisms.envy_free_rounds import envy_free_rounds, rounds_factor
from impl.mechanisms.falling_reserves import falling_reserves
from impl.mechanisms.min_work import min_work, second_price_payments
from impl.mechanisms.normalized import normalized_repair, shortest_then_cheapest
from impl.mechanisms.plans import best_plan, plan_factor
from impl.mechanisms.reallocation import Reallocation
from impl.model.notions import CYCLIC, ENVY_FREE, PROPORTIONAL, Notion
from impl.spec.numbers import Assignment, Costs, Number


class Citation(NamedTuple):
    """The claim of `fairspec prove` that bounds a mechanism's loss, and how a sentence cites it."""

    claim: str
    citation: str


@dataclass(frozen=True, eq=False)
class Mechanism:
    """A rule whose schedule payments can make `notion`-fair, within `factor` of its start, or else of OPT."""

    name: str
    notion: Notion
    # From the numbers of machines and jobs, and α.
    factor: Callable[[int, int, Fraction], Number]
    theorem: Citation
    # Moves the bundles of a start. It takes their table, and then the `arguments`.
    reallocate: Callable[..., Reallocation] | None = None
    # Builds a schedule from the costs alone. Where there is `reallocate` too, this one is for small tables.
    assign: Callable[[Costs], Assignment] | None = None
    # Its own payments, from the costs, its schedule and α, where they are not the usual ones of its notion.
    payments: Callable[[Costs, Assignment, Fraction], Sequence[Number]] | None = None
    # Its own payments depend on its run, so the result of `reallocate` carries them.
    carries_payments: bool = False
    # What each kind of step does, in words.
    steps: Mapping[str, str] = field(default_factory=dict)
    # From the number of machines and a step's place in the run, the values of the fields in those words.
    step_fields: Callable[[int, int], Mapping[str, int]] = lambda machines, place: {}
    # It needs α below 1, and is fair at that α only.
    needs_alpha: bool = False
    needs_alpha_because: str = "its theorem assumes one"
    needs_equal_rows: bool = False
    # It gives each job to the first of its cheapest machines, and `payments` takes no dearer schedule.
    picks_cheapest: bool = False
    takes_goods: bool = False
    # The time of `reallocate` grows as the square of the number of machines, and not as the cube.
    is_quadratic: bool = False
    # Without this, the factor holds for chores only.
    goods_theorem: Citation | None = None
    # A larger factor of α alone, to state where the sharp one has too many digits.
    plain_factor: Callable[[Fraction], Number] | None = None
    # From the number of machines and α, a further parameter of `reallocate`, which sets the factor.
    tuning: Callable[[int, Fraction], object] | None = None
    # From α, the infimum of the factor over that parameter.
    limit_factor: Callable[[Fraction], Number] | None = None

    def delivers(self, notion: Notion, alpha: Fraction) -> bool:
        """Whether payments can make its schedules fair under this notion, when it is run for this α."""
        return self.notion.implies(notion, alpha if self.needs_alpha else 1)

    def theorem_for(self, goods: bool) -> Citation | None:
        return self.goods_theorem if goods else self.theorem

    def stated_factor(self, machines: int, jobs: int, alpha: Fraction) -> Fraction:
        """The factor as a result states it."""
        if self.plain_factor and machines > MACHINES_FOR_A_SHARP_FACTOR:
            return Fraction(self.plain_factor(alpha))
        return Fraction(self.factor(machines, jobs, alpha))

    def ceiling(self, machines: int, jobs: int, alpha: Fraction) -> Fraction:
        """The price of its notion is at most this, as what is within every factor is within their limit."""
        return Fraction(self.limit_factor(alpha) if self.limit_factor else self.factor(machines, jobs, alpha))

    def arguments(self, machines: int, alpha: Fraction) -> list[object]:
        """What `reallocate` takes after the table."""
        return [alpha] * self.needs_alpha + ([self.tuning(machines, alpha)] if self.tuning else [])


_CATALOGUE = (
    Mechanism(
        "anti-diagonal",
        PROPORTIONAL,
        lambda machines, jobs, alpha: Fraction(3, 2),
        Citation("anti-diagonal", "Theorem 1"),
        reallocate=anti_diagonal,
        is_quadratic=True,
        steps={
            "diagonal": "Take the cheapest anti-diagonal, which costs no more than the mean",
            "swap": "Swap, which lowers the total cost",
            "merge": "Merge, which lowers the total cost and stays within 3/2 of the starting makespan",
        },
    ),
    Mechanism(
        "normalized",
        PROPORTIONAL,
        lambda machines, jobs, alpha: 1,
        Citation("normalized", "equal row sums, Theorem 3"),
        reallocate=normalized_repair,
        assign=shortest_then_cheapest,
        steps={
            "match": "Match bundles to machines as well as possible in total, "
            "with nobody past the start's objective"
        },
        needs_equal_rows=True,
        takes_goods=True,
        goods_theorem=Citation("goods-normalized", "equal row sums, Theorem 5"),
    ),
    Mechanism(
        "falling-reserves",
        ENVY_FREE,
        lambda machines, jobs, alpha: plan_factor(best_plan(machines)),
        Citation("falling-reserves", "the falling-reserves theorem"),
        reallocate=falling_reserves,
        carries_payments=True,
        steps={
            "round": "Round {number}, with up to {seats} more for each machine. Place waiting bundles at "
            "least total cost, where one that is left waiting costs {reserve} × the starting makespan"
        },
        step_fields=lambda machines, place: {"number": place + 1, **best_plan(machines)[place]._asdict()},
        tuning=lambda machines, alpha: best_plan(machines),
    ),
    Mechanism(
        "envy-free-rounds",
        ENVY_FREE,
        lambda machines, jobs, alpha: rounds_factor(machines),
        Citation("envy-free-rounds", "the envy-free-rounds theorem"),
        reallocate=envy_free_rounds,
        steps={"round": "Match waiting bundles at least total cost, none above twice the starting makespan"},
    ),
    Mechanism(
        "cyclic",
        CYCLIC,
        lambda machines, jobs, alpha: cyclic_factor(machines, alpha),
        Citation("cyclic", "Theorem 9"),
        reallocate=cyclic,
        is_quadratic=True,
        payments=cyclic_payments,
        steps={"move": "Pass a bundle to the next machine, where it costs less than α times as much"},
        needs_alpha=True,
        needs_alpha_because="its factor is 1/(1 − alpha)",
        plain_factor=lambda alpha: 1 / (1 - alpha),
    ),
    Mechanism(
        "auction",
        ENVY_FREE,
        lambda machines, jobs, alpha: auction_factor(alpha, default_rho(alpha)),
        Citation("auction", "the auction theorem"),
        reallocate=auction,
        carries_payments=True,
        steps={
            "award": "Each machine quotes its cost for every bundle, but no more than the starting makespan "
            "for its own. The lowest quote wins",
            "move": "The busiest machine is above the cap, 1.05/(1 − α) times the starting makespan, "
            "and gives up a bundle for which another quotes less",
            "raise": "The busiest machine is above the cap, 1.05/(1 − α) times the starting makespan, "
            "but nobody quotes less for its bundles. It goes up a level, which raises its quotes",
        },
        needs_alpha=True,
        needs_alpha_because="its factor is 1.05/(1 − alpha)",
        tuning=lambda machines, alpha: default_rho(alpha),
        limit_factor=lambda alpha: 1 / (1 - alpha),
    ),
    Mechanism(
        "min-work",
        ENVY_FREE,
        lambda machines, jobs, alpha: min(machines, jobs),
        Citation("min-work", "Nisan and Ronen"),
        assign=min_work,
        payments=lambda costs, assignment, alpha: second_price_payments(costs, assignment),
        picks_cheapest=True,
        takes_goods=True,
    ),
)
MECHANISMS = {mechanism.name: mechanism for mechanism in _CATALOGUE}


def guaranteeing(notion: Notion, alpha: Fraction, *, goods: bool, equal_rows: bool) -> list[Mechanism]:
    """The mechanisms that deliver this notion on such tables, with a theorem that bounds their loss.

    >>> [each.name for each in guaranteeing(CYCLIC, Fraction(1, 2), goods=False, equal_rows=False)]
    ['falling-reserves', 'envy-free-rounds', 'cyclic', 'auction', 'min-work']
    """
    return [
        mechanism
        for mechanism in MECHANISMS.values()
        if mechanism.delivers(notion, alpha)
        and mechanism.theorem_for(goods)
        and (equal_rows or not mechanism.needs_equal_rows)
        and (alpha < 1 or not mechanism.needs_alpha)
    ]
