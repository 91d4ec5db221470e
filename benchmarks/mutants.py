"""Break each verified function in many small ways, and see that no broken one stays proved.

    python benchmarks/mutants.py                                # every function
    python benchmarks/mutants.py impl.mechanisms.cyclic cyclic  # one module, or some of its functions
    python benchmarks/mutants.py --sample 20 --seed 1

A mutant that stays proved must give the same results as the original. Say why in `equivalent_mutants/`, in
the file of the module's name, with the line that this script prints as the key:

    "cyclic: `a < b` → `a <= b`" = "a and b are never equal here, since ..."

The script exits 1 if a survivor has no such reason, or differs from the original on a random input.
"""

import argparse
import ast
import copy
import linecache
import multiprocessing
import random
import sys
import time
import tomllib
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from importlib import import_module
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from proofs.claims import CLAIMS
from proofs.execution.examples import OutOfLinesError, examples, within_lines
from proofs.logic import kernel
from proofs.source.contracts import contract
from proofs.source.functions import VERIFIER
from proofs.source.inventory import functions_in, verified_modules
from proofs.source.reading import UnsupportedError

# A tenth of the default, so that a false condition is given up soon. The unchanged code must pass it.
RESOURCE_LIMIT = 3_000_000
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
    ast.And: (ast.Or,),
    ast.Or: (ast.And,),
}
OPPOSITES = {"min": "max", "max": "min", "all": "any", "any": "all"}
# These hold terms that were read from the source, and must be read again when a definition changes.
THEORY = (
    "proofs.theory.definitions",
    "proofs.theory.lemmas.",
    "proofs.code.",
    "proofs.claim",
    "proofs.verifying",
)


class Mutant(NamedTuple):
    function: object
    kind: str
    name: str
    text: str


def changed(node, **fields):
    return type(node)(**{**dict(ast.iter_fields(node)), **fields})


def expression(text):
    return ast.parse(text, mode="eval").body


def variants(node):
    """Each kind of change, and what takes the node's place."""
    match node:
        case ast.Compare(_, ops):
            for at, op in enumerate(ops):
                for other in OPERATORS.get(type(op), ()):
                    yield "comparison", changed(node, ops=[*ops[:at], other(), *ops[at + 1 :]])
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
        case ast.For(iter=items) | ast.comprehension(iter=items) if not isinstance(items, ast.Tuple):
            listed = f"list({ast.unparse(items)})"
            yield "loop cut short", changed(node, iter=expression(f"{listed}[:min(len({listed}), {CUT})]"))
        case ast.While(test, body):
            counted = [*ast.parse("turns_taken += 1").body, *body]
            loop = changed(
                node, test=expression(f"({ast.unparse(test)}) and turns_taken < {CUT}"), body=counted
            )
            yield "loop cut short", [*ast.parse("turns_taken = 0").body, loop]


def places(parent):
    """Each node of the running code, with its parent. Types and `strict=True` compute nothing."""
    for field, value in ast.iter_fields(parent):
        is_strict = isinstance(parent, ast.keyword) and parent.arg == "strict"
        if field not in ("decorator_list", "annotation", "returns") and not is_strict:
            for node in value if isinstance(value, list) else [value]:
                if isinstance(node, ast.AST) and not isinstance(node, ast.arguments):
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
    plain = getattr(mutant.function, "__wrapped__", mutant.function)
    linecache.cache["mutant"] = (0, None, mutant.text.splitlines(keepends=True), "mutant")
    constants = compile(mutant.text, "mutant", "exec").co_consts
    (plain.__code__,) = (each for each in constants if getattr(each, "co_name", "") == plain.__name__)
    contract.cache_clear()
    VERIFIER.__init__()


def is_read_as_a_definition(function):
    own = contract(function)
    return own.is_definition and all(clause.kind.__name__ != "equals" for clause in own.source.clauses)


def prove_source(function):
    for condition in VERIFIER.conditions(function):
        VERIFIER.theorem(function, condition)


def prove_around(function, claims):
    """The function's conditions, then those of its callers, then the theorems. Raises if one stays open."""
    prove_source(function)
    verifying, load = import_module("proofs.verifying"), import_module("proofs.claims").load
    for claim in map(load, claims):
        for other in verifying.functions_of(claim):
            if function in VERIFIER.needed(other):
                prove_source(other)
        for lemma in claim.theorems:
            verifying.closed_theorem(lemma)


