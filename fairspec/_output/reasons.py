"""Why a result is fair, and who would still envy whom, in sentences for the participants."""

from collections import defaultdict
from dataclasses import replace
from fractions import Fraction
from heapq import nlargest

from fairspec._output.accounts import nets, shown_shares
from fairspec._output.fields import ResultFields
from fairspec._output.money import receives_or_pays
from fairspec._shared.text import amount_text, counted, short_text
from impl.model.notions import ENVY_FREE
from impl.spec.numbers import Number

_ENVIED_SHOWN = 3


def _place(result: ResultFields) -> str:
    return result._words.jobs + " and payment" * any(result.payments)


def promise(result: ResultFields) -> list[str]:
    """What the result's notion means."""
    notion, lines = result._notion, []
    if notion.is_envy:
        other = f"the {result._words.machine} listed before them" if notion.on_ring else "anyone else"
        lines.append(f"Nobody would gain by trading {_place(result)} with {other}{_allowance(result)}.")
        lines += ["The first in the list looks at the last."] * notion.on_ring + _by_portion(result)
    if result._problem.needs_mean_efficiency:
        limit = "has at least" if result.goods else "bears at most"
        lines.append(f"Everyone {limit} their fair share. {_fair_share(result)}")
    if result.terms.busy:
        before = "had" if result.goods else "was busy with"
        lines.append(f"What someone {before} already does not count towards fairness.")
    if result._cents and not result._cents.fair:
        missed = result._units.money(result._cents.shortfall)
        lines.append(f"That holds for the exact payments. In whole cents it is missed by up to {missed}.")
    return lines


def _allowance(result: ResultFields) -> str:
    if result._notion.sees_jobs:
        whose = f"the other’s {result._words.jobs}" if result.goods else f"their own {result._words.jobs}"
        biggest = "the most valuable" if result.goods else "the costliest"
        return f", once {'any one' if result._notion.sees_free_jobs else biggest} of {whose} is set aside"
    return f", counting their own work at {short_text(result.alpha)} of its cost" * (result.alpha < 1)


def _by_portion(result: ResultFields) -> list[str]:
    example = "half the value" if result.goods else "half the work"
    sentence = f"The comparison is by portion: {example} on half the portion counts as equal."
    return [sentence] * bool(result.terms.portions)


def _fair_share(result: ResultFields) -> str:
    worth = f"what all the {result._words.jobs} {'are worth to' if result.goods else 'would cost'} them"
    worth += f", {'plus' if result.goods else 'less'} all the payments" * bool(sum(result._shown_payments))
    if not result.terms.portions:
        return f"That is 1/{len(result.machines)} of {worth}."
    together = short_text(sum(result.terms.portions))
    return f"That is a part of {worth}: their portion, out of {together} for all together."


def _part(portion: Number, whole: Number) -> str:
    part = Fraction(portion, whole)
    return str(part) if part.denominator < 1000 else amount_text(part)


def personal_reasons(result: ResultFields) -> list[str]:
    """For each machine, how its load and payment compare with its fair share."""
    if not result._problem.needs_mean_efficiency:
        return []
    units, portions, lines = result._units, result._problem.terms.portions, []
    costs = "takes" if units.instance.in_seconds else "costs"
    work = f"gets {result._words.jobs} worth" if result.goods else f"does work that {costs}"
    whole, holders = sum(portions), set(result.assignment)
    for i, (net, share) in enumerate(zip(nets(result), shown_shares(result), strict=True)):
        facts = f"{work} {units.amount(result.loads[i])}" if i in holders else f"has no {result._words.jobs}"
        if money := result._shown_money[i]:
            facts += f" and {receives_or_pays(result, money)}"
            facts += f" (worth {units.amount(abs(result._shown_payments[i]))})" * (units.rate is not None)
        margin = f"{units.amount(abs(net - share))} {'more' if net > share else 'less'} than"
        part = f" ({_part(portions[i], whole)} of the whole)" if result.terms.portions else ""
        lines.append(
            f"{result.machines[i]} {facts}, and so {'has' if result.goods else 'bears'} "
            f"{'exactly' if net == share else margin} a fair share of {units.amount(share)}{part}."
        )
    return lines


def rules_out_envy(result: ResultFields) -> bool:
    return result._notion.implies(ENVY_FREE) and result.alpha == 1


def envy(result: ResultFields) -> tuple[str, list[str]]:
    """An introduction, and a sentence for each machine that envies another."""
    names, plain = result.machines, replace(result._problem, fairness=ENVY_FREE.name, alpha=Fraction(1))
    envied: dict[int, list[tuple[Fraction, int]]] = defaultdict(list)
    for (i, k), amount in plain.envy_amounts(result.assignment, result._shown_payments).items():
        envied[i].append((amount, k))
    if not envied:
        return " ".join(
            [f"Nobody would gain by trading {_place(result)} with another.", *_by_portion(result)]
        ), []
    lines = []
    for i, others in envied.items():
        most = [
            f"{names[k]} by {result._units.amount(amount)}" for amount, k in nlargest(_ENVIED_SHOWN, others)
        ]
        rest = f", and {counted(len(others) - len(most), 'other')}" * (len(others) > len(most))
        lines.append(f"{names[i]} envies {', '.join(most)}{rest}.")
    if result._notion.asks_nothing:
        cause = "No fairness was asked for."
    elif rules_out_envy(result):
        cause = "This envy comes only from rounding to cents."
    else:
        cause = "The fairness that was asked for allows some envy."
    meaning = f"Envy is what one would gain by taking another’s {_place(result)} in place of one’s own"
    scaled = ", once the other’s are scaled to one’s own portion" * bool(result.terms.portions)
    return f"{meaning}{scaled}. {cause}", lines
