"""Recompute everything that a result document asserts."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

from fairspec._certificate import read_certificate
from fairspec._checking.transfers import transfers_fault
from fairspec._checking.verdicts import broken_term, judge, worst_violation
from fairspec._output.words import Words
from fairspec._schedules import as_assignment, as_payments, forbidden_use
from fairspec._schedules.sheets import Figure
from fairspec._shared.options import exact_number, exact_numbers, listed, one_of, true_or_false
from fairspec._shared.text import amount_text, exact_text, notion_text, short_text
from fairspec._shared.units import Units
from impl.bounds.checkers.rivals import longest_possible
from impl.bounds.exact_search import ExactSearch
from impl.bounds.record import CertificateRecord, NoBound, question_of
from impl.errors import InputError
from impl.ledger import Ledger, Ledgers, verified_ledgers
from impl.mechanisms.catalogue import MECHANISMS, Mechanism
from impl.mechanisms.min_work import each_job_is_cheapest
from impl.payment_schemes import OWN_SCHEME, SCHEMES, payments_for
from impl.problem import Problem
from impl.spec.numbers import Number
from impl.spec.schedules import bundle_table


@dataclass(frozen=True)
class Assertion:
    """One thing that was asserted. `holds` is None where it could be neither confirmed nor refuted."""

    name: str
    holds: bool | None
    detail: str

    def to_dict(self) -> dict[str, Any]:
        return {"name": self.name, "holds": self.holds, "detail": self.detail}


def _unless(name: str, fault: str | None, confirmation: str) -> Assertion:
    return Assertion(name, fault is None, fault or confirmation)


def _difference(asserted: Fraction, actual: Fraction, show: Callable[[Fraction], str] = amount_text) -> str:
    show = exact_text if show(asserted) == show(actual) else show
    return f"is {show(actual)}, not {show(asserted)}"


def fairness_assertions(ledger: Ledger, payments: Sequence[Fraction] | None) -> tuple[Assertion, ...]:
    """The assertion that the ledger's notion holds, unless that is `none`."""
    if ledger.notion.asks_nothing:
        return ()
    violation = judge(ledger, payments).witness
    notion = notion_text(ledger.notion.name, ledger.alpha)
    means = "with these payments" if payments else "with suitable payments"
    detail = f"not {notion}: {violation.text}" if violation else f"{notion} {means}"
    return (Assertion("fairness", violation is None, detail),)


