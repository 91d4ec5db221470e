"""The exact solver's inner loop: knapsacks and a search for job prices, in the Python that numba compiles.

Each job has a price. Every machine takes the bundle that earns it most within its room, whatever the others
take. The *gain* is the sum of the prices less all that they earn. If it is positive, no schedule fits.

Numba renews its cache only when this file changes, so all that it compiles is here, constants included.
Nothing allocates. Uncompiled, the same code runs on lists.
"""

import math
from typing import Any, NamedTuple

Array = Any

# A knapsack that would need more than this stops early, with a weaker limit on what its machine earns.
MAX_CHOICES, MAX_FLIPS = 2000, 100_000
_STEPS_PER_PAIR, _STEPS_PER_CHOICE = 3, 4

# The places in `Climb.state`.
ITERATIONS, GAIN, STEPS, STEPS_AT_BEST, FITS, _PACE, _AIM = range(7)
STATE_SIZE = 7

# The pace is the part of the way to the aim that one iteration tries to go. It adapts to success and failure.
_FIRST_PACE, _LEAST_PACE, _MOST_PACE = 0.1, 0.002, 2.0
_FASTER, _SLOWER = 1.4, 0.92
# The aim is a gain of this part of the first shortfall, and at least this part of a unit of makespan.
_AIM_PART, _LEAST_AIM = 0.1, 0.05
# An iteration's weight in the running means, and what stays of a failed move. Some must, to leave a ridge.
_MEMORY, _DRIFT = 0.08, 0.7


class Pairs(NamedTuple):
    """The pairs of the jobs that have a choice. Machine i has those from `first[i]` to `first[i + 1]`."""

    first: Array
    job: Array
    cost: Array
    weight: Array  # In each cut, one cut after the other.
    room: Array
    demand: Array  # For each job 1, or 0 if it has no choice. Then for each cut, minus its limit.
    scale: Array  # A unit vector along the first prices. Scaling all prices changes nothing but the gain.


class Climb(NamedTuple):
    """The best point so far, and the search for a better one. A point is prices, then multipliers."""

    best: Array
    best_slope: Array
    best_earned: Array
    share: Array  # How often each pair was taken of late: nearly a fractional schedule.
    point: Array
    gradient: Array
    direction: Array
    state: Array


class Knapsacks(NamedTuple):
    """Each machine's best bundle at the point, and room to find it."""

    slope: Array
    earned: Array
    taken: Array
    toll: Array  # First a pair's profit, then what is lost by going against the sign of its surplus.
    order: Array  # Each machine's pairs by profit over cost, which changes little between iterations.
    ratio: Array
    core: Array


class Choices(NamedTuple):
    """Two lists of bundles, each bundle with the last of the flips that make it from the greedy one."""

    load: Array
    loss: Array
    last_flip: Array
    flipped: Array
    earlier_flip: Array


def critical_slope(pairs: Pairs, sacks: Knapsacks, machine: int) -> float:
    """The least y at which the pairs whose profit is above y times their cost fit the machine."""
    begin, end = pairs.first[machine], pairs.first[machine + 1]
    order, ratios, excess = sacks.order, sacks.ratio, -pairs.room[machine]
    for place in range(begin, end):
        at, pair = place, order[place]
        cost, profit = pairs.cost[pair], sacks.toll[pair]
        ratio = profit / cost if cost else -1.0
        if profit > 0 or (profit == 0 and cost < 0):
            excess += cost
        while at > begin and ratios[at - 1] > ratio:
            ratios[at], order[at] = ratios[at - 1], order[at - 1]
            at -= 1
        ratios[at], order[at] = ratio, pair
    slope = 0.0
    for at in range(begin, end):
        if excess > 0 and ratios[at] > 0:
            slope = ratios[at]
            excess -= abs(pairs.cost[order[at]])
    return slope


