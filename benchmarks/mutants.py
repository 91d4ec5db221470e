"""Break each verified function in many small ways, and see that no broken one stays proved.

    python -m benchmarks.mutants                                # every function
    python -m benchmarks.mutants impl.mechanisms.cyclic cyclic  # some modules, or some of their functions
    python -m benchmarks.mutants --sample 20 --seed 1

A mutant that stays proved must give the same results as the original. Say why in `equivalent_mutants/`, in
the file of the module's name, with the line that this script prints as the key:

    "cyclic: `a < b` → `a <= b`" = "a and b are never equal here, since ..."

The script exits 1 if a survivor has no such reason, or differs from the original on a random input. Otherwise
it exits 3 if a mutant overran its memory or time, since that one may yet be a survivor.

Each verdict is written to `--journal` at once. Repeat an interrupted command, and it goes on from there,
unless the code has changed.
"""

import argparse
import ast
import copy
import gc
import hashlib
import inspect
import json
import linecache
import os
import random
import re
import signal
import sys
import time
import tomllib
from collections import Counter
from contextlib import closing, suppress
from contextvars import copy_context
from functools import cache, partial
from importlib import import_module
from itertools import islice
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch

import z3

from benchmarks.capped import Overrun, cap, in_children
from impl.contracts import stated
from impl.spec import numbers
from proofs import automation
from proofs.symbolic.bounding import OutOfLinesError, within_lines
from proofs.symbolic.examples import examples
from proofs.symbolic.subjects import Subject
from proofs.trusted.judging import closed_theorem, functions_of
from proofs.trusted.logic import kernel
from proofs.trusted.logic.smtlib import Writer, script
from proofs.trusted.statements import CLAIMS, wording_of
from proofs.trusted.verifier.contracts import contract, our_contract
from proofs.trusted.verifier.functions import Verifier
from proofs.trusted.verifier.inventory import functions_in, verified_modules
from proofs.trusted.verifier.reading import UnsupportedError

ROOT = Path(__file__).parents[1]
# Seconds of CPU time: for one mutant, and for the unchanged code around one function.
SECONDS = 600
# Z3 seldom refutes a false condition, and nearly all the time would go in waiting for its limit. So a query
# gets this many times the steps that it took in the unchanged code, and at least `--least-steps`.
MARGIN, LEAST_STEPS = 5, 200_000
# On some products of unknowns Z3 stops counting its steps.
QUERY_SECONDS = 10
# A loop is cut short after this many turns, which no bounded run would notice.
CUT = 9
OPERATORS = {
    ast.Lt: (ast.LtE, ast.Gt),
    ast.LtE: (ast.Lt, ast.GtE),
    ast.Gt: (ast.GtE, ast.Lt),
    ast.GtE: (ast.Gt, ast.LtE),
    ast.Eq: (ast.NotEq,),
    ast.NotEq: (ast.Eq,),
    ast.In: (ast.NotIn,),
    ast.NotIn: (ast.In,),
    ast.Add: (ast.Sub,),
    ast.Sub: (ast.Add,),
    ast.Mult: (ast.Add,),
    ast.BitAnd: (ast.BitOr,),
    ast.BitOr: (ast.BitAnd,),
    ast.And: (ast.Or,),
    ast.Or: (ast.And,),
}
PROVED, OPEN, UNKNOWN = "stays proved", "Z3 answers sat", "Z3 answers unknown"
OVERRAN = "overran, so undecided"
PAIRS = ("min", "max"), ("all", "any"), ("smallest", "largest"), ("every", "some")
OPPOSITES = {one: other for pair in PAIRS for one, other in (pair, pair[::-1])}
# These hold terms that were read from the source, and must be read again when a definition changes.
THEORY = r"proofs\.(lemmas|hints|claims|trusted\.statements\.|trusted\.words\.(?!variables))"
# The resource limit of the automation, which would otherwise search for seconds on each false condition.
SEARCH_STEPS = 3_000_000


