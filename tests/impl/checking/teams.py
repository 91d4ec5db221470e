"""Small random questions under a team's terms, and their answers by brute force, from the definitions."""

from fractions import Fraction
from itertools import permutations, product
from math import lcm
from typing import NamedTuple

from impl.spec.rivals import Fairness
from impl.spec.terms import Terms

NOTIONS = ("none", "proportional", "cyclic", "envy-free", "ef1", "efx")


def fairness_of(notion, alpha=1, goods=False, money=True):
    asked = {each.replace("-", "_"): notion == each for each in NOTIONS[1:]}
    return Fairness(
        **asked, numerator=alpha.numerator, denominator=alpha.denominator, money=money, goods=goods
    )


def no_terms(m, n):
    return Terms([1] * m, [0] * m, [0] * m, [n] * m, [-1] * n)


_KINDS = [(notion, 1, goods) for notion in NOTIONS for goods in (False, True)]
_KINDS += [(notion, Fraction(3, 4), False) for notion in ("cyclic", "envy-free")]
FAIRNESSES = {
    f"{notion} at {alpha}, {goods=}, {money=}": fairness_of(notion, alpha, goods, money)
    for notion, alpha, goods in _KINDS
    for money in ((True,) if notion == "none" else (True, False))
}


class Question(NamedTuple):
    """The first arguments of both checkers."""

    costs: list[list[int]]
    allowed: list[list[bool]]
    fairness: Fairness
    terms: Terms
    paces: list[int]

    @property
    def trades(self):
        """All that there are."""
        m, fairness = len(self.costs), self.fairness
        if fairness.money:
            return list(permutations(range(m)))
        looks_at_all = fairness.envy_free or fairness.ef1 or fairness.efx
        return [(i, k) for i, k in permutations(range(m), 2) if looks_at_all or k == (i - 1) % m]

    def copies_of(self, job):
        """The other jobs that must be on other machines."""
        firsts = self.terms.first_copies
        return [other for other, first in enumerate(firsts) if other != job and 0 <= first == firsts[job]]

    def is_usable(self, machine, job):
        taken = [self.terms.pinned[other] for other in self.copies_of(job)]
        return self.allowed[machine][job] and self.terms.pinned[job] in (-1, machine) and machine not in taken

    def schedules(self):
        """On usable pairs, with copies apart."""
        m, n = len(self.costs), len(self.costs[0])
        usable = product(*([i for i in range(m) if self.is_usable(i, job)] for job in range(n)))
        pairs = [(job, other) for job in range(n) for other in self.copies_of(job)]
        return (each for each in usable if all(each[job] != each[other] for job, other in pairs))

    def items(self, schedule, judge, holder):
        return [cost for cost, at in zip(self.costs[judge], schedule, strict=True) if at == holder]

    def latest(self, schedule):
        return max(
            pace * (self.terms.busy[i] + sum(self.items(schedule, i, i))) for i, pace in enumerate(self.paces)
        )

    def envy(self, schedule, i, k):
        """How much more than k machine i must be paid, for each unit of their portions."""
        fairness, portions = self.fairness, self.terms.portions
        own = [Fraction(cost, portions[i]) for cost in self.items(schedule, i, i)]
        other = [Fraction(cost, portions[k]) for cost in self.items(schedule, i, k)]
        if not (fairness.ef1 or fairness.efx):
            return Fraction(fairness.numerator, fairness.denominator) * sum(own) - sum(other)
        reliefs = [-cost for cost in other] if fairness.goods else own
        return sum(own) - sum(other) - (min if fairness.efx else max)(reliefs, default=0)

    def is_fair(self, schedule):
        fairness, portions, machines = self.fairness, self.terms.portions, range(len(self.costs))
        if fairness.proportional:
            over = [
                sum(self.items(schedule, i, i)) - Fraction(portions[i] * sum(self.costs[i]), sum(portions))
                for i in machines
            ]
            return (sum(over) if fairness.money else max(over)) <= 0
        if fairness.cyclic:
            ring = [self.envy(schedule, i, (i - 1) % len(machines)) for i in machines]
            return (sum(ring) if fairness.money else max(ring)) <= 0
        if not (fairness.envy_free or fairness.ef1 or fairness.efx):
            return True
        envy = [[self.envy(schedule, i, k) for k in machines] for i in machines]
        if not fairness.money:
            return max(map(max, envy)) <= 0
        cycles = (each for size in machines for each in permutations(machines, size + 1))
        return all(sum(envy[each[at - 1]][k] for at, k in enumerate(each)) <= 0 for each in cycles)

    def is_rival(self, schedule):
        limits = enumerate(zip(self.terms.min_jobs, self.terms.max_jobs, strict=True))
        return all(least <= schedule.count(i) <= most for i, (least, most) in limits) and self.is_fair(
            schedule
        )

    def best(self, default):
        return min((self.latest(each) for each in self.schedules() if self.is_rival(each)), default=default)


def random_question(chance, fairness, grid=1, jobs=4):
    m, n, sign = chance.choice([1, 2, 2, 3, 3]), chance.randint(1, jobs), -1 if fairness.goods else 1
    speeds = [chance.randint(1, 3) for _ in range(m)]
    costs = [[sign * grid * speed * chance.randint(0, 6) for _ in range(n)] for speed in speeds]
    for job in range(n):
        if chance.random() < 0.3:
            for row in costs:
                row[job] = row[0]

    def sometimes(size, default, *others):
        return [chance.choice(others) if chance.random() < 0.2 else default for _ in range(size)]

    terms = Terms(
        portions=[chance.choice([1, 1, 2, 3]) for _ in range(m)],
        busy=sometimes(m, 0, sign * 2, sign * 7),
        min_jobs=sometimes(m, 0, 1, 1, 2),
        max_jobs=sometimes(m, n, 0, 1, 2, 2),
        pinned=sometimes(n, -1, *range(m)),
    )
    if chance.random() < 0.4:
        # The checkers may not count on copies to cost the same, though as a rule they do.
        first, size = chance.randrange(n), chance.randint(2, max(m, 2))
        copies = range(first, min(first + size, n) if m > 1 else first)
        for row, job in product(costs, copies[:: chance.choice([1, 1, 2])]):
            row[job] = row[first]
        terms = terms._replace(first_copies=[first if job in copies else -1 for job in range(n)])
    allowed = [sometimes(n, True, True, False) for _ in range(m)]
    return Question(
        costs, allowed, fairness, terms, [lcm(*terms.portions) // each for each in terms.portions]
    )
