"""For each example, a small change that makes it wrong: a text, and what replaces it."""

from pathlib import Path

EXAMPLES = Path(__file__).parents[3] / "examples" / "proofs"

TWINS = {
    "bisection": ("if sum(sizes[:middle]) <= deadline", "if sum(sizes[:middle]) < deadline"),
    "cheapest_machine": ("min(column)", "max(column)"),
    "dealing": ("result.count(k) + 1", "result.count(k)"),
    "fair_greedy": (
        "2 * spec.makespan(costs, result[0]) <= 3 * len(costs)",
        "spec.makespan(costs, result[0]) <= 1",
    ),
    "greedy": ("load[i] + costs[i][job])", "load[i])"),
    "list_scheduling": ("(2 * m - 1)", "(2 * m - 2)"),
    "longest_first": ("idlest = min(", "idlest = max("),
    "proportional_payments": ("/ m for", "/ (m + 1) for"),
    "second_prices": (" if i != winner[j])", ") - 1"),
}


def write_twin(name, folder):
    """The wrong file, beside copies of the examples that it may import."""
    for each in EXAMPLES.glob("*.py"):
        (folder / each.name).write_text(each.read_text(encoding="utf-8"), encoding="utf-8")
    path, (right, wrong) = folder / f"{name}.py", TWINS[name]
    text = path.read_text(encoding="utf-8")
    assert text.count(right) == 1
    path.write_text(text.replace(right, wrong), encoding="utf-8")
    return path