class Mutant(NamedTuple):
    function: object
    kind: str
    name: str
    text: str


class Budget:
    """Stands in for the kernel's call of Z3, and for the automation. It learns what each query takes."""

    def __init__(self, least):
        self.least, self.is_learning, self.needed, self.answers = least, True, Counter(), {}
        self.search, self.found = automation.find_proof, set()

    def find_proof(self, name, facts, goal):
        """A condition that a mutant leaves as it was needs no second search."""
        # A script only names each sum and each formula about all schedules, but the search looks inside them.
        writer = Writer()
        key = repr([[writer.text(each, {}) for each in (*facts, goal)], writer.names])
        if key in self.found:
            with patch.dict(self.answers, {script([*facts, ~goal]): ("unsat", 0)}):
                return kernel.prove(name, goal, map(kernel.suppose, facts))
        limited = copy_context()
        limited.run(kernel.resource_limit.set, SEARCH_STEPS)
        theorem = limited.run(self.search, name, facts, goal)
        self.found.add(key)
        return theorem

    def unsatisfiable(self, name, formulas):
        query, step = kernel.Query(name, script(formulas)), re.sub(r", line \d+", "", name)
        if query.script not in self.answers:
            limit = kernel.resource_limit.get()
            if not self.is_learning:
                limit = min(limit, max(self.least, MARGIN * self.needed[step]))
                signal.setitimer(signal.ITIMER_PROF, QUERY_SECONDS)
            solver = z3.SimpleSolver(ctx=z3.Context())
            solver.set(rlimit=limit, ctrl_c=False)
            solver.from_string(query.script)
            answer = str(solver.check())
            signal.setitimer(signal.ITIMER_PROF, 0)
            if answer == "unknown" and "memory" in solver.reason_unknown():
                raise MemoryError
            self.answers[query.script] = answer, solver.statistics().get_key_value("rlimit count")
        answer, steps = self.answers[query.script]
        if answer != "unsat":
            raise kernel.UnprovedError(query, answer)
        if self.is_learning:
            self.needed[step] = max(self.needed[step], steps)
        return query


def changed(node, **fields):
    return type(node)(**{**dict(ast.iter_fields(node)), **fields})


def expression(text):
    return ast.parse(text, mode="eval").body


def is_opener(node):
    is_statement = isinstance(node, ast.Expr | ast.If)
    return is_statement and re.match(r"(if TYPE_CHECKING:\s+)?(in)?variant\(", ast.unparse(node))


def variants(node):
    """Each kind of change, and what takes the node's place."""
    match node:
        case ast.Compare(_, ops):
            for at, op in enumerate(ops):
                for other in OPERATORS.get(type(op), ()):
                    yield "comparison", changed(node, ops=[*ops[:at], other(), *ops[at + 1 :]])
        case ast.BinOp(ast.List(), ast.Mult()):
            pass
        case ast.UnaryOp(operand=operand) if not isinstance(operand, ast.Constant):
            yield "operator", operand
        case ast.BinOp(op=op) | ast.BoolOp(op=op) | ast.AugAssign(op=op):
            yield from (("operator", changed(node, op=other())) for other in OPERATORS.get(type(op), ()))
        case ast.Call(ast.Name(name)) if name in OPPOSITES:
            yield "operator", changed(node, func=ast.Name(OPPOSITES[name]))
        case ast.Constant(bool(truth)):
            yield "constant", ast.Constant(not truth)
        case ast.Constant(int(number)):
            yield from (("constant", ast.Constant(number + step)) for step in (1, -1))
        case ast.Subscript(whole, index) if not isinstance(index, ast.Slice | ast.Constant):
            yield "index", changed(node, slice=ast.Constant(0))
            if isinstance(whole, ast.Subscript) and ast.unparse(whole.slice) != ast.unparse(index):
                yield "index", changed(node, value=changed(whole, slice=index), slice=whole.slice)
        case ast.comprehension(iter=items) if not isinstance(items, ast.Tuple):
            listed = f"list({ast.unparse(items)})"
            yield "loop cut short", changed(node, iter=expression(f"{listed}[:min(len({listed}), {CUT})]"))
        case ast.For() | ast.While() if not isinstance(getattr(node, "iter", None), ast.Tuple):
            at = sum(1 for each in node.body if is_opener(each))
            counting = ast.parse(f"turns_taken += 1\nif turns_taken > {CUT}: break").body
            loop = changed(node, body=[*node.body[:at], *counting, *node.body[at:]])
            yield "loop cut short", [*ast.parse("turns_taken = 0").body, loop]


