"""Tell apart the reasons why a user's function is not proved, and say what to do next.

A doubt is a sentence, then lines with the place and the values, and last some advice.
"""

import ast
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property, partial
from itertools import islice
from typing import Any

from proofs.diagnosis.faults import Cause, Fault, fault_of, raised, refutation
from proofs.diagnosis.quoting import Page, condition_of, value_text, values_text
from proofs.diagnosis.rehearsing import Loop, Rehearsal
from proofs.diagnosis.shrinking import shrunk
from proofs.diagnosis.takes import Take
from proofs.diagnosis.trying import FIRST_SECONDS, FIRST_SIZES, SMALL, THOROUGH, Trials
from proofs.diagnosis.weakness import Weakness, weaknesses
from proofs.symbolic.bounding import OutOfLinesError, within_lines
from proofs.symbolic.examples import is_allowed
from proofs.symbolic.running import Failure, Findings
from proofs.symbolic.subjects import Arguments, Subject
from proofs.trusted.judging import Stop
from proofs.trusted.logic.kernel import UnprovedError
from proofs.trusted.verifier.contracts import Code
from proofs.trusted.verifier.functions import Verifier
from proofs.trusted.verifier.reading import is_ours
from proofs.trusted.verifier.state import Condition, Kind

_GOALS = {
    Kind.POSTCONDITION: "this clause of the contract holds",
    Kind.ASSERT: "this assert holds",
    Kind.INVARIANT_AT_FIRST: "this invariant holds before the first turn",
    Kind.INVARIANT_KEPT: "each turn keeps this invariant",
    Kind.VARIANT: "this variant falls",
}
_OF_LOOPS = (Kind.INVARIANT_AT_FIRST, Kind.INVARIANT_KEPT, Kind.VARIANT)
_VARIANT = "A variant must be at least 0 before each turn or call, and fall by at least 1."
_INVARIANT = (
    "Correct the invariant, or the code. An invariant must hold before each turn, and after the last."
)
_MAY_BE_TRUE = "It may be true, and need a stronger invariant, an assert on the way to it, or a lemma."
_STRICTER = " A proof asks for it even where Python would not raise, as with a slice past the end."
_STRONGER = (
    "These values meet every invariant, but they may be unreachable. "
    "If so, you need a stronger invariant that rules them out."
)


def _doubt(*lines: str) -> str:
    return "\n".join(filter(None, lines))


def _on(arguments: Mapping[str, Any]) -> str:
    return f"on {values_text(arguments)}" if arguments else ""


