"""Whether a table is long, with one pair on each row, and which columns hold machine, job and cost."""

from functools import cache
from itertools import combinations
from typing import NamedTuple

from fairspec._reading.cells.kinds import SAMPLE, all_moments
from fairspec._reading.options import Options, listing, offer, settle, shown
from fairspec._reading.shape.extras import why_no_costs
from fairspec._reading.shape.grid import name_text
from fairspec._reading.shape.headings import NAMED, aside, heading, leaning, says_attribute
from fairspec._reading.shape.orientation import Side, judge
from fairspec._reading.shape.table import Table
from impl.errors import InputError

# How many columns are tried in pairs.
_MOST_KEYS = 12


class _Pair(NamedTuple):
    """How well two columns would do as the machines and the jobs. A greater one does better."""

    # Their headings say machine and job.
    is_headed: bool
    # Each entry of one stands beside each entry of the other: once, or at least equally often.
    is_exact: bool
    is_complete: bool
    are_text: bool
    tells_rows_apart: bool
    # Both repeat their entries, and in more than one combination.
    crosses: bool
    words: int
    columns: tuple[int, int]


class Keys:
    """The columns of a table that may be long, but for those that hold terms."""

    def __init__(self, table: Table, options: Options) -> None:
        self.table, self.options = table, options
        terms = {at for name in options.terms.values() for at in table.called(1, name)}
        free = (at for at in range(min(table.cells.shape[1], SAMPLE)) if at not in terms)
        self.titles = {at: table.title(1, at) for at in free}
        self.texts = [at for at in table.text_columns() if at in self.titles]
        self.entries = cache(lambda at: list(map(name_text, table.cells[: SAMPLE**2, at])))
        self.size = cache(lambda at: len(set(self.entries(at))))
        self.costs = [
            at for at, title in self.titles.items() if leaning(title) == "cost" and not aside(title)
        ]

    def amounts(self, keys: tuple[int, ...]) -> list[int]:
        return [at for at in self.titles if at not in keys and not why_no_costs(self.table, at)]

    def best_pair(self, known: set[int], apart: set[int]) -> _Pair | None:
        hinted = [at for at, title in self.titles.items() if leaning(title) in NAMED]
        ranked = dict.fromkeys([*known, *hinted, *self.texts, *self.titles])
        columns = sorted([at for at in ranked if at in known or at not in apart][:_MOST_KEYS])
        pairs = (self._pair(both) for both in combinations(columns, 2) if known <= {*both})
        return max(pairs, key=lambda pair: pair[:-1], default=None)

    def _pair(self, both: tuple[int, int]) -> _Pair:
        (one, other), rows = map(self.size, both), len(self.entries(both[0]))
        count, titles = len(set(zip(*map(self.entries, both), strict=True))), [self.titles[at] for at in both]
        # Above numbers that all differ, a word such as cpu is more likely a measure.
        kinds = [
            (leaning if at in self.texts or self.size(at) < rows else heading)(self.titles[at]) for at in both
        ]
        words = sum(kind in NAMED for kind in (*kinds, *map(heading, titles)))
        crosses, are_text = max(one, other) < count, {*both} <= {*self.texts}
        is_complete = crosses and count == one * other and not rows % count
        is_headed, is_exact = {*kinds} == {*NAMED}, is_complete and count == rows
        return _Pair(is_headed, is_exact, is_complete, are_text, count == rows, crosses, words, both)

    def is_long(self) -> bool:
        table, options = self.table, self.options
        if options.layout or None not in (options.machines_from, options.jobs_from):
            return options.layout != "wide"
        if options.speeds or options.costs_from[1:] or len(self.titles) < 3 or table.cells.shape[1] > SAMPLE:
            return False
        labels = (at for at in self.texts if not (aside(self.titles[at]) or all_moments(table.line(1, at))))
        has_names = any(self.size(at) == len(self.entries(at)) for at in labels)
        is_broad = len(self.titles) - len(self.texts) > 4 and not self.costs and (has_names or not self.texts)
        if is_broad or not len(table.cells) or not (pair := self.best_pair(set(), set(self.costs))):
            return False
        rest = self.amounts(pair.columns)
        has_one_cost = len(rest) == 1 or bool(options.costs_from) or bool(self.costs and not rest)
        # The jobs of a wide table may be called test and build, but then it has a row for each machine.
        if pair.is_headed and (pair.crosses or (has_one_cost and (pair.are_text or self.costs))):
            return True
        # Room and Chore together name one job.
        if all(leaning(self.titles[at]) == "job" for at in pair.columns):
            return False
        if pair.are_text:
            is_bare = len(self.titles) == 3 and bool(rest) and not (table.names[1] and has_names)
            return is_bare or (pair.crosses and (has_one_cost or not has_names))
        if has_names or not rest or not pair.is_complete:
            return False
        has_text = not {*pair.columns}.isdisjoint(self.texts)
        if self.costs or (has_text and pair.is_exact):
            return True
        is_leading = pair.is_exact and table.from_spreadsheet and pair.columns[1] < max(rest)
        if is_open := has_text or is_leading:
            options.account.ask(
                f"{listing([table.label(1, at) for at in pair.columns])} could name a machine and a job "
                f"on each row, or the table could be wide; say which with {settle('layout', 'long', 'wide')}"
            )
        return is_open

    def columns(self) -> tuple[int, int, int]:
        """Where the machine, the job and the cost stand."""
        table, options = self.table, self.options
        if options.costs_from[1:]:
            raise InputError("a long table has one column of costs, and --costs-from names several")
        given = (options.machines_from, options.jobs_from, next(iter(options.costs_from), None))
        machine, job, cost = named = [
            -1 if name is None else table.the_column(f"{kind}s_from", name)
            for kind, name in zip((*NAMED, "cost"), given, strict=True)
        ]
        if len({*named} - {-1}) < 3 - given.count(None):
            raise InputError("the machines, the jobs and the costs each need a column of their own")
        # Of three columns, the costs are the last that could be, unless something says otherwise.
        likely = (self.costs or self.amounts((machine, job)))[-1:] if len(self.titles) == 3 else self.costs
        pair = self.best_pair({machine, job} - {-1}, {cost} if cost >= 0 else set(likely))
        if not pair or len(self.titles) < 3:
            ways = offer(
                dict.fromkeys(("machines_from", "jobs_from", "costs_from"), "NAME"), {"layout": "wide"}
            )
            raise InputError(f"a long table needs a column each for machine, job and cost; use {ways}")
        keys = pair.columns
        is_transposed = self._jobs_first(keys) if machine == job else keys[0] == job or keys[1] == machine
        cost = self._cost_column(keys) if cost < 0 else cost
        for at in (at for at in self.titles if at not in (*keys, cost)):
            reason = why_no_costs(table, at) or f"the costs are in {shown(table.label(1, cost))}"
            options.account.leave_out(1, table.label(1, at), reason)
        return keys[is_transposed], keys[not is_transposed], cost

    def _handles(self, columns: list[int] | tuple[int, ...]) -> list[str]:
        return [self.table.handle(1, at, self.options) for at in columns[:8]]

    def _cost_column(self, keys: tuple[int, int]) -> int:
        headed = [at for at in self.costs if at not in keys and not all_moments(self.table.cells[:, at])]
        amounts = self.amounts(keys) or headed or [at for at in self.titles if at not in keys]
        if len({*headed} & {*amounts}) == 1:
            # Beside the costs, these say what else they are, or do not tell one pair from another.
            idle = {at for at in amounts if says_attribute(self.titles[at]) or aside(self.titles[at])}
            amounts = [at for at in amounts if at in headed or (at not in idle and self.size(at) > 1)]
        amounts.sort(key=lambda at: at not in headed)
        if amounts[1:]:
            self.options.account.ask(
                "each row has a machine and a job, but more than one column could be the cost; name it with "
                f"{settle('costs_from', *self._handles(amounts))}; if each of them is a machine or a job, "
                f"use {settle('layout', 'wide')}"
            )
        return amounts[0]

    def _jobs_first(self, keys: tuple[int, int]) -> bool:
        sides = [Side(self.titles[at], list(dict.fromkeys(self.entries(at)))) for at in keys]
        if self.options.jobs_in_rows is not None and not any(heading(side.title) in NAMED for side in sides):
            return self.options.jobs_in_rows
        verdict, account = judge(*sides), self.options.account
        if verdict in ("open", "doubted") or (verdict == "unsaid" and self.table.names[1]):
            first, second = (listing(list(side.names or ()), 3) for side in sides)
            way = f"name their column with {settle('machines_from', *self._handles(keys))}"
            if verdict != "unsaid":
                account.ask(f"the people, or machines, could be {first} or {second}; {way}")
            else:
                account.warnings.append(f"took {first} for the people, or machines, and not {second}; {way}")
        return verdict == "jobs"