def least_loss(
    pairs: Pairs, sacks: Knapsacks, choices: Choices, machine: int, load: float
) -> tuple[float, int, int]:
    """What the best bundle loses against the fractional one, its last flip, and the steps taken.

    Pairs are flipped in order of their toll, until that alone is as much as the least loss so far.
    """
    room, slope, core = pairs.room[machine], sacks.slope[machine], sacks.core
    loads, losses, last_flips = choices.load, choices.loss, choices.last_flip
    count = pairs.first[machine + 1] - pairs.first[machine]
    least, best = (slope * (room - load) if load <= room else math.inf), 0
    loads[0], losses[0], last_flips[0] = load, 0.0, 0
    old, new, held, flips, steps = 0, 2 * MAX_CHOICES, 1, 1, _STEPS_PER_PAIR * count
    while held:
        kept, pick, toll, heaviest = 0, -1, least, room
        for at in range(count):
            pair = core[at]
            if sacks.toll[pair] < least:
                if sacks.toll[pair] < toll:
                    pick, toll = kept, sacks.toll[pair]
                heaviest += max(pairs.cost[pair] if sacks.taken[pair] else -pairs.cost[pair], 0.0)
                core[kept] = pair
                kept += 1
        steps += count + _STEPS_PER_CHOICE * held
        if pick < 0 or held > MAX_CHOICES or flips + held >= MAX_FLIPS:
            return toll, best, steps
        pair, count = core[pick], kept - 1
        core[pick] = core[count]
        change = -pairs.cost[pair] if sacks.taken[pair] else pairs.cost[pair]
        heaviest += min(change, 0.0)
        # Merge the list with its flipped copy by load, and keep what earns more than all that is lighter.
        plain, moved, stop, out, record = old, old, old + held, new, math.inf
        while plain < stop or moved < stop:
            if moved == stop or (plain < stop and loads[plain] <= loads[moved] + change):
                load, loss, flip = loads[plain], losses[plain], last_flips[plain]
                plain += 1
            else:
                load, loss, flip = loads[moved] + change, losses[moved] + toll, flips
                choices.flipped[flips], choices.earlier_flip[flips] = pair, last_flips[moved]
                moved += 1
            if load > heaviest:
                break
            waste = loss + slope * (room - load)
            if waste < record:
                record = waste
                flips += flip == flips
                if load <= room and waste < least:
                    least, best = waste, flip
                if loss + toll < least:
                    out -= out > new and loads[out - 1] == load
                    loads[out], losses[out], last_flips[out] = load, loss, flip
                    out += 1
        old, new, held = new, old, out - new
    return least, best, steps


def fill_knapsack(pairs: Pairs, sacks: Knapsacks, choices: Choices, machine: int) -> int:
    """Set the machine's `slope`, `earned` and `taken`, and return the steps."""
    begin = pairs.first[machine]
    slope = sacks.slope[machine] = critical_slope(pairs, sacks, machine)
    most, load = slope * pairs.room[machine], 0.0
    for pair in range(begin, pairs.first[machine + 1]):
        surplus = sacks.toll[pair] - slope * pairs.cost[pair]
        sacks.taken[pair], sacks.toll[pair], sacks.core[pair - begin] = surplus > 0, abs(surplus), pair
        if surplus > 0:
            most += surplus
            load += pairs.cost[pair]
    loss, flip, steps = least_loss(pairs, sacks, choices, machine, load)
    while flip:
        sacks.taken[choices.flipped[flip]] = not sacks.taken[choices.flipped[flip]]
        flip = choices.earlier_flip[flip]
    sacks.earned[machine] = most - loss
    return steps


