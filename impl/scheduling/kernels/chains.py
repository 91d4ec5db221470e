"""The local search's inner loop: annealing over ejection chains, in the Python that numba compiles.

A chain moves a job to another machine, which may pass one of its own jobs on, and so forth. It is judged by

    energy = Σ over jobs      the reduced cost of the job where it is
           + Σ over machines  penalty · max(0, load − target)
           + Σ over cuts      penalty · max(0, excess)

where the target is a little under the record, the shortest fair makespan so far, and a cut is a linear
condition of fairness. No chain breaks a limit on jobs, or brings together copies that must be apart.
`anneal` draws jobs and makes the chains that `find_chain` finds. That drops a chain by its change so far,
though later links might lower it, and stops after about 1,000 steps, so it can miss one.
docs/performance.md has an example.

Numba renews its cache only when this file changes, so all that it compiles is here, constants included. The
parameters that arrive as arguments are in parameters.py. Nothing allocates.
"""

import math
from typing import Any, NamedTuple

from numpy.typing import NDArray

Array = NDArray[Any]

NOBODY = -1
# The rank that stands for the machine which a chain began on. It is tried before a job's own choices.
_ORIGIN = -1

# How far the search for one chain goes. Each search draws its own limit on links from this range.
MIN_LINKS, MAX_LINKS = 2, 7
_MAX_STEPS_PER_CHAIN = 1000

# How the penalties adapt. A cut's stays within a factor of `_CUT_PENALTY_RANGE` of `Inputs.cut_weight`.
_STEPS_PER_MACHINE_BETWEEN_REVIEWS = 100
_NEW_CUT_PENALTY = 2
_BROKEN_CUT_FACTOR, _KEPT_CUT_FACTOR = 1.05, 0.995
_CUT_PENALTY_RANGE = 1e15

# Work is counted in steps and not in seconds, so that a run can be repeated. To look at a job is one step.
_STEPS_TO_DRAW_A_JOB = 8
_STEPS_TO_BEGIN_A_CHAIN = 8
_STEPS_TO_TRY_A_MACHINE = 4
_STEPS_TO_MOVE_A_JOB = 8
_STEPS_PER_LINK_AND_CUT = 2
_MACHINES_SURVEYED_IN_A_STEP = 2
_JOBS_COPIED_IN_A_STEP = 4

_RANDOM_FRACTIONS = 1 << 24


class Inputs(NamedTuple):
    """What all walks read, and none changes. The tables have a row for each job."""

    cost: Array
    reduced: Array  # See `ReducedCosts`.
    choices: Array  # The machines, from the least reduced cost up. A place in this order is a rank.
    next_copy: Array  # Copies that must be apart form a ring. Any other job is its own next.
    regret: Array  # The costs that fairness sees: see `Regret`.
    machine_weight: Array  # The unit of each machine's penalty.
    cut_weight: float  # The unit of a cut's penalty.
    own_factor: float  # α is `own_factor / seen_factor`.
    seen_factor: float
    goods: bool
    distinct: bool  # If not, `next_copy` need not be read, which is faster.
    envy: bool  # Whether to look for a cycle of envy before a schedule is recorded.
    # For each machine: its load with no job, its pace, and its fewest and most jobs.
    start: Array
    pace: Array
    least: Array
    most: Array


class Goal(NamedTuple):
    """What one call of `anneal` aims at. The gap is `record - dual_bound`."""

    record: float  # The makespan to beat,
    grid: float  # by at least this much.
    bound: float  # No makespan is less.
    dual_bound: float  # The bound that the reduced costs are counted from.
    steps: int
    trades: bool = False  # Whether the machines on a cycle of envy trade bundles, rather than get a cut.


