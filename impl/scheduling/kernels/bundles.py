"""The inner loop for envy that binds: annealing on the bundle table, in the Python that numba compiles.

An exchange hands a few jobs, or all, from each of two machines to the other. It is judged by

    energy = Σ over machines  weight · max(0, load − target)
           + Σ over pairs     weight · max(0, envy)

at a temperature of one. A weight grows while its term is positive, and fades while it is not. An exchange
changes only the two machines' rows and columns of the bundle table, so it is judged in about m steps. None
breaks a team's terms.

With money the payments are part of the walk. An exchange pays its two machines what it costs them, which
leaves their own envy of the others as it was, and a step of another kind changes one payment alone.

Numba renews its cache only when this file changes, so touch it after an edit of what it imports. The
parameters that arrive as arguments are in parameters.py. Nothing allocates.
"""

import math
from typing import NamedTuple

from impl.scheduling.kernels.chains import NOBODY, Array, Goal, draw, draw_rise

# How often a step changes a payment, and how often that goes just as far as ends one machine's envy.
_PAYMENTS, _EXACT_PAYMENTS = 0.1, 0.3
# Any other change is at most this, in units of envy.
_LARGEST_PAYMENT = 0.4
# How often an exchange is of whole bundles, and how often a machine gives one more job.
_WHOLE_BUNDLES, _ONE_MORE = 0.012, 0.35
# The job that completes an exchange is drawn blindly this often. Otherwise it is the best fit among so many.
_BLIND, _JOBS_COMPARED = 0.08, 16
# The bound may know nothing of envy, so the gap counts as at most one job, or this part of a load.
_WIDEST_GAP = 0.1
# One review takes a weight at most this part of the way to its aim.
_FASTEST_RATE = 0.5
# Less blame than this is an error of rounding.
_LEAST_BLAME = 1e-9

# Work is counted in the steps of chains.py.
_STEPS_TO_PROPOSE, _STEPS_TO_LOOK, _STEPS_TO_EXCHANGE_PER_MACHINE = 14, 3, 6
_STEPS_BETWEEN_REVIEWS, _STEPS_PER_PAIR_BETWEEN_REVIEWS = 150, 12

_RANDOM_FRACTIONS = 1 << 16


class Rules(NamedTuple):
    """What all walks read, and none changes. The first two tables have a row for each job."""

    cost: Array  # What the job adds to a machine's load. Infinite where it may not go.
    regret: Array  # The costs that fairness sees: see `Regret`.
    first_copy: Array  # See `Problem.first_copies`.
    # For each machine: its load with no job, and its fewest and most jobs.
    start: Array
    least: Array
    most: Array
    # What a bundle's cost is multiplied by in its holder's eyes, and in those of others.
    own_pace: Array
    seen_pace: Array
    # The units of the weights. That of envy is by holder and looker, and 0 where the notion allows any.
    load_unit: Array
    envy_unit: Array
    goods: bool
    money: bool
    drop_sign: float  # The job that is dropped has the most regret times this. At 0, none is.


class Pressure(NamedTuple):
    """How a walk behaves during one call of `exchange_jobs`."""

    # A weight, in its unit, tends to the first of two while its term is positive, and else to the second.
    envy_above: float
    envy_below: float
    load_above: float
    load_below: float
    memory: float  # How long that takes, in steps.
    stride: float  # How far under the record the target is, as a part of the gap.


class Holdings(NamedTuple):
    """A schedule, and what is kept up to date with it. The square tables are by holder and looker."""

    at: Array  # Each job's machine.
    best: Array  # `at`, when it last set a record.
    members: Array  # `members[i, :held[i]]` are machine i's jobs,
    held: Array
    slot: Array  # and this is each job's place among them.
    load: Array
    paid: Array
    bundles: Array
    dropped: Array  # The job that the looker leaves out of the bundle, or NOBODY.
    seen: Array  # The rest of the bundle at the holder's pace, less the holder's payment.
    own: Array  # The same for one's own bundle. Envy is `own[looker] - seen[holder, looker]`.
    load_weight: Array
    envy_weight: Array
    blame: Array  # The energy of all envy that a machine feels or causes.
    blamed: Array  # The machines that have some, or are above the target.
    random: Array


