"""The knapsacks of `impl.checking.price_tree.envy_knapsack` in floats, in the Python that numba compiles.

For goods a knapsack may overrate a bundle, since each who looks at it drops another item. The bundles are
then parted into those with and without a *pivot*, until no part promises more than the best really earns.

Numba renews its cache only when this file changes, so all that it compiles is here, constants included.
Nothing allocates. Uncompiled, the same code runs on lists.
"""

import math
from typing import Any, NamedTuple

Array = Any

# A knapsack that would need more than this gives up, and its machine may then earn any amount.
MAX_CHOICES, MAX_LINKS = 4000, 200_000
MAX_PIVOTS = 127
BARRED, FREE, PLACED = range(3)
NO_PIVOT = -1


class Jobs(NamedTuple):
    """Each table is flat, with a row for each machine. Only `order` is not in the order of the jobs."""

    order: Array
    kind: Array
    cost: Array
    profit: Array
    bonus: Array  # For a unit of relief, with a column for each machine that looks.
    limit: Array
    ceiling: Array
    first_copy: Array  # For each job. A bundle has no two with the same.


class Rules(NamedTuple):
    efx: bool
    drops_its_own: bool
    # Once a bundle earns more than was enough, there are no more pivots than this.
    patience: int


class Best(NamedTuple):
    """For each machine: the most that it earns, if that is above what stands here at first; and why."""

    earned: Array
    slope: Array
    pivots: Array  # `MAX_PIVOTS` for each, in the order of the checker.
    parts: Array
    values: Array  # Of a few good bundles for each, or −∞.
    taken: Array  # A row for each of those.


class Scratch(NamedTuple):
    """Three lists of choices. Each has a link, which has its last job and the link before."""

    load: Array
    profit: Array
    link: Array
    job: Array
    earlier: Array
    bonus: Array  # For each job, if it is the last.
    reliefs: Array
    path: Array
    is_in: Array  # The bundle that the last knapsack rated highest.


def surplus_of(jobs: Jobs, at: int, slope: float) -> float:
    surplus: float = jobs.profit[at] - slope * jobs.cost[at]
    return surplus if jobs.kind[at] == PLACED or (jobs.kind[at] == FREE and surplus > 0) else 0.0


def best_slope(jobs: Jobs, limit: float, first: int, n: int) -> float:
    """That at which split jobs promise the least."""
    least, best = math.inf, 0.0
    for at in range(first - 1, first + n):
        if at < first or (jobs.kind[at] == FREE and jobs.profit[at] * jobs.cost[at] > 0):
            slope = 0.0 if at < first else jobs.profit[at] / jobs.cost[at]
            most = slope * limit
            for other in range(first, first + n):
                most += surplus_of(jobs, other, slope)
            if most < least:
                least, best = most, slope
    return best


def set_bonuses(jobs: Jobs, rules: Rules, scratch: Scratch, machine: int, n: int) -> None:
    """As `most_reliefs` has them."""
    m, first = len(jobs.limit), machine * n
    for job in range(n):
        scratch.bonus[job] = 0.0
    for i in range(m):
        rate = jobs.bonus[machine * m + i]
        if rate > 0:
            relief = math.inf if rules.efx else 0.0
            for job in range(n if rules.efx else 0):
                if jobs.kind[first + job] == PLACED:
                    relief = min(relief, abs(jobs.cost[i * n + job]))
            for at in range(first, first + n):
                job = jobs.order[at]
                if jobs.kind[first + job] != BARRED:
                    worth = abs(jobs.cost[i * n + job])
                    relief = relief if rules.efx else max(relief, worth)
                    dropped = min(relief, worth) if rules.efx else relief
                    scratch.bonus[job] += rate * dropped


def true_bonus(jobs: Jobs, rules: Rules, scratch: Scratch, machine: int, n: int, link: int) -> float:
    """That of the bundle which ends with this link. Each relief is left in `reliefs`."""
    m, bonus = len(jobs.limit), 0.0
    for i in range(m):
        relief, at = math.inf if rules.efx else 0.0, link if jobs.bonus[machine * m + i] > 0 else 0
        while at:
            worth, at = abs(jobs.cost[i * n + scratch.job[at]]), scratch.earlier[at]
            relief = min(relief, worth) if rules.efx else max(relief, worth)
        scratch.reliefs[i] = relief
        if relief < math.inf:
            bonus += jobs.bonus[machine * m + i] * relief
    return bonus


def keep(best: Best, scratch: Scratch, machine: int, n: int, link: int, value: float) -> None:
    """Put the bundle in the place of the machine's worst, if it is better and its value is new."""
    few = len(best.values) // len(best.earned)
    worst = machine * few
    for place in range(machine * few, (machine + 1) * few):
        if best.values[place] == value:
            return
        worst = place if best.values[place] < best.values[worst] else worst
    if value > best.values[worst]:
        best.values[worst] = value
        for job in range(n):
            best.taken[worst * n + job] = False
        while link:
            best.taken[worst * n + scratch.job[link]], link = True, scratch.earlier[link]