class Regime(NamedTuple):
    """How a walk behaves during one call of `anneal`."""

    # A machine's penalty, in multiples of its weight, tends to the first while its load is above the target,
    # and to the second while it is not. Each review takes it `penalty_rate` of the way there.
    penalty_above: float
    penalty_below: float
    penalty_rate: float
    # The rest are parts of the gap.
    temperature: float  # The mean rise in energy that a chain is allowed, times the number of machines.
    stride: float  # How far under the record the target is.
    max_reduced: float  # The largest reduced cost that a move may use.


class Moment(NamedTuple):
    """What a chain is judged against. It holds until a job moves or a penalty changes."""

    target: float
    temperature: float
    max_reduced: float
    relief: float  # The most penalty that a machine can shed by taking a job. Only a good lowers a load.
    cut_energy: float


class Walk(NamedTuple):
    """A schedule, and what is kept up to date with it."""

    at: Array  # Each job's machine.
    best: Array  # `at`, when it last set a record.
    load: Array
    jobs: Array  # How many each machine has.
    penalty: Array  # For each unit of a machine's load above the target.
    members: Array  # `members[i, :held[i]]` are machine i's movable jobs,
    held: Array
    slot: Array  # and this is each job's place among them.
    burden: Array  # A job's cost where it is.
    escape: Array  # The least change in a job's reduced cost if it leaves.
    movable: Array  # The jobs that have somewhere to go.
    overloaded: Array  # The machines above the target.
    random: Array


class Cuts(NamedTuple):
    """Linear conditions of fairness, of which the first `used[0]` are in force, and room to find more.

    For the jobs of each machine i, cut k sums `own[k, i]` times their cost there, less `seen[k, i]` times
    their cost to `looker[k, i]`. That may be at most `allowance[k]`, and `value` is the sum's excess.
    """

    looker: Array
    own: Array
    seen: Array
    allowance: Array
    value: Array
    penalty: Array
    used: Array
    # For the search for a cycle of envy.
    bundles: Array
    bundled_at: Array
    payment: Array
    envied: Array
    visit: Array


class Chain(NamedTuple):
    """The stack of `find_chain`, with an entry for each link, and the best chain that it found."""

    job: Array  # The job that the link moves,
    to: Array  # the machine that it is trying,
    rank: Array  # and that machine's rank among the job's choices.
    last_rank: Array
    energy: Array  # The change in energy so far, with the job lifted and not yet put down.
    before: Array  # The load of `to` without this link.
    cursor: Array  # The slot of the job that `to` last thought of passing on,
    unseen: Array  # and how many of its jobs are still to be looked at.
    best_job: Array
    best_to: Array


def draw(state: Array, limit: int) -> int:
    """A random number below `limit`, by Marsaglia's 32-bit xorshift, which cannot overflow."""
    x = state[0]
    x ^= (x << 13) & 0xFFFFFFFF
    x ^= x >> 17
    x ^= (x << 5) & 0xFFFFFFFF
    state[0] = x
    return (x * limit) >> 32  # type: ignore[no-any-return]


def draw_rise(state: Array, temperature: float) -> float:
    """A rise in energy to accept. It exceeds x with probability exp(−x / temperature): Metropolis's rule."""
    return -temperature * math.log((1 + draw(state, _RANDOM_FRACTIONS)) / _RANDOM_FRACTIONS)


def holds(inputs: Inputs, walk: Walk, machine: int, job: int) -> bool:
    """Whether the machine has this job, or a copy that must be apart from it."""
    copy = inputs.next_copy[job] if inputs.distinct else job
    while copy != job and walk.at[copy] != machine:
        copy = inputs.next_copy[copy]
    return walk.at[copy] == machine  # type: ignore[no-any-return]


def are_copies(inputs: Inputs, job: int, other: int) -> bool:
    copy = inputs.next_copy[job] if inputs.distinct else job
    while copy != job and copy != other:
        copy = inputs.next_copy[copy]
    return copy == other


def next_best(inputs: Inputs, walk: Walk, job: int) -> float:
    """The least reduced cost of the job on a machine that it could move to."""
    for rank in range(inputs.choices.shape[1]):
        if not holds(inputs, walk, inputs.choices[job, rank], job):
            return inputs.reduced[job, inputs.choices[job, rank]]  # type: ignore[no-any-return]
    return math.inf


