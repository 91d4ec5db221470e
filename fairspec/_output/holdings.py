"""Each machine's jobs as the views list them, with the copies of a job together."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from fairspec._shared.text import repeated
from impl.model.instance import Instance


class Holding(NamedTuple):
    """`units` is the cost of all the copies, over the table's denominator."""

    label: str
    copies: int
    units: int


def holdings(instance: Instance, machine: int, jobs: Sequence[int]) -> list[Holding]:
    if not jobs:
        return []
    originals = instance.copy_of or instance.jobs
    names = [originals[job] for job in jobs]
    costs = dict(zip(names, instance.units[machine, list(jobs)].tolist(), strict=True))
    return [
        Holding(repeated(name, count), count, count * costs[name]) for name, count in Counter(names).items()
    ]
