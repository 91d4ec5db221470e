"""A bound that the LP cannot see, since jobs come whole. It matters where a machine's costs are alike."""

from dataclasses import dataclass

from impl.checking.counting_bound.checker import CHORES_ONLY, count_jobs
from impl.checking.record import CertificateRecord, NoBound, tables_of, unless_timed
from impl.scheduling.problem import Problem


@dataclass(frozen=True)
class Counting(CertificateRecord):
    """Within a shorter time, the machines cannot hold all the jobs."""

    kind = "counting"
    source = "by counting jobs"

    def bound(self, problem: Problem) -> int | NoBound:
        if refusal := unless_timed(problem, self.kind):
            return refusal
        if problem.goods:
            return NoBound(CHORES_ONLY)
        verdict = count_jobs(tables_of(problem)[0])
        return verdict.bound if verdict.accepted else NoBound(verdict.fault)
