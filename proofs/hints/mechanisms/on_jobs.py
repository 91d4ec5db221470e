"""Why what a mechanism does for the start's bundles, it does for the jobs."""

from impl.mechanisms.on_jobs import (
    anti_diagonal_on_jobs,
    auction_on_jobs,
    cyclic_on_jobs,
    envy_free_rounds_on_jobs,
    falling_reserves_on_jobs,
    min_work_on_jobs,
    normalized_on_jobs,
)
from impl.spec.envy import envy_arcs
from proofs.hints.writing import State, hint, with_symbols
from proofs.lemmas import schedules
from proofs.lemmas.choices import smaller_exponent
from proofs.lemmas.goods import as_signed, either_sign
from proofs.lemmas.optimum import some_schedule_is_optimal
from proofs.lemmas.rings import geometric_series
from proofs.tactics.proof import Fact, Facts, Proof, body_at, consequent
from proofs.trusted.logic.notation import Family, quotient, symbol_of
from proofs.trusted.logic.terms import Term
from proofs.trusted.statements.envy_freeable import works
from proofs.trusted.verifier.contracts import meaning
from proofs.trusted.words.definitions import CostTerms, jobs
from proofs.trusted.words.goods import for_goods
from proofs.trusted.words.variables import B, i, k, m

WITHIN, NO_CYCLE = "the makespan is within the factor", "there is no cycle if any payments work"
_FROM_A_START = anti_diagonal_on_jobs, auction_on_jobs, cyclic_on_jobs, envy_free_rounds_on_jobs
with_symbols(
    {"start[]": B, "goods": symbol_of(for_goods)},
    *_FROM_A_START,
    falling_reserves_on_jobs,
    normalized_on_jobs,
)


def _costs(s: State) -> CostTerms:
    return as_signed if "goods" in vars(s) else jobs


def _table(s: State) -> dict[str, Family]:
    """The values of the lemmas' symbols."""
    return {"c": _costs(s).entry, "T": s.table}


@hint(anti_diagonal_on_jobs, "proportional", "mean-efficient", "the makespan is at most 3M/2")
@hint(auction_on_jobs, "α-envy-free", WITHIN)
@hint(cyclic_on_jobs, "α-cyclic envy-free", "the makespan is at most (1 + α + … + α^(m−1))·M")
@hint(envy_free_rounds_on_jobs, "envy-free", WITHIN)
@hint(falling_reserves_on_jobs, "envy-free", WITHIN)
@hint(normalized_on_jobs, "proportional", "mean-efficient", "the objective is no worse than the start's")
def _lifted(proof: Proof, s: State) -> Facts:
    lifting = schedules.on_the_jobs(**_table(s), owner=s.owners)
    longest = schedules.longest_is_the_makespan(**_table(s), M=_costs(s).objective(B))
    return proof.show("on the jobs", consequent(lifting), lifting, proof.facts()), longest


@hint(anti_diagonal_on_jobs, "proportional")
@hint(normalized_on_jobs, "proportional")
def _proportional(proof: Proof, s: State) -> Facts:
    shares = schedules.proportional_on_the_jobs(**_table(s), owner=s.owners, p=s.result.payments)
    return shares, schedules.table_keeps_rows(**_table(s))


@hint(cyclic_on_jobs, "the makespan is at most M/(1 − α)")
def _geometric(proof: Proof, s: State) -> Facts:
    return geometric_series(), schedules.makespan_is_nonnegative(A=B)


@hint(envy_free_rounds_on_jobs, "envy-free")
def _least_payments(proof: Proof, s: State) -> Facts:
    """Some payments are envy-free, so `heaviest_paths` finds no cycle, and its own payments meet the arcs."""
    promised = proof["envy_free_rounds: some payments are envy-free"]
    graph = meaning(envy_arcs, s.table, s.owners)
    paid, fair = proof.obtain("some payments", promised.formula, promised)
    lengths = "envy_free_rounds: every bundle is assigned once"

    def pair_by_pair(known: Fact, goal: Term) -> Fact:
        return proof.show("a pair", body_at(goal, i, k), known.at(i, k), lengths).for_all(i, k)

    no_cycle = pair_by_pair(fair, works(graph, paid)), proof[f"heaviest_paths: {NO_CYCLE}"].at(paid)
    met = proof.show(
        "the arcs are met", works(graph, s.paths.payments), no_cycle, proof.facts("heaviest_paths: without")
    )
    return pair_by_pair(met, CostTerms(s.table, m, m).is_envy_free(s.owners, s.paths.payments))


@hint(envy_free_rounds_on_jobs, WITHIN, "the factor is 2(⌊log₂ m⌋ + 1)")
def _one_number_of_rounds(proof: Proof, s: State) -> Facts:
    """Each call of `rounds_factor` has an unknown result of its own, and their contract makes them equal."""
    even = [proof.facts(f"{caller}rounds_factor: it is even") for caller in ("", "envy_free_rounds: ")]
    halves = [quotient(each(), 2) for facts in even for fact in facts for each in fact.formula.free]
    return [smaller_exponent(j=one, k=other) for one in halves for other in halves]


@hint(envy_free_rounds_on_jobs, "proportional", "mean-efficient")
@hint(falling_reserves_on_jobs, "proportional", "mean-efficient")
@hint(min_work_on_jobs, "proportional", "mean-efficient")
def _weaker(proof: Proof, s: State) -> Facts:
    outcome = {"A": s.result.assignment, "p": s.result.payments}
    return schedules.envy_free_is_proportional(**outcome), schedules.proportional_is_mean_efficient(**outcome)


@hint(normalized_on_jobs, "normalized_repair requires is_normalized(table)")
def _normalized(proof: Proof, s: State) -> Facts:
    return schedules.table_keeps_rows(**_table(s)), either_sign()


@hint(normalized_on_jobs, "the objective is no worse than the start's")
def _either_objective(proof: Proof, s: State) -> Facts:
    return either_sign(A=B), either_sign(A=s.result.assignment)


@hint(min_work_on_jobs, "the makespan is within the factor of OPT")
def _short(proof: Proof, s: State) -> Facts:
    optimum = some_schedule_is_optimal()
    best, known = proof.obtain("an optimal schedule", consequent(optimum), optimum)
    return known, schedules.cheapest_is_short(A=s.assignment, X=best)