def cut_weight(inputs: Inputs, cuts: Cuts, cut: int, job: int, machine: int) -> float:
    looker = cuts.looker[cut, machine]
    if looker == NOBODY:
        return 0.0
    seen = cuts.seen[cut, machine] * inputs.regret[job, looker]
    return cuts.own[cut, machine] * inputs.regret[job, machine] - seen  # type: ignore[no-any-return]


def measure_cut(inputs: Inputs, walk: Walk, cuts: Cuts, cut: int) -> None:
    total = -cuts.allowance[cut]
    for job in range(len(walk.at)):
        total += cut_weight(inputs, cuts, cut, job, walk.at[job])
    cuts.value[cut] = total


def set_up(inputs: Inputs, walk: Walk, cuts: Cuts, max_reduced: float) -> int:
    """Derive all else from `walk.at`, and count the jobs that have somewhere to go."""
    for machine in range(len(walk.load)):
        walk.load[machine], walk.held[machine], walk.jobs[machine] = inputs.start[machine], 0, 0
    movable = 0
    for job in range(len(walk.at)):
        machine = walk.at[job]
        walk.load[machine] += inputs.cost[job, machine]
        walk.jobs[machine] += 1
        walk.slot[job] = NOBODY
        if next_best(inputs, walk, job) <= max(max_reduced, inputs.reduced[job, machine]):
            walk.movable[movable] = job
            movable += 1
            enter(inputs, walk, job, machine)
    for cut in range(cuts.used[0]):
        measure_cut(inputs, walk, cuts, cut)
    return movable


def enter(inputs: Inputs, walk: Walk, job: int, machine: int) -> None:
    slot = walk.held[machine]
    walk.held[machine] += 1
    walk.at[job], walk.slot[job], walk.members[machine, slot] = machine, slot, job
    walk.burden[job] = inputs.cost[job, machine]
    best, copy = next_best(inputs, walk, job), job
    while True:
        walk.escape[copy] = best - inputs.reduced[copy, walk.at[copy]]
        copy = inputs.next_copy[copy]
        if copy == job:
            break


def move(inputs: Inputs, walk: Walk, cuts: Cuts, job: int, to: int) -> None:
    origin = walk.at[job]
    walk.load[origin] -= inputs.cost[job, origin]
    walk.load[to] += inputs.cost[job, to]
    for cut in range(cuts.used[0]):
        cuts.value[cut] += cut_weight(inputs, cuts, cut, job, to) - cut_weight(inputs, cuts, cut, job, origin)
    walk.jobs[origin] -= 1
    walk.jobs[to] += 1
    walk.held[origin] -= 1
    last = walk.members[origin, walk.held[origin]]
    walk.members[origin, walk.slot[job]], walk.slot[last] = last, walk.slot[job]
    enter(inputs, walk, job, to)


def cut_energy(inputs: Inputs, walk: Walk, cuts: Cuts, chain: Chain, links: int) -> float:
    """The penalty on the cuts after the first `links` moves of the chain."""
    energy = 0.0
    for cut in range(cuts.used[0]):
        value = cuts.value[cut]
        for link in range(links):
            job = chain.job[link]
            value += cut_weight(inputs, cuts, cut, job, chain.to[link])
            value -= cut_weight(inputs, cuts, cut, job, walk.at[job])
        energy += cuts.penalty[cut] * max(value, 0.0)
    return energy


