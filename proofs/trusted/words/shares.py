"""Fair shares under portions, for the schedule A."""

from proofs.trusted.logic.notation import Family, sum_of, there_is
from proofs.trusted.logic.terms import Term
from proofs.trusted.words.definitions import SIZES, jobs
from proofs.trusted.words.variables import A, m, p, portion

WHOLE, ARE_PORTIONS = sum_of(m, portion), jobs.are_portions(portion)
EXCESS = jobs.excess_by_portion(A, portion)
SCHEDULE, POSITIVE = "A is a schedule", "each portion is positive"
GIVEN = {"sizes": SIZES, SCHEDULE: jobs.is_schedule(A), POSITIVE: ARE_PORTIONS}


def is_fair(payments: Family) -> Term:
    return jobs.is_proportional_by_portion(A, payments, portion)


CAN_BE_FAIR = there_is(p, is_fair)