class Tutor:
    """`others` has the tutors of one call of `prove`, so that no helper is examined twice."""

    def __init__(self, function: Code, verifier: Verifier, others: dict[Code, "Tutor"]) -> None:
        self.subject, self.verifier, self.others = Subject(function), verifier, others
        self.trials, self.page = Trials(self.subject, verifier), Page(self.subject.plain.__code__)
        self.reason: Failure | str | None = None
        others[function] = self

    def example(self) -> Arguments | None:
        return self.trials.example

    def quick_look(self) -> Failure | None:
        return self.trials.quick_failure()

    def explain(self, stop: Stop | None, doubts: Sequence[str]) -> Findings:
        reason = self._of_stop(stop) if stop else self._without_stop(doubts)
        if isinstance(reason, Failure):
            return Findings(failure=reason)
        paths = {(self.subject.name, scope.size): count for scope, count in self.trials.checked.items()}
        return Findings(paths, doubts=[reason])

    def retell(self, findings: Findings) -> Findings:
        if (found := findings.failure) is None:
            return findings
        arguments = dict(found.inputs)
        if failure := refutation(self.subject, arguments, resize=False):
            return replace(findings, failure=failure)
        where = "" if is_allowed(self.subject, arguments) else "in its precondition "
        return replace(findings, failure=None, doubts=[_doubt(where + found.reason, _on(arguments))])

    def _of(self, stop: Stop) -> "Tutor":
        return self.others.get(stop.function) or Tutor(stop.function, self.verifier, self.others)

    def _unrefuted(self, *lines: str, advice: str) -> Failure | str:
        """A doubt that shows nothing false, unless a longer search does."""
        if failure := self.trials.failure:
            return failure
        oddity = self.trials.oddity
        seen = f"{_on(oddity[0])} {oddity[1].headline}".strip() if oddity else ""
        return _doubt(*lines, seen, f"{self.trials.extent()} {advice}".strip())

    def _without_stop(self, doubts: Sequence[str]) -> Failure | str:
        if self.subject.obstacle:
            return _doubt(self.subject.obstacle, self.page.at(self.subject.plain.__code__.co_firstlineno))
        try:
            list(self.verifier.needed(self.subject.function))
        except Exception:
            advice = "The subset is listed in docs/proofs.md." * (
                "subset" in doubts[0] and "docs/" not in doubts[0]
            )
            return self._unrefuted("; ".join(doubts), advice=advice)
        return _doubt(
            "no input was found that meets its precondition, so the proof may say nothing",
            *(": ".join(condition_of(each)[::2]) for each in self.subject.before),
            "See whether a few machines and jobs can meet all of it.",
        )

    def _of_stop(self, stop: Stop) -> Failure | str:
        name = stop.function.__name__
        if stop.function is self.subject.function:
            return self._why_open(stop)
        if failure := self.trials.small_failure:
            return failure
        if is_ours(stop.function):
            return _doubt(f"it relies on fairspec's {name}, whose proof stopped", "Raise the resource limit.")
        if isinstance(found := self._of(stop)._why_open(stop), str):
            return f"it relies on {name}, where {found}"
        advice = (
            f"A helper is proved for all its inputs. Correct {name}, or rule this one out with `require`."
        )
        lines = _on(found.inputs), *found.observed, f"replay: {found.replay}", advice
        return _doubt(f"it relies on {name}, which fails on its own: {found.reason}", *lines)

    def _why_open(self, stop: Stop) -> Failure | str:
        condition = stop.condition
        self.reason = (
            self.reason
            or self.trials.small_failure
            or self._raising_precondition(condition)
            or self._false_on_a_real_run(condition)
            or self._bare_loop(condition)
            or self._too_weak(condition)
            or self._nothing_false(stop)
        )
        return self.reason

    def _quote(self, condition: Condition) -> str:
        node = self.page.find(ast.Lambda, condition.line)
        if node and condition.kind in (Kind.POSTCONDITION, *_OF_LOOPS):
            return f"{self.page.at(condition.line)}: {self.page.words(node.body)}"
        return self.page.quote(condition.line)

    @cached_property
    def _rehearsal(self) -> Rehearsal:
        return Rehearsal(self.subject, self.verifier)

    def _raising_precondition(self, condition: Condition) -> str | None:
        is_in_contract = condition.line < self._rehearsal.source.tree.lineno
        for arguments in self.trials.drawn(SMALL) if is_in_contract and condition.kind not in _GOALS else ():
            try:
                within_lines(partial(self.subject.allows, arguments))
            except OutOfLinesError:
                continue
            except Exception as error:
                fault = raised(self.subject, error)
                advice = "Rule that input out in an earlier `require`, or earlier in this one with `and`."
                headline = fault.headline.replace("it raises", "its precondition raises", 1)
                return _doubt(headline, fault.quote, _on(arguments), advice)
        return None

    def _rehearsed(self, arguments: Arguments, quote: str = "") -> Fault | None:
        """An invariant or a variant that fails on a real run, or only the one that is quoted."""
        fault = fault_of(self.subject, arguments, Take(self._rehearsal))
        is_wanted = fault and fault.cause in (Cause.INVARIANT, Cause.VARIANT) and quote in ("", fault.quote)
        return fault if is_wanted else None

    def _false_on_a_real_run(self, condition: Condition) -> str | None:
        def candidates() -> Iterator[Arguments]:
            yield from self.trials.examples(THOROUGH if condition.kind in _OF_LOOPS else SMALL)
            if condition.kind in _OF_LOOPS:
                runs = self.trials.on_unknowns(FIRST_SIZES, FIRST_SECONDS, Take(self._rehearsal))
                yield from (dict(found.failure.inputs) for _, found in runs if found.failure)

        for arguments in candidates() if self._rehearsal.has_checks else ():
            if first := self._rehearsed(arguments):
                small = shrunk(self.subject, arguments, partial(self._rehearsed, quote=first.quote))
                fault = self._rehearsed(small) or first
                advice = _VARIANT if fault.cause is Cause.VARIANT else _INVARIANT
                return _doubt(
                    f"{fault.headline} on a real run", fault.quote, _on(small), *fault.observe(), advice
                )
        return None

    def _bare_loop(self, condition: Condition) -> Failure | str | None:
        for loop in self._rehearsal.loops:
            if (condition.kind, condition.line, loop.variant) == (Kind.VARIANT, loop.node.lineno, None):
                advice = f"To show that it ends, begin its body with variant(lambda: ...). {_VARIANT}"
                return self._unrefuted(
                    "a loop has no variant", self.page.quote(loop.node.lineno), advice=advice
                )
        for loop in self._rehearsal.loops:
            if not loop.invariants and self._may_matter(loop, condition) and (names := self._carried(loop)):
                return self._unrefuted(
                    "a loop has no invariant, so only small sizes were checked",
                    self.page.quote(loop.node.lineno),
                    advice="For all sizes, begin its body with invariant(lambda: ...), "
                    f"and say what holds of {names}.",
                )
        return None

    def _may_matter(self, loop: Loop, condition: Condition) -> bool:
        """Whether the loop can have run before the condition must hold."""
        outer = [each.node for each in self._rehearsal.loops if loop.node in ast.walk(each.node)]
        is_later = loop.node.lineno <= condition.line or condition.line < self._rehearsal.source.tree.lineno
        return is_later or (condition.kind in _OF_LOOPS[1:] and outer[0].lineno <= condition.line)

    def _carried(self, loop: Loop) -> str:
        """What an invariant should speak of: the variables that go from one turn to the next."""
        tree, line = self._rehearsal.source.tree, loop.node.lineno
        earlier = {
            node.id
            for node in ast.walk(tree)
            if isinstance(node, ast.Name) and tree.lineno < node.lineno < line
        }
        names = [name for name in loop.changed if name in earlier or name in self.subject.shapes]
        may_leave = any(isinstance(node, ast.Return | ast.Break) for node in ast.walk(loop.node))
        return (
            " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]])) or "the turns so far" * may_leave
        )

    def _too_weak(self, condition: Condition) -> Failure | str | None:
        def distance(found: Weakness) -> tuple[bool, int]:
            """Best is a fault where the proof stopped, straight after the pause."""
            return not found.fault.quote.startswith(f"{self.page.at(condition.line)}:"), len(found.later)

        best = None
        for found in islice(weaknesses(self.subject, self._rehearsal, self.trials.again_and_again()), 30):
            best = min(best or found, found, key=distance)
            if not any(distance(best)):
                break
        # No invariant is strong enough for a false contract.
        return best and (self.trials.failure or self._weakness_text(best))

    def _weakness_text(self, found: Weakness) -> str:
        (place, values, fixed, is_last), fault = found.pause, found.fault
        outcome = f"and then {fault.headline}", fault.quote, *fault.observe()
        if isinstance(place, Subject):
            return _doubt(
                f"the contract of {place.name} says too little",
                _on(found.arguments),
                f"it lets {place.call_text(**fixed)} return {value_text(values['result'])}",
                *outcome,
                f"A proof knows only the contract of {place.name}, not its body. "
                "Add an `ensure` that rules this out.",
            )
        own = [self._rehearsal.quote(each) for each in (*place.invariants, place.variant) if each]
        if fault.quote in own and not is_last and all(each.place is not place for each in found.later):
            headline = "an invariant is not kept" if fault.cause is Cause.INVARIANT else fault.headline
            lines = fault.quote, _on(found.arguments), *fault.observe()
            return _doubt(f"{headline} by a turn from values that the invariants allow", *lines, _STRONGER)
        moment = "after the last turn" if is_last else "before a turn"
        return _doubt(
            "the invariants of a loop say too little",
            self.page.quote(place.node.lineno),
            _on(found.arguments),
            f"{moment} they allow {values_text({**fixed, **values})}",
            *outcome,
            _STRONGER,
        )

    def _nothing_false(self, stop: Stop) -> Failure | str:
        goal = _GOALS.get(stop.condition.kind, stop.condition.label)
        calls = ", ".join(self._rehearsal.opaque_calls)
        hidden = f" Of {calls} a proof knows only the contract, not the body." * bool(calls)
        is_fault_of_ours = not isinstance(stop.error, UnprovedError)
        return self._unrefuted(
            f"nothing false was found, but no proof that {goal}",
            self._quote(stop.condition),
            f"the search for one ended with {type(stop.error).__name__}: {stop.error}" * is_fault_of_ours,
            advice=_MAY_BE_TRUE + _STRICTER * (stop.condition.kind is Kind.NO_EXCEPTION) + hidden,
        )
