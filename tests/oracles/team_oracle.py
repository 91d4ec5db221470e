"""Brute force under a team's terms, from their formulas. It imports nothing of the product."""

from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import combinations, permutations, product
from math import inf

import numpy as np

from tests.oracles import oracle

NOTIONS = ("none", "proportional", "envy-free", "cyclic", "ef1", "efx")


def mean_cost(costs, portions):
    return sum(s * sum(row) for s, row in zip(portions, costs, strict=True)) / sum(portions)


@dataclass
class Question:
    """`terms` are keywords of `solve`, each a full list. `pinned` is by job of `table`, or by copy."""

    table: list
    fairness: str = "proportional"
    alpha: Fraction = Fraction(1)
    goods: bool = False
    money: bool = True
    terms: dict = field(default_factory=dict)

    def __post_init__(self):
        m, n = len(self.table), len(self.table[0])
        columns = [job for job, count in enumerate(self.terms.get("copies", [1] * n)) for _ in range(count)]
        self.columns, self.copied = columns, [[row[job] for job in columns] for row in self.table]
        pins = self.terms.get("pinned", [None] * n)
        self.pins = pins if len(pins) == len(columns) else [pins[job] for job in columns]
        self.portions = list(map(Fraction, self.terms.get("portions", [1] * m)))
        self.busy = self.terms.get("busy", [0] * m)
        self.cost = [
            [int(c) if c == int(c) else c for c in row] for row in oracle.burdens(self.copied, self.goods)
        ]

    @property
    def keywords(self):
        scheme = {} if self.money else {"payments": "none"}
        return {"fairness": self.fairness, "alpha": self.alpha, "goods": self.goods, **scheme, **self.terms}

    def keeps_to_terms(self, schedule):
        m = len(self.table)
        limits = zip(self.terms.get("min_jobs", [0] * m), self.terms.get("max_jobs", [inf] * m), strict=True)
        if self.terms.get("distinct") and len({*zip(self.columns, schedule, strict=True)}) < len(schedule):
            return False
        return all(pin in (None, machine) for pin, machine in zip(self.pins, schedule, strict=True)) and all(
            least <= schedule.count(i) <= most for i, (least, most) in enumerate(limits)
        )

    def finishes(self, schedule):
        """Signed, so that less is better, and from the worst down."""
        rows = zip(oracle.loads(self.cost, schedule), self.busy, self.portions, strict=True)
        return sorted(((load + (-busy if self.goods else busy)) / s for load, busy, s in rows), reverse=True)

    def objective(self, schedule):
        return abs(self.finishes(schedule)[0])

    def envy(self, schedule, i, k):
        """How much more than k machine i must be paid, for each unit of portion."""
        row = self.cost[i]
        own, other = self.alpha * oracle.worth(row, schedule, i), oracle.worth(row, schedule, k)
        if self.fairness in ("ef1", "efx"):
            items = [abs(c) for c, at in zip(row, schedule, strict=True) if at == (k if self.goods else i)]
            dropped = (max if self.fairness == "ef1" else min)(items, default=0)
            own, other = (own, other + dropped) if self.goods else (own - dropped, other)
        return own / self.portions[i] - other / self.portions[k]

    def is_fair(self, schedule, paid):
        m, portions = len(self.table), self.portions
        if self.fairness == "none":
            return True
        if self.fairness == "proportional":
            rows = zip(oracle.loads(self.cost, schedule), paid, portions, self.cost, strict=True)
            return all(load - p <= s / sum(portions) * (sum(row) - sum(paid)) for load, p, s, row in rows)
        return all(
            self.envy(schedule, i, k) <= paid[i] / portions[i] - paid[k] / portions[k]
            for i, k in product(range(m), repeat=2)
            if self.fairness != "cyclic" or k == (i - 1) % m
        )

    def can_be_fair(self, schedule):
        m = len(self.table)
        if not self.money or self.fairness == "none" or m == 1:
            return self.is_fair(schedule, [0] * m)
        if self.fairness == "proportional":
            return sum(oracle.loads(self.cost, schedule)) <= mean_cost(self.cost, self.portions)
        envy = {pair: self.envy(schedule, *pair) for pair in permutations(range(m), 2)}
        rings = [ring for size in range(2, m + 1) for ring in permutations(range(m), size)]
        return all(
            sum(envy[i, ring[at - 1]] for at, i in enumerate(ring)) <= 0
            for ring in ([range(m)] if self.fairness == "cyclic" else rings)
        )

    def schedules(self):
        """Those within the terms, the most even first."""
        every = self._apart() if self.terms.get("distinct") else oracle.schedules(self.copied)
        return sorted(filter(self.keeps_to_terms, every), key=self.finishes)

    def _apart(self):
        """Each job's copies on different allowed machines. Only a pin tells their orders apart."""
        pinned = {job for job, pin in zip(self.columns, self.pins, strict=True) if pin is not None}
        choices = (
            (permutations if job in pinned else combinations)(
                [i for i, row in enumerate(self.table) if row[job] != inf], count
            )
            for job, count in enumerate(self.terms["copies"])
        )
        return (sum(each, ()) for each in product(*choices))

    def best(self):
        """The most even of the shortest fair schedules, or None."""
        return next(filter(self.can_be_fair, self.schedules()), None)


