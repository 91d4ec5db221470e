"""Who pays whom, rates, cents and units, and `check` on all of them."""

import csv
import json
from fractions import Fraction

import numpy as np
import pytest

import fairspec
from tests.oracles import oracle
from tests.running import run

TIMES = {"Ada": {"cook": "1h30", "wash": "0h45"}, "Ben": {"cook": "1h10", "wash": "0h50"}}


def words(shown):
    return " ".join(str(shown).split())


def false_claims(report):
    return {claim.name for claim in report.claims if claim.holds is False}


def received(result, transfers):
    assert len(transfers) < len(result.machines) and all(amount > 0 for _, _, amount in transfers)
    return [
        sum(amount * ((receiver == name) - (payer == name)) for payer, receiver, amount in transfers)
        for name in result.machines
    ]


@pytest.mark.parametrize("seed", range(20))
def test_transfers_settle_the_money_and_a_rate_changes_nothing_else(seed):
    noise = np.random.default_rng(seed)
    table, rate = noise.integers(1, 50, (2 + seed % 4, 4)).tolist(), Fraction(int(noise.integers(1, 90)), 7)
    options = {"fairness": ["proportional", "envy-free"][seed % 2], "goods": seed % 3 == 0}
    options["payments"] = "balanced"
    plain, result = (fairspec.solve(table, cents=True, rate=each, **options) for each in (None, rate))
    assert (result.assignment, result.payments) == (plain.assignment, plain.payments)
    assert received(plain, plain.transfers) == list(plain.payments)
    assert received(result, result.transfers) == [rate * payment for payment in result.payments]
    cents = result.rounded.payments
    assert received(result, result.rounded.transfers) == list(cents)
    assert all(
        abs(new - rate * old) < Fraction(1, 100) for new, old in zip(cents, result.payments, strict=True)
    )
    unscaled = [amount / rate for amount in cents]
    assert result.rounded.fair == oracle.is_fair(
        table, result.assignment, unscaled, options["fairness"], 1, options["goods"]
    )
    assert fairspec.check(table, json.loads(json.dumps(result.to_dict()))).ok


def test_a_table_of_money_must_be_called_goods_or_chores(tmp_path):
    (table := tmp_path / "bids.csv").write_text("item,Ola,Per\nboat,$900,$400\n")
    (plan := tmp_path / "plan.json").write_text("[0]")
    for command in (["solve", table], ["check", table, plan]):
        outcome = run(*command)
        assert outcome.exit_code == 2 and "--goods" in outcome.stderr and "--chores" in outcome.stderr
    for flag, owner in (("--goods", 0), ("--chores", 1)):
        assert run("check", table, plan, flag).exit_code == 0
        for saved in (tmp_path / "saved.csv", tmp_path / "saved.json"):
            solved = json.loads(run("solve", table, flag, "--json", "-o", saved).stdout)
            assert solved["assignment"] == [owner] and run("check", table, saved).exit_code == 0
    with pytest.raises(fairspec.InputError, match="goods=False"):
        fairspec.solve(fairspec.read(table))


def test_the_shortfall_of_cents_is_money():
    result = fairspec.solve([[1]] * 3, rate=2, cents=True)
    assert sorted(result.rounded.payments) == [Fraction("-0.67"), Fraction("-0.67"), Fraction("1.34")]
    assert result.rounded.shortfall == Fraction(1, 300) and "miss fairness by ≈0.003333" in words(result)


def test_under_portions_the_shortfall_is_the_most_money_that_anyone_lacks():
    # For each unit of portion the first lacks 8 and the second 5.
    envy = fairspec.check([[0]] * 3, [2], [-2, -5, 0], portions=["1/4", 1, 1]).verdicts["envy-free"].witness
    assert (envy.machines, envy.amount) == ((1, 2), 5)
    table, portions = [[13], [11], [17], [5]], ["1/3", "4/5", 1, "1/2"]
    result = fairspec.solve(table, "envy-free", portions=portions, rate=2, cents=True)
    assert result.rounded.shortfall == Fraction("0.02") and "by 0.02, for machine 2" in words(result)
    assert fairspec.check(table, result).ok


