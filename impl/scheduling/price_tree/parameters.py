"""The exact solver's tuning. No value here can make a result invalid.

Work is counted in the steps of the local search. The inner loop's own values are in kernels/ascent.py.
"""

from dataclasses import dataclass
from fractions import Fraction


@dataclass(frozen=True)
class Patience:
    """How long prices are sought for one case."""

    # The iterations of the inner loop: at most so many, and so many for each job.
    iterations: int
    iterations_per_job: int
    # The search also ends at a review that finds less than this part of the shortfall made up since the last.
    iterations_between_reviews: int
    least_progress: float


@dataclass(frozen=True)
class PricingParameters:
    """The ascent on one case."""

    at_the_root: Patience = Patience(
        iterations=600,
        iterations_per_job=5,
        iterations_between_reviews=30,
        least_progress=0.1,
    )
    below_the_root: Patience = Patience(
        iterations=40,
        iterations_per_job=2,
        iterations_between_reviews=20,
        least_progress=0.1,
    )
    # The deadline is looked at between two calls of the inner loop.
    steps_per_call: float = 1e6
    # A gain counts if it is this part of the makespan.
    least_gain: float = 1e-7
    # What NumPy takes to set up a case.
    steps_per_case: int = 80_000
    steps_per_cell: int = 10


@dataclass(frozen=True)
class MasterParameters:
    """Column generation on one case. A breach is in units of a typical job."""

    # So many bundles come from each knapsack, and so many stay for each row of the program.
    bundles_per_machine: int = 4
    bundles_per_row: int = 3
    # A knapsack that has found a useful bundle stops parting its bundles after so many steps.
    pivots_while_adding: int = 7
    # What it costs not to take a job just once: so many times its size, with a little added.
    fine: float = 3
    least_size: float = 0.2
    # Room to spare earns this much, up to so much room. It must never make up for a fine.
    reward: float = 0.01
    most_room: float = 10
    least_gain: float = 1e-5
    # A case that cannot close is split once the bundles could add no more than this to its room.
    nearness: float = 3
    # What a round takes, and what HiGHS takes for each square of the number of rows.
    steps_per_round: int = 100_000
    steps_per_pair_of_rows: int = 15
    steps_per_choice: int = 4


@dataclass(frozen=True)
class SplitParameters:
    """What a mix leaves open is weighed by the multipliers of envy, plus this much for all alike."""

    for_any_job: float = 0.1
    for_any_level: float = 0.025
    # A level counts so many times as much as a job. Less so for goods, if an item is dropped from them.
    level: float = 4
    level_of_dropped_goods: float = 0.4
    # A level is split this far from its mean towards its highest, since only a ceiling binds each bundle.
    towards_the_top: float = 0.6
    # And at least this far towards its ceiling, lest the floor creep up one unit at a time.
    towards_the_ceiling: float = 0.2


@dataclass(frozen=True)
class FullLPParameters:
    """The bound for a large table. Gains, errors and the gap are parts of the bound."""

    # It is sought where the gap is wider than this, on a table of more cells than this,
    wide_gap: Fraction = Fraction(1, 200)
    least_cells: int = 400
    # and of no more cells times machines than the checker has steps for. Each takes it so long.
    most_views: int = 6_000_000
    seconds_per_view: float = 1e-7
    least_gain: Fraction = Fraction(1, 5000)
    rounding_error: float = 1e-4
    steps_per_slice: int = 200_000
    steps_per_cell: int = 80


@dataclass(frozen=True)
class TreeParameters:
    """One tree."""

    # Prices that leave a case open are kept as a step if they rule out this part of its pairs,
    least_narrowing: float = 0.1
    # and then rounding them may cost this part of the shortfall.
    rounding_error: float = 0.02
    # The LP's own prices are a first step only on a table with more cells.
    cells_worth_narrowing: int = 500
    # Up to so many cells, each case's rounded schedule is improved by moves and swaps.
    cells_worth_descending: int = 200
    # What the checker takes for each cell and cut of a step, and for each step of the knapsacks here.
    seconds_per_cell: float = 3e-7
    seconds_per_knapsack_step: float = 1.5e-7
    # Where envy is priced: for each view of a job, and each choice that a knapsack tries.
    seconds_per_view: float = 5e-7
    seconds_per_choice: float = 3.5e-7


@dataclass(frozen=True)
class ProverParameters:
    """Which trees are grown, and for how long."""

    # Larger tables are left to the LP's bound.
    max_cells: int = 100_000
    # So are those whose cells, times the cuts for limits and shares, are more than this.
    max_cells_of_cuts: int = 3_000_000
    # And those whose cells times jobs are more than this: a compiled iteration may take as many steps.
    max_steps_of_an_iteration: int = 200_000_000
    # Up to so many machines and jobs, envy is priced by column generation.
    machines_in_a_master: int = 20
    jobs_in_a_master: int = 100
    # Up to so many cells the exact solver goes first, in plain Python if need be, for so many steps.
    cells_uncompiled: int = 120
    steps_uncompiled: int = 30_000_000
    share_uncompiled: float = 0.3
    # Up to so many cells it has a core from the start. Otherwise it waits until so many rounds of the local
    # search have set no record, and once past the roots it works in only one round of so many.
    cells_with_a_core: int = 1000
    stalled_rounds: int = 2
    rounds_per_turn: int = 3
    # The first root is this part of the bound above it, and each stride is so many times the last.
    first_stride: float = 0.005
    stride_growth: float = 1.4
    # Roots are tried until what they might add to the bound is one part in so many of the gap or the stride.
    parts_of_the_gap: int = 12


PRICING, TREE, PROVER = PricingParameters(), TreeParameters(), ProverParameters()
MASTER, SPLIT, FULL_LP = MasterParameters(), SplitParameters(), FullLPParameters()