def verdicts(table, schedule, paid, portions, alpha=1, goods=False):
    """Whether each notion holds under these portions. EF1 and EFX take no α."""
    alphas = {"proportional": 1, "envy-free": alpha, "cyclic": alpha, "ef1": 1, "efx": 1}
    return {
        notion: Question(table, notion, own, goods, terms={"portions": portions}).is_fair(schedule, paid)
        for notion, own in alphas.items()
    }


def random_question(seed, sizes=((2, 5), (3, 4), (3, 5), (4, 3), (1, 3))):
    """Each term is given about a third of the time. Machines differ in speed, so fairness often binds."""
    noise = np.random.default_rng(seed)
    m, n = sizes[noise.integers(len(sizes))]
    table = noise.integers(0, 9, n) * noise.integers(1, 4, (m, 1)) + noise.integers(0, 6, (m, n))
    table = (table * noise.choice([1, 1, 5])).tolist()
    for job in range(n) if m > 1 and noise.random() < 0.25 else ():
        if noise.random() < 0.4:
            table[noise.integers(m)][job] = inf
    drawn = {
        "portions": [Fraction(int(x), 2) for x in noise.choice([1, 2, 2, 3], m)],
        "busy": [Fraction(int(x), 3) for x in noise.choice([0, 0, 10, 45], m)],
        "min_jobs": noise.integers(0, n // m + 2, m).tolist(),
        "max_jobs": noise.integers(n // m, n // m + 3, m).tolist(),
        "pinned": [int(noise.integers(m)) if noise.random() < 0.3 else None for _ in range(n)],
        "copies": [1 + (job == 0) for job in range(n)],
    }
    terms = {name: values for name, values in drawn.items() if noise.random() < 0.35}
    fairness, goods = NOTIONS[seed % len(NOTIONS)], bool(noise.random() < 0.35)
    relaxed = fairness in ("envy-free", "cyclic") and not goods and noise.random() < 0.4
    return Question(
        table, fairness, Fraction(4, 5) if relaxed else Fraction(1), goods, bool(noise.random() < 0.6), terms
    )


def distinct_question(seed, sizes=((2, 3), (3, 3), (3, 4), (4, 3)), most_copies=6):
    """A `random_question` whose copies must be apart. Some jobs are alike, and a pin holds for one copy."""
    drawn, noise = random_question(seed, sizes), np.random.default_rng([seed, 1])
    table, (m, n) = drawn.table, np.shape(drawn.table)
    if noise.random() < 0.3:
        table = [[row[0], *row[:-1]] for row in table]
    copies = [1] * n
    for job in noise.integers(n, size=most_copies - n):
        copies[job] += int(copies[job] < m or noise.random() < 0.1)
    jobs = sum(copies)
    terms = {
        "min_jobs": noise.integers(0, jobs // m + 2, m).tolist(),
        "max_jobs": noise.integers(jobs // m, jobs // m + 3, m).tolist(),
        "pinned": [int(noise.integers(m)) if noise.random() < 0.2 else None for _ in range(jobs)],
    }
    terms = {name: terms.get(name, values) for name, values in drawn.terms.items()}
    return replace(drawn, table=table, terms=terms | {"copies": copies, "distinct": True})


def envy_question(seed, sizes=((2, 7), (3, 5), (3, 6), (4, 5))):
    """A `random_question` on envy, mostly without money, among very uneven speeds. Goods have many zeros."""
    drawn, noise = random_question(seed, sizes), np.random.default_rng([seed, 2])
    m, n = np.shape(drawn.table)
    table = np.rint(
        noise.integers(2, 40, n) * noise.uniform(0.5, 2, (m, 1)) * noise.uniform(0.8, 1.2, (m, n))
    )
    table *= noise.random((m, n)) >= (0.3 if drawn.goods else 0.03)
    if noise.random() < 0.2:
        table[:, -1] = table[:, 0]
    rows = [
        [inf if old == inf else int(new) for old, new in zip(*pair, strict=True)]
        for pair in zip(drawn.table, table, strict=True)
    ]
    fairness = ("ef1", "efx", "envy-free", "ef1", "efx", "cyclic")[noise.integers(6)]
    alpha = Fraction(1) if "ef" in fairness else drawn.alpha
    terms = drawn.terms if noise.random() < 0.4 else {}
    if "copies" in terms and noise.random() < 0.5:
        terms = terms | {"distinct": True}
    return Question(rows, fairness, alpha, drawn.goods, bool(noise.random() < 0.25), terms)
