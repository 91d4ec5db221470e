"""The local search's inner loop: annealing over ejection chains, in the Python that numba compiles.

The energy of a schedule is the sum of its reduced costs, plus a penalty on each load above the target and
on each broken fairness cut. A chain moves a job to another machine, which may pass one of its own jobs on,
and so forth. A partial chain is dropped once its energy exceeds what the annealing would accept, and with
each job's machines sorted by reduced cost that leaves very few to look at.

Numba renews its cache when this file changes, so all that it compiles is here. Nothing allocates.
"""

import math
from typing import Any, NamedTuple

from numpy.typing import NDArray

Array = NDArray[Any]

MAX_LINKS = 7
NOBODY = -1

_WORK_PER_CHAIN = 1000
_WORK_PER_MACHINE_BETWEEN_REVIEWS = 100
_CUT_RAISE, _CUT_EASE = 1.05, 0.995
_CUT_PENALTY_RANGE = 1e15


class Table(NamedTuple):
    """What all walks share. The tables have a row for each job.

    α is `own_factor / seen_factor`. `envy` asks for a search for cycles before a schedule is recorded.
    """

    cost: Array
    reduced: Array
    choices: Array
    regret: Array
    price: Array
    cut_price: float
    own_factor: float
    seen_factor: float
    goods: bool
    envy: bool


class Goal(NamedTuple):
    """What one call aims at. A schedule is recorded if it is at least `grid` below `record`.

    A cycle of envy becomes a cut, or with `trades` its machines trade bundles until no cycle is left.
    """

    record: float
    grid: float
    bound: float
    dual_bound: float
    work: int
    trades: bool = False


class Regime(NamedTuple):
    """How a walk behaves.

    A machine's penalty, in multiples of its price, moves at `rate` towards `harsh` while it is above the
    target and towards `mild` while it is not. The rest are parts of the gap: the temperature, the
    target's distance from the record, and the largest reduced cost that a move may use.
    """

    harsh: float
    mild: float
    rate: float
    temperature: float
    stride: float
    reach: float


class Walk(NamedTuple):
    """A schedule `at`, and what is kept up to date with it.

    `members[i, :held[i]]` are machine i's movable jobs, and `slot` is each one's place there. `burden` is a
    job's cost where it is, and `escape` the least change in reduced cost if it leaves.
    """

    at: Array
    best: Array
    load: Array
    penalty: Array
    members: Array
    held: Array
    slot: Array
    burden: Array
    escape: Array
    movable: Array
    overloaded: Array
    random: Array


class Cuts(NamedTuple):
    """Linear conditions of fairness, of which the first `used[0]` are in force, and room to find more.

    Cut k sums α·own − seen over the jobs of each machine i, as `looker[k, i]` sees them, and may be at most
    `allowance[k]`. A machine that is its own looker counts its own cost alone. `value` is the sum's excess.
    """

    looker: Array
    allowance: Array
    value: Array
    penalty: Array
    used: Array
    bundles: Array
    bundled_at: Array
    payment: Array
    envied: Array
    visit: Array


class Chain(NamedTuple):
    """The stack of the search for a chain, and the best chain that it found.

    At each depth `job` tries the machine `to`, whose load was `before`; `rank` is its next choice. `cursor`
    runs over that machine's jobs, of which `unseen` are left, or −1 if the last is being followed.
    """

    job: Array
    to: Array
    rank: Array
    cursor: Array
    unseen: Array
    energy: Array
    before: Array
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


def escape_cost(table: Table, job: int, machine: int) -> float:
    """The least change in reduced cost when the job leaves this machine."""
    other = table.choices[job, 1 if table.choices[job, 0] == machine else 0]
    return table.reduced[job, other] - table.reduced[job, machine]  # type: ignore[no-any-return]


def cut_term(table: Table, cuts: Cuts, cut: int, job: int, machine: int) -> float:
    looker = cuts.looker[cut, machine]
    if looker == NOBODY:
        return 0.0
    seen = 0.0 if looker == machine else table.regret[job, looker]
    return table.own_factor * table.regret[job, machine] - table.seen_factor * seen  # type: ignore[no-any-return]


def measure_cut(table: Table, walk: Walk, cuts: Cuts, cut: int) -> None:
    total = -cuts.allowance[cut]
    for job in range(len(walk.at)):
        total += cut_term(table, cuts, cut, job, walk.at[job])
    cuts.value[cut] = total