def find_chain(
    inputs: Inputs, walk: Walk, cuts: Cuts, chain: Chain, now: Moment, job: int
) -> tuple[int, int]:
    """Put a chain from this job in `best_job` and `best_to`. Return its length or 0, and the steps taken.

    The search is depth-first. Its recursion is a loop over `Chain`, so that numba can inline all of it.
    """
    # A chain's energy counts the cuts in full and the rest as a change, and so does its limit.
    limit = draw_rise(walk.random, now.temperature) + now.cut_energy
    max_links = MIN_LINKS + draw(walk.random, MAX_LINKS - MIN_LINKS + 1)
    origin = walk.at[job]
    origin_load = walk.load[origin]
    # What later links may win back, by bringing a good to a machine that is short of value. 0 for chores.
    rebate = lift_first_job(inputs, walk, chain, now, job) + now.relief
    draw_first_machine(inputs, walk, chain, min(now.max_reduced, limit + rebate - chain.energy[0]))
    link, length, steps = 0, 0, _STEPS_TO_BEGIN_A_CHAIN
    while link >= 0:
        if chain.unseen[link]:
            link, steps = pass_on(inputs, walk, chain, now, link, limit + rebate, steps)
        to, steps = next_machine(inputs, walk, chain, now, link, limit + rebate, steps)
        if to == NOBODY:
            link -= 1
            if link >= 0:
                walk.load[chain.to[link]] = chain.before[link]
            continue
        energy = end_chain(inputs, walk, chain, now, link, to)
        if energy < limit and keeps_limits(inputs, walk, origin, to):
            energy += cut_energy(inputs, walk, cuts, chain, link + 1)
            steps += _STEPS_PER_LINK_AND_CUT * (link + 1) * cuts.used[0]
            if energy < limit:
                limit, length = energy, link + 1
                for kept in range(length):
                    chain.best_job[kept], chain.best_to[kept] = chain.job[kept], chain.to[kept]
        if chain.rank[link] != _ORIGIN and link + 1 < max_links:
            chain.before[link], chain.unseen[link] = walk.load[to], min(walk.held[to], _MAX_STEPS_PER_CHAIN)
            chain.cursor[link] = draw(walk.random, walk.held[to])
    walk.load[origin] = origin_load
    return length, steps


def keeps_limits(inputs: Inputs, walk: Walk, origin: int, end: int) -> bool:
    """A chain takes one job from its origin, and leaves one more where it ends."""
    return end == origin or (walk.jobs[origin] > inputs.least[origin] and walk.jobs[end] < inputs.most[end])


def lift_first_job(inputs: Inputs, walk: Walk, chain: Chain, now: Moment, job: int) -> float:
    """Begin the chain, and return the penalty that the origin incurs by losing the job."""
    origin = walk.at[job]
    before = walk.load[origin]
    after = before - walk.burden[job]
    change = walk.penalty[origin] * (max(after - now.target, 0.0) - max(before - now.target, 0.0))
    walk.load[origin] = after
    chain.job[0], chain.energy[0], chain.unseen[0] = job, change - inputs.reduced[job, origin], 0
    return max(change, 0.0)


def draw_first_machine(inputs: Inputs, walk: Walk, chain: Chain, max_reduced: float) -> None:
    """Leave the first job one machine to try. To draw below a drawn number favours the better ranks."""
    job, ranks, affordable = chain.job[0], inputs.choices.shape[1], 0
    while affordable < ranks and inputs.reduced[job, inputs.choices[job, affordable]] <= max_reduced:
        affordable += 1
    rank = draw(walk.random, 1 + draw(walk.random, affordable))
    chain.rank[0], chain.last_rank[0] = rank - 1, rank


def next_machine(
    inputs: Inputs, walk: Walk, chain: Chain, now: Moment, link: int, ceiling: float, steps: int
) -> tuple[int, int]:
    """The next machine whose reduced cost keeps the energy under `ceiling`, or NOBODY; and the steps."""
    job, rank = chain.job[link], chain.rank[link]
    while True:
        rank += 1
        steps += _STEPS_TO_TRY_A_MACHINE
        if rank > chain.last_rank[link] or steps > _MAX_STEPS_PER_CHAIN:
            return NOBODY, steps
        to = walk.at[chain.job[0]] if rank == _ORIGIN else inputs.choices[job, rank]
        reduced = inputs.reduced[job, to]
        if reduced > now.max_reduced or chain.energy[link] + reduced >= ceiling:
            if rank != _ORIGIN:
                # The later choices are dearer still.
                return NOBODY, steps
        elif not holds(inputs, walk, to, job):
            chain.rank[link] = rank
            return to, steps


