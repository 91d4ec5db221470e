"""What `prove` returns."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass
from fractions import Fraction
from typing import Any

from fairspec._output.layout import html_table, html_text, paragraph, size_text, text_table
from fairspec._shared.text import counted, exact_text, printable, short_text
from proofs.claims.checks import STATEMENT_ALONE
from proofs.trusted.base import lines_by_part

_HOW = {
    "verified": "Verified from their source, for all sizes",
    "certified": "Certified on each call, by a verified check",
    "run": "Run over every path, at these sizes only",
}
_MOST_NAMES = 20
_RATIONALS = "A Number is any rational number. Floats, which round, are not covered."


def _worst(statuses: Iterable[str]) -> str:
    found = set(statuses)
    return "refuted" if "refuted" in found else "unknown" if "unknown" in found else "proved"


@dataclass(frozen=True)
class CodeRun:
    """How a function is tied to a claim.

    `how` is `verified` (from its source, for all sizes), `certified` (a verified check accepts its result on
    each call) or `run` (over every path, at this `size` only).
    """

    function: str
    size: str
    paths: int
    how: str = "run"


@dataclass(frozen=True)
class Counterexample:
    """Exact inputs on which `function` fails, and Python source for a public call that takes them."""

    function: str
    reason: str
    instance: tuple[tuple[Fraction, ...], ...] | None
    inputs: tuple[tuple[str, str], ...]
    replay: str | None
    observed: tuple[str, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        rows = self.instance and [[exact_text(entry) for entry in row] for row in self.instance]
        return {**asdict(self), "instance": rows, "inputs": dict(self.inputs), "observed": [*self.observed]}

    def _lines(self) -> list[str]:
        rows = [[str(entry) for entry in row] for row in self.instance or ()]
        inputs = [f"costs = {rows}".replace("'", "")] * bool(rows) + [
            " = ".join(pair) for pair in self.inputs
        ]
        replay = [f"replay: {self.replay}"] if self.replay else []
        return [*[f"on {'; '.join(inputs)}"] * bool(inputs), *self.observed, *replay]


@dataclass(frozen=True)
class ContractReport:
    """A user's decorators, each with its condition as written, and an input that meets the preconditions."""

    clauses: tuple[tuple[str, str], ...]
    example: str | None

    def to_dict(self) -> dict[str, Any]:
        return {"clauses": [list(each) for each in self.clauses], "example": self.example}

    def _lines(self) -> list[str]:
        example = [f"its precondition is met by {self.example}"] if self.example else []
        return [*(f"{kind:8}  {text}" for kind, text in self.clauses), *example]


@dataclass(frozen=True)
class ClaimReport:
    """`scope` is where the claim was to be shown, and `code` how each function is tied to it."""

    id: str
    status: str
    scope: str
    obligations: int
    seconds: float
    code: tuple[CodeRun, ...] = ()
    refuted_twins: tuple[str, ...] = ()
    counterexample: Counterexample | None = None
    undecided: tuple[str, ...] = ()
    contract: ContractReport | None = None

    def to_dict(self) -> dict[str, Any]:
        return {
            **asdict(self),
            "code": [asdict(run) for run in self.code],
            "refuted_twins": list(self.refuted_twins),
            "counterexample": self.counterexample and self.counterexample.to_dict(),
            "undecided": list(self.undecided),
            "contract": self.contract and self.contract.to_dict(),
        }

    def _code_text(self) -> str:
        """How the claim's main function is tied to it: verified, or run up to which size."""
        if not self.code or (main := self.code[0]).function == STATEMENT_ALONE:
            return "-"
        if main.how != "run":
            return "verified" if self.status == "proved" else "-"
        return f"run at {[run.size for run in self.code if run.function == main.function][-1]}"

    def _details(self) -> list[str]:
        """Each is a sentence, and then any lines of code, values and advice that go with it."""
        more = [f"and {len(self.undecided) - 5:,} more"] * (len(self.undecided) > 5)
        doubts = "; ".join([*self.undecided[:5], *more])
        if found := self.counterexample:
            where = "" if self.contract else f" in {found.function}"
            lines = [f"{self.id} is refuted{where}: {found.reason}", *found._lines()]
            return ["\n".join(lines), *[f"Its proof stops here: {doubts}"] * bool(doubts)]
        if doubts or self.contract is None:
            return [f"{self.id} is undecided: {doubts}"] * bool(doubts)
        where = "for all sizes" if self.scope == "all" else f"at this size only: {self.scope}"
        return ["\n".join([f"{self.id} keeps its contract {where}", *self.contract._lines()])]


def _block(detail: str) -> str:
    """Sentences are wrapped. Code and values are not, so that they can be copied."""
    sentence, *lines = detail.split("\n")
    shown = [
        paragraph(line, "  ") if line[:1].isupper() and line.endswith(".") else f"  {printable(line)}"
        for line in lines
    ]
    return "\n".join([paragraph(f"{sentence}."), *shown])