def places(parent):
    """Each node of the running code, with its parent. Types, invariants and `strict=True` compute nothing."""
    for field, value in ast.iter_fields(parent):
        is_strict = isinstance(parent, ast.keyword) and parent.arg == "strict"
        if field not in ("decorator_list", "annotation", "returns") and not is_strict:
            for node in value if isinstance(value, list) else [value]:
                if isinstance(node, ast.AST) and not isinstance(node, ast.arguments) and not is_opener(node):
                    yield parent, field, node
                    yield from places(node)


def headline(node):
    return (
        ast.unparse(ast.fix_missing_locations(node[-1] if isinstance(node, list) else node))
        .strip()
        .split("\n")[0]
    )


def mutants_of(function):
    source, seen = contract(function).source, Counter()
    tree = copy.deepcopy(source.tree)
    for parent, field, node in [] if source.is_certified else list(places(tree)):
        before, kept = headline(parent if isinstance(node, ast.Constant) else node), getattr(parent, field)
        for kind, new in variants(node):
            if isinstance(kept, list):
                at = next(at for at, each in enumerate(kept) if each is node)
                setattr(
                    parent, field, [*kept[:at], *(new if isinstance(new, list) else [new]), *kept[at + 1 :]]
                )
            else:
                setattr(parent, field, new)
            after = "cut short" if kind == "loop cut short" else f"`{headline(new)}`"
            if isinstance(node, ast.Constant):
                after = f"`{headline(parent)}`"
            seen[name := f"{source.name}: `{before}` → {after}"] += 1
            name += f" (occurrence {seen[name]})" * (seen[name] > 1)
            yield Mutant(function, kind, name, ast.unparse(ast.fix_missing_locations(tree)))
            setattr(parent, field, kept)


def install(mutant):
    plain = inspect.unwrap(mutant.function)
    plain.__globals__.update({word: getattr(numbers, word) for word in OPPOSITES if hasattr(numbers, word)})
    linecache.cache["mutant"] = (0, None, mutant.text.splitlines(keepends=True), "mutant")
    constants = compile(mutant.text, "mutant", "exec").co_consts
    (plain.__code__,) = (each for each in constants if getattr(each, "co_name", "") == plain.__name__)
    lambdas = [each for each in constants if getattr(each, "co_name", "") == "<lambda>"]
    for clause, code in zip(stated(mutant.function), lambdas, strict=False):
        clause.condition.__code__ = code
    our_contract.cache_clear()
    verifier.cache_clear()


def is_read_as_a_definition(function):
    own = contract(function)
    return own.is_definition and all(clause.kind.__name__ != "equals" for clause in own.source.clauses)


@cache
def verifier():
    return Verifier(import_module("proofs.hints.finding"))


def prove_source(function):
    for condition in verifier().conditions(function):
        verifier().theorem(function, condition)


def prove_around(function, claims):
    """The function's conditions, then those of its callers, then the theorems. Raises if one stays open."""
    prove_source(function)
    for name in claims:
        wording, claim = wording_of(name), import_module("proofs.claims").load(name)
        others = functions_of(wording, verifier())
        for other in others:
            if function in verifier().needed(other):
                prove_source(other)
        for theorem, statement in wording.theorems.items():
            closed_theorem(theorem, statement, claim.prove(statement))
        # Their invariants and hints may speak of the function, although they do not call it.
        for other in others:
            prove_source(other)


