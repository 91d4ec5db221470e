"""A proof reads a public call as one of verified code, so the two must agree wherever it allows the call."""

import inspect
from fractions import Fraction

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from fairspec import InputError, mechanisms, spec
from impl.contracts import VERIFIED_AS, assumes, require, stated
from impl.spec import efficiency, envy, schedules
from proofs.trusted.verifier.inventory import verified_modules

PUBLIC = [
    function
    for module in (spec, mechanisms)
    for name in module.__all__
    if inspect.isfunction(function := getattr(module, name))
]
# Past what the reader takes, at both ends.
EXTREME = st.sampled_from([10**600, Fraction(1, 10**1100)])
SIZES = st.integers(0, 9) | st.fractions(0, 9, max_denominator=4) | EXTREME


@st.composite
def plain_arguments(draw, signs):
    def sequence(items, length):
        return draw(st.sampled_from([list, tuple]))(draw(items) for _ in range(length))

    m, n = draw(st.integers(1, 3)), draw(st.integers(0, 3))
    numbers = st.builds(lambda size, sign: size * sign, SIZES, st.sampled_from(signs))
    row = sequence(numbers, n)
    alike = st.permutations(row) | st.just(range(n)) if draw(st.booleans()) else None
    costs = [row, *(sequence(numbers, n) if alike is None else draw(alike) for _ in range(m - 1))]
    schedule = range(n) if n <= m and draw(st.booleans()) else sequence(st.integers(0, m - 1), n)
    return {
        **dict.fromkeys(["costs", "values"], costs),
        **dict.fromkeys(["assignment", "start"], schedule),
        "payments": sequence(numbers, m),
        "alpha": draw(st.sampled_from([Fraction(1, 2), 1])),
        "goods": draw(st.booleans()),
        "machine": draw(st.integers(0, m - 1)),
        "machines": m,
        "jobs": n,
        "conditions": sequence(st.booleans(), n),
        "condition": draw(st.booleans()),
        **{name: draw(numbers) for name in ("if_true", "if_false")},
    }


def test_every_public_function_is_tied_to_verified_code_with_its_parameters_and_defaults():
    modules = {module.__name__ for module in verified_modules()} | {"impl.spec.numbers"}
    assert len(PUBLIC) == 32
    for public in PUBLIC:
        verified, own = VERIFIED_AS[public], inspect.signature(public).parameters
        assert verified.__module__ in modules
        assert verified.__name__.removesuffix("_on_jobs") == public.__name__
        for name, parameter in inspect.signature(verified).parameters.items():
            assert parameter.default in (parameter.empty, own[name].default)


@pytest.mark.slow
@pytest.mark.parametrize("public", PUBLIC, ids=lambda public: public.__name__)
def test_a_call_that_a_proof_allows_returns_what_the_verified_function_does(public):
    verified = VERIFIED_AS[public]
    preconditions = [each for each in stated(verified) if each.kind in (require, assumes)]
    is_unsigned = any("is_nonnegative" in each.label for each in preconditions)

    @settings(max_examples=20)
    @given(plain_arguments([1] if is_unsigned else [1, -1]))
    def agree(drawn):
        arguments = {name: drawn[name] for name in inspect.signature(verified).parameters}
        if public in (spec.largest, spec.smallest):
            arguments = {"values": drawn["payments"]}
        assume(all(each.value(arguments) for each in preconditions))
        found = public(**arguments)
        expected = verified(*arguments.values()) if public is spec.select else verified(**arguments)
        assert list(found) == list(expected) if public is spec.all_schedules else found == expected

    agree()


@settings(max_examples=60)
@given(plain_arguments([1, -1]))
def test_the_shortcuts_agree_with_the_definitions(drawn):
    costs, schedule, machine, alpha = (drawn[name] for name in ("costs", "assignment", "machine", "alpha"))
    assert spec.optimal_makespan(costs) == schedules.optimal_makespan(costs)
    for goods in (False, True):
        share = schedules.maximin_share(costs, machine, goods=goods)
        assert spec.maximin_share(costs, machine, goods=goods) == share
    is_efficient = efficiency.is_locally_efficient(costs, schedule, alpha)
    assert spec.is_locally_efficient(costs, schedule, alpha) is is_efficient


def test_ef1_and_efx_differ():
    assert spec.is_ef1([[1, 5], [1, 5]], [0, 0], [1, 0]) and not spec.is_efx([[1, 5], [1, 5]], [0, 0], [1, 0])


def test_no_jobs():
    costs = [[], []]
    assert (spec.makespan(costs, []), spec.optimal_makespan(costs), spec.maximin_share(costs, 1)) == (0, 0, 0)
    assert spec.is_schedule(costs, []) and not spec.is_schedule(costs, [0])
    assert spec.is_ef1(costs, [], [0, 0]) and not spec.is_envy_free(costs, [], [0, 1])
    assert spec.is_proportional(costs, [], [0, 0], portions=[1, 2])
    assert mechanisms.anti_diagonal(costs, [])[:2] == mechanisms.min_work(costs)[:2] == ((), (0, 0))


@pytest.mark.slow
def test_plain_lists_may_have_any_number_of_machines():
    costs = [[1]] * 2001
    assert spec.bundle_table(costs, [7])[0][7] == 1
    assert spec.is_cyclic_envy_free(costs, [0], [1] + [0] * 2000)
    for table in ([[1]] * 30, [[1.0]] * 30):
        assert spec.is_locally_efficient(table, [0])
        assert not spec.is_locally_efficient([[2], *table], [0])


def test_a_search_that_cannot_end_says_what_to_use():
    with pytest.raises(RecursionError, match=r"5,001 jobs ran out of stack.*use solve"):
        spec.optimal_makespan([[2] * 5001] * 2)


def test_a_false_precondition_is_still_bad_input():
    assert envy.is_envy_free([[1]], [0], [0], 2) is False
    with pytest.raises(InputError, match="alpha must be above 0 and at most 1"):
        spec.is_envy_free([[1]], [0], [0], 2)
