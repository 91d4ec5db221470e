"""Run every example in the README and docs/, and follow every link.

`pycon` blocks are doctests. In `console` blocks each `$` line is run, and the lines below it are its
standard output, with `...` for anything. It must exit 0, unless a last line says `[exit status N]`; if it
then has no output, the lines are its standard error.
A page's examples share one scratch folder that holds examples/.
A `python` block that begins with `# NAME.py` is saved there, and a `diff` block changes the last such file.
"""

import ast
import doctest
import inspect
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from click import Context

import fairspec
from fairspec._cli import main

ROOT = Path(__file__).parents[1]
INDEX = ROOT / "docs/README.md"
MANUAL = sorted(INDEX.parent.rglob("*.md"))
PAGES = [ROOT / "README.md", *MANUAL]
BLOCK = re.compile(r"^```(pycon|console|python(?=\n# \w+\.py\n)|diff)\n(.*?)^```", re.MULTILINE | re.DOTALL)
STATUS = re.compile(r"(.*?)(?:^\[exit status (\d+)\]\n)?", re.MULTILINE | re.DOTALL)
LENIENT = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def text_of(page):
    return page.read_text(encoding="utf-8")


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def prose_of(page):
    return re.sub(r"^```.*?^```", "", text_of(page), flags=re.MULTILINE | re.DOTALL)


def links_of(page):
    """The file and the anchor, perhaps empty, of each link within the repository."""
    links = re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose_of(page))
    return [((page.parent / path).resolve() if path else page, anchor) for path, anchor in links]


def anchors_of(page):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"^#+ (.*)", prose_of(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def leads_somewhere(file, anchor):
    return file.exists() and (not anchor or anchor in anchors_of(file))


def run_console(block):
    for example in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
        command, _, shown = example.replace("\\\n", "").partition("\n")
        expected, status = STATUS.fullmatch(shown).groups("0")
        shell = ["bash", "-o", "pipefail", "-c", command]
        outcome = subprocess.run(shell, capture_output=True, encoding="utf-8", check=False)
        seen = f"$ {command}\n{outcome.stdout}{outcome.stderr}"
        assert "Traceback" not in outcome.stderr and outcome.returncode == int(status), seen
        printed = outcome.stderr if outcome.returncode and not outcome.stdout else outcome.stdout
        assert doctest.OutputChecker().check_output(expected, printed, LENIENT), seen


def apply_diff(block, file):
    lines = block.splitlines(keepends=True)
    old, new = ("".join(line[1:] or line for line in lines if line[0] != sign) for sign in "+-")
    assert text_of(file).count(old) == 1, block
    file.write_text(text_of(file).replace(old, new), encoding="utf-8")


@pytest.mark.slow
@pytest.mark.parametrize("page", [page for page in PAGES if BLOCK.search(text_of(page))], ids=name_of)
def test_examples(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.setenv("COLUMNS", "100")
    names = {}
    for kind, block in BLOCK.findall(text_of(page)):
        if kind == "console":
            run_console(block)
        elif kind == "python":
            (file := Path(block.split()[1])).write_text(block, encoding="utf-8")
        elif kind == "diff":
            apply_diff(block, file)
        else:
            examples = doctest.DocTestParser().get_doctest(block, names, page.name, str(page), 0)
            assert doctest.DocTestRunner(optionflags=LENIENT).run(examples, clear_globs=False).failed == 0
            names = examples.globs


@pytest.mark.parametrize("page", [*PAGES, ROOT / "CHANGELOG.md"], ids=name_of)
def test_links_lead_somewhere(page):
    assert [link for link in links_of(page) if not leads_somewhere(*link)] == []


def test_the_index_lists_every_page():
    assert set(MANUAL) - {file for file, _ in links_of(INDEX)} == {INDEX}


def test_the_source_names_only_pages_that_exist():
    folders = "fairspec", "impl", "proofs", "benchmarks", "tests"
    source = "".join(text_of(file) for folder in folders for file in (ROOT / folder).rglob("*.py"))
    assert set(re.findall(r"docs/[\w/-]+\.md", source)) - set(map(name_of, MANUAL)) == set()


def test_every_flag_and_public_name_is_documented():
    manual, context = "".join(map(text_of, PAGES)), Context(main)
    options = [
        option for name in main.list_commands(context) for option in main.get_command(context, name).params
    ]
    assert [
        option.opts
        for option in options
        if option.param_type_name == "option" and not any(flag in manual for flag in option.opts)
    ] == []
    assert [name for name in fairspec.__all__ if name not in manual] == []


def test_the_api_page_gives_every_public_signature():
    def bare(function):
        parameters = inspect.signature(function).parameters.values()
        return inspect.Signature([each.replace(annotation=each.empty) for each in parameters])

    blocks = re.findall(r"^```text\n(.*?)^```", text_of(ROOT / "docs/api.md"), re.MULTILINE | re.DOTALL)
    calls = re.findall(r"^(\w+)\((.*?)\) *(?:#[^\n]*)?$", "".join(blocks), re.MULTILINE | re.DOTALL)
    documented = {name: ast.unparse(ast.parse(f"def f({text}): ...").body[0].args) for name, text in calls}
    assert documented == {
        name: str(bare(function))[1:-1]
        for module in (fairspec, fairspec.mechanisms, fairspec.spec)
        for name in module.__all__
        if inspect.isfunction(function := getattr(module, name))
    }
