"""What holds between two turns of the auction. Machine i has level h, and markup y = ρ^h."""

from collections.abc import Sequence
from fractions import Fraction

from impl.contracts import ghost
from impl.mechanisms.reallocation import start_makespan
from impl.spec.numbers import Assignment, Costs, Number, Truth
from impl.spec.schedules import is_schedule, loads


@ghost
def are_in_range(table: Costs, level: Sequence[int], quotes: list[list[Number]], owner: Assignment) -> Truth:
    """Each bundle has a holder and a quote from each machine, and no level is negative."""
    quote_all = all(len(row) == len(table) for row in quotes)
    return is_schedule(table, owner) and quote_all and all(h >= 0 for h in level)


@ghost
def quote(table: Costs, rho: Number, level: Sequence[int], i: int, k: int) -> Number:
    """What machine i asks for bundle k: y times its cost, but at most M for the one it started with."""
    asked, longest = rho ** level[i] * table[i][k], start_makespan(table)
    return longest if k == i and asked > longest else asked


@ghost
def follow_levels(table: Costs, rho: Number, level: Sequence[int], quotes: list[list[Number]]) -> Truth:
    """The stored quotes are up to date."""
    machines = range(len(table))
    return all(quotes[i][k] == quote(table, rho, level, i, k) for i in machines for k in machines)


@ghost
def is_near(table: Costs, rho: Number, level: Sequence[int], holder: int, i: int, k: int) -> Truth:
    """Bundle k's holder asks at most ρ times i's quote, unless it is at home and i asks M or more.

    A holder that never rose asks no more than i does.
    """
    asked, rival = rho ** level[holder] * table[holder][k], quote(table, rho, level, i, k)
    is_excused = holder == k and rival >= start_makespan(table)
    return (asked <= rho * rival or is_excused) and (level[holder] != 0 or table[holder][k] <= rival)


@ghost
def are_near(table: Costs, rho: Number, level: Sequence[int], owner: Assignment) -> Truth:
    """Each bundle is near its lowest quote."""
    machines = range(len(table))
    return all(is_near(table, rho, level, owner[k], i, k) for i in machines for k in machines)


@ghost
def are_full(table: Costs, rho: Number, level: Sequence[int], owner: Assignment, cap: Number) -> Truth:
    """Each machine that has risen is within ρM/y of the cap."""
    load, longest = loads(table, owner), start_makespan(table)
    return all(rho**h * (cap - load[i]) < rho * longest for i, h in enumerate(level) if h > 0)


@ghost
def headroom(alpha: Number, rho: Number, level: Sequence[int]) -> list[Number]:
    """How far each machine is below the level m/(α(ρ − 1)), which none can pass."""
    return [Fraction(len(level), alpha * (rho - 1)) - h for h in level]


@ghost
def misplaced(quotes: list[list[Number]], owner: Assignment) -> int:
    """How many bundles are away from their lowest quote. A move changes no quote, and so makes them fewer."""
    return sum(1 for k, holder in enumerate(owner) if quotes[holder][k] > min(row[k] for row in quotes))