class Side(NamedTuple):
    """One of the two machines in an exchange. It gives `members[machine, kept:held]` to the other."""

    machine: int
    kept: int
    held: int


def chance(walk: Holdings, probability: float) -> bool:
    return draw(walk.random, _RANDOM_FRACTIONS) < probability * _RANDOM_FRACTIONS


def sum_after(table: Array, walk: Holdings, side: Side, other: Side, column: int, total: float) -> float:
    """What becomes of this total of the side's jobs in one column of the table."""
    for slot in range(side.kept, side.held):
        total -= table[walk.members[side.machine, slot], column]
    for slot in range(other.kept, other.held):
        total += table[walk.members[other.machine, slot], column]
    return total


def drops_a_job(rules: Rules, holder: int, looker: int) -> bool:
    """A chore is dropped by its holder, and a good by whoever else looks at it."""
    return rules.drop_sign != 0 and (looker == holder) != rules.goods


def job_to_drop(rules: Rules, walk: Holdings, side: Side, looker: int, dropped: int) -> int:
    """The looker's choice among `dropped` and the jobs that this side gives."""
    most = -math.inf if dropped == NOBODY else rules.drop_sign * rules.regret[dropped, looker]
    for slot in range(side.kept, side.held):
        job = walk.members[side.machine, slot]
        size = rules.drop_sign * rules.regret[job, looker]
        if size > most:
            dropped, most = job, size
    return dropped


def dropped_after(rules: Rules, walk: Holdings, side: Side, other: Side, looker: int) -> int:
    if not drops_a_job(rules, side.machine, looker):
        return NOBODY
    dropped = walk.dropped[side.machine, looker]
    if dropped != NOBODY and walk.slot[dropped] >= side.kept:
        dropped = job_to_drop(rules, walk, Side(side.machine, 0, side.kept), looker, NOBODY)
    return job_to_drop(rules, walk, other, looker, dropped)


def rest_after(rules: Rules, walk: Holdings, side: Side, other: Side, looker: int) -> float:
    """What the side's new bundle costs the looker, without the job that it drops."""
    total = sum_after(rules.regret, walk, side, other, looker, walk.bundles[side.machine, looker])
    dropped = dropped_after(rules, walk, side, other, looker)
    return total if dropped == NOBODY else total - rules.regret[dropped, looker]


def look_again(rules: Rules, walk: Holdings, holder: int) -> None:
    for looker in range(len(walk.load)):
        dropped = walk.dropped[holder, looker]
        rest = walk.bundles[holder, looker] - (0.0 if dropped == NOBODY else rules.regret[dropped, looker])
        walk.seen[holder, looker] = rules.seen_pace[holder] * rest - walk.paid[holder]
        if looker == holder:
            walk.own[holder] = rules.own_pace[holder] * rest - walk.paid[holder]


def set_up(rules: Rules, walk: Holdings) -> None:
    """Derive the loads and the tables from `at` and `paid`."""
    m = len(walk.load)
    for holder in range(m):
        walk.load[holder], walk.held[holder] = rules.start[holder], 0
        for looker in range(m):
            walk.bundles[holder, looker], walk.dropped[holder, looker] = 0.0, NOBODY
    for job in range(len(walk.at)):
        holder = walk.at[job]
        walk.members[holder, walk.held[holder]], walk.slot[job] = job, walk.held[holder]
        walk.held[holder] += 1
        walk.load[holder] += rules.cost[job, holder]
        for looker in range(m):
            walk.bundles[holder, looker] += rules.regret[job, looker]
    for holder in range(m):
        for looker in range(m):
            if drops_a_job(rules, holder, looker):
                whole = Side(holder, 0, walk.held[holder])
                walk.dropped[holder, looker] = job_to_drop(rules, walk, whole, looker, NOBODY)
        look_again(rules, walk, holder)


def energy_of_envy(walk: Holdings, holder: int, looker: int) -> float:
    envy = walk.own[looker] - walk.seen[holder, looker]
    return walk.envy_weight[holder, looker] * max(envy, 0.0)  # type: ignore[no-any-return]