def set_up(table: Table, walk: Walk, cuts: Cuts, slack: float) -> int:
    """Derive all else from `walk.at`, and count the jobs that have somewhere to go."""
    for machine in range(len(walk.load)):
        walk.load[machine], walk.held[machine] = 0.0, 0
    movable = 0
    for job in range(len(walk.at)):
        machine = walk.at[job]
        walk.load[machine] += table.cost[job, machine]
        walk.slot[job] = NOBODY
        if table.reduced[job, table.choices[job, 1]] <= slack or machine != table.choices[job, 0]:
            walk.movable[movable] = job
            movable += 1
            enter(table, walk, job, machine)
    for cut in range(cuts.used[0]):
        measure_cut(table, walk, cuts, cut)
    return movable


def enter(table: Table, walk: Walk, job: int, machine: int) -> None:
    slot = walk.held[machine]
    walk.held[machine] += 1
    walk.at[job], walk.slot[job], walk.members[machine, slot] = machine, slot, job
    walk.burden[job] = table.cost[job, machine]
    walk.escape[job] = escape_cost(table, job, machine)


def move(table: Table, walk: Walk, cuts: Cuts, job: int, to: int) -> None:
    origin = walk.at[job]
    walk.load[origin] -= table.cost[job, origin]
    walk.load[to] += table.cost[job, to]
    for cut in range(cuts.used[0]):
        cuts.value[cut] += cut_term(table, cuts, cut, job, to) - cut_term(table, cuts, cut, job, origin)
    walk.held[origin] -= 1
    last = walk.members[origin, walk.held[origin]]
    walk.members[origin, walk.slot[job]], walk.slot[last] = last, walk.slot[job]
    enter(table, walk, job, to)


def cut_energy(table: Table, walk: Walk, cuts: Cuts, chain: Chain, links: int) -> float:
    """The penalty on the cuts after the first `links` moves of the chain."""
    energy = 0.0
    for cut in range(cuts.used[0]):
        value = cuts.value[cut]
        for link in range(links):
            job = chain.job[link]
            value += cut_term(table, cuts, cut, job, chain.to[link])
            value -= cut_term(table, cuts, cut, job, walk.at[job])
        energy += cuts.penalty[cut] * max(value, 0.0)
    return energy