class Audit:
    """The assertions of one document about one problem. A key that is absent asserts nothing.

    Every figure comes from `ledgers` and `bound_of`, which are verified unless the caller has no time.
    """

    def __init__(
        self,
        problem: Problem,
        document: Mapping[str, Any],
        ledgers: Ledgers | None = None,
        bound_of: Callable[[CertificateRecord, Problem], int | NoBound] = lambda each, problem: each.bound(
            problem
        ),
    ) -> None:
        self.problem, self._bound_of = problem, bound_of
        self.document = {key: value for key, value in document.items() if value is not None}
        self.assignment = as_assignment(problem.instance, document["assignment"])
        given = document.get("payments")
        self.payments = None if given is None else as_payments(problem.instance, given)
        self._ledgers = ledgers or verified_ledgers(
            problem.instance, problem.notion, problem.alpha, problem.goods, problem.team
        )
        self.ledger = self._ledgers(self.assignment)
        self.loads, self.objective = self.ledger.loads, self.ledger.objective
        self._amount = Units(problem.instance).amount

    def assertions(self) -> tuple[Assertion, ...]:
        return tuple(self._assertions())

    def _assertions(self) -> Iterator[Assertion]:
        problem, document = self.problem, self.document
        fault = forbidden_use(problem.instance, self.assignment)
        words = Words(problem.instance, problem.goods, problem.team)
        yield _unless("schedule", fault, f"every {words.job} goes to one {words.machine} that may take it")
        if problem.team.pinned or problem.team.has_limits:
            yield _unless("terms", self._broken_term, f"the pins and the limits on {words.jobs} are kept")
        yield from self._names()
        if "loads" in document:
            yield self._per_machine("loads", document["loads"], self.loads)
        if "objective" in document:
            yield self._equal("objective", self.objective, "as recomputed")
        yield from fairness_assertions(self.ledger, self.payments)
        if "needs_money" in document:
            needs_money = not self.ledger.needs_no_money
            as_said = true_or_false(document["needs_money"], '"needs_money"') == needs_money
            truth = "it is not fair without money" if needs_money else "no money is needed"
            yield Assertion("needs_money", as_said, f"{'as stated' if as_said else 'in fact'}, {truth}")
        yield from self._about_payments()
        yield from self._figures()
        if "bound" in document:
            yield self._bound
        if "status" in document:
            yield from self._status()
        if "repair" in document:
            yield from self._repair()

    @cached_property
    def _units(self) -> Units:
        instance, document = self.problem.instance, self.document
        if "rate" not in document:
            return Units(instance)
        if (rate := exact_number(document["rate"], '"rate"')) <= 0:
            raise InputError(f'"rate" must be above zero, not {short_text(rate)}')
        return Units(instance, rate, f"{document.get('currency', '')!s:.8}")

    @cached_property
    def _broken_term(self) -> str | None:
        return broken_term(self.problem.instance, self.problem.team, self.assignment)

    @property
    def _is_a_rival(self) -> bool:
        """Whether this is one of the schedules that a bound speaks of."""
        is_fair = not self.ledger.obstacle if self.problem.money else self.ledger.needs_no_money
        return is_fair and not self._broken_term

    def _names(self) -> Iterator[Assertion]:
        instance = self.problem.instance
        for key, actual in (("machines", instance.machines), ("jobs", instance.jobs)):
            stored = tuple(map(str, listed(self.document.get(key, actual), f'"{key}"')))
            # A table without names is given these, and they say nothing against another copy's names.
            unnamed = tuple(f"{key[:-1]} {index}" for index in range(len(actual)))
            if len(stored) != len(actual):
                yield Assertion(key, False, f"the table has {len(actual)} {key}, not {len(stored)}")
            elif stored != actual and unnamed not in (stored, actual):
                ours, theirs = next(pair for pair in zip(actual, stored, strict=True) if pair[0] != pair[1])
                yield Assertion(key, False, f"the table has {ours!r} where the result has {theirs!r}")

    def _equal(self, key: str, actual: Fraction, source: str) -> Assertion:
        asserted = exact_number(self.document[key], f'"{key}"')
        fault = None if asserted == actual else f"{source}, it {_difference(asserted, actual, self._amount)}"
        return _unless(key, fault, f"{self._amount(actual)}, {source}")

    def _per_machine(
        self, key: str, stored: object, actual: Sequence[Fraction], source: str = ""
    ) -> Assertion:
        asserted = exact_numbers(stored, f'"{key}"')
        if len(asserted) != len(actual):
            return Assertion(key, False, f"there are {len(asserted)} for {len(actual)} machines")
        rows = zip(self.problem.instance.machines, asserted, actual, strict=True)
        faults = (
            f"for {name} it {_difference(said, real, self._amount)}"
            for name, said, real in rows
            if said != real
        )
        return _unless(key, next(faults, None), source or "as recomputed")

    def _about_payments(self) -> Iterator[Assertion]:
        keys = [key for key in ("shares", "scheme", "transfers", "rounded") if key in self.document]
        if self.payments is None:
            yield from (Assertion(key, False, "the result has no payments") for key in keys)
            return
        if "shares" in keys:
            yield self._per_machine("shares", self.document["shares"], self.ledger.shares(self.payments))
        if "scheme" in keys:
            scheme = one_of(self.document["scheme"], (*SCHEMES, OWN_SCHEME), '"scheme"')
            # A user's own payments follow no formula, so their fairness is all there is to check.
            if scheme != OWN_SCHEME:
                yield self._scheme(scheme, self.payments)
        if "transfers" in keys and (self.document["transfers"] or any(self.payments)):
            fault = self._transfers_fault(self.document["transfers"], self._units.in_money(self.payments))
            rate = (
                "" if self._units.rate is None else f", at the rate of {self._units.money(self._units.rate)}"
            )
            yield _unless("transfers", fault, f"they settle the payments{rate}")
        if "rounded" in keys:
            yield self._rounded(self.document["rounded"], self.payments)

    def _figures(self) -> Iterator[Assertion]:
        """The decimals of our own CSV. A spreadsheet may have shortened them, so seven digits must agree."""
        figures, instance = self.document.get("figures"), self.problem.instance
        if not (self.payments and isinstance(figures, list) and all(type(f) is Figure for f in figures)):
            return
        shares = self.ledger.shares(self.payments)
        totals: dict[str, Sequence[Fraction]] = {
            "load": self.loads,
            "total_value": self.loads,
            "share": shares,
        }
        totals["payment_at_rate"] = totals["rounded_payment"] = self._units.in_money(self.payments)
        for figure in figures:
            column, machine = figure.column, figure.machine
            if column in ("cost", "value"):
                units = 0 if figure.job is None else int(instance.units[machine, figure.job])
                actual = Fraction(units, instance.denominator)
            else:
                actual = totals.get(column, self.payments)[machine]
            error = min(abs(reading - actual) for reading in figure.readings)
            if 100 * error >= 1 if column == "rounded_payment" else 10**7 * error > abs(actual):
                fault = (
                    f"the {column} for {instance.machines[machine]} {_difference(figure.readings[0], actual)}"
                )
                yield Assertion("figures", False, fault)
                return
        yield Assertion("figures", True, "the decimals agree with the exact numbers")

    def _scheme(self, scheme: str, payments: Sequence[Fraction]) -> Assertion:
        ledger, total = self.ledger, sum(payments)
        if scheme == "balanced":
            fault = f"balanced payments sum to 0, and these to {self._amount(total)}" if total else None
            return _unless("scheme", fault, "the payments sum to zero")
        mechanism = MECHANISMS.get(str(self.document.get("method")))
        if ledger.obstacle:
            return Assertion("scheme", False, "no fair payments exist for this schedule")
        if (
            mechanism
            and mechanism.picks_cheapest
            and not each_job_is_cheapest(ledger.costs, ledger.assignment)
        ):
            fault = f"{mechanism.name} gives each job to its cheapest machine, and this does not"
            return Assertion("scheme", False, fault)
        carried = self._carried(mechanism) if scheme == "paper" and mechanism else ()
        if isinstance(carried, Assertion):
            return carried
        expected = payments_for(ledger, scheme, mechanism, carried)
        return self._per_machine("scheme", payments, expected, f"the {scheme} payments, as recomputed")

    def _carried(self, mechanism: Mechanism) -> tuple[Number, ...] | Assertion:
        """Any payments that a new run from the stored start carries, or why they cannot be compared."""
        if not (mechanism.carries_payments and mechanism.reallocate):
            return ()
        problem, stored, name = self.problem, self.document.get("repair"), mechanism.name
        if mechanism.needs_alpha and problem.alpha == 1:
            return Assertion("scheme", False, f"{name} needs an alpha below 1")
        if not isinstance(stored, Mapping) or stored.get("start") is None:
            return Assertion(
                "scheme", None, f"the payments of {name} depend on its start, which is not given"
            )
        start = as_assignment(problem.instance, stored["start"], '"start" in "repair"')
        before = self._ledgers(start)
        moved = mechanism.reallocate(
            bundle_table(before.costs, before.assignment), *mechanism.arguments(problem.alpha)
        )
        chosen = tuple(moved.assignment[bundle] for bundle in start)
        # A forbidden choice is overruled, and so need not be the schedule.
        if chosen != self.assignment and not forbidden_use(problem.instance, chosen):
            return Assertion("scheme", False, f"from this start, {name} gives another schedule")
        return moved.payments

    def _transfers_fault(self, stored: object, money: Sequence[Fraction]) -> str | None:
        # A result that was made without names keeps its own.
        names = tuple(map(str, listed(self.document.get("machines", ()), '"machines"')))
        machines = names if len(names) == len(money) else self.problem.instance.machines
        return transfers_fault(stored, machines, money)

    def _rounded(self, stored: object, payments: Sequence[Fraction]) -> Assertion:
        """The cents are those of the money, and their fairness is judged in the table's unit."""
        if not isinstance(stored, Mapping):
            raise InputError('"rounded" must be an object with "payments", "fair" and "shortfall"')
        rounded = as_payments(self.problem.instance, stored.get("payments"), "the list of rounded payments")
        violation = worst_violation(self.ledger, self._units.in_table(rounded))
        money = self._units.in_money(payments)
        said_fair = true_or_false(stored.get("fair"), '"fair" in "rounded"')
        said_shortfall = exact_number(stored.get("shortfall"), '"shortfall" in "rounded"')
        truth = violation.text if violation else "they are still fair"
        if any(
            100 % new.denominator or 100 * abs(new - old) >= 1
            for new, old in zip(rounded, money, strict=True)
        ):
            return Assertion("rounded", False, "a rounded payment is not a cent next to the exact one")
        if 100 * sum(rounded) != round(100 * sum(money)):
            return Assertion("rounded", False, "rounding changed the sum of the payments")
        transfers = stored.get("transfers")
        if transfers is not None and (fault := self._transfers_fault(transfers, rounded)):
            return Assertion("rounded", False, fault)
        shortfall = violation.amount * self._units.worth if violation else 0
        as_said = (said_fair, said_shortfall) == (not violation, shortfall)
        return Assertion("rounded", as_said, f"{'as stated' if as_said else 'in fact'}, {truth}")

    @cached_property
    def _bound(self) -> Assertion:
        problem, stored = self.problem, self.document.get("certificate")
        certificate = ExactSearch() if stored is None else read_certificate(problem, stored)
        bound = self._bound_of(certificate, problem)
        if isinstance(bound, NoBound) and not bound.undecided:
            return Assertion("bound", False, bound.reason)
        asserted = exact_number(self.document["bound"], '"bound"')
        if isinstance(bound, NoBound):
            if self._beats(self.objective, asserted) and self._is_a_rival:
                return Assertion("bound", False, f"this very schedule reaches {self._amount(self.objective)}")
            return Assertion("bound", None, bound.reason)
        best = problem.as_objective(bound)
        if stored is None:
            # Without a certificate to match, a bound need only be true.
            holds = not self._beats(best, asserted)
            costs, _, _, terms, paces = question_of(problem)
            finds_none = bound > longest_possible(costs, terms, paces)
            found = "no fair schedule at all" if finds_none else self._amount(best)
            return Assertion("bound", holds or finds_none, f"an exact search finds {found}")
        return self._equal("bound", best, certificate.source)

    def _beats(self, objective: Fraction, bound: Fraction) -> bool:
        return objective > bound if self.problem.goods else objective < bound

    def _status(self) -> Iterator[Assertion]:
        # `solver-optimal` reports a floating-point solver's word, and asserts no more than `feasible`.
        if (
            one_of(self.document["status"], ("optimal", "solver-optimal", "feasible"), '"status"')
            != "optimal"
        ):
            return
        if "bound" not in self.document:
            document = {"assignment": self.assignment, "bound": self.objective}
            implied = Audit(self.problem, document, self._ledgers, self._bound_of)._bound
            yield Assertion("status", implied.holds, implied.detail)
        elif exact_number(self.document["bound"], '"bound"') == self.objective:
            doubt = "" if self._bound.holds else ", but the bound is not confirmed"
            yield Assertion("status", self._bound.holds, f"optimal, as the objective meets the bound{doubt}")
        else:
            yield Assertion("status", False, "it says optimal, but the objective does not meet the bound")

    def _repair(self) -> Iterator[Assertion]:
        stored = self.document["repair"]
        if not isinstance(stored, Mapping):
            raise InputError('"repair" must be an object with "start" and "factor"')
        if stored.get("factor") is not None:
            factor = exact_number(stored["factor"], '"factor" in "repair"')
            start = as_assignment(self.problem.instance, stored.get("start"), '"start" in "repair"')
            before = self._ledgers(start).objective
            holds = not self._beats(factor * before, self.objective)
            relation = f"{'within' if holds else 'not within'} {short_text(factor)} times"
            yield Assertion(
                "guarantee", holds, f"the objective is {relation} the start's {self._amount(before)}"
            )
