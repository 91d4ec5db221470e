"""The search for a contradiction between some facts and the denied goal, stage by stage.

Which inequalities between sums to show is read from models. One is worth trying if the model at hand breaks
it, and no model of the sums' items has broken it yet.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from functools import cache
from itertools import permutations, product

import z3

from proofs.automation.frames import Comparisons, Frame, Inequality, Member, Summed, candidates
from proofs.automation.ground import Answer, Ground, Refutation
from proofs.automation.knowledge import Knowledge, Origin
from proofs.automation.quantifiers import slots_of
from proofs.automation.rewriting import Fold, addends, outermost_sums
from proofs.automation.steps import Inference, supposed
from proofs.automation.sums import summed
from proofs.tactics.proof import Fact
from proofs.trusted.logic import kernel
from proofs.trusted.logic.notation import both, implies, larger, when
from proofs.trusted.logic.terms import INT, Function, Symbol, Term

_STAGES, _DEEPEST_FRAME = 4, 2
# From these stages on, the search also tries what is more costly.
_BY_CASES, _IN_THREES, _EVERY_FRAME = 2, 3, 3


def _is_nested(index: Symbol, item: Term) -> bool:
    return any(index in each.free for each in outermost_sums(item))


class Search:
    def __init__(self, name: str) -> None:
        self.ground, self.stage = Ground(), 0
        self.known, self.key = Knowledge(name, self.ground), self.ground.key
        self._fitting: set[tuple[Frame, str, str]] = set()
        self._not_fitting: set[tuple[Frame, str, str]] = set()

    def attempts(self, facts: Sequence[Term], goal: Term) -> Iterator[kernel.Theorem | None]:
        """None each time that the search can pause, and then the theorem, if it finds one."""
        known, denial = self.known, supposed(~goal)
        known.learn([denial, *map(supposed, facts)], 0)
        for found in self._stages():
            if isinstance(found, Refutation):
                absurd = kernel.discharge(known.replay(found, Term(False), known.root), denial.theorem)
                yield kernel.prove(known.name, goal, [absurd])
            yield None

    def _stages(self) -> Iterator[Answer]:
        for stage in range(_STAGES + 1):
            self.stage = stage
            self._not_fitting.clear()
            self.known.saturate(stage)
            yield self.ground.check()
            while stage and self._fill_frames(self.known.root):
                self.known.saturate(stage)
                yield None
            if self.known.root.inner:
                yield from self._answers(self.known.root, [])

    def _fits(self, frame: Frame, size: Term, other: Term) -> bool:
        """Whether the size is known to be at most the other."""
        mark = frame, self.key(size), self.key(other)
        if mark not in self._fitting and mark not in self._not_fitting:
            fits = mark[1] == mark[2] or isinstance(
                self.ground.check([*frame.guards, size > other]), Refutation
            )
            (self._fitting if fits else self._not_fitting).add(mark)
        return mark in self._fitting

    def _fill_frames(self, outer: Frame) -> bool:
        """Make each sum in sight a member of a frame within this one. Say whether any is new."""
        has_inner_sums = any(_is_nested(outer.index, member.item) for member in outer.members)
        if len(outer.path) > _DEEPEST_FRAME or (
            outer.outer and not has_inner_sums and self.stage < _EVERY_FRAME
        ):
            return False
        own, others = [], []
        for whole, level in sorted(self.known.sums.values(), key=lambda each: each[1]):
            home = self.known.frame_of(whole.term) if level <= self.stage and whole.size.free else None
            if home is outer:
                own.append((whole, level))
            elif home in outer.path and not _is_nested(whole.index, whole.item):
                others.append((whole, level))
        self._open_frames(outer, [whole for whole, _ in own])
        has_grown = False
        for frame in outer.inner:
            present = {self.key(member.whole.term) for member in frame.members}
            for at, (whole, level) in enumerate(own + others):
                if self.key(whole.term) not in present and self._fits(outer, whole.size, frame.size):
                    item = whole.at(frame.index())
                    frame.members.append(
                        Member(whole, when(frame.index() < whole.size, item), at < len(own), level)
                    )
                    self.known.visit(item, Origin(level))
                    has_grown = True
            frame.trials = Comparisons()
            has_grown |= self._lift(frame) | self._fill_frames(frame)
        return has_grown

    def _open_frames(self, outer: Frame, wholes: list[Fold]) -> None:
        """Sums share a frame if one is no longer than the other, or if they read the same list."""
        sizes = {self.key(whole.size): whole.size for whole in wholes}
        reads: dict[str, set[Hashable]] = defaultdict(set)
        for whole in wholes:
            reads[self.key(whole.size)] |= slots_of(whole.index, whole.item)
        for name, size in sizes.items():
            if not any(self._fits(outer, size, frame.size) for frame in outer.inner):
                for other_name, other in sizes.items():
                    if self._fits(outer, size, other):
                        size = other
                    elif reads[name] & reads[other_name] and not self._fits(outer, other, size):
                        size = larger(size, other)
                outer.inner.append(frame := Frame(outer, size))
                self.known.frames[frame.index] = frame
                self.known.visit(frame.guards[-1], Origin(0, is_routine=True))

    def _lift(self, frame: Frame) -> bool:
        """Where a member's item is compared with something, the sum of that is worth a look too."""
        known, before = self.known, len(self.known.sums)
        sizes: dict[str, list[Term]] = defaultdict(list)
        for member in frame.members:
            sizes[self.key(member.whole.at(frame.index()))].append(member.whole.size)
        counts = [member.whole for member in frame.members if member.whole.term.sort == INT and member.is_own]
        for count in counts:
            known.visit(summed(count.size, lambda _: 1), Origin(2))
        for atom, level in list(known.atoms):
            if level >= self.stage or atom.head not in ("=", "<", "<=") or frame.index not in atom.free:
                continue
            sides = [Function((frame.index,), side) for side in atom.arguments]
            if known.frame_of(*sides) not in frame.path[:-1]:
                continue
            for side in atom.arguments:
                for _, part in addends(side, frame.index):
                    if part is not None and part.arguments:
                        for size, each in product(sizes[self.key(part)], sides):
                            known.visit(summed(size, each), Origin(level + 1 + (part is not side)))
        return len(known.sums) > before

    def _answers(self, frame: Frame, assumed: Sequence[Term]) -> Iterator[Answer]:
        """The solver's answers, as more is shown of the sums within the frame. The last one stands."""
        while True:
            yield (found := self.ground.check([*frame.guards, *assumed]))
            if isinstance(found, Refutation):
                return
            if not any(self._compare(each, found, [], each.trials) for each in frame.inner):
                if found is None or self.stage < _BY_CASES * len(frame.path):
                    return
                if not any(
                    self._compare(each, found, self._case(each, found), Comparisons()) for each in frame.inner
                ):
                    return
            self.known.saturate(self.stage)

    def _case(self, frame: Frame, model: z3.ModelRef) -> list[Term]:
        """How the model decides what does not depend on the frame's index."""
        sizes = {self.key(member.whole.size): member.whole.size for member in frame.members}
        atoms = [a <= b for a, b in permutations(sizes.values(), 2)]
        atoms += [
            atom
            for atom, level in self.known.atoms
            if level == 0 and self.known.frame_of(atom) in frame.path[:-1]
        ]
        return [atom if self.ground.holds(model, atom) else ~atom for atom in atoms]

    def _worth_trying(self, frame: Frame, model: z3.ModelRef | None, in_a_case: bool) -> Iterator[Inequality]:
        """First what the model breaks. Then others, since the slack of two sums bounds that of an item."""
        members, late = frame.members, []
        values = [] if model is None else [self.ground.value(model, member.whole.term) for member in members]
        for inequality in candidates(len(members), self.stage >= _IN_THREES):
            involved = [members[at] for at in (*inequality.lower, *inequality.upper)]
            if inequality in frame.shown or not any(each.is_own for each in involved):
                continue
            if not (values and inequality.holds(values)):
                yield inequality
            elif len(involved) < 3 and len(involved) + max(each.level for each in involved) < self.stage:
                late.append(inequality)
        yield from () if in_a_case else late

    def _compare(
        self, frame: Frame, model: z3.ModelRef | None, case: list[Term], trials: Comparisons
    ) -> bool:
        """Show one more inequality between the frame's members, in this case. Say whether there was one."""
        members, ground = frame.members, self.ground
        for inequality in self._worth_trying(frame, model, bool(case)):
            if inequality in trials.done:
                continue
            trials.done.add(inequality)
            if not all(map(inequality.holds, trials.samples)):
                continue
            denial = inequality.slack([member.item for member in members]) < 0
            *_, found = self._answers(frame, [*case, denial])
            if isinstance(found, Refutation):
                self._sum_up(frame, inequality, ground.widest(found, case), denial)
                return True
            if found is not None:
                trials.samples.append([ground.value(found, member.item) for member in members])
        return False

    def _sum_up(self, frame: Frame, inequality: Inequality, found: Refutation, denial: Term) -> None:
        case = [each for each in found.assumed if frame.index not in each.free and each is not denial]
        whole, k = Summed(frame, inequality, case), Symbol("k", INT)
        if {*map(id, case)} <= {*map(id, frame.guards)}:
            frame.shown.add(inequality)

        @cache
        def itemwise() -> Fact:
            goal = implies(both(*case, frame.guards[-1]), ~denial)
            return Fact(self.known.replay(found, goal, frame)).for_all(frame.index)

        self.known.learn([Inference(whole.formula(), lambda: whole.theorem(itemwise()))], self.stage)
        if (count := len(inequality.lower + inequality.upper)) < 3:
            each = Term("forall", (Function((k,), whole.formula(k())),))
            step = Inference(each, lambda: kernel.generalise(whole.theorem(itemwise(), k()), k))
            self.known.learn([step], max(self.stage, 1 + count))
