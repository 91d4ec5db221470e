"""All that one search knows. Each new formula is looked through for terms that some rule can speak of.

What it learns is either true outright, or names a witness. So nothing is ever taken back.
"""

from collections import deque
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from proofs.automation import extremes, sums
from proofs.automation.frames import Frame
from proofs.automation.ground import Ground, Refutation
from proofs.automation.listings import Listing
from proofs.automation.quantifiers import Slots, Universal
from proofs.automation.rewriting import Fold, is_literal, is_zero, kind_of, outermost_sums, parts
from proofs.automation.steps import Inference, cited, concluded, defined, instantiated, supposed
from proofs.lemmas.division import bounded_quotient
from proofs.trusted.logic import kernel
from proofs.trusted.logic.notation import implies
from proofs.trusted.logic.terms import BOOL, INT, Function, Symbol, Term

# The levels by which something is put off that is seldom needed.
_LATE = 3


class Witness(NamedTuple):
    """`symbols` name a counterexample to a universal formula, if it has one. `step` supposes that."""

    symbols: list[Symbol]
    case: Term
    step: Inference
    frame: Frame


class Origin(NamedTuple):
    """Of the formula that is being looked through."""

    level: int
    is_routine: bool = False


class Knowledge:
    def __init__(self, name: str, ground: Ground) -> None:
        self.name, self.ground, self.key = name, ground, ground.key
        self.root = Frame()
        self.frames: dict[Symbol, Frame] = {}
        self.sums: dict[str, tuple[Fold, int]] = {}
        self.atoms: list[tuple[Term, int]] = []
        self._steps: dict[str, Inference] = {}
        self._agenda: deque[tuple[Inference, int]] = deque()
        self._seen: set[tuple[str, bool]] = set()
        self._slots = Slots(self.key)
        self._universals: list[Universal] = []
        self._witnesses: list[Witness] = []
        self._makespans: list[extremes.Makespan] = []
        self._optima: list[extremes.Makespan] = []
        # The values for a formula about all schedules or all payments.
        self._lists: dict[str, Function] = {}
        self._listings: list[Listing] = []
        self._quotients: list[Term] = []
        self._relatives: dict[str, list[Term]] = {}
        self._multiples: list[tuple[Term, Term, int]] = []
        self._scaled: set[tuple[str, str]] = set()

    def learn(self, steps: Iterable[Inference], level: int) -> None:
        for step in steps:
            self.ground.spend()
            self._agenda.append((step, level))

    def saturate(self, stage: int) -> None:
        """Apply every rule, and take each instance whose terms have a level below the stage."""
        while self._agenda or self._instantiate(stage) or self._scale(stage):
            step, level = self._agenda.popleft()
            if (name := self.key(step.formula)) not in self._steps:
                self._steps[name] = step
                self.ground.add(step.formula)
                self.visit(step.formula if step.news is None else step.news, Origin(level, step.news is None))

    def frame_of(self, *terms: Term | Function) -> Frame | None:
        """The innermost frame that the terms depend on, or None if they mix frames that lie side by side."""
        frames = {self.frames[each] for term in terms for each in term.free if each in self.frames}
        deepest = max(frames, key=lambda frame: len(frame.path), default=self.root)
        return deepest if frames <= {*deepest.path} else None

    def visit(self, term: Term, origin: Origin, is_affirmed: bool = True) -> None:
        """Look at a number, or at a formula that may be needed as true or as false."""
        is_formula = term.sort == BOOL
        if is_literal(term) or (mark := (self.key(term), is_affirmed or not is_formula)) in self._seen:
            return
        self._seen.add(mark)
        is_atom = is_formula and (term.head == "forall" or all(each.sort != BOOL for each in term.arguments))
        if is_atom and not origin.is_routine and (mark[0], not is_affirmed) not in self._seen:
            self.atoms.append((term, origin.level))
        if term.head == "forall":
            self._quantifier(term, origin, is_affirmed)
        elif term.head == "recursion":
            self._recursion(term, origin)
        else:
            self._slots.harvest([term], term.free, origin.level)
            for at, part in enumerate(term.arguments):
                flips = term.head == "not" or (term.head == "=>" and at == 0)
                self.visit(part, origin, is_affirmed != flips)
                if part.sort == BOOL and term.head in ("=", "ite"):
                    self.visit(part, origin, not is_affirmed)
            if term.head in ("*", "/", "div"):
                self._product(term, origin)

    def _quantifier(self, universal: Term, origin: Origin, is_affirmed: bool) -> None:
        function = universal.arguments[0]
        self._slots.harvest(parts(universal), universal.free, origin.level)
        if is_affirmed:
            self._universals.append(Universal(universal, self._slots, origin.level))
            if listing := Listing.stated_by(universal):
                self._listings.append(listing)
                self.learn(listing.consequences(), origin.level)
                for whole, level in self.sums.values():
                    self.learn(listing.summed(whole, self.key), level)
        elif self.key(universal) not in self._steps and (frame := self.frame_of(universal)):
            # What a lemma asks for is shown apart, so that its witnesses do not mix with all other terms.
            is_aside = origin.is_routine and not any(each.domain for each in function.parameters)
            frame = Frame(frame) if is_aside else frame
            symbols = [replace(each) for each in function.parameters]
            self.frames |= dict.fromkeys(symbols, frame)
            for each in (each for each in symbols if each.domain == (INT,)):
                self._lists[self.key(each(0))] = Function((index := Symbol("i", INT),), each(index()))
            case = function(*(each if each.domain else each() for each in symbols))
            step = supposed(implies(case, universal), ~case)
            self._witnesses.append(Witness(symbols, case, step, frame))
            self.learn([step], origin.level)

    def _recursion(self, term: Term, origin: Origin) -> None:
        kind, level = kind_of(term), origin.level
        if kind == "max" and (best := extremes.Makespan.of_optimum(term)):
            self._optima.append(best)
            self.learn([best.lower_bounds(), *best.at_most(self._makespans, self.key)], level)
            self.learn([best.attained()], level + _LATE)
        elif kind == "modulo":
            self.learn([defined(term)], level)
        elif kind not in ("where", "digit"):
            self._slots.harvest(parts(term), term.free, level)
            self.visit(term.arguments[2], origin)
            if kind == "sum":
                self._sum(Fold.of(term), level)
                self.learn([] if level or origin.is_routine else [sums.only_item(Fold.of(term))], _LATE)
            elif kind == "max":
                self._maximum(Fold.of(term), level)
            else:
                self.learn(
                    extremes.of_the_best(term) if kind == "best" else sums.last_item(term, self.key), level
                )

    def _sum(self, whole: Fold, level: int) -> None:
        name, reduced = self.key(whole.term), sums.reduction(whole, self.key)
        steps = [reduced] if reduced else list(sums.consequences(whole, self.key))
        steps += [
            step for listing in self._listings for step in listing.summed(whole, self.key) if not reduced
        ]
        if not is_zero(whole.item):
            self.sums[name] = whole, level + _LATE * bool(reduced)
        self._relatives[name] = [each for step in steps for each in outermost_sums(step.formula)]
        self.learn(steps, level)
        if not reduced and (other := sums.lookalike(whole, self.key)) is not None:
            self.visit(other, Origin(level, is_routine=True))
            self.sums[self.key(other)] = Fold.of(other), level

    def _maximum(self, most: Fold, level: int) -> None:
        self.learn(extremes.of_a_maximum(most), level)
        self.visit(sums.summed(most.size, most.at), Origin(level + _LATE))
        if makespan := extremes.Makespan.of(most.term):
            self._makespans.append(makespan)
            self._lists.setdefault(self.key(makespan.schedule(0)), makespan.schedule)
            self.learn((step for best in self._optima for step in best.at_most([makespan], self.key)), level)

    def _product(self, term: Term, origin: Origin) -> None:
        self.ground.note_product(term)
        left, right = term.arguments
        if term.head == "div" and right.free:
            others = [each for each in self._quotients if self.key(each.arguments[1]) == self.key(right)]
            near = [each + offset for each in (Term(0), *others) for offset in (-1, 0, 1, 2)]
            self.learn((cited(bounded_quotient, a=left, b=right, k=each) for each in near), origin.level)
            self._quotients.append(term)
        elif term.head != "div" and not origin.is_routine:
            for factor, other in [(1 / right, left)] if term.head == "/" else [(left, right), (right, left)]:
                within = outermost_sums(other, through=("+", "-", "to_real", "ite"))
                self._multiples += [(factor, each, origin.level + 1) for each in within]

    def _scale(self, stage: int) -> bool:
        """A multiple of a sum makes the same multiple of its relatives worth a look."""
        while self._multiples and stage:
            factor, term, level = self._multiples.pop()
            whole, name = Fold.of(term), self.key(term)
            if (self.key(factor), name) not in self._scaled and whole.index in whole.item.free:
                self._scaled.add((self.key(factor), name))
                self._multiples += [(factor, each, level) for each in self._relatives.get(name, ())]
                if name in self.sums and self.sums[name][1] <= level:
                    self.learn([sums.scaled(whole, factor)], level)
        return bool(self._agenda)

    def _instantiate(self, stage: int) -> bool:
        for universal in self._universals:
            for values, level in universal.new_instances(stage, self._lists.values()):
                if self.frame_of(universal.formula, *values):
                    self.learn([instantiated(universal.formula, values)], level)
        return bool(self._agenda)

    def replay(self, found: Refutation, goal: Term, frame: Frame) -> kernel.Theorem:
        """The goal, from the steps of the refutation, and free of the witnesses named within the frame."""
        steps = list(self._steps.values())
        theorem = concluded(self.name, goal, [steps[at].theorem for at in self.ground.fewest(found)])
        for witness in reversed(self._witnesses):
            if frame in witness.frame.path and witness.step.theorem in kernel.record(theorem).suppositions:
                # Were the goal false, the witness would be no counterexample, whatever it is.
                either, denied = kernel.discharge(theorem, witness.step.theorem), kernel.suppose(~goal)
                case = kernel.prove(f"{self.name}, for any witness", witness.case, [either, denied])
                always = kernel.discharge(kernel.generalise(case, *witness.symbols), denied)
                theorem = kernel.prove(f"{self.name}, without the witness", goal, [either, always])
        return theorem