def review(rules: Rules, walk: Holdings, pressure: Pressure, target: float, rate: float) -> int:
    """Take each weight this part of the way to its aim, lay the blame anew, and count the envious pairs."""
    m, envious = len(walk.load), 0
    for machine in range(m):
        aim = pressure.load_above if walk.load[machine] > target else pressure.load_below
        walk.load_weight[machine] += rate * (aim * rules.load_unit[machine] - walk.load_weight[machine])
        walk.blame[machine] = 0.0
    for holder in range(m):
        for looker in range(m):
            aim = pressure.envy_above if walk.own[looker] > walk.seen[holder, looker] else pressure.envy_below
            weight = walk.envy_weight[holder, looker]
            walk.envy_weight[holder, looker] += rate * (aim * rules.envy_unit[holder, looker] - weight)
            energy = energy_of_envy(walk, holder, looker)
            if energy > 0:
                envious += 1
                walk.blame[holder] += energy
                walk.blame[looker] += energy
    return envious


def book(walk: Holdings, machine: int, sign: int) -> int:
    """Add the envy that a machine feels or causes to the blame, or take it off. The same for its count."""
    envious = 0
    for other in range(len(walk.load)):
        felt, caused = energy_of_envy(walk, other, machine), energy_of_envy(walk, machine, other)
        envious += int(felt > 0) + int(caused > 0)
        walk.blame[other] += sign * (felt + caused)
        walk.blame[machine] += sign * (felt + caused)
    return sign * envious


def survey(walk: Holdings, target: float) -> tuple[float, int]:
    """The makespan, and how many machines are `blamed`."""
    makespan, blamed = -math.inf, 0
    for machine in range(len(walk.load)):
        makespan = max(makespan, walk.load[machine])
        walk.blamed[blamed] = machine
        blamed += walk.load[machine] > target or walk.blame[machine] > _LEAST_BLAME
    return makespan, blamed


def draw_machines(walk: Holdings, blamed: int) -> tuple[int, int]:
    """Two machines, of which one is blamed if any is."""
    m = len(walk.load)
    one = walk.blamed[draw(walk.random, blamed)] if blamed else draw(walk.random, m)
    two = draw(walk.random, m - 1)
    two += two >= one
    return (one, two) if draw(walk.random, 2) else (two, one)


def set_aside(walk: Holdings, machine: int, slot: int, place: int) -> int:
    """Let the job in this slot change places with the one in that place, and return it."""
    job, other = walk.members[machine, slot], walk.members[machine, place]
    walk.members[machine, slot], walk.members[machine, place] = other, job
    walk.slot[other], walk.slot[job] = slot, place
    return job  # type: ignore[no-any-return]


def draw_exchange(rules: Rules, walk: Holdings, a: int, b: int) -> tuple[Side, Side]:
    """One or two jobs of a for up to two of b, of which the last mostly keeps b's load as it is."""
    held_a, held_b = walk.held[a], walk.held[b]
    if held_a == 0 or chance(walk, _WHOLE_BUNDLES):
        return Side(a, 0, held_a), Side(b, 0, held_b)
    kept_a = held_a - 1 - int(held_a > 1 and chance(walk, _ONE_MORE))
    kept_b = held_b - int(held_b > 1 and chance(walk, _ONE_MORE))
    wanted = 0.0
    for place in range(held_a - 1, kept_a - 1, -1):
        wanted += rules.cost[set_aside(walk, a, draw(walk.random, place + 1), place), b]
    if kept_b < held_b:
        wanted -= rules.cost[set_aside(walk, b, draw(walk.random, held_b), kept_b), b]
    chosen = (
        draw(walk.random, kept_b + 1) if chance(walk, _BLIND) else best_fit(rules, walk, b, kept_b, wanted)
    )
    if chosen < kept_b:
        kept_b -= 1
        set_aside(walk, b, chosen, kept_b)
    return Side(a, kept_a, held_a), Side(b, kept_b, held_b)


