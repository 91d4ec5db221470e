"""The layers of `layer_of`: layer e runs from index q^e − 1 to just below q^(e + 1) − 1."""

from typing import Any

from impl.families import layer_of
from proofs.lemmas.powers import powers_grow, q, real_power, whole_powers
from proofs.tactics.proof import Fact, Facts, Proof, lemma
from proofs.trusted.logic.notation import implies, integers, sum_of, when
from proofs.trusted.logic.terms import INT, Term, as_term
from proofs.trusted.verifier.contracts import meaning
from proofs.trusted.words.families import whole_power
from proofs.trusted.words.variables import i

(e,) = integers("e")


def layer(index: Any, growth: Any) -> Term:
    return as_term(meaning(layer_of, index, growth))


def layer_start(number: Any, growth: Any) -> Term:
    """The first index of this layer, which is how many the earlier layers have."""
    return whole_power(growth, number) - 1


@lemma(
    (layer(i, q) >= 0) & implies(e >= 0, (layer(i, q) >= e) == (i >= layer_start(e, q))),
    sizes=(q >= 2) & (i >= 0),
)
def layer_begins(proof: Proof) -> Facts:
    """An index is in layer e or a later one just if it is at least q^e − 1."""

    def counted(size: Any) -> Term:
        return sum_of(size, lambda t: when(real_power(q, t + 1) <= i + 1, 1), INT)

    def reached(t: Any) -> Term:
        return i >= layer_start(t, q)

    def is_right(t: Term) -> Term:
        full = (counted(t) >= 0) & (counted(t) <= t) & implies(reached(t), counted(t) == t)
        return full & implies(e >= 0, (counted(t) >= e) == ((e <= t) & reached(e)))

    return whole_powers(k=e), proof.up_to(
        "power by power",
        i,
        is_right,
        whole_powers(k=0),
        each=lambda t: [whole_powers(k=t + 1), powers_grow(j=t, k=t + 1), powers_grow(j=e, k=t + 1)],
    )


def is_in_layer(index: Any, number: Any, growth: Any) -> list[Fact]:
    """That an index is in this layer just if it lies from its start to just below that of the next."""
    return [layer_begins(i=index, e=each, q=growth) for each in (number, number + 1)]