def results(function, inputs):
    for arguments in inputs:
        try:
            yield within_lines(function, **arguments)
        except OutOfLinesError:
            yield OutOfLinesError
        except Exception as error:
            yield type(error)


def judge(mutant, claims, pipe):
    """Runs in a process of its own, which inherits Z3's answers for the unchanged code."""
    kernel.resource_limit.set(RESOURCE_LIMIT)
    plain = getattr(mutant.function, "__wrapped__", mutant.function)
    original = plain.__code__
    for name in [name for name in sys.modules if claims and name.startswith(THEORY)]:
        del sys.modules[name]
    try:
        install(mutant)
        prove_around(mutant.function, claims)
    except kernel.UnprovedError:
        return pipe.send(("a condition stays open", None))
    except UnsupportedError:
        return pipe.send(("outside the subset", None))
    except Exception:
        return pipe.send(("the proof no longer fits", None))
    inputs = list(islice(examples(mutant.function, 1500), 600))
    after, plain.__code__ = list(results(mutant.function, inputs)), original
    pairs = zip(inputs, results(mutant.function, inputs), after, strict=True)
    differing = (x for x, old, new in pairs if old != new and OutOfLinesError not in (old, new))
    return pipe.send(("stays proved", next(differing, None)))


def claims_around(functions):
    """For each definition, the claims that rest on it, the quickest first."""
    definitions, found = [each for each in functions if is_read_as_a_definition(each)], {}
    verifying, load = import_module("proofs.verifying"), import_module("proofs.claims").load
    for name in CLAIMS if definitions else ():
        needed = verifying.functions_of(load(name))
        for function in definitions:
            if function in needed:
                found.setdefault(function, []).append((len(needed), name))
    return {function: [name for _, name in sorted(found.get(function, []))] for function in functions}


def run(mutants, workers):
    kernel.resource_limit.set(RESOURCE_LIMIT)
    claims = claims_around(list(dict.fromkeys(mutant.function for mutant in mutants)))
    for function, names in claims.items():
        prove_around(function, names)
    context = multiprocessing.get_context("fork")

    def in_process(mutant):
        ours, theirs = context.Pipe()
        (process := context.Process(target=judge, args=(mutant, claims[mutant.function], theirs))).start()
        process.join()
        return ours.recv() if ours.poll() else ("stays proved", "unknown: the process died")

    with ThreadPoolExecutor(workers) as pool:
        yield from zip(mutants, pool.map(in_process, mutants), strict=True)


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("module", nargs="?")
    parser.add_argument("functions", nargs="*")
    parser.add_argument("--sample", type=int)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--workers", type=int, default=1)
    options, began = parser.parse_args(), time.monotonic()
    modules = [import_module(options.module)] if options.module else verified_modules()
    functions = [each for module in modules for each in functions_in(module)]
    wanted = [each for each in functions if each.__name__ in options.functions or not options.functions]
    mutants = [mutant for function in wanted for mutant in mutants_of(function)]
    if options.sample:
        mutants = random.Random(options.seed).sample(mutants, options.sample)
    files = (Path(__file__).parent / "equivalent_mutants").glob("*.toml")
    reasons = {name: why for file in files for name, why in tomllib.loads(file.read_text("utf-8")).items()}
    tally, faults = Counter(), 0
    for mutant, (verdict, differing) in run(mutants, options.workers):
        tally[mutant.kind, verdict] += 1
        if verdict == "stays proved" and (differing is not None or mutant.name not in reasons):
            faults += 1
            print(
                f"SURVIVES {mutant.name}\n  {f'differs on {differing}' if differing else 'no reason given'}",
                flush=True,
            )
    for (kind, verdict), count in sorted(tally.items()):
        print(f"{kind:16}{verdict:28}{count:5}")
    seconds = time.monotonic() - began
    print(f"{len(mutants)} mutants of {len(wanted)} functions in {seconds:.0f} s; {faults} unexplained")
    return int(faults > 0)


if __name__ == "__main__":
    sys.exit(main())
