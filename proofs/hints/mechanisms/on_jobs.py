"""Why what a mechanism does for the start's bundles, it does for the jobs."""

from typing import Any

from impl.mechanisms import on_jobs
from impl.spec.envy import envy_arcs
from proofs.hints.mechanisms.auction import the_default_rho
from proofs.hints.mechanisms.cyclic import cyclic_on_the_jobs, geometric_series
from proofs.hints.mechanisms.min_work import cheapest_is_short
from proofs.lemmas.choices import smaller_exponent
from proofs.lemmas.goods import as_signed, either_sign
from proofs.lemmas.optimum import some_schedule_is_optimal
from proofs.lemmas.schedules import (
    envy_free_is_proportional,
    envy_free_on_the_jobs,
    longest_is_the_makespan,
    makespan_is_nonnegative,
    on_the_jobs,
    proportional_is_mean_efficient,
    proportional_on_the_jobs,
    table_is_nonnegative,
    table_keeps_rows,
)
from proofs.tactics.proof import Fact, Proof
from proofs.trusted.logic.notation import symbol_of
from proofs.trusted.logic.terms import Term
from proofs.trusted.verifier.contracts import meaning
from proofs.trusted.verifier.notes import Notes
from proofs.trusted.words.definitions import CostTerms
from proofs.trusted.words.goods import for_goods
from proofs.trusted.words.labels import NO_CYCLE
from proofs.trusted.words.paths import works
from proofs.trusted.words.pending_envy_free_rounds import FAIR
from proofs.trusted.words.variables import B, alpha, c, i, k, m, n

START = "is_schedule(costs, start)"


def _table(entry: Any) -> dict[str, Any]:
    """The values of the lemmas' symbols, for the start's bundle table on these costs."""
    return {"c": entry, "T": lambda i, k: CostTerms(entry, m, n).cost(B, i, k)}


_PLAIN, _SIGNED = _table(c), _table(as_signed.entry)


def _owners(proof: Proof) -> list[str]:
    """That each job is in a bundle, and each bundle has an owner."""
    return [START, *(label for label in proof.labels() if label.endswith("every bundle is assigned once"))]


def _lifted(proof: Proof, s: Any, table: dict[str, Any] = _PLAIN) -> list[Fact]:
    lifting = on_the_jobs(**table, owner=s.owners)
    return [
        proof.show("on the jobs", lifting.formula.arguments[1], lifting, _owners(proof)),
        longest_is_the_makespan(**table, M=CostTerms(table["c"], m, n).objective(B)),
    ]


def _hints(mechanism: str, *lifted: str) -> dict[str, Any]:
    return {
        f"{mechanism} requires is_nonnegative(table)": lambda proof, s: table_is_nonnegative(**_PLAIN),
        **dict.fromkeys(lifted, _lifted),
    }


def _envy_free(discount: Any) -> Any:
    return lambda proof, s: [
        _lifted(proof, s),
        envy_free_on_the_jobs(**_PLAIN, owner=s.owners, p=s.result.payments, alpha=discount),
    ]


def _proportional(table: dict[str, Any]) -> Any:
    return lambda proof, s: [
        _lifted(proof, s, table),
        table_keeps_rows(**table),
        proportional_on_the_jobs(**table, owner=s.owners, p=s.result.payments),
    ]


def _least_payments(proof: Proof, s: Any) -> Any:
    """Some payments are envy-free, so `heaviest_paths` finds no cycle, and its own payments meet the arcs."""
    promised = proof[f"envy_free_rounds: {FAIR}"]
    paid, fair = proof.obtain("some payments", promised.formula, promised)
    graph, lengths = meaning(envy_arcs, s.table, s.owners), _owners(proof)

    def pair_by_pair(known: Fact, goal: Term) -> Fact:
        return proof.show("a pair", goal.arguments[0](i, k), known.at(i, k), lengths).for_all(i, k)

    met = proof.show(
        "the arcs are met",
        works(graph, s.paths.payments),
        [pair_by_pair(fair, works(graph, paid)), proof[f"heaviest_paths: {NO_CYCLE}"].at(paid)],
        "heaviest_paths: without a cycle, the payments remove the envy",
    )
    on_bundles = CostTerms(_PLAIN["T"], m, m).is_envy_free(s.owners, s.paths.payments)
    return pair_by_pair(met, on_bundles), _envy_free(1)(proof, s)


