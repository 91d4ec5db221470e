"""Tables for property tests, drawn so that fairness often binds."""

from fractions import Fraction
from math import inf

from hypothesis import strategies as st

alphas = st.sampled_from([Fraction(1, 2), Fraction(2, 3), Fraction(9, 10)])

_CELLS = [
    st.integers(0, 3),
    st.integers(0, 100),
    st.integers(0, 12).map(lambda k: Fraction(k, 3)),
    st.integers(0, 20).map(lambda k: Fraction(k, 10**15)),
    st.integers(0, 3).map(lambda k: 10**17 + k),
    st.integers(0, 9).map(lambda k: k * 2**70 + k % 3),
    st.sampled_from([0, Fraction(1, 10**15), 1, 2**62, 2**63 - 1]),
]


def unequal_portions(machines):
    part = st.sampled_from([Fraction(1, 2), Fraction(1), Fraction(4, 5), Fraction(3)])
    return st.lists(part, min_size=machines, max_size=machines)


def grid(cell, machines, jobs):
    return st.lists(st.lists(cell, min_size=jobs, max_size=jobs), min_size=machines, max_size=machines)


@st.composite
def plain_tables(draw, machines=4, jobs=4):
    return draw(
        grid(draw(st.sampled_from(_CELLS)), draw(st.integers(1, machines)), draw(st.integers(1, jobs)))
    )


@st.composite
def noisy_triangles(draw, machines=4):
    """Theorem 2's instance times 100, with noise. Its diagonal is short and seldom fair."""
    m = draw(st.integers(2, machines))
    noise = draw(grid(st.integers(-15, 15), m, m))
    return [[(100 if i == j else 50 if j < i else 135) + noise[i][j] for j in range(m)] for i in range(m)]


def tables(machines=4, jobs=4):
    return plain_tables(machines, jobs) | noisy_triangles(machines)


@st.composite
def with_forbidden_pairs(draw, source):
    table = [list(row) for row in draw(source)]
    for job in range(len(table[0])):
        for machine in draw(st.sets(st.integers(0, len(table) - 1), max_size=len(table) - 1)):
            table[machine][job] = inf
    return table


@st.composite
def normalized_tables(draw):
    table = draw(tables(jobs=3))
    total = max(map(sum, table))
    return [[*row, total - sum(row)] for row in table]


@st.composite
def with_schedule(draw, source):
    """A table, and a schedule that avoids its forbidden pairs. A square table often gets its diagonal."""
    table = draw(source)
    options = [[i for i, cost in enumerate(column) if cost != inf] for column in zip(*table, strict=True)]
    if all(job in machines for job, machines in enumerate(options)) and draw(st.booleans()):
        return table, list(range(len(options)))
    return table, [draw(st.sampled_from(machines)) for machines in options]


@st.composite
def questions(draw):
    """A notion of `solve`, with an α and a side on which it means something."""
    notion = draw(st.sampled_from(["proportional", "envy-free", "cyclic", "none"]))
    goods = draw(st.booleans())
    alpha = draw(st.just(1) | alphas) if notion in ("envy-free", "cyclic") and not goods else 1
    return notion, alpha, goods


def with_fast_machines(chance, m, longest=1000):
    """A square table on which an eighth of the machines win most bundles of an auction, and must rise."""
    fast = chance.sample(range(m), m // 8)
    table = [
        [round(longest / chance.uniform(2, 10))] * m
        if i in fast
        else [round(longest * chance.uniform(0.6, 4)) for _ in range(m)]
        for i in range(m)
    ]
    for i, row in enumerate(table):
        row[i] = min(row[i], longest)
    return table


def tree_table(chance, machines, longest=12):
    """Bundle k costs `longest` at home, next to nothing on the machine above k, and much more elsewhere.

    So bundles crowd upwards, and some must wait. On up to two machines, all bundles are only a little dear.
    """
    table = [[chance.randint(7 * longest, 9 * longest) for _ in range(machines)] for _ in range(machines)]
    children = chance.randint(1, 3)
    for k in range(1, machines):
        table[(k - 1) // children][k] = chance.choice([0, 0, 0, 1])
    for i in chance.sample(range(machines), min(machines, chance.randint(0, 2))):
        table[i] = [chance.randint(longest, 6 * longest) for _ in range(machines)]
    for k in range(machines):
        table[k][k] = longest
    return table