def best_fit(rules: Rules, walk: Holdings, machine: int, slots: int, wanted: float) -> int:
    """The slot of a job that costs nearly so much, or `slots` if no job at all comes nearer."""
    first = draw(walk.random, slots - _JOBS_COMPARED + 1) if slots > _JOBS_COMPARED else 0
    chosen, least = slots, abs(wanted)
    for slot in range(first, min(first + _JOBS_COMPARED, slots)):
        misfit = abs(wanted - rules.cost[walk.members[machine, slot], machine])
        chosen, least = slot if misfit < least else chosen, min(misfit, least)
    return chosen


def draw_bonus(rules: Rules, walk: Holdings, a: int, b: int) -> float:
    """A change in a's payment. It is a whole number, so that a tie in envy stays a tie in floats."""
    is_rise = draw(walk.random, 2) == 1
    if chance(walk, _EXACT_PAYMENTS):
        return walk.own[a] - walk.seen[b, a] if is_rise else walk.seen[a, b] - walk.own[b]  # type: ignore[no-any-return]
    part = draw(walk.random, _RANDOM_FRACTIONS) / _RANDOM_FRACTIONS
    size = 1 + part * _LARGEST_PAYMENT / rules.envy_unit[a - 1, a] // 1
    return size if is_rise else -size  # type: ignore[no-any-return]


def keeps_terms(rules: Rules, walk: Holdings, side: Side, other: Side) -> bool:
    """Whether the side ends within its limits on jobs, and gets no copy of a job that it keeps."""
    machine = side.machine
    if not rules.least[machine] <= side.kept + other.held - other.kept <= rules.most[machine]:
        return False
    for slot in range(other.kept, other.held):
        first = copy = rules.first_copy[walk.members[other.machine, slot]]
        while copy < len(walk.at) and rules.first_copy[copy] == first:
            if walk.at[copy] == machine and walk.slot[copy] < side.kept:
                return False
            copy += 1
    return True


def rise_of_load(rules: Rules, walk: Holdings, side: Side, other: Side, target: float) -> float:
    excess = walk.load[side.machine] - target
    after = sum_after(rules.cost, walk, side, other, side.machine, excess)
    return walk.load_weight[side.machine] * (max(after, 0.0) - max(excess, 0.0))  # type: ignore[no-any-return]


def judge(
    rules: Rules, walk: Holdings, one: Side, two: Side, bonus: float, target: float, rise: float
) -> tuple[bool, float, float, int]:
    """Whether the energy rises by at most this much, the two sides' new payments, and the looks taken."""
    a, b, weight = one.machine, two.machine, walk.envy_weight
    # All their envy is forgiven first, so that what is left of the room can only fall.
    room = rise + walk.blame[a] + walk.blame[b] - energy_of_envy(walk, a, b) - energy_of_envy(walk, b, a)
    room -= rise_of_load(rules, walk, one, two, target) + rise_of_load(rules, walk, two, one, target)
    if not room >= 0:
        return False, 0.0, 0.0, 0
    own_a = rules.own_pace[a] * rest_after(rules, walk, one, two, a)
    own_b = rules.own_pace[b] * rest_after(rules, walk, two, one, b)
    paid_a, paid_b = (own_a - walk.own[a] + bonus, own_b - walk.own[b]) if rules.money else (0.0, 0.0)
    own_a, own_b = own_a - paid_a, own_b - paid_b
    for looker in range(len(walk.load)):
        own = own_a if looker == a else own_b if looker == b else walk.own[looker]
        seen_a = rules.seen_pace[a] * rest_after(rules, walk, one, two, looker) - paid_a
        seen_b = rules.seen_pace[b] * rest_after(rules, walk, two, one, looker) - paid_b
        room -= weight[a, looker] * max(own - seen_a, 0.0) + weight[b, looker] * max(own - seen_b, 0.0)
        if looker != a and looker != b:
            room -= weight[looker, a] * max(own_a - walk.seen[looker, a], 0.0)
            room -= weight[looker, b] * max(own_b - walk.seen[looker, b], 0.0)
        if room < 0:
            return False, 0.0, 0.0, looker + 2
    return True, paid_a, paid_b, len(walk.load)


