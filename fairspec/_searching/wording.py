"""A search's question and its answer, in words."""

import math
from typing import TYPE_CHECKING, Any

from fairspec._output.layout import size_text
from fairspec._shared.text import counted, notion_text
from impl.model.notions import NONE, NOTIONS
from proofs.search.price.ceilings import BORROWED, Z3, citation

if TYPE_CHECKING:
    from fairspec._searching.result import SearchResult


def _with_decimal(ratio: Any) -> str:
    is_plain = ratio == math.inf or ratio.denominator == 1 or not 1e-300 < abs(ratio) < 1e300
    return str(ratio) if is_plain else f"{ratio} ({float(ratio):.4g})"


def _own(result: "SearchResult") -> str | None:
    """The function that is asked about in place of any notion."""
    return result.conjecture or (None if result.maximize == "ratio" else result.maximize)


def _own_notion(result: "SearchResult") -> str | None:
    return None if result.fairness in NOTIONS else result.fairness


def money_text(result: "SearchResult") -> str:
    """EF1 and EFX are mostly studied without money, so there it is never left unsaid."""
    if result.money == "none":
        return " without money"
    return " with payments" * (result.fairness in NOTIONS and NOTIONS[result.fairness].sees_jobs)


def property_text(result: "SearchResult") -> str:
    """What is tested, or whose price is sought. An α that is not the notion's is a built-in mechanism's."""
    if own := _own(result):
        asked = f"{'conjecture' if result.conjecture else 'maximize'} {own}"
    elif result.truthful:
        asked = "truthful"
    elif _own_notion(result) or result.fairness == NONE.name:
        asked = f"fairness {result.fairness}"
    else:
        return notion_text(result.fairness, result.alpha) + money_text(result)
    return asked + money_text(result) + f", alpha {result.alpha}" * (result.alpha < 1)


def title(result: "SearchResult") -> str:
    parts = [
        size_text(result.machines, result.jobs, result.goods),
        property_text(result) + ", normalized" * result.normalized,
        result.mechanism and f"mechanism {result.mechanism}",
        result.where and f"where {result.where}",
    ]
    return "; ".join(filter(None, parts))


def answer_text(result: "SearchResult") -> str:
    if result.status == "empty":
        return f"Empty: Z3 proved that no table of this setting {_what_counts(result)}."
    if result.status == "found":
        return f"Found: {_found(result)}."
    if result.maximize or not (result.mechanism or result.conjecture):
        return _about_supremum(result) + _basis(result) + _left_out(result)
    if result.status == "unknown":
        sought = "counterexample" if result.conjecture else "fault"
        return f"Unknown: no {sought} was found, and none is ruled out."
    return f"None: {_kept(result)}; {_citation(result)}, in exact arithmetic.{_basis(result)}"


def _what_counts(result: "SearchResult") -> str:
    if result.paths is None:
        return "meets the restriction"
    if result.truthful:
        return "differs from another in just one row, so there is no lie to tell"
    return f"gives {result.maximize} a value: it divides by 0" if result.maximize else "has a fair schedule"


def _left_out(result: "SearchResult") -> str:
    """The tables about which a proved bound says nothing."""
    if result.proof is None:
        return ""
    if _own(result):
        return " Any table on which it divides by zero is left out."
    return " Any table with no fair schedule is left out." * (not result.mechanism and result.money != "any")


def _found(result: "SearchResult") -> str:
    if result.fault == "false":
        return f"{'two tables' if result.other else 'a table'} on which the conjecture is false"
    if result.fault == "untruthful":
        return "a lie that pays" if result.money != "any" else "no payments make the mechanism truthful"
    if result.mechanism:
        return "an instance on which the mechanism fails"
    return f"an instance on which every fair schedule is {_worse(result)}"


def _worse(result: "SearchResult") -> str:
    return f"worse than OPT by more than a factor {result.exceeds}"


def _kept(result: "SearchResult") -> str:
    paths = "on its one path" if result.paths == 1 else f"on each of its {counted(result.paths or 0, 'path')}"
    paid = {"own": " with its own payments", "none": " without money"}.get(result.money or "", "")
    if result.conjecture:
        kept = f"the conjecture is true {paths}"
    elif result.truthful:
        kept = f"the mechanism is truthful{paid}" if paid else "some payments make the mechanism truthful"
    elif notion := _own_notion(result):
        kept = f"{paths} the outcome meets {notion}"
    elif result.fairness == NONE.name:
        kept = f"{paths} the outcome is valid"
    elif result.money == "any":
        kept = f"{paths} payments can make the outcome fair"
    else:
        kept = f"{paths} the outcome is fair{paid}"
    return kept + f", and the ratio to OPT is at most {result.exceeds}" * bool(result.exceeds)


def _about_supremum(result: "SearchResult") -> str:
    proof, what = _citation(result), f"the price of {_own_notion(result) or 'fairness'}{money_text(result)}"
    if result.maximize:
        what = f"the supremum of {_own(result)}" if _own(result) else "the mechanism's worst ratio to OPT"
    if result.status == "exact" and result.price == math.inf:
        grows = "The witness is from a family of tables on which it grows without limit"
        shown = "On the witness it is infinite" if result.ratio == math.inf else grows
        return f"Exact: {what} is {'infinite' if _own(result) else 'unbounded'}. {shown}."
    if result.status == "exact":
        beyond = "higher" if _own(result) else "worse"
        return f"Exact: {what} is {_with_decimal(result.price)}. Nothing is {beyond}: {proof}."
    if result.status == "none":
        return f"None: no instance makes every fair schedule {_worse(result)}: {proof}."
    if result.lower is None:
        if result.paths is None and result.where:
            return "Unknown: the search was cut short before it had a table that meets the restriction."
        return f"Unknown: no bound on {what} was found."
    above = f"at most {_with_decimal(result.upper)} ({proof})"
    is_in_doubt = result.status == "unknown" and result.paths is not None
    why = "no proof was reached" if is_in_doubt else "the search was cut short"
    what = what if result.maximize else f"the price{money_text(result)}"
    return (
        f"{result.status.title()}: {why}. T{what[1:]} is at least {_with_decimal(result.lower)}, "
        f"and {'no upper bound is known' if result.upper == math.inf else above}."
    )


def _citation(result: "SearchResult") -> str:
    cited = citation(result.proof)
    if result.proof not in (Z3, BORROWED):
        return cited
    if result.z3_size is None:
        return f"{cited}, in a case that this stored answer does not name"
    size = "×".join(map(str, result.z3_size))
    if result.where:
        return f"{cited} for all real {size} tables that meet the restriction"
    is_reduced = result.claims or (result.on_paper and not result.truthful)
    return f"{cited} for {'reduced' if is_reduced else 'all real'} {size} tables"


def _basis(result: "SearchResult") -> str:
    """What carries the proof to the question, where the answer cites one."""
    parts = []
    if claims := result.claims:
        parts.append(f"the claim{'s' * (len(claims) > 1)} {' and '.join(claims)} of `fairspec prove`")
    if result.on_paper:
        parts.append(f"an argument on paper for {', '.join(result.on_paper)}")
    what = f"{'This' if result.decided else 'The upper bound'}{' also' * bool(result.z3_size)}"
    return f" {what} rests on {', and on '.join(parts)}." if parts else ""