def _one_number_of_rounds(proof: Proof, s: Any) -> Any:
    """Each call of `rounds_factor` has an unknown result of its own, and their contract makes them equal."""
    facts = (proof[label].formula for label in proof.labels() if "rounds_factor: it is even" in label)
    halves = [Term("div", (each(), Term(2))) for fact in facts for each in fact.free]
    return [smaller_exponent(j=one, k=other) for one in halves for other in halves]


def _short(proof: Proof, s: Any) -> Any:
    optimum = some_schedule_is_optimal()
    best, known = proof.obtain("an optimal schedule", optimum.formula.arguments[1], optimum)
    return known, cheapest_is_short(A=s.assignment, X=best)


_WEAKER = {
    "proportional": lambda proof, s: envy_free_is_proportional(A=s.result.assignment, p=s.result.payments),
    "mean-efficient": lambda proof, s: proportional_is_mean_efficient(
        A=s.result.assignment, p=s.result.payments
    ),
}
WITHIN = "the makespan is within the factor"
_SYMBOLS = {"start[]": B}

NOTES = {
    on_jobs.anti_diagonal_on_jobs: Notes(
        hints={
            **_hints("anti_diagonal", "mean-efficient", "the makespan is at most 3M/2"),
            "proportional": _proportional(_PLAIN),
        },
        symbols=_SYMBOLS,
    ),
    on_jobs.cyclic_on_jobs: Notes(
        hints={
            **_hints("cyclic", "the makespan is at most (1 + α + … + α^(m−1))·M"),
            "α-cyclic envy-free": lambda proof, s: [
                _lifted(proof, s),
                cyclic_on_the_jobs(**_PLAIN, owner=s.owners),
            ],
            "the makespan is at most M/(1 − α)": lambda proof, s: [
                geometric_series(),
                makespan_is_nonnegative(A=B),
            ],
        },
        symbols=_SYMBOLS,
    ),
    on_jobs.auction_on_jobs: Notes(
        hints={
            **_hints("auction"),
            "auction requires 0 < alpha < 1 < rho and alpha * rho < 1": lambda proof, s: the_default_rho(),
            "α-envy-free": _envy_free(alpha),
            WITHIN: lambda proof, s: [_lifted(proof, s), the_default_rho()],
        },
        symbols=_SYMBOLS,
    ),
    on_jobs.envy_free_rounds_on_jobs: Notes(
        hints={
            **_hints("envy_free_rounds"),
            **_WEAKER,
            "envy-free": _least_payments,
            WITHIN: lambda proof, s: [_lifted(proof, s), _one_number_of_rounds(proof, s)],
            "the factor is 2(⌊log₂ m⌋ + 1)": _one_number_of_rounds,
        },
        symbols=_SYMBOLS,
    ),
    on_jobs.normalized_on_jobs: Notes(
        hints={
            "normalized_repair requires is_normalized(table)": lambda proof, s: [
                table_keeps_rows(**_SIGNED),
                either_sign(),
            ],
            "proportional": _proportional(_SIGNED),
            "mean-efficient": lambda proof, s: _lifted(proof, s, _SIGNED),
            "the objective is no worse than the start's": lambda proof, s: [
                _lifted(proof, s, _SIGNED),
                [either_sign(A=each) for each in (B, s.result.assignment)],
            ],
        },
        symbols={**_SYMBOLS, "goods": symbol_of(for_goods)},
    ),
    on_jobs.min_work_on_jobs: Notes(hints={**_WEAKER, "the makespan is within the factor of OPT": _short}),
}