def find_chain(
    table: Table,
    walk: Walk,
    cuts: Cuts,
    chain: Chain,
    job: int,
    target: float,
    limit: float,
    slack: float,
    relief: float,
    unfair: float,
) -> tuple[int, int]:
    """The length of the best chain from this job that adds less energy than `limit`, and the work done.

    `relief` is the most that a machine can gain by taking a job, and `unfair` the cuts' present penalty.
    """
    load, penalty = walk.load, walk.penalty
    most_links = 2 + draw(walk.random, MAX_LINKS - 1)
    origin, width = walk.at[job], table.choices.shape[1]
    whole = load[origin]
    load[origin] = whole - walk.burden[job]
    opening = penalty[origin] * (max(load[origin] - target, 0.0) - max(whole - target, 0.0))
    # Giving up a good hurts only until the chain comes back with another.
    hope = max(opening, 0.0) + relief
    limit += unfair
    energy = opening - table.reduced[job, origin]
    reach, affordable = min(slack, limit + hope - energy), 0
    while affordable < width and table.reduced[job, table.choices[job, affordable]] <= reach:
        affordable += 1
    first_rank = draw(walk.random, 1 + draw(walk.random, affordable))
    chain.job[0], chain.energy[0], chain.rank[0], chain.unseen[0] = job, energy, first_rank, 0
    depth, found, work = 0, 0, 8
    while depth >= 0:
        job = chain.job[depth]
        if chain.unseen[depth] > 0:
            # Look for a job that the machine which took this one can pass on.
            to = chain.to[depth]
            excess = chain.before[depth] - target
            base = chain.energy[depth] + table.reduced[job, to] - penalty[to] * max(excess, 0.0)
            excess += table.cost[job, to]
            cursor, unseen, count = chain.cursor[depth], chain.unseen[depth], walk.held[to]
            room, weight, passed = limit + hope - base, penalty[to], NOBODY
            if work > _WORK_PER_CHAIN:
                unseen = 0
            work += unseen
            while unseen > 0 and passed == NOBODY:
                unseen -= 1
                cursor = cursor + 1 if cursor + 1 < count else 0
                other = walk.members[to, cursor]
                if weight * max(excess - walk.burden[other], 0.0) + walk.escape[other] < room:
                    passed = other
                    for link in range(depth + 1):
                        if chain.job[link] == other:
                            passed = NOBODY
            work -= unseen
            chain.cursor[depth], chain.unseen[depth] = cursor, unseen
            if passed != NOBODY:
                load[to] = chain.before[depth] + table.cost[job, to] - walk.burden[passed]
                energy = base + weight * max(load[to] - target, 0.0) - table.reduced[passed, to]
                chain.unseen[depth] = unseen if unseen else -1
                depth += 1
                chain.job[depth], chain.energy[depth] = passed, energy
                chain.rank[depth], chain.unseen[depth] = -1, 0
                continue
            load[to] = chain.before[depth]
        elif chain.unseen[depth] < 0:
            load[chain.to[depth]] = chain.before[depth]
        chain.unseen[depth] = 0

        # Try the job's next machine. Rank −1 is the machine that the chain began on.
        rank = chain.rank[depth]
        chain.rank[depth] += 1
        work += 4
        if rank >= width or work > _WORK_PER_CHAIN or (depth == 0 and rank > first_rank):
            depth -= 1
            continue
        to = origin if rank < 0 else table.choices[job, rank]
        reduced = table.reduced[job, to]
        energy = chain.energy[depth] + reduced
        if reduced > slack or energy >= limit + hope:
            depth -= rank >= 0
            continue
        if to == walk.at[job]:
            continue
        chain.to[depth] = to
        excess = load[to] - target
        added = penalty[to] * (max(excess + table.cost[job, to], 0.0) - max(excess, 0.0))
        if energy + added < limit:
            total = energy + added + cut_energy(table, walk, cuts, chain, depth + 1)
            work += 2 * (depth + 1) * cuts.used[0]
            if total < limit:
                limit, found = total, depth + 1
                for link in range(found):
                    chain.best_job[link], chain.best_to[link] = chain.job[link], chain.to[link]
        if rank >= 0 and depth + 1 < most_links:
            chain.before[depth], chain.unseen[depth] = load[to], min(walk.held[to], _WORK_PER_CHAIN)
            chain.cursor[depth] = draw(walk.random, walk.held[to])
    load[origin] = whole
    return found, work


def update_bundles(table: Table, walk: Walk, cuts: Cuts) -> int:
    """Make `bundles[k, i]` what machine k's jobs cost machine i, and return the work done."""
    m, work = len(walk.load), len(walk.at)
    for job in range(len(walk.at)):
        old, new = cuts.bundled_at[job], walk.at[job]
        if old != new:
            for machine in range(m):
                cuts.bundles[new, machine] += table.regret[job, machine]
                if old != NOBODY:
                    cuts.bundles[old, machine] -= table.regret[job, machine]
            cuts.bundled_at[job] = new
            work += m
    return work


def find_envy(table: Table, cuts: Cuts) -> tuple[int, int]:
    """A machine on a positive cycle of `envied`, or NOBODY, by Bellman-Ford; and the work done."""
    m = len(cuts.payment)
    for machine in range(m):
        cuts.payment[machine], cuts.envied[machine] = 0.0, NOBODY
    for passes in range(1, m + 2):
        raised = False
        for holder in range(m):
            for looker in range(m):
                own = table.own_factor * cuts.bundles[looker, looker]
                needed = own - table.seen_factor * cuts.bundles[holder, looker] + cuts.payment[holder]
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


def add_cut(table: Table, walk: Walk, cuts: Cuts, first: int) -> None:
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
        cuts.looker[cut, machine] = NOBODY
    looker = first
    while cuts.looker[cut, cuts.envied[looker]] == NOBODY:
        cuts.looker[cut, cuts.envied[looker]] = looker
        looker = cuts.envied[looker]
    cuts.allowance[cut], cuts.penalty[cut] = 0.0, 2 * table.cut_price
    measure_cut(table, walk, cuts, cut)


def trade_bundles(table: Table, walk: Walk, cuts: Cuts, first: int) -> bool:
    """Give each machine on this cycle the bundle that it envies, unless one may not run it."""
    for machine in range(len(walk.load)):
        cuts.visit[machine] = machine
    looker = first
    while cuts.visit[cuts.envied[looker]] != looker:
        cuts.visit[cuts.envied[looker]] = looker
        looker = cuts.envied[looker]
    for job in range(len(walk.at)):
        if table.cost[job, cuts.visit[walk.at[job]]] == math.inf:
            return False
    for job in range(len(walk.at)):
        walk.at[job] = cuts.visit[walk.at[job]]
    return True


