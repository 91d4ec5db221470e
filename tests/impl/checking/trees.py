"""Random trees of prices for small questions, made from a plain statement of the checker's rules."""

from itertools import combinations, pairwise

from impl.checking.cuts import cuts_for, weight
from impl.checking.price_tree.cases import TreeStep
from impl.checking.price_tree.checker import check_tree

PLENTY = 10**9


def split(job, machine, siblings=()):
    return TreeStep(job, machine, [], [], [], [], siblings)


def split_at(level, machine):
    return TreeStep(-1, machine, (), (), (), (), level=(level,))


class Sample:
    """A small question, in which a case is a set of pairs and a profit is found by trying every bundle."""

    def __init__(self, chance, question, grid, trades=None):
        self.chance, self.question, self.grid = chance, question, grid
        self.costs, self.n = question.costs, len(question.costs[0])
        self.trades = question.trades if trades is None else trades
        self.cuts = cuts_for(self.costs, *question[2:], self.trades)

    def limits_below(self, bound):
        _, _, fairness, terms, paces = self.question
        loads = [(bound - 1) // pace - busy for pace, busy in zip(paces, terms.busy, strict=True)]
        if fairness.proportional and not fairness.money:
            shares = [part * sum(row) for part, row in zip(terms.portions, self.costs, strict=True)]
            loads = [
                min(load, share // sum(terms.portions)) for load, share in zip(loads, shares, strict=True)
            ]
        return [load // self.grid * self.grid for load in loads]

    def check(self, tree, bound, limits=None):
        limits = limits or self.limits_below(bound)
        return check_tree(*self.question, self.trades, tree, self.grid, limits, bound, PLENTY)

    def meets_the_cuts(self, schedule):
        return all(
            sum(weight(self.costs, cut, i, job) for job, i in enumerate(schedule)) <= cut.limit
            for cut in self.cuts
        )

    def tree_for(self, limits):
        """Closes every case that can be closed. Where a fair schedule is left, it claims a false profit."""
        case = {
            (i, j)
            for i, row in enumerate(self.costs)
            for j, cost in enumerate(row)
            if self.question.is_usable(i, j)
            and (cost < 0 or cost + sum(min(each, 0) for each in row) <= limits[i])
        }
        return list(self.steps_for(case, limits))

    def accepts_a_forgery(self, tree, false, tries):
        for forged in (tree, self.tree_for(self.limits_below(false))):
            damaged = forged
            for _ in range(tries):
                if self.check(damaged, false).accepted:
                    return True
                forged = damaged if damaged and self.chance.random() < 0.3 else forged
                damaged = self.perturbed(forged)
        return False

    def steps_for(self, case, limits):
        if self.chance.random() < 0.6:
            prices = [self.chance.randint(-9, 30) for _ in range(self.n)]
            if self.chance.random() < 0.7:
                prices = [prices[min([job, *self.question.copies_of(job)])] for job in range(self.n)]
            step, case = self.priced(case, limits, prices, [self.chance.random() < 0.2 for _ in self.cuts])
            yield step
            if case is None:
                return
        if sides := self.sides(case):
            yield sides[0]
            for side in sides[1:]:
                yield from self.steps_for(side, limits)
            return
        tries = list(self.last_tries(case, limits))
        step = next((step for step, left in tries if left is None), None)
        yield step or tries[0][0]._replace(profits=[tries[0][0].profits[0] - 1, *tries[0][0].profits[1:]])

    def sides(self, case):
        """A split and its two cases, unless only one schedule is left."""
        copies_of, firsts = self.question.copies_of, self.question.terms.first_copies or [-1] * self.n
        free = sorted((i, j) for i, j in case for a, b in case if (j == b if i != a else b in copies_of(j)))
        if not free:
            return None
        machine, job = self.chance.choice(free)
        holders = {i for i, j in case if j == job}
        siblings = [
            other
            for other in range(self.n)
            if all(row[other] == row[job] for row in self.costs)
            and all((i, other) in case for i in holders)
            and firsts[other] == firsts[job]
        ]
        there = {(i, j) for i, j in case if (j not in copies_of(job) if i == machine else j != job)}
        return split(job, machine, siblings), there, case - {(machine, other) for other in siblings}

    def last_tries(self, case, limits):
        """With such prices, a schedule earns least by leaving out no job."""
        for chosen in range(-1, len(self.cuts)):
            yield self.priced(case, limits, [10**5] * self.n, [k == chosen for k in range(len(self.cuts))])

    def priced(self, case, limits, prices, multipliers):
        """The step with the true profits, and the case that it leaves, if any."""
        charges = list(zip(map(int, multipliers), self.cuts, strict=True))
        slopes, profits, reach = [self.chance.randint(0, 3) for _ in self.costs], [], {}
        for i, row in enumerate(self.costs):
            earns = {
                j: prices[j] - sum(times * weight(self.costs, cut, i, j) for times, cut in charges)
                for j in range(self.n)
                if (i, j) in case
            }
            doubled = {
                j
                for j, k in pairwise(earns)
                if k in self.question.copies_of(j) and (row[j], earns[j]) == (row[k], earns[k])
            }
            once = earns.keys() - doubled
            bundles = (each for size in range(len(once) + 1) for each in combinations(once, size))
            fitting = (each for each in bundles if sum(row[j] for j in each) <= limits[i])
            profits.append(max((sum(earns[j] for j in each) for each in fitting), default=-(10**7)))
            surplus = {j: earns[j] - slopes[i] * row[j] for j in earns}
            most = slopes[i] * limits[i] + sum(max(surplus[j], 0) for j in once)
            reach |= {(i, j): most + surplus[j] - profits[i] for j in earns}
        slack = sum(profits) + sum(times * cut.limit for times, cut in charges) - sum(prices)
        step = TreeStep(0, 0, prices, [times for times, _ in charges], slopes, profits)
        return step, None if slack < 0 else {pair for pair in case if reach[pair] + slack >= 0}

    def perturbed(self, tree):
        chance, at = self.chance, self.chance.randrange(len(tree))
        field = chance.choice([*TreeStep._fields, "drop", "repeat", "shuffle"])
        if field == "shuffle":
            return chance.sample(tree, len(tree))
        if field in ("drop", "repeat"):
            return tree[:at] + [tree[at]] * (2 * (field == "repeat")) + tree[at + 1 :]
        new = self.changed(getattr(tree[at], field))
        return [*tree[:at], tree[at]._replace(**{field: new}), *tree[at + 1 :]]

    def changed(self, old):
        if isinstance(old, int):
            return self.chance.randint(-1, 4)
        if self.chance.random() < 0.1:
            return old[1:]
        changes = [0, 0, -1, 1, -20, 20]
        return [
            each + self.chance.choice(changes) if isinstance(each, int) else self.changed(each)
            for each in old
        ]
