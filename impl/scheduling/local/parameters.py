"""The local search's tuning. No value here can make a result invalid.

The few that are compiled into the inner loops stand at the top of kernels/chains.py and bundles.py.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from impl.scheduling.kernels.bundles import Pressure
from impl.scheduling.kernels.chains import Regime


def between(first: Sequence[float], last: Sequence[float], progress: float) -> Iterator[float]:
    """Geometric steps from the `first` values at 0 to the `last` at 1."""
    return (begin * (end / begin) ** progress for begin, end in zip(first, last, strict=True))


@dataclass(frozen=True, kw_only=True)
class Ramp:
    """A slow, geometric change from one regime to a harsher one.

    The mild start sheds reduced cost, and the harsh end presses the loads under the target.
    """

    first: Regime
    last: Regime
    steps_per_machine: int
    # The walk first puts each job back on its machine of least reduced cost.
    afresh: bool = False
    # The machines on a cycle of envy trade bundles.
    trades: bool = False
    # With fewer machines the ramp is left out.
    least_machines: int = 1

    def regime_at(self, progress: float) -> Regime:
        return Regime(*between(self.first, self.last, progress))


# fmt: off
# The longest of hundreds of loads stays far above the rest, unless the penalties start harsh.
MANY_MACHINES = Ramp(
    first=Regime(penalty_above=25, penalty_below=1, penalty_rate=0.002,
                 temperature=0.015, stride=0.3, max_reduced=0.6),
    last=Regime(penalty_above=800, penalty_below=10, penalty_rate=0.0015,
                temperature=0.015, stride=0.05, max_reduced=0.7),
    steps_per_machine=5_000_000, least_machines=300,
)
# A target far under the record presses on many machines at once.
LARGE_GAINS = Ramp(
    first=Regime(penalty_above=0.8, penalty_below=0.08, penalty_rate=0.0015,
                 temperature=0.03, stride=0.2, max_reduced=0.4),
    last=Regime(penalty_above=80, penalty_below=2.5, penalty_rate=0.0002,
                temperature=0.01, stride=0.18, max_reduced=0.3),
    steps_per_machine=2_000_000,
)
# The least reduced costs are a new start, and trades reach schedules that no short chain does.
ESCAPING_ENVY = Ramp(
    first=Regime(penalty_above=8, penalty_below=0.02, penalty_rate=0.0003,
                 temperature=0.02, stride=0.05, max_reduced=0.3),
    last=Regime(penalty_above=100, penalty_below=0.02, penalty_rate=0.0002,
                temperature=0.003, stride=0.01, max_reduced=0.3),
    steps_per_machine=2_000_000, afresh=True, trades=True,
)
# Cold and harsh, with the target just under the record, and every pair that a better schedule could use.
SMALL_GAINS = Ramp(
    first=Regime(penalty_above=30, penalty_below=0.3, penalty_rate=0.001,
                 temperature=0.01, stride=0.003, max_reduced=1),
    last=Regime(penalty_above=250, penalty_below=3, penalty_rate=0.001,
                temperature=0.001, stride=0.001, max_reduced=1),
    steps_per_machine=1_000_000,
)
# Small jobs level the loads easily, so the penalties stay mild and the walk stays near the LP's solution.
MANY_SMALL_JOBS = Ramp(
    first=Regime(penalty_above=1, penalty_below=0.02, penalty_rate=0.001,
                 temperature=0.02, stride=0.1, max_reduced=0.4),
    last=Regime(penalty_above=16, penalty_below=0.1, penalty_rate=0.001,
                temperature=0.02, stride=0.05, max_reduced=0.4),
    steps_per_machine=1_000_000, afresh=True,
)
# A near target again, but a short schedule with envy is traded into a fair one and not given up.
SMALL_GAINS_UNDER_ENVY = Ramp(
    first=Regime(penalty_above=16, penalty_below=0.02, penalty_rate=0.0002,
                 temperature=0.03, stride=0.01, max_reduced=1),
    last=Regime(penalty_above=100, penalty_below=0.02, penalty_rate=0.0002,
                temperature=0.003, stride=0.001, max_reduced=1),
    steps_per_machine=1_000_000, trades=True,
)
# fmt: on

# Walk k begins at ramp k, and goes once through them all. Then it repeats a ramp while that sets records.
RAMPS = (MANY_MACHINES, LARGE_GAINS, ESCAPING_ENVY, SMALL_GAINS, MANY_SMALL_JOBS, SMALL_GAINS_UNDER_ENVY)


@dataclass(frozen=True)
class WalkParameters:
    """One walk."""

    # Its first tour of the ramps is this much faster, so that a short run has a good schedule too.
    first_tour_haste: int = 8
    # A ramp is as long as if there were at least this many machines.
    min_machines: int = 16
    # A job moves only among so many machines of least reduced cost.
    max_choices: int = 64
    # The least unit of a machine's penalty, as a part of the mean weight.
    min_weight: float = 0.01
    # How many cuts against cycles of envy are kept: so many for each machine, within these limits.
    cuts_per_machine: int = 4
    min_cuts: int = 48
    max_cuts: int = 256


@dataclass(frozen=True)
class RoundParameters:
    """How the walks run side by side."""

    # A unit of work is one call of the inner loop, between which a walk looks at the deadline.
    steps_per_unit: int = 1_000_000
    # The length of a round under a time limit, and for each walk under a work limit.
    seconds: float = 0.02
    units: int = 4
    # Fixed, so that the answer under a work limit does not depend on the number of cores.
    walks_under_a_work_limit: int = 2
    # Against envy, the walks get at least one round in so many.
    rounds_per_walk_on_one_core: int = 3
    # Where fairness binds, this part of the limit first goes to a search that ignores it.
    share_without_fairness: float = 0.1
    # An exact check of envy on this many pairs of machines takes about a round, and so is made less often.
    pairs_checked: int = 4000


@dataclass(frozen=True)
class StallParameters:
    """What is tried when rounds set no record."""

    # In a gap of more than so many units of cost the walks go on finding small gains, and a proof is far off.
    # The exact solver then waits so many times as long.
    fine_gap: int = 1000
    patience_when_fine: int = 16
    # The largest jobs are spread if the makespan is above its bound by more than one part in so many,
    wide_gap: int = 8
    # their matching has at most so many pairs,
    max_pairs_to_match: int = 250_000
    # and this much time is left to load SciPy.
    seconds_to_match: float = 0.35


@dataclass(frozen=True)
class StartParameters:
    """Whether the time that is left is worth a search."""

    # The search's tables take this many times as long to make as the first pass over the costs.
    passes_to_prepare: int = 12
    # With less time than this left, numba is not worth loading.
    seconds_to_load: float = 0.7
    # The search then runs in plain Python, on a table of at most so many pairs, in units of so many steps.
    max_pairs_uncompiled: int = 100_000
    steps_uncompiled: int = 5_000


@dataclass(frozen=True)
class SquadParameters:
    """How the two kinds of walk share the rounds."""

    # Chains that have met envy share them evenly while the gap is more than one part in so many.
    wide_gap: int = 50
    # While the walks on bundles hold the record, chains get one round in so many.
    turns_of_the_leader: int = 12


# fmt: off
# The two ends of the one ramp of a walk on the bundle table. It begins with a far target, and with weights
# that remember which pairs bind. It ends with a near one, and weights that answer at once.
MILD = Pressure(envy_above=65, envy_below=0.04, load_above=130, load_below=0.8, memory=0.45, stride=0.7)
HARSH = Pressure(envy_above=200, envy_below=15, load_above=2100, load_below=2.3, memory=0.06, stride=0.03)
# fmt: on


@dataclass(frozen=True)
class BundleParameters:
    """One walk on the bundle table."""

    # More jobs for each machine allow a finer balance, so the weights grow with that number, within these.
    fewest_jobs: int = 3
    most_jobs: int = 100
    # The first ramp is short, so that a short run has a fair schedule. Each is so many times the last,
    first_steps_per_cell: int = 40
    growth: float = 1.6
    # up to the longer of these two.
    last_steps_per_cell: int = 25_000
    last_steps: int = 12_000_000
    # `Pressure.memory` above is a part of the ramp, or of so many steps for each cell if that is less.
    longest_memory: int = 3000
    # The pressure changes between calls of the inner loop, so a ramp has at least so many.
    least_calls: int = 6
    # After so many ramps since its last record, a walk starts from a random schedule.
    ramps_before_a_new_start: int = 3


SQUADS, BUNDLES = SquadParameters(), BundleParameters()
WALK, ROUND, STALL, START = WalkParameters(), RoundParameters(), StallParameters(), StartParameters()