@dataclass(frozen=True)
class InstanceValues:
    """A table's best objective, the best among proportionable schedules, and schedules that attain them."""

    machines: int
    jobs: int
    goods: bool
    optimum: Fraction | None = None
    proportional_optimum: Fraction | None = None
    optimal_assignment: tuple[int, ...] | None = None
    proportional_assignment: tuple[int, ...] | None = None

    @property
    def ratio(self) -> Fraction | None:
        """The larger of the two over the smaller. None if unknown or infinite."""
        if self.optimum is None or self.proportional_optimum is None:
            return None
        low, high = sorted([self.optimum, self.proportional_optimum])
        return Fraction(1) if low == high else high / low if low else None

    def to_dict(self) -> dict[str, Any]:
        def plain(value: Any) -> Any:
            return (
                exact_text(value)
                if isinstance(value, Fraction)
                else list(value)
                if isinstance(value, tuple)
                else value
            )

        return {name: plain(value) for name, value in {**asdict(self), "ratio": self.ratio}.items()}

    def _text(self) -> str:
        size = size_text(self.machines, self.jobs, self.goods)
        if self.optimum is None or self.proportional_optimum is None:
            return f"{size}. OPT is unknown."
        fair = "best proportionable least value" if self.goods else "shortest proportionable makespan"
        ratio = "infinite" if self.ratio is None else short_text(self.ratio)
        best, fairest = short_text(self.optimum), short_text(self.proportional_optimum)
        return f"{size}. OPT is {best}, the {fair} is {fairest}, and their ratio is {ratio}."


@dataclass(frozen=True, repr=False)
class ProofReport:
    """A verdict for each claim. `skipped` pairs each claim that did not apply with the reason."""

    claims: tuple[ClaimReport, ...]
    solver: str = "z3"
    instance: InstanceValues | None = None
    skipped: tuple[tuple[str, str], ...] = ()

    @property
    def status(self) -> str:
        """`refuted` if a claim is, `unknown` if one could not be decided, and otherwise `proved`."""
        return _worst(claim.status for claim in self.claims)

    @property
    def ok(self) -> bool:
        return self.status == "proved"

    @property
    def trusted_base(self) -> dict[str, int]:
        """The lines of each part that a proof for all sizes takes on trust, and their `total`."""
        lines = lines_by_part()
        return {**lines, "total": sum(lines.values())}

    def __bool__(self) -> bool:
        return self.ok

    def to_dict(self) -> dict[str, Any]:
        return {
            "format": 1,
            "status": self.status,
            "solver": self.solver,
            "claims": [claim.to_dict() for claim in self.claims],
            "instance": self.instance and self.instance.to_dict(),
            "skipped": dict(self.skipped),
            "trusted_base": self.trusted_base,
        }

    def _table(self) -> tuple[list[str], list[list[str]]]:
        rows = [
            [c.id, c.status, c.scope, c._code_text(), f"{c.obligations:,}", f"{c.seconds:.1f}"]
            for c in self.claims
        ]
        cells = [["claim", "status", "scope", "code", "obligations", "seconds"], *rows]
        # On a table, the scope says all that the size would.
        header, *rows = [row[:3] + row[4:] for row in cells] if self.instance else cells
        return header, rows

    def _preamble(self) -> list[str]:
        lines = [paragraph(self.instance._text())] if self.instance else []
        lines += [paragraph(f"{name} does not apply: {reason}.") for name, reason in self.skipped]
        return lines + [_block(detail) for claim in self.claims for detail in claim._details()]

    def _conclusion(self) -> str:
        proved = sum(claim.status == "proved" for claim in self.claims)
        solvers = "Z3" if self.solver == "z3" else "both Z3 and cvc5"
        return f"{proved} of {counted(len(self.claims), 'claim')} proved, by {solvers}."

    def _functions(self) -> list[str]:
        """The functions, by how they are tied to the claims: their names, or of many only the number."""
        sizes: dict[str, dict[str, dict[str, None]]] = {how: {} for how in _HOW}
        for claim in self.claims:
            for run in claim.code:
                # The runs of a claim that is not proved may have stopped before the last path.
                if run.function != STATEMENT_ALONE and (run.how != "run" or claim.status == "proved"):
                    sizes[run.how].setdefault(run.function, {})[run.size] = None
        lines = []
        for how, found in sizes.items():
            names = [
                f"{name} ({', '.join(at)})" if how == "run" else name for name, at in sorted(found.items())
            ]
            many = f"{len(names)} functions, which the JSON names"
            lines += [f"{_HOW[how]}: {many if len(names) > _MOST_NAMES else ', '.join(names)}."] * bool(names)
        return lines + [_RATIONALS] * any(
            claim.contract and claim.status == "proved" for claim in self.claims
        )

    def __repr__(self) -> str:
        functions = "\n".join(map(paragraph, self._functions()))
        gap = "\n\n" if any(claim.contract for claim in self.claims) else "\n"
        parts = gap.join(self._preamble()), text_table(*self._table()), functions, self._conclusion()
        return "\n\n".join(part for part in parts if part)

    def _repr_html_(self) -> str:
        blocks = ("\n".join(map(html_text, block.split("\n"))) for block in self._preamble())
        notes = "".join(f"<pre>{block}</pre>" for block in blocks)
        functions = "".join(f"<p>{html_text(line)}</p>" for line in self._functions())
        return f"{notes}{html_table(*self._table())}{functions}<p>{self._conclusion()}</p>"