def revalue(rules: Rules, walk: Holdings, side: Side, other: Side, paid: float) -> int:
    """Enter the side's new bundle in the tables, and return the change in the number of envious pairs."""
    holder, bundles = side.machine, walk.bundles
    envious = book(walk, holder, -1)
    walk.load[holder] = sum_after(rules.cost, walk, side, other, holder, walk.load[holder])
    walk.paid[holder] = paid
    for looker in range(len(walk.load)):
        walk.dropped[holder, looker] = dropped_after(rules, walk, side, other, looker)
        bundles[holder, looker] = sum_after(rules.regret, walk, side, other, looker, bundles[holder, looker])
    look_again(rules, walk, holder)
    return envious + book(walk, holder, 1)


def hand_over(walk: Holdings, one: Side, two: Side) -> None:
    a, b, given, taken = one.machine, two.machine, one.held - one.kept, two.held - two.kept
    for k in range(max(given, taken)):
        mine = walk.members[a, one.kept + k] if k < given else NOBODY
        if k < taken:
            job = walk.members[b, two.kept + k]
            walk.at[job], walk.slot[job], walk.members[a, one.kept + k] = a, one.kept + k, job
        if k < given:
            walk.at[mine], walk.slot[mine], walk.members[b, two.kept + k] = b, two.kept + k, mine
    walk.held[a], walk.held[b] = one.kept + taken, two.kept + given


def exchange_jobs(rules: Rules, walk: Holdings, goal: Goal, pressure: Pressure) -> float:
    """Walk on for the goal's steps. The result is the record, and `walk.best` holds it if it is new."""
    m, n = len(walk.load), len(walk.at)
    set_up(rules, walk)
    record, steps, next_review, changed, envious, blamed = goal.record, 0, 0, True, 0, 0
    period = _STEPS_BETWEEN_REVIEWS + _STEPS_PER_PAIR_BETWEEN_REVIEWS * m * m
    rate = min(min(period, goal.steps) / pressure.memory, _FASTEST_RATE)
    gap = min(record - goal.bound, min(_WIDEST_GAP, m / n) * abs(record))
    stride = max(goal.grid, pressure.stride * gap)
    while steps < goal.steps and record > goal.bound:
        target = max(record - stride, goal.bound)
        if steps >= next_review:
            envious = review(rules, walk, pressure, target, rate)
            changed, next_review, steps = True, steps + period, steps + min(m * m, goal.steps // 2)
        if changed:
            makespan, blamed = survey(walk, target)
            if envious == 0 and makespan <= record - goal.grid:
                record, steps = makespan, steps + m
                for job in range(n):
                    walk.best[job] = walk.at[job]
                continue
        a, b = draw_machines(walk, blamed)
        one, two, bonus = Side(a, walk.held[a], walk.held[a]), Side(b, walk.held[b], walk.held[b]), 0.0
        if rules.money and chance(walk, _PAYMENTS):
            bonus = draw_bonus(rules, walk, a, b)
        else:
            one, two = draw_exchange(rules, walk, a, b)
        rise = draw_rise(walk.random, 1.0)
        changed, paid_a, paid_b, looks = judge(rules, walk, one, two, bonus, target, rise)
        changed = changed and keeps_terms(rules, walk, one, two) and keeps_terms(rules, walk, two, one)
        steps += _STEPS_TO_PROPOSE + _STEPS_TO_LOOK * looks
        if changed:
            envious += revalue(rules, walk, one, two, paid_a) + revalue(rules, walk, two, one, paid_b)
            hand_over(walk, one, two)
            steps += _STEPS_TO_EXCHANGE_PER_MACHINE * m
    return record


HELPERS = (
    chance,
    sum_after,
    drops_a_job,
    job_to_drop,
    dropped_after,
    rest_after,
    look_again,
    set_up,
    energy_of_envy,
    review,
    book,
    survey,
    draw_machines,
    set_aside,
    draw_exchange,
    best_fit,
    draw_bonus,
    keeps_terms,
    rise_of_load,
    judge,
    revalue,
    hand_over,
)
