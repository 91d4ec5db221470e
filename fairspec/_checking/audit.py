"""Recompute everything that a result document asserts."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any

from fairspec._certificate import read_certificate
from fairspec._checking.assertions import (
    Assertion,
    Finding,
    NotChecked,
    difference,
    fair_text,
    fairness_assertions,
    unless,
)
from fairspec._checking.labels import label_findings, names_in
from fairspec._checking.money import AmountLimits, rounded_assertion, transfers_fault
from fairspec._checking.rent import dues_findings, stated_rent
from fairspec._checking.repair import StoredRepair
from fairspec._checking.verdicts import broken_term
from fairspec._output.words import TableWords
from fairspec._schedules import as_assignment, forbidden_use
from fairspec._shared.options import exact_number, exact_numbers, one_of, true_or_false
from fairspec._shared.text import notion_text, short_text
from fairspec._shared.units import Units
from impl.checking.exact_search.record import ExactSearch
from impl.checking.ledger import verified_ledgers
from impl.checking.paying import payments_for
from impl.checking.record import NoBound
from impl.checking.rent import rent_payments
from impl.checking.rivals import longest_possible
from impl.checking.units import as_objective
from impl.errors import InputError
from impl.mechanisms.catalogue import MECHANISMS, Mechanism
from impl.model.payment_schemes import MAXIMIN, OWN_SCHEME, SCHEMES
from impl.model.request import Request
from impl.spec.efficiency import each_job_is_cheapest
from impl.spec.numbers import Number


class Audit:
    """The assertions of one document about one problem. A key that is absent asserts nothing.

    `agreed` has the rate of money, where that does not rest on the document's own word.
    """

    def __init__(self, request: Request, document: Mapping[str, Any], agreed: Units | None = None) -> None:
        self.request, self._agreed = request, agreed
        self.document = {key: value for key, value in document.items() if value is not None}
        self.assignment = as_assignment(request.instance, document["assignment"])
        self._ledgers = verified_ledgers(request)
        self.ledger = self._ledgers(self.assignment)
        self.limits, given = AmountLimits(self.ledger), document.get("payments")
        self.payments = None if given is None else self.limits.payments(given)
        self.loads, self.objective = self.ledger.loads, self.ledger.objective
        self._amount = Units(request.instance).amount
        self._words = TableWords(request.instance, request.goods, request.team)

    def assertions(self) -> tuple[Assertion, ...]:
        """For `solve`, which has only just run any mechanism itself."""
        return tuple(each for each in self.findings(rerun=False) if isinstance(each, Assertion))

    def findings(self, rerun: bool = True, whose_payments: str = "these") -> Iterator[Finding]:
        request, document, words = self.request, self.document, self._words
        yield unless(
            "schedule", self._forbidden_use, f"every {words.job} goes to one {words.machine} that may take it"
        )
        if request.team.restricts:
            kept = f"the pins and the limits on {words.jobs} are kept"
            yield unless(
                "terms",
                self._broken_term,
                kept + ", and nobody has two copies of one" * request.team.distinct,
            )
        yield from label_findings(request.instance, document)
        if "loads" in document:
            yield self._per_machine("loads", exact_numbers(document["loads"], '"loads"'), self.loads)
        for key in filter(document.__contains__, ("objective", "makespan")):
            yield self._equal(key, self.objective, "as recomputed")
        yield from fairness_assertions(self.ledger, self.payments, whose_payments)
        if "needs_money" in document:
            needs_money = not self.ledger.needs_no_money
            as_said = true_or_false(document["needs_money"], '"needs_money"') == needs_money
            truth = f"without money it is {'not ' * needs_money}{fair_text(self.ledger)}"
            yield Assertion("needs_money", as_said, f"{'as stated' if as_said else 'in fact'}, {truth}")
        yield from self._about_payments()
        yield from dues_findings(document, self.ledger, self.payments, self.limits.longest)
        if "bound" in document or "certificate" in document:
            yield self._bound
        if "status" in document:
            yield from self._status()
        if self._repair:
            yield from self._repair.factor_assertions()
            if rerun:
                yield self._repair.run_assertion()

    @cached_property
    def units(self) -> Units:
        instance, document = self.request.instance, self.document
        if "rate" not in document:
            return self._agreed or Units(instance)
        if (rate := exact_number(document["rate"], '"rate"')) <= 0:
            raise InputError(f'"rate" must be above zero, not {short_text(rate)}')
        return Units(instance, rate, f"{document.get('currency', '')!s:.8}")

    @cached_property
    def _repair(self) -> StoredRepair | None:
        if "repair" not in self.document:
            return None
        return StoredRepair(self.document, self._ledgers, self.ledger, self.assignment)

    @cached_property
    def _forbidden_use(self) -> str | None:
        return forbidden_use(self.request.instance, self.assignment)

    @cached_property
    def _broken_term(self) -> str | None:
        return broken_term(self.request.instance, self.request.team, self.assignment)

    @property
    def _is_a_rival(self) -> bool:
        """Whether this is one of the schedules that a bound speaks of."""
        is_fair = not self.ledger.obstacle if self.request.money else self.ledger.needs_no_money
        return is_fair and not (self._broken_term or self._forbidden_use)

    def _equal(self, key: str, actual: Fraction, source: str) -> Assertion:
        asserted = exact_number(self.document[key], f'"{key}"')
        fault = None if asserted == actual else f"{source}, it {difference(asserted, actual, self._amount)}"
        return unless(key, fault, f"{self._amount(actual)}, {source}")

    def _per_machine(
        self,
        key: str,
        asserted: Sequence[Fraction],
        actual: Sequence[Fraction],
        source: str = "as recomputed",
    ) -> Assertion:
        if len(asserted) != len(actual):
            return Assertion(key, False, f"there are {len(asserted)} for {len(actual)} machines")
        rows = zip(self.request.instance.machines, asserted, actual, strict=True)
        faults = (
            f"for {name} it {difference(said, real, self._amount)}"
            for name, said, real in rows
            if said != real
        )
        return unless(key, next(faults, None), source)

    def _about_payments(self) -> Iterator[Finding]:
        document, units, payments, longest = self.document, self.units, self.payments, self.limits.longest
        if units.rate is not None and not self._agreed:
            yield NotChecked("rate")
        keys = [key for key in ("shares", "scheme", "transfers", "rounded") if key in document]
        if payments is None:
            yield from (Assertion(key, False, "the result has no payments") for key in keys)
            return
        if "shares" in keys:
            shares = exact_numbers(document["shares"], '"shares"', longest)
            yield self._per_machine("shares", shares, self.ledger.shares(payments))
        if "scheme" in keys:
            scheme = one_of(document["scheme"], (*SCHEMES, OWN_SCHEME), '"scheme"')
            # A user's own payments follow no formula.
            yield NotChecked("scheme") if scheme == OWN_SCHEME else self._scheme(scheme, payments)
        # A result that was made with other names keeps its own.
        names, money = names_in(document, "machines"), units.in_money(payments)
        machines = names if len(names) == len(money) else self.request.instance.machines
        if "transfers" in keys and (document["transfers"] != [] or any(payments)):
            fault = transfers_fault(document["transfers"], machines, money, longest)
            rate = "" if units.rate is None else f", at the rate of {units.money(units.rate)}"
            yield unless("transfers", fault, f"they settle the payments{rate}")
        if "rounded" in keys:
            yield rounded_assertion(document["rounded"], self.ledger, units, machines, money, longest)

    def _scheme(self, scheme: str, payments: Sequence[Fraction]) -> Assertion:
        ledger, total = self.ledger, sum(payments)
        if scheme == "balanced":
            fault = f"balanced payments sum to 0, and these to {self._amount(total)}" if total else None
            return unless("scheme", fault, "the payments sum to zero")
        mechanism = MECHANISMS.get(str(self.document.get("method")))
        if ledger.obstacle:
            return Assertion("scheme", False, "no fair payments exist for this schedule")
        if (
            mechanism
            and mechanism.picks_cheapest
            and not ledger.team.pinned
            and not each_job_is_cheapest(ledger.costs, ledger.assignment)
        ):
            fault = f"{mechanism.name} gives each job to its cheapest machine, and this does not"
            return Assertion("scheme", False, fault)
        carried = self._carried(mechanism) if scheme == "paper" and mechanism else ()
        if isinstance(carried, Assertion):
            return carried
        rent = stated_rent(self.document, ledger) if scheme == MAXIMIN else None
        expected = rent_payments(ledger, rent) if rent else payments_for(ledger, scheme, mechanism, carried)
        return self._per_machine("scheme", payments, expected, f"the {scheme} payments, as recomputed")

    def _carried(self, mechanism: Mechanism) -> tuple[Number, ...] | Assertion:
        """Any payments that a new run from the stored start carries, or why they cannot be compared."""
        if not (mechanism.carries_payments and mechanism.reallocate):
            return ()
        if mechanism.needs_alpha and self.request.alpha == 1:
            return Assertion("scheme", False, f"{mechanism.name} needs an alpha below 1")
        if self._repair is None:
            doubt = f"the payments of {mechanism.name} depend on its start, which is not given"
            return Assertion("scheme", None, doubt)
        run = self._repair.run
        return Assertion("scheme", False, run) if isinstance(run, str) else run.payments

    @cached_property
    def _bound(self) -> Assertion:
        document = self.document
        if "bound" not in document:
            return self._bounded("certificate", None, document["certificate"])
        return self._bounded("bound", exact_number(document["bound"], '"bound"'), document.get("certificate"))

    def _bounded(self, key: str, asserted: Fraction | None, stored: object) -> Assertion:
        """Whether the `stored` certificate, or else an exact search, gives the bound that is `asserted`."""
        request = self.request
        certificate = ExactSearch() if stored is None else read_certificate(request, stored)
        if isinstance(certificate, ExactSearch) and self._is_a_rival:
            certificate = ExactSearch(reached=int(self.objective / as_objective(1, self.ledger.whole)))
        bound = certificate.bound(request)
        if isinstance(bound, NoBound):
            if not bound.undecided:
                return Assertion(key, False, bound.reason)
            if asserted is not None and self._beats(self.objective, asserted) and self._is_a_rival:
                return Assertion(key, False, f"this very schedule reaches {self._amount(self.objective)}")
            return Assertion(key, None, bound.reason)
        best = as_objective(bound, self.ledger.whole)
        if asserted is None:
            return Assertion(key, True, f"it bounds {self._rivals} by {self._amount(best)}")
        if stored is None:
            # Without a certificate to match, a bound need only be true.
            whole = self.ledger.whole
            finds_none = bound > longest_possible(self.ledger.costs, whole.terms, whole.paces)
            found = "no fair schedule at all" if finds_none else f"{self._amount(best)} for {self._rivals}"
            return Assertion(
                key, finds_none or not self._beats(best, asserted), f"an exact search finds {found}"
            )
        return self._equal(key, best, f"for {self._rivals}, {certificate.source}")

    @property
    def _rivals(self) -> str:
        """What a bound speaks of. That is the result's own notion, whichever one was asked for."""
        request = self.request
        notion = "all" if request.notion.asks_nothing else notion_text(request.fairness, request.alpha)
        return f"{notion} {self._words.schedule}s{' without money' * (not request.money)}"

    def _beats(self, objective: Fraction, bound: Fraction) -> bool:
        return objective > bound if self.request.goods else objective < bound

    def _status(self) -> Iterator[Finding]:
        status = one_of(self.document["status"], ("optimal", "solver-optimal", "feasible"), '"status"')
        if status == "solver-optimal":
            yield NotChecked("status")
        if status != "optimal":
            return
        if "bound" not in self.document:
            yield self._bounded("status", self.objective, None)
        elif exact_number(self.document["bound"], '"bound"') == self.objective:
            doubt = "" if self._bound.holds else ", but the bound is not confirmed"
            yield Assertion("status", self._bound.holds, f"optimal, as the objective meets the bound{doubt}")
        else:
            yield Assertion("status", False, "it says optimal, but the objective does not meet the bound")
