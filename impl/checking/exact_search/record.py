"""The `exact-search` claim: the best fair makespan of a small instance."""

from dataclasses import dataclass

from impl.checking.arguments import question_of
from impl.checking.cuts import takes_trades
from impl.checking.exact_search.checker import search_below
from impl.checking.record import CertificateRecord, NoBound
from impl.checking.rivals import longest_possible
from impl.checking.verdicts import envy_graph, worst_envy
from impl.mechanisms.heaviest_paths import heaviest_paths
from impl.model.request import Request
from impl.spec.envy import EnvyGraph
from impl.spec.rivals import Fairness

# Stored results that rest on an exact search are checked by repeating it, so this may only grow.
MAX_SCHEDULES = 150_000


@dataclass(frozen=True)
class ExactSearch(CertificateRecord):
    """Every schedule was looked at. To check that is to look again.

    A makespan that a fair schedule is known to have `reached` spares the look at all that are no shorter.
    """

    reached: int | None = None

    kind = "exact-search"
    source = "by repeating the exact search"

    def bound(self, request: Request) -> int | NoBound:
        if not is_small(request):
            reach = f"it takes up to {MAX_SCHEDULES:,} schedules"
            reason = f"there are no weights, and the exact search was not repeated: {reach}"
            return NoBound(reason, undecided=True)
        return _best_makespan(request, self.reached)


def is_small(request: Request) -> bool:
    """Whether at most `MAX_SCHEDULES` schedules keep to the pins and avoid the forbidden pairs."""
    allowed, pinned, schedules = request.instance.allowed, request.team.pinned, 1
    for job, options in enumerate(allowed.sum(axis=0).tolist()):
        pin = pinned[job] if pinned else None
        schedules *= options if pin is None else int(allowed[pin, job])
        if schedules > MAX_SCHEDULES:
            return False
    return True


def _best_makespan(request: Request, reached: int | None) -> int:
    """Whatever ceiling and trades are proposed here, no fair schedule beats what `search_below` returns.

    A fair schedule also reaches it: the first that is found with no envy. If none is, it is the ceiling.
    """
    costs, allowed, fairness, terms, paces = question_of(request)
    trades = list[list[int]]()
    ceiling = longest_possible(costs, terms, paces) + 1 if reached is None else reached
    while True:
        found = search_below(costs, allowed, fairness, terms, paces, trades, ceiling)
        if not (found.schedule and takes_trades(fairness)) or request.notion.sees_jobs:
            return int(found.makespan)
        if not (trade := _gainful_trade(envy_graph(costs, found.schedule, fairness, paces), fairness)):
            return int(found.makespan)
        trades.append(trade)


def _gainful_trade(graph: EnvyGraph, fairness: Fairness) -> list[int]:
    m = len(graph.weights)
    if not fairness.money:
        envier, envied, amount = worst_envy(graph, [0] * m, 1)
        return [envier, envied] if amount else []
    cycle = heaviest_paths(graph).cycle
    taker = dict(zip([*cycle[1:], *cycle[:1]], cycle, strict=True))
    return [taker.get(holder, holder) for holder in range(m)] if cycle else []
