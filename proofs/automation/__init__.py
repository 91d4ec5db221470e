"""Finds the proof of a condition without hints. It needs no trust: the kernel checks what it finds.

The goal is denied, and the search looks for a contradiction. Z3 never sees a quantifier or a sum here, only
names for them. What it needs to know of those is added in stages, by four means:

1. Rules read each new term. After `load[best] += size`, the new `sum(load)` is the old one plus `size`.
2. A fact about all i is taken at each term that stands somewhere in i's place. An instance may bring new
   terms, which wait for the next stage. A denied `all` gets a witness.
3. Sums are compared item by item, at one arbitrary index, and inner sums likewise, two levels deep.
4. A question with a product is first put with a factor such as m fixed, which makes it linear. Only the few
   formulas that then contradict each other are asked about with m free.

A contradiction is cut down to the formulas that it needs. The kernel proves those, most by one induction, so
the obligations are small, and a second solver can follow them without guessing instances.

See Leino and Monahan, "Reasoning about comprehensions with first-order SMT solvers" (2009), for sums, and Ge
and de Moura, "Complete instantiation for quantified formulas in satisfiability modulo theories" (2009).
"""

from collections.abc import Sequence
from typing import Any

from proofs.automation.ground import ExhaustedError
from proofs.automation.rewriting import is_plain, kind_of, parts
from proofs.automation.search import Search
from proofs.tactics.proof import Fact, Proof
from proofs.trusted.logic import kernel
from proofs.trusted.logic.smtlib import script
from proofs.trusted.logic.terms import Term

_PART_OF_THE_LIMIT = 3


def _selections(facts: Sequence[Term], goal: Term) -> list[list[Term]]:
    """First the facts without a sum over a list that the goal lacks, which can lead the search astray."""
    lists = {each for formula in (goal, *filter(is_plain, facts)) for each in formula.free if each.domain}

    def is_astray(part: Term) -> bool:
        return kind_of(part) == "sum" and any(each.domain and each not in lists for each in part.free)

    near = [fact for fact in facts if not any(map(is_astray, parts(fact)))]
    return [near, list(facts)] if len(near) < len(facts) else [near]


def find_proof(name: str, facts: Sequence[Term], goal: Term) -> kernel.Theorem:
    """The goal, supposing only the facts. Raises `UnprovedError` if the search gives up."""
    budget = kernel.resource_limit.get() // _PART_OF_THE_LIMIT
    # Most conditions are about an index, and far quicker to show without the rest.
    selections = [[*filter(is_plain, facts)]] * is_plain(goal) + _selections(facts, goal)
    running = {(search := Search(name)): search.attempts(each, goal) for each in selections}
    while running and budget > 0:
        search = min(running, key=lambda each: each.ground.work)
        before = search.ground.work
        search.ground.budget = before + budget
        try:
            if theorem := next(running[search]):
                return theorem
        except (StopIteration, ExhaustedError):
            del running[search]
        budget -= search.ground.work - before
    raise kernel.UnprovedError(kernel.Query(name, script([*facts, ~goal])), "unknown")


def auto(proof: Proof, name: str, goal: Term, *by: Any) -> Fact:
    """As `proof.show`, but the automation finds the instances and the inductions."""
    # A formula that is cited twice would be supposed twice, and discharged once.
    name, cited = f"{proof.name}: {name}", [*dict.fromkeys(proof.cited(by))]
    found = find_proof(name, [kernel.record(each).formula for each in cited], goal)
    # In the order of the citations, so that the query is the same on every run.
    supposed = {id(kernel.record(each).formula): each for each in kernel.record(found).suppositions}
    used = [each for each in cited if id(kernel.record(each).formula) in supposed]
    implication = kernel.discharge(found, *(supposed[id(kernel.record(each).formula)] for each in used))
    return Fact(kernel.prove(name, goal, [implication, *used]))