def review(table: Table, walk: Walk, cuts: Cuts, regime: Regime, target: float) -> None:
    """Raise the penalty on whatever is broken, and ease the others."""
    for machine in range(len(walk.load)):
        aim = table.price[machine] * (regime.harsh if walk.load[machine] > target else regime.mild)
        walk.penalty[machine] += regime.rate * (aim - walk.penalty[machine])
    for cut in range(cuts.used[0]):
        penalty = cuts.penalty[cut]
        if cuts.value[cut] > 0:
            cuts.penalty[cut] = min(
                max(penalty * _CUT_RAISE, table.cut_price), _CUT_PENALTY_RANGE * table.cut_price
            )
        else:
            cuts.penalty[cut] = max(penalty * _CUT_EASE, table.cut_price / _CUT_PENALTY_RANGE)


def survey(table: Table, walk: Walk, target: float) -> tuple[float, int, float]:
    """The makespan, how many machines are above the target, and the most that one gains by taking a job."""
    makespan, overloaded, relief = -math.inf, 0, 0.0
    for machine in range(len(walk.load)):
        makespan = max(makespan, walk.load[machine])
        walk.overloaded[overloaded] = machine
        overloaded += walk.load[machine] > target
        if table.goods:
            relief = max(relief, walk.penalty[machine] * (walk.load[machine] - target))
    return makespan, overloaded, relief


def anneal(table: Table, walk: Walk, cuts: Cuts, chain: Chain, goal: Goal, regime: Regime) -> float:
    """Walk on for the goal's work. The result is the record, and `walk.best` holds it if it is new."""
    m, n = len(walk.load), len(walk.at)
    record, work, next_review, changed = goal.record, 0, 0, True
    gap = record - goal.dual_bound
    stride, temperature = max(goal.grid, regime.stride * gap), regime.temperature * gap / m
    slack, trading = regime.reach * gap, False
    movable = set_up(table, walk, cuts, slack)
    target, overloaded, relief, unfair = 0.0, 0, 0.0, 0.0
    while work < goal.work and movable and record > goal.bound:
        if changed:
            changed, target = False, max(record - stride, goal.bound)
            makespan, overloaded, relief = survey(table, walk, target)
            unfair = cut_energy(table, walk, cuts, chain, 0)
            work += m // 2 + cuts.used[0]
            shorter = makespan <= record - goal.grid and unfair == 0
            if shorter or trading:
                envious = NOBODY
                if table.envy:
                    work += update_bundles(table, walk, cuts)
                    envious, done = find_envy(table, cuts)
                    work += done
                trading = False
                if envious == NOBODY:
                    if shorter:
                        record = makespan
                        for job in range(n):
                            walk.best[job] = walk.at[job]
                elif goal.trades and trade_bundles(table, walk, cuts, envious):
                    movable, trading = set_up(table, walk, cuts, slack), True
                    work += n * (8 + cuts.used[0])
                else:
                    add_cut(table, walk, cuts, envious)
                changed, work = True, work + n // 4
        elif work >= next_review:
            review(table, walk, cuts, regime, target)
            changed, next_review = True, work + _WORK_PER_MACHINE_BETWEEN_REVIEWS * m
        else:
            job = walk.movable[draw(walk.random, movable)]
            if overloaded and draw(walk.random, 2):
                machine = walk.overloaded[draw(walk.random, overloaded)]
                if walk.held[machine]:
                    job = walk.members[machine, draw(walk.random, walk.held[machine])]
            limit = -temperature * math.log((1 + draw(walk.random, 1 << 24)) / (1 << 24))
            links, done = find_chain(table, walk, cuts, chain, job, target, limit, slack, relief, unfair)
            for link in range(links):
                move(table, walk, cuts, chain.best_job[link], chain.best_to[link])
            changed, work = links > 0, work + done + 8 * (1 + links)
    return record


HELPERS = (
    draw,
    escape_cost,
    cut_term,
    measure_cut,
    set_up,
    enter,
    move,
    cut_energy,
    find_chain,
    update_bundles,
    find_envy,
    add_cut,
    trade_bundles,
    review,
    survey,
)
