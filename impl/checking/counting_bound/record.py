"""A bound that the LP cannot see, since jobs come whole. It matters where a machine's costs are alike."""

from dataclasses import dataclass

from impl.checking.arguments import tables_of
from impl.checking.counting_bound.checker import CHORES_ONLY, count_jobs
from impl.checking.record import CertificateRecord, NoBound, unless_timed
from impl.model.request import Request


@dataclass(frozen=True)
class Counting(CertificateRecord):
    """Within a shorter time, the machines cannot hold all the jobs."""

    kind = "counting"
    source = "by counting jobs"

    def bound(self, request: Request) -> int | NoBound:
        if refusal := unless_timed(request, self.kind):
            return refusal
        if request.goods:
            return NoBound(CHORES_ONLY)
        ruling = count_jobs(tables_of(request)[0])
        return ruling.bound if ruling.accepted else NoBound(ruling.fault)
