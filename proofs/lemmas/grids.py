"""Where every cost is a multiple of a grid, so is every load."""

from impl.checking.dual_bound.checker import is_on_grid
from proofs.lemmas.integers import scaling
from proofs.tactics.proof import Facts, Proof, lemma
from proofs.trusted.logic.notation import Family, implies, integers, quotient, sum_of, when, within
from proofs.trusted.logic.terms import INT, Term, as_term
from proofs.trusted.verifier.contracts import meaning, table
from proofs.trusted.words.definitions import SIZES, CostTerms
from proofs.trusted.words.rivals import grid, units, whole
from proofs.trusted.words.variables import X, i, j, m, n


def lies_on_grid(entry: Family) -> Term:
    return as_term(meaning(is_on_grid, table(m, n, entry), grid))


def load_in_steps(i: Term, entry: Family = units, size: Term = n) -> Term:
    return sum_of(size, lambda j: when(X(j) == i, quotient(entry(i, j), grid)), INT)


@lemma(
    (grid > 0) & implies(within(i, m), whole.load(X, i) == grid * load_in_steps(i)),
    sizes=SIZES,
    grid=lies_on_grid(units),
)
def load_on_grid(proof: Proof) -> Facts:
    """A load is a whole number of steps."""
    on_grid = implies(within(i, m) & within(j, n), units(i, j) == quotient(units(i, j), grid) * grid)
    cell = proof.show("a cost", on_grid, "grid")
    return proof.show("the grid is positive", grid > 0, "grid"), proof.up_to(
        "job by job",
        n,
        lambda t: implies(within(i, m), CostTerms(units, m, t).load(X, i) == grid * load_in_steps(i, size=t)),
        each=lambda a: cell(j=a),
    )


(top,) = integers("top")


@lemma(
    whole.load(X, i) <= top,
    sizes=SIZES & within(i, m),
    grid=lies_on_grid(units),
    limit=quotient(top, grid) * grid == top,
    below=whole.load(X, i) < top + grid,
)
def a_step_below(proof: Proof) -> Facts:
    """No load lies strictly between two neighbours on the grid."""
    steps, most = load_in_steps(i), quotient(top, grid)
    on_grid = proof.show("its steps", (grid > 0) & (whole.load(X, i) == grid * steps), load_on_grid(), "grid")
    no_more = proof.show("no more steps", steps <= most, on_grid, scaling(a=most + 1, b=steps, d=grid))
    return on_grid, no_more, scaling(a=steps, b=most, d=grid)