def results(function, inputs):
    for arguments in inputs:
        try:
            yield within_lines(partial(function, **arguments))
        except OutOfLinesError:
            yield OutOfLinesError
        except MemoryError:
            raise
        except Exception as error:
            yield type(error)


def first_difference(function, original):
    inputs = list(islice(examples(Subject(function), 1500), 600))
    after = list(results(function, inputs))
    inspect.unwrap(function).__code__ = original
    pairs = zip(inputs, results(function, inputs), after, strict=True)
    return next((x for x, old, new in pairs if old != new and OutOfLinesError not in (old, new)), None)


def forget_theory():
    for name in [name for name in sys.modules if re.match(THEORY, name)]:
        del sys.modules[name]
        package, _, own = name.rpartition(".")
        if package in sys.modules:
            vars(sys.modules[package]).pop(own, None)


def judge(mutant, claims, budget):
    """Runs in a process of its own, which inherits Z3's answers for the unchanged code."""
    # The collector would touch, and so copy, every page that the process inherits.
    gc.disable()
    budget.is_learning, original = False, inspect.unwrap(mutant.function).__code__
    if is_read_as_a_definition(mutant.function):
        forget_theory()
    try:
        install(mutant)
        prove_around(mutant.function, claims)
    except kernel.UnprovedError as error:
        return OPEN if "answered sat" in str(error) else UNKNOWN, str(error)
    except UnsupportedError as error:
        return "outside the subset", str(error)
    except (MemoryError, z3.Z3Exception):
        raise  # Neither says anything of the proof.
    except Exception as error:
        return "the proof no longer fits", repr(error)
    differing = first_difference(mutant.function, original) if mutant.kind else None
    return PROVED, differing and f"differs on {differing}"


def claims_around(functions):
    """For each definition, the claims that call it or name it, the smallest first."""
    definitions, found = [each for each in functions if is_read_as_a_definition(each)], {}
    for name in CLAIMS if definitions else ():
        needed = functions_of(wording_of(name), verifier())
        text = inspect.getsource(sys.modules[f"proofs.trusted.statements.{name.replace('-', '_')}"])
        for function in definitions:
            if function in needed or re.search(rf"\b{function.__name__}\(", text):
                found.setdefault(function, []).append((len(needed), name))
    return {function: [name for _, name in sorted(found.get(function, []))] for function in functions}


def run(mutants, workers, least_steps):
    """Each mutant, how its proof ends, and the details: for a survivor, only what is wrong with it."""
    budget = Budget(least_steps)
    kernel._unsatisfiable, automation.find_proof = budget.unsatisfiable, budget.find_proof
    for function, claims in claims_around(list(dict.fromkeys(each.function for each in mutants))).items():
        cap(SECONDS)
        prove_around(function, claims)
        # Otherwise a fault of this script would pass for a mutant's.
        unchanged = Mutant(function, "", "", ast.unparse(contract(function).source.tree))
        [(_, outcome)] = in_children(
            partial(judge, claims=claims[:1], budget=budget), [unchanged], 1, SECONDS
        )
        if outcome != (PROVED, None):
            raise RuntimeError(f"{function.__name__}, unchanged: {outcome}")
        own = [mutant for mutant in mutants if mutant.function is function]
        with closing(
            in_children(partial(judge, claims=claims, budget=budget), own, workers, SECONDS)
        ) as ends:
            for mutant, outcome in ends:
                yield mutant, (OVERRAN, outcome.why) if isinstance(outcome, Overrun) else outcome