def end_chain(inputs: Inputs, walk: Walk, chain: Chain, now: Moment, link: int, to: int) -> float:
    """Send the link's job to this machine. The result is the chain's energy if it ends there, cuts aside."""
    job, excess = chain.job[link], walk.load[to] - now.target
    chain.to[link] = to
    added = walk.penalty[to] * (max(excess + inputs.cost[job, to], 0.0) - max(excess, 0.0))
    return chain.energy[link] + inputs.reduced[job, to] + added  # type: ignore[no-any-return]


def pass_on(
    inputs: Inputs, walk: Walk, chain: Chain, now: Moment, link: int, ceiling: float, steps: int
) -> tuple[int, int]:
    """Add a link for the next job that this link's machine can pass on, if there is one.

    A job qualifies if the energy stays under `ceiling` when it goes to its cheapest other machine. The result
    is the last link, and the steps so far.
    """
    job, to = chain.job[link], chain.to[link]
    penalty, excess = walk.penalty[to], chain.before[link] - now.target
    # The machine's penalty is left out here, and counted anew for each job that might leave.
    energy = chain.energy[link] + inputs.reduced[job, to] - penalty * max(excess, 0.0)
    excess += inputs.cost[job, to]
    headroom, held, cursor = ceiling - energy, walk.held[to], chain.cursor[link]
    unseen = chain.unseen[link] if steps <= _MAX_STEPS_PER_CHAIN else 0
    passed, steps_if_all_seen = NOBODY, steps + unseen
    while unseen > 0 and passed == NOBODY:
        unseen -= 1
        cursor = cursor + 1 if cursor + 1 < held else 0
        other = walk.members[to, cursor]
        if penalty * max(excess - walk.burden[other], 0.0) + walk.escape[other] < headroom:
            passed = other
            for earlier in range(link + 1):
                if are_copies(inputs, other, chain.job[earlier]):
                    passed = NOBODY
    chain.cursor[link], chain.unseen[link] = cursor, unseen
    if passed != NOBODY:
        walk.load[to] = chain.before[link] + inputs.cost[job, to] - walk.burden[passed]
        energy = energy + penalty * max(walk.load[to] - now.target, 0.0) - inputs.reduced[passed, to]
        link += 1
        chain.job[link], chain.energy[link], chain.unseen[link] = passed, energy, 0
        chain.rank[link], chain.last_rank[link] = _ORIGIN - 1, inputs.choices.shape[1] - 1
    return link, steps_if_all_seen - unseen


def update_bundles(inputs: Inputs, walk: Walk, cuts: Cuts) -> int:
    """Make `bundles[k, i]` what machine k's jobs cost machine i, and return the steps taken."""
    m, steps = len(walk.load), len(walk.at)
    for job in range(len(walk.at)):
        old, new = cuts.bundled_at[job], walk.at[job]
        if old != new:
            for machine in range(m):
                cuts.bundles[new, machine] += inputs.regret[job, machine]
                if old != NOBODY:
                    cuts.bundles[old, machine] -= inputs.regret[job, machine]
            cuts.bundled_at[job] = new
            steps += m
    return steps


def envy_of(inputs: Inputs, cuts: Cuts, looker: int, holder: int) -> float:
    own = inputs.own_factor * inputs.pace[looker] * cuts.bundles[looker, looker]
    seen = inputs.seen_factor * inputs.pace[holder] * cuts.bundles[holder, looker]
    return own - seen  # type: ignore[no-any-return]