def test_payments_that_do_not_sum_to_zero_have_no_transfers():
    result = fairspec.solve({"Ada": {"cook": "€2"}, "Ben": {"cook": "€3"}}, goods=False, payments="subsidy")
    assert (result.transfers, result.to_dict()["transfers"], result.currency) == (None, None, "€")
    assert "Ada receives €2. In all, €2 comes from outside the group." in words(result)


def test_cents_are_those_of_the_money_and_not_of_seconds():
    result = fairspec.solve(TIMES, payments="balanced", rate="€14", cents=True)
    assert result.payments == (-975, 975) and result.transfers == (("Ada", "Ben", Fraction(975 * 14, 3600)),)
    assert result.rounded.payments == (Fraction("-3.79"), Fraction("3.79"))
    assert (
        "Ada pays Ben €3.79." in words(result) and "1h 10m" in words(result) and "4200" not in words(result)
    )


def test_cents_of_durations_ask_for_a_rate():
    result = fairspec.solve(TIMES, payments="balanced", cents=True)
    assert result.rounded.payments == (-975, 975) and fairspec.check(TIMES, result).ok
    assert "the worth of 16m 15s" in words(result) and "--rate" in words(result)
    assert "Rounded to cents" not in words(result)


@pytest.mark.parametrize(
    ("given", "rate", "currency"),
    [
        (0.1, "1/10", ""),
        ("1/3", "1/3", ""),
        ("$12.50", "12.5", "$"),
        ("12,5 EUR", "12.5", "€"),
        ("9 kr", 9, "kr"),
    ],
)
def test_a_rate_may_have_a_currency(given, rate, currency):
    result = fairspec.solve(TIMES, rate=given)
    assert (result.rate, result.currency) == (Fraction(rate), currency)


@pytest.mark.parametrize(
    "given", [0, "-€2", "", "cheap", "2h", "1:30", "€1,234", "inf", float("nan"), True, [1]]
)
def test_a_rate_that_is_no_money_is_refused(given):
    with pytest.raises(fairspec.InputError, match="the rate"):
        fairspec.solve(TIMES, rate=given)


def halved(transfer):
    return {**transfer, "amount": str(Fraction(transfer["amount"]) / 2)}


@pytest.mark.parametrize(
    ("claims", "change"),
    [
        ({"transfers"}, lambda d: d.update(transfers=[])),
        ({"transfers"}, lambda d: d.update(transfers=[halved(d["transfers"][0])])),
        ({"transfers"}, lambda d: d.update(transfers=[halved(d["transfers"][0])] * 2)),
        ({"transfers"}, lambda d: d["transfers"][0].update(payer="Ben", receiver="Ada")),
        ({"transfers"}, lambda d: d["transfers"][0].update(receiver="Eve")),
        ({"rounded"}, lambda d: d["rounded"]["transfers"][0].update(amount="3.8")),
        ({"rounded"}, lambda d: d["rounded"].update(payments=d["payments"], transfers=None)),
        ({"transfers", "rounded"}, lambda d: d.update(rate="15")),
        ({"needs_money"}, lambda d: d.update(needs_money=False)),
    ],
)
def test_altered_money_is_refuted(claims, change):
    document = fairspec.solve(TIMES, payments="balanced", rate=14, cents=True).to_dict()
    change(document)
    assert false_claims(fairspec.check(TIMES, document)) == claims


def test_the_csv_carries_the_rate_and_is_checked_at_it(tmp_path):
    table, saved = tmp_path / "times.json", tmp_path / "out.csv"
    table.write_text(json.dumps(TIMES))
    run("solve", table, "--payments", "balanced", "--rate", "€14", "--cents", "-o", saved)
    first = next(csv.DictReader(saved.read_text(encoding="utf-8-sig").splitlines()))
    assert (first["exact_payment (min)"], first["pays (€)"], first["exact_rate"]) == (
        "pays 16.25",
        "3.79",
        "14",
    )
    assert run("check", table, saved).exit_code == 0
    saved.write_text(saved.read_text(encoding="utf-8").replace(",14,", ",15,"), encoding="utf-8")
    assert run("check", table, saved).exit_code == 1