def fingerprint(least_steps):
    """A digest of all that a verdict depends on."""
    files = sorted(file for part in ("impl", "proofs") for file in (ROOT / part).rglob("*.py"))
    texts = [(file.name, file.read_bytes()) for file in [*files, Path(__file__)]]
    return hashlib.sha256(repr([sys.version, z3.get_full_version(), least_steps, texts]).encode()).hexdigest()


def resumed(mutants, journal, workers, least_steps):
    """As `run`, with the verdicts that the journal has for this very code. An overrun is tried again."""
    code, known = fingerprint(least_steps), {}

    def key(mutant):
        return f"{code} {mutant.function.__module__} {mutant.name}"

    journal.parent.mkdir(parents=True, exist_ok=True)
    with journal.open("a+", encoding="ascii") as file:
        file.seek(0)
        for line in file:
            with suppress(ValueError):  # A run that was killed may have left half a line.
                known.update(json.loads(line))
        if earlier := [(each, known[key(each)]) for each in mutants if key(each) in known]:
            print(f"{len(earlier)} verdicts are taken from {journal}")
        yield from earlier
        for mutant, outcome in run(
            [each for each in mutants if key(each) not in known], workers, least_steps
        ):
            if fingerprint(least_steps) != code:
                sys.exit("The code has changed during the run.")
            if outcome[0] != OVERRAN:
                print(f"\n{json.dumps({key(mutant): outcome})}", end="", file=file, flush=True)
            yield mutant, outcome


def reasons():
    files = (Path(__file__).parent / "equivalent_mutants").glob("*.toml")
    return {name: why for file in files for name, why in tomllib.loads(file.read_text("utf-8")).items()}


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("names", nargs="*", help="modules and functions")
    parser.add_argument("--sample", type=int)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--workers", type=int, default=1)
    parser.add_argument("--least-steps", type=int, default=LEAST_STEPS)
    parser.add_argument("--journal", type=Path, default=ROOT / "build" / "mutants.jsonl")
    parser.add_argument("--verbose", action="store_true", help="print how each mutant's proof ends")
    options, began = parser.parse_args(), time.monotonic()
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # Each thread's buffer would count towards the cap.
    cap(SECONDS)
    modules = [import_module(name) for name in options.names if "." in name] or verified_modules()
    functions = [each for module in modules for each in functions_in(module)]
    names = {name for name in options.names if "." not in name}
    if missing := names - {each.__name__ for each in functions}:
        parser.error(f"no such function: {', '.join(missing)}")
    wanted = [each for each in functions if each.__name__ in names or not names]
    mutants = [mutant for function in wanted for mutant in mutants_of(function)]
    if options.sample:
        mutants = random.Random(options.seed).sample(mutants, options.sample)
    tally, faults, overruns = Counter(), 0, 0
    for mutant, (verdict, detail) in resumed(mutants, options.journal, options.workers, options.least_steps):
        tally[mutant.kind, verdict] += 1
        if options.verbose:
            print(f"{time.monotonic() - began:.1f} s | {mutant.kind} | {verdict} | {mutant.name} | {detail}")
        if verdict == OVERRAN:
            overruns += 1
            print(f"OVERRAN {mutant.name}\n  {detail}", flush=True)
        if verdict == PROVED and (detail or mutant.name not in reasons()):
            faults += 1
            print(f"SURVIVES {mutant.name}\n  {detail or 'no reason given'}", flush=True)
    for (kind, verdict), count in sorted(tally.items()):
        print(f"{kind:16}{verdict:28}{count:5}")
    seconds = sum(os.times()[:4])
    proved = sum(count for (_, verdict), count in tally.items() if verdict == PROVED)
    print(
        f"{len(mutants)} mutants of {len(wanted)} functions in {seconds:.0f} s of CPU: "
        f"{len(mutants) - proved - overruns} not proved, {proved} stay proved ({faults} unexplained), "
        f"{overruns} overran"
    )
    return 1 if faults else 3 if overruns else 0


if __name__ == "__main__":
    sys.exit(main())
