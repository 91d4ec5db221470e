"""The layouts of two public benchmark sets. Both start with the numbers of jobs and of machines.

Braun et al. then give one cost a line, job by job. Fanjul-Peyro and Ruiz repeat the number of machines,
and then give a line for each job, of `machine cost` pairs.
"""

import re
from itertools import islice

import numpy as np

from fairspec._reading.limits import limit_cells, limit_fields
from fairspec._reading.options import shown
from fairspec._reading.shape.grid import object_array
from fairspec._reading.shape.table import Table
from impl.errors import InputError

# No table has two or three numbers in its first row and a single one in its second.
_OPENING = re.compile(
    r"\s*+(\d{1,12})[ \t]++(\d{1,12})(?:[ \t]++\d)?[ \t]*+[\r\n]\s*+(?=[\d.eE+-]++ *+(?:[\r\n]|\Z))"
)
_SECOND_LINE_IS_PAIRS = re.compile(r"\S++\s++\S++[ \t]++\S")


def published_table(text: str) -> Table | None:
    if not (opening := _OPENING.match(text)):
        return None
    n, m = int(opening[1]), int(opening[2])
    limit_cells(m, n)
    limit_fields(text.count("\n"))
    has_pairs = _SECOND_LINE_IS_PAIRS.match(text, opening.end()) is not None
    skipped, step = (1, 2) if has_pairs else (0, 1)
    expected = skipped + step * n * m
    words = text[opening.end() :].split(maxsplit=expected)
    if len(words) != expected or not n * m:
        raise InputError(
            f"the first line announces {n:,} jobs on {m:,} machines, which takes {expected:,} more numbers, "
            f"but there are {'more' if len(words) > expected else f'{len(words):,}'}"
        )

    def place(job: int, machine: int) -> str:
        index = skipped + step * (job * m + machine)
        word = next(islice(re.compile(r"\S+").finditer(text, opening.end()), index, None))
        return f"line {len(text[: word.end()].splitlines())}"

    cells = object_array(words, expected)[skipped:].reshape(n, m, step)
    if has_pairs:
        if words[0] != str(m):
            raise InputError(f"the first line announces {m:,} machines, and the second {shown(words[0])}")
        if (astray := np.argwhere(cells[:, :, 0] != object_array(map(str, range(m)), m))).size:
            job, machine = astray[0]
            found = shown(cells[job, machine, 0])
            raise InputError(f"{place(job, machine)}: job {job} has {found} where machine {machine} is due")
    return Table(cells[:, :, -1], jobs_in_rows=True, place=place, may_transpose=False)