def find_envy(inputs: Inputs, cuts: Cuts) -> tuple[int, int]:
    """A machine on a positive cycle of `envied`, or NOBODY, by Bellman-Ford; and the steps taken."""
    m = len(cuts.payment)
    for machine in range(m):
        cuts.payment[machine], cuts.envied[machine] = 0.0, NOBODY
    for passes in range(1, m + 2):
        raised = False
        for holder in range(m):
            for looker in range(m):
                needed = envy_of(inputs, cuts, looker, holder) + cuts.payment[holder]
                if needed > cuts.payment[looker] and looker != holder:
                    cuts.payment[looker], cuts.envied[looker], raised = needed, holder, True
        if not raised:
            break
        for machine in range(m):
            cuts.visit[machine] = NOBODY
        for origin in range(m):
            machine = origin
            while machine != NOBODY and cuts.visit[machine] == NOBODY:
                cuts.visit[machine] = origin
                machine = cuts.envied[machine]
            if machine != NOBODY and cuts.visit[machine] == origin:
                return machine, passes * m * m
    return NOBODY, passes * m * m


def add_cut(inputs: Inputs, walk: Walk, cuts: Cuts, first: int) -> None:
    """Forbid the cycle through this machine. If there is no room, the cut with the least penalty goes."""
    cut = cuts.used[0]
    if cut < len(cuts.value):
        cuts.used[0] += 1
    else:
        cut = 0
        for other in range(len(cuts.value)):
            if cuts.penalty[other] < cuts.penalty[cut]:
                cut = other
    for machine in range(len(walk.load)):
        cuts.looker[cut, machine], cuts.own[cut, machine], cuts.seen[cut, machine] = NOBODY, 0.0, 0.0
    cuts.allowance[cut], cuts.penalty[cut] = 0.0, _NEW_CUT_PENALTY * inputs.cut_weight
    looker = first
    while True:
        holder = cuts.envied[looker]
        cuts.own[cut, looker] = inputs.own_factor * inputs.pace[looker]
        cuts.looker[cut, holder], cuts.seen[cut, holder] = looker, inputs.seen_factor * inputs.pace[holder]
        looker = holder
        if looker == first:
            break
    measure_cut(inputs, walk, cuts, cut)


def trade_bundles(inputs: Inputs, walk: Walk, cuts: Cuts, first: int) -> bool:
    """Give each machine on this cycle the bundle that it envies, unless one may not have it."""
    for machine in range(len(walk.load)):
        cuts.visit[machine] = machine
    looker = first
    while cuts.visit[cuts.envied[looker]] != looker:
        cuts.visit[cuts.envied[looker]] = looker
        looker = cuts.envied[looker]
    for machine in range(len(walk.load)):
        if not inputs.least[cuts.visit[machine]] <= walk.jobs[machine] <= inputs.most[cuts.visit[machine]]:
            return False
    for job in range(len(walk.at)):
        if inputs.cost[job, cuts.visit[walk.at[job]]] == math.inf:
            return False
    for job in range(len(walk.at)):
        walk.at[job] = cuts.visit[walk.at[job]]
    return True


def review(inputs: Inputs, walk: Walk, cuts: Cuts, regime: Regime, target: float) -> None:
    """Raise the penalty on whatever is broken, and ease the others."""
    for machine in range(len(walk.load)):
        multiple = regime.penalty_above if walk.load[machine] > target else regime.penalty_below
        aim = inputs.machine_weight[machine] * multiple
        walk.penalty[machine] += regime.penalty_rate * (aim - walk.penalty[machine])
    for cut in range(cuts.used[0]):
        penalty = cuts.penalty[cut]
        if cuts.value[cut] > 0:
            cuts.penalty[cut] = min(
                max(penalty * _BROKEN_CUT_FACTOR, inputs.cut_weight), _CUT_PENALTY_RANGE * inputs.cut_weight
            )
        else:
            cuts.penalty[cut] = max(penalty * _KEPT_CUT_FACTOR, inputs.cut_weight / _CUT_PENALTY_RANGE)


