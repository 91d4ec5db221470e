"""The notions under unequal portions, straight from their formulas. It imports nothing of the product."""

from fractions import Fraction

from hypothesis import strategies as st

from tests.oracle import burdens, worth


def portions(machines):
    part = st.sampled_from([Fraction(1, 2), Fraction(1), Fraction(4, 5), Fraction(3)])
    return st.lists(part, min_size=machines, max_size=machines)


def mean_cost(costs, parts):
    return sum(part * sum(row) for part, row in zip(parts, costs, strict=True)) / sum(parts)


def verdicts(table, assignment, payments, parts, alpha=1, goods=False):
    costs, machines = burdens(table, goods), range(len(table))
    pairs = [(i, k) for i in machines for k in machines]

    def is_content(i, k, discount=1, item=0):
        own, other = discount * worth(costs[i], assignment, i), worth(costs[i], assignment, k)
        own, other = (own, other - item) if goods else (own - item, other)
        return (own - payments[i]) * parts[k] <= (other - payments[k]) * parts[i]

    def without_each(i, k):
        items = [cost for cost, at in zip(costs[i], assignment, strict=True) if at == (k if goods else i)]
        return [is_content(i, k, item=item) for item in items or [0]]

    return {
        "proportional": all(
            worth(row, assignment, i) - payments[i] <= parts[i] / sum(parts) * (sum(row) - sum(payments))
            for i, row in enumerate(costs)
        ),
        "envy-free": all(is_content(i, k, alpha) for i, k in pairs),
        "cyclic": all(is_content(i, (i - 1) % len(table), alpha) for i in machines),
        "ef1": all(any(without_each(i, k)) for i, k in pairs),
        "efx": all(all(without_each(i, k)) for i, k in pairs),
    }