def evaluate(pairs: Pairs, climb: Climb, sacks: Knapsacks, choices: Choices) -> tuple[float, int]:
    """The gain at the point, and the steps taken. The gradient is what the bundles leave of each demand."""
    count, n, size = len(pairs.job), len(pairs.scale), len(pairs.demand)
    point, gradient, gain, steps = climb.point, climb.gradient, 0.0, 2 * size
    for at in range(size):
        gain += point[at] * pairs.demand[at]
        gradient[at] = pairs.demand[at]
    for pair in range(count):
        sacks.toll[pair] = point[pairs.job[pair]]
    for cut in range(size - n):
        multiplier = point[n + cut]
        if multiplier > 0:
            steps += count // 2
            for pair in range(count):
                sacks.toll[pair] -= multiplier * pairs.weight[cut * count + pair]
    for machine in range(len(pairs.room)):
        steps += fill_knapsack(pairs, sacks, choices, machine)
        gain -= sacks.earned[machine]
    for pair in range(count):
        if sacks.taken[pair]:
            gradient[pairs.job[pair]] -= 1
            for cut in range(size - n):
                gradient[n + cut] += pairs.weight[cut * count + pair]
    return gain, steps


def move_on(pairs: Pairs, climb: Climb, improved: bool, memory: float) -> None:
    """Mix the gradient into the direction, and take the next point from near the best one."""
    n, size, state = len(pairs.scale), len(pairs.demand), climb.state
    gradient, direction, best = climb.gradient, climb.direction, climb.best
    along, agreement, norm = 0.0, 0.0, 1e-12
    for at in range(n):
        along += gradient[at] * pairs.scale[at]
    for at in range(size):
        rise = gradient[at] - along * pairs.scale[at] if at < n else gradient[at]
        before, direction[at] = direction[at], direction[at] + memory * (rise - direction[at])
        # A multiplier at zero cannot fall, so its part of the direction does not count.
        if at < n or direction[at] > 0 or best[at] > 0:
            agreement += rise * before
            norm += direction[at] * direction[at]
    factor = _SLOWER if not improved else _FASTER if agreement >= 0 else 1.0
    state[_PACE] = min(max(state[_PACE] * factor, _LEAST_PACE), _MOST_PACE)
    length = state[_PACE] * (state[_AIM] - state[GAIN]) / norm
    for at in range(size):
        moved = best[at] + _DRIFT * (climb.point[at] - best[at]) + length * direction[at]
        climb.point[at] = moved if at < n else max(moved, 0.0)


def ascend(
    pairs: Pairs,
    climb: Climb,
    sacks: Knapsacks,
    choices: Choices,
    iterations: int,
    steps: float,
    enough: float,
) -> None:
    """Climb until the gain is enough, the bundles are a schedule, or `ITERATIONS` or `STEPS` reach these.

    This is Barahona and Anbil's volume algorithm, with some drift.
    """
    state, n = climb.state, len(pairs.scale)
    while state[ITERATIONS] < iterations and state[STEPS] < steps:
        gain, taken = evaluate(pairs, climb, sacks, choices)
        if state[ITERATIONS] == 0:
            state[GAIN], state[_PACE] = -math.inf, _FIRST_PACE
            state[_AIM] = max(-gain * _AIM_PART, _LEAST_AIM) + enough
        state[ITERATIONS] += 1
        state[STEPS] += taken
        improved, fits = gain > state[GAIN], True
        if improved:
            state[GAIN], state[STEPS_AT_BEST] = gain, taken
            for machine in range(len(pairs.room)):
                climb.best_slope[machine] = sacks.slope[machine]
                climb.best_earned[machine] = sacks.earned[machine]
        for at in range(len(pairs.demand)):
            fits = fits and (climb.gradient[at] == 0 if at < n else climb.gradient[at] <= 1e-9)
            if improved:
                climb.best[at] = climb.point[at]
        memory = 1.0 if fits else max(_MEMORY, 1 / state[ITERATIONS])
        for pair in range(len(pairs.job)):
            climb.share[pair] += memory * (sacks.taken[pair] - climb.share[pair])
        state[FITS] = fits
        if fits or gain > enough:
            return
        move_on(pairs, climb, improved, memory)


HELPERS = (critical_slope, least_loss, fill_knapsack, evaluate, move_on)