def survey(inputs: Inputs, walk: Walk, target: float) -> tuple[float, int, float]:
    """The makespan, how many machines are above the target, and the most that one gains by taking a job."""
    makespan, overloaded, relief = -math.inf, 0, 0.0
    for machine in range(len(walk.load)):
        makespan = max(makespan, walk.load[machine])
        walk.overloaded[overloaded] = machine
        overloaded += walk.load[machine] > target
        if inputs.goods:
            relief = max(relief, walk.penalty[machine] * (walk.load[machine] - target))
    return makespan, overloaded, relief


def draw_job(walk: Walk, movable: int, overloaded: int) -> int:
    """Any of the movable jobs, or half of the time one on an overloaded machine."""
    job = walk.movable[draw(walk.random, movable)]
    if overloaded and draw(walk.random, 2):
        machine = walk.overloaded[draw(walk.random, overloaded)]
        if walk.held[machine]:
            job = walk.members[machine, draw(walk.random, walk.held[machine])]
    return job  # type: ignore[no-any-return]


def anneal(inputs: Inputs, walk: Walk, cuts: Cuts, chain: Chain, goal: Goal, regime: Regime) -> float:
    """Walk on for the goal's steps. The result is the record, and `walk.best` holds it if it is new."""
    m, n = len(walk.load), len(walk.at)
    record, steps, next_review, changed, trading = goal.record, 0, 0, True, False
    gap = record - goal.dual_bound
    stride, temperature = max(goal.grid, regime.stride * gap), regime.temperature * gap / m
    max_reduced = regime.max_reduced * gap
    movable = set_up(inputs, walk, cuts, max_reduced)
    target, overloaded, relief, unfairness = 0.0, 0, 0.0, 0.0
    while steps < goal.steps and movable and record > goal.bound:
        if changed:
            changed, target = False, max(record - stride, goal.bound)
            makespan, overloaded, relief = survey(inputs, walk, target)
            unfairness = cut_energy(inputs, walk, cuts, chain, 0)
            steps += m // _MACHINES_SURVEYED_IN_A_STEP + cuts.used[0]
            shorter = makespan <= record - goal.grid and unfairness == 0
            if shorter or trading:
                envious, trading = NOBODY, False
                if inputs.envy:
                    steps += update_bundles(inputs, walk, cuts)
                    envious, taken = find_envy(inputs, cuts)
                    steps += taken
                if envious == NOBODY:
                    if shorter:
                        record = makespan
                        for job in range(n):
                            walk.best[job] = walk.at[job]
                elif goal.trades and trade_bundles(inputs, walk, cuts, envious):
                    movable, trading = set_up(inputs, walk, cuts, max_reduced), True
                    steps += n * (_STEPS_TO_MOVE_A_JOB + cuts.used[0])
                else:
                    add_cut(inputs, walk, cuts, envious)
                changed, steps = True, steps + n // _JOBS_COPIED_IN_A_STEP
        elif steps >= next_review:
            review(inputs, walk, cuts, regime, target)
            changed, next_review = True, steps + _STEPS_PER_MACHINE_BETWEEN_REVIEWS * m
        else:
            now = Moment(target, temperature, max_reduced, relief, unfairness)
            links, taken = find_chain(inputs, walk, cuts, chain, now, draw_job(walk, movable, overloaded))
            for link in range(links):
                move(inputs, walk, cuts, chain.best_job[link], chain.best_to[link])
            changed = links > 0
            steps += _STEPS_TO_DRAW_A_JOB + taken + _STEPS_TO_MOVE_A_JOB * links
    return record


HELPERS = (
    draw,
    draw_rise,
    holds,
    are_copies,
    next_best,
    cut_weight,
    measure_cut,
    set_up,
    enter,
    move,
    cut_energy,
    find_chain,
    keeps_limits,
    lift_first_job,
    draw_first_machine,
    next_machine,
    end_chain,
    pass_on,
    update_bundles,
    envy_of,
    find_envy,
    add_cut,
    trade_bundles,
    review,
    survey,
    draw_job,
)
