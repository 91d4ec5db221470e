"""Describe the public interface as a set of facts, each of which a program may rely on.

At a release, `python -m tests.released.interface > tests/released/COMMIT.txt` records for good those that
the docs show.
"""

import inspect
import re
from pathlib import Path

from click import Choice, Context

import fairspec
from fairspec._cli import main

TABLE = [[4, 5], [2, 4]]


def examples():
    """An object of each class that the public functions return, under the path that reaches it."""
    solved = fairspec.solve(TABLE, method="anti-diagonal", start=[0, 1], cents=True)
    checked = fairspec.check(TABLE, [0, 1], [0, 0], fairness="envy-free")
    with_terms = fairspec.solve(TABLE, payments="balanced", portions=[1, 2])
    try:
        fairspec.solve(TABLE, max_jobs=0)
    except fairspec.NoSchedule as error:
        refusal = error
    proved = fairspec.prove("mean-efficiency", instance=TABLE)
    return {
        "Result": solved,
        "Result.certificate": solved.certificate,
        "Result.repair": solved.repair,
        "Result.repair.steps[]": solved.repair.steps[0],
        "Result.rounded": solved.rounded,
        "Result.terms": with_terms.terms,
        "Result.transfers[]": with_terms.transfers[0],
        "NoSchedule": refusal,
        "mechanisms.Outcome": fairspec.mechanisms.anti_diagonal(TABLE, [0, 1]),
        "CheckReport": checked,
        "CheckReport.claims[]": checked.claims[0],
        "CheckReport.verdicts[]": checked.verdicts["envy-free"],
        "CheckReport.verdicts[].witness": checked.verdicts["envy-free"].witness,
        "ProofReport": proved,
        "ProofReport.claims[]": proved.claims[0],
        "ProofReport.claims[].code[]": proved.claims[0].code[0],
        "ProofReport.instance": proved.instance,
        "SearchResult": (found := fairspec.search(2, 2)),
        "SweepResult": fairspec.SweepResult((found,)),
        "Instance": fairspec.read(TABLE),
        "Reduction": fairspec.reduce_to_normalized(TABLE, 2),
        "Progress": fairspec.Progress(0.0, None, None),
    }


def parameters(name, function):
    for place, each in enumerate(inspect.signature(function).parameters.values()):
        if each.kind in (each.POSITIONAL_ONLY, each.POSITIONAL_OR_KEYWORD, each.VAR_POSITIONAL):
            yield f"{name}: argument {place} is {each.name}"
        if each.kind in (each.POSITIONAL_OR_KEYWORD, each.KEYWORD_ONLY):
            yield f"{name}: takes {each.name}="
        if each.default is not each.empty:
            yield f"{name}: {each.name} defaults to {each.default!r}"


def required(name, function):
    """One fact for them all, so that a new required parameter breaks it too."""
    needed = [
        each.name
        for each in inspect.signature(function).parameters.values()
        if each.default is each.empty and each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)
    ]
    return f"{name}: requires {needed}"


def python_facts():
    for prefix, module in (("", fairspec), ("mechanisms.", fairspec.mechanisms), ("spec.", fairspec.spec)):
        for name in module.__all__:
            yield f"{module.__name__} has {name}"
            if inspect.isfunction(function := getattr(module, name)):
                yield from (*parameters(prefix + name, function), required(prefix + name, function))
    for path, example in examples().items():
        inherited = dir(Exception) if isinstance(example, Exception) else ()
        for name in (name for name in dir(example) if not (name.startswith("_") or name in inherited)):
            yield f"{path} has {name}"
            if inspect.ismethod(method := getattr(example, name)):
                yield from (*parameters(f"{path}.{name}", method), required(f"{path}.{name}", method))
        if hasattr(example, "to_dict"):
            yield from (f"{path} writes the key {key}" for key in example.to_dict())


def command_facts():
    context = Context(main)
    for name in main.list_commands(context):
        command = main.get_command(context, name)
        yield f"fairspec {name} requires {[each.opts[0] for each in command.params if each.required]}"
        for option in command.params:
            default = option.to_info_dict()["default"]
            for flag in (*option.opts, *option.secondary_opts):
                arity = "no value" if getattr(option, "is_flag", False) else f"{option.nargs} value"
                yield f"fairspec {name} {flag} takes {arity}{', repeatedly' * option.multiple}"
                # The number of workers defaults to the machine's cores.
                if flag != "--workers":
                    yield f"fairspec {name} {flag} defaults to {default!r}"
                for choice in option.type.choices if isinstance(option.type, Choice) else ():
                    yield f"fairspec {name} {flag} accepts {choice}"
    claims = main.get_command(context, "prove").epilog.partition("Claims:")[2]
    yield from (f"fairspec prove accepts {claim}" for claim in claims.split())


def facts():
    return [*python_facts(), *command_facts()]


def documented_facts():
    """An attribute that no page names may change freely."""
    root = Path(fairspec.__file__).parents[1]
    pages = [root / "README.md", *(root / "docs").rglob("*.md")]
    words = set(re.findall(r"\w+", " ".join(page.read_text(encoding="utf-8") for page in pages)))
    return [fact for fact in facts() if " has " not in fact or fact.split()[-1] in words]


if __name__ == "__main__":
    print("\n".join(documented_facts()))