def fill(
    jobs: Jobs, rules: Rules, best: Best, scratch: Scratch, machine: int, n: int, enough: float
) -> tuple[float, int, int]:
    """One part's knapsack: its highest rating above `enough`, that bundle's link, and the choices tried."""
    first, slope, loads, profits = machine * n, best.slope[machine], scratch.load, scratch.profit
    limit = cap = jobs.limit[machine]
    hopeless, top, to_place = enough - slope * limit, 0.0, 0
    for job in range(n):
        if jobs.kind[first + job] != BARRED:
            cap, top = cap - min(jobs.cost[first + job], 0.0), max(top, scratch.bonus[job])
            hopeless -= surplus_of(jobs, first + job, slope)
            to_place += jobs.kind[first + job] == PLACED
    loads[0], profits[0], scratch.link[0] = 0.0, 0.0, 0
    old, held, links, tried, highest, highest_link = 0, 1, 1, 0, enough, 0
    # A job is added to the choices from before the first of its copies.
    base, stop, copy, room = 0, 0, -1, len(loads) // 3
    for at in range(first, first + n):
        job = jobs.order[at]
        kind = jobs.kind[first + job]
        if kind == BARRED:
            continue
        if held > MAX_CHOICES or links + held >= MAX_LINKS:
            return math.inf, 0, tried
        if jobs.first_copy[job] != copy:
            base, stop, copy = old, old + held, jobs.first_copy[job]
        cost, profit, tried = jobs.cost[first + job], jobs.profit[first + job], tried + held
        ceiling, to_place = jobs.ceiling[machine] + cost * rules.drops_its_own, to_place - (kind == PLACED)
        # The list is in order of load and of profit, so the heaviest that fits is the best.
        end = stop - 1
        while end >= base and (loads[end] + cost > limit or loads[end] + cost >= ceiling):
            end -= 1
        rating = profits[end] + profit + scratch.bonus[job] if end >= base and not to_place else -math.inf
        if rating > enough:
            scratch.job[links], scratch.earlier[links] = job, scratch.link[end]
            value = profits[end] + profit + true_bonus(jobs, rules, scratch, machine, n, links)
            keep(best, scratch, machine, n, links, value)
            best.earned[machine] = max(best.earned[machine], value)
            if rating > highest:
                highest, highest_link, links = rating, links, links + 1
        cap, hopeless = cap + min(cost, 0.0), hopeless + surplus_of(jobs, first + job, slope)
        new = (old + room) % len(loads)
        new = (new + room) % len(loads) if new == base else new
        plain, moved, out, record = old + held * (kind == PLACED), base, new, -math.inf
        while plain < old + held or moved < stop:
            if moved == stop or (plain < old + held and loads[plain] <= loads[moved] + cost):
                load, earned, link = loads[plain], profits[plain], scratch.link[plain]
                plain += 1
            else:
                load, earned, link = loads[moved] + cost, profits[moved] + profit, links
                scratch.job[links], scratch.earlier[links] = job, scratch.link[moved]
                moved += 1
            if load > cap:
                break
            if earned > record and earned - slope * load + top > hopeless:
                record, links = earned, links + (link == links)
                out -= out > new and loads[out - 1] == load
                loads[out], profits[out], scratch.link[out] = load, earned, link
                out += 1
        old, held, stop = new, out - new, base if kind == PLACED else stop
    return highest, highest_link, tried


def pivot_for(jobs: Jobs, rules: Rules, scratch: Scratch, machine: int, n: int, link: int) -> int:
    """The job that explains most of why this bundle was overrated.

    Under EFX that is one in it, which somebody would rather drop than the last. Under EF1 it is an earlier
    one that is not in it.
    """
    m, first, last, pivot, most = len(jobs.limit), machine * n, scratch.job[link], NO_PIVOT, 0.0
    true_bonus(jobs, rules, scratch, machine, n, link)
    for job in range(n):
        scratch.is_in[job] = False
    while link:
        scratch.is_in[scratch.job[link]], link = True, scratch.earlier[link]
    for at in range(first, first + n):
        job, excess = jobs.order[at], 0.0
        if job == last:
            break
        for i in range(m if jobs.kind[first + job] == FREE and scratch.is_in[job] == rules.efx else 0):
            rate = jobs.bonus[machine * m + i]
            if rate > 0:
                worth, assumed = abs(jobs.cost[i * n + job]), abs(jobs.cost[i * n + last])
                for other in range(n if rules.efx else 0):
                    if jobs.kind[first + other] == PLACED:
                        assumed = min(assumed, abs(jobs.cost[i * n + other]))
                missed = assumed - worth if rules.efx else worth - scratch.reliefs[i]
                excess += rate * max(missed, 0.0)
        if excess > most:
            pivot, most = job, excess
    return pivot


def fill_all(jobs: Jobs, rules: Rules, best: Best, scratch: Scratch) -> int:
    """Every machine's best bundles that have a job. The result is the number of choices that were tried."""
    m, tried = len(jobs.limit), 0
    n = len(jobs.kind) // m
    for machine in range(m):
        first, enough, promised, depth, steps = machine * n, best.earned[machine], -math.inf, 0, 0
        best.slope[machine] = best_slope(jobs, jobs.limit[machine], first, n)
        while depth or not steps:
            set_bonuses(jobs, rules, scratch, machine, n)
            rating, link, more = fill(jobs, rules, best, scratch, machine, n, best.earned[machine])
            most = MAX_PIVOTS if best.earned[machine] == enough else rules.patience
            is_open = link and rating > best.earned[machine] and steps + depth + 3 <= most
            pivot = pivot_for(jobs, rules, scratch, machine, n, link) if is_open else NO_PIVOT
            best.pivots[machine * MAX_PIVOTS + steps], steps, tried = pivot, steps + 1, tried + more
            if pivot != NO_PIVOT:
                jobs.kind[first + pivot], scratch.path[depth], depth = PLACED, pivot, depth + 1
                continue
            promised = max(promised, rating)
            while depth and jobs.kind[first + scratch.path[depth - 1]] == BARRED:
                jobs.kind[first + scratch.path[depth - 1]], depth = FREE, depth - 1
            if depth:
                jobs.kind[first + scratch.path[depth - 1]] = BARRED
        best.earned[machine], best.parts[machine] = promised, steps
    return tried


HELPERS = (surplus_of, best_slope, set_bonuses, true_bonus, keep, fill, pivot_for)
