"""The option `rent`: what it asks of the table and the other options, and the dues that it adds."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

from fairspec._output.fields import transfers_for
from fairspec._output.rent import BARRED_ROOMS
from fairspec._shared.text import counted, some_names
from fairspec._shared.units import Units
from fairspec._solving.result import Result
from impl.checking.ledger import Ledger
from impl.checking.rent import least_dues, rent_payments, rest_of_rent
from impl.errors import InputError, NoSchedule
from impl.model.instance import Instance
from impl.model.notions import ENVY_FREE
from impl.model.payment_schemes import MAXIMIN
from impl.model.team import Team
from impl.scheduling.planning import Method
from impl.scheduling.problem import Problem
from impl.scheduling.whole_cents import dues_in_cents

# The dues take m³ steps, which no deadline cuts short.
MAX_ROOMS = 100


def require_rent_options(
    method: Method, fairness: object, goods: object, payments: object, rate: object, alpha: object
) -> None:
    """Refuse what contradicts a rent."""
    _refuse(
        {
            f"--fairness {fairness}": (
                fairness not in (None, ENVY_FREE.name),
                "nobody may envy another's room",
            ),
            "--alpha": (alpha not in (1, "1"), "nobody may envy another's room"),
            "--chores": (goods not in (None, True), "the table says what each room is worth to each person"),
            f"--payments {payments}": (
                payments not in (None, MAXIMIN),
                "the worst off comes first (maximin)",
            ),
            "--rate": (rate is not None, "the table must be in the same money as the rent"),
            f"--method {method.name}": (not method.takes_terms, "each person gets exactly one room"),
        }
    )


def one_room_each(instance: Instance, team: Team) -> tuple[Instance, Team]:
    """The table and the terms of a flat."""
    (m, n), is_limited = instance.shape, {*team.min_jobs} - {0, 1} or {*team.max_jobs} - {1, None}
    couple = "for a couple, give one row with what each room is worth to the two together"
    _refuse(
        {
            "the portions": (bool(team.portions), f"a room costs the same whoever takes it; {couple}"),
            "--busy": (bool(team.busy), "only the rooms count"),
            "--min-jobs and --max-jobs": (bool(is_limited), "each person gets exactly one room"),
        }
    )
    if instance.in_seconds:
        raise InputError(
            "with --rent the table must say what each room is worth in money, and it holds times"
        )
    if m != n:
        people, rooms = some_names(instance.machines), some_names(instance.jobs)
        remedy = (
            "Leave out a room that stays empty or is common to all (--ignore ROOM)"
            if m < n
            else f"If two can share a room, count each bed (--copies ROOM=2); or {couple}"
        )
        raise InputError(
            f"--rent gives each person one room, but the table has {counted(m, 'person')} ({people}) and "
            f"{counted(n, 'room')} ({rooms}). {remedy}. If people and rooms are the wrong way round, give "
            "--jobs-in-rows or --machines-in-rows"
        )
    if m > MAX_ROOMS:
        raise InputError(f"--rent takes at most {MAX_ROOMS} rooms, and the table has {m:,}")
    return replace(instance, job_word="room"), replace(team, min_jobs=(), max_jobs=(1,) * m)


def _refuse(conflicts: Mapping[str, tuple[bool, str]]) -> None:
    for option, (is_given, reason) in conflicts.items():
        if is_given:
            raise InputError(f"leave out {option}: with --rent, {reason}")


def no_rents(problem: Problem, refusal: NoSchedule) -> NoSchedule:
    """The refusal in flatmates' words."""
    if "fairness" not in refusal.conflict:
        lead = "Not everyone can have a room of their own. " * refusal.proved
        return NoSchedule(f"{lead}{refusal}", refusal.proved, refusal.conflict)
    pins, bars = bool(problem.team.pinned), problem.has_forbidden
    causes = ["the promised rooms"] * pins + ["the rooms that someone cannot take"] * bars
    remedies = ["drop a --pin"] * pins + ["write 0 for a room that someone cannot take"] * bars
    finding = (
        "whatever the rents, someone would rather have another's room"
        if refusal.proved
        else "no rents were found at which nobody would rather have another's room, and there may be none"
    )
    rule = f"{BARRED_ROOMS} " * bars
    message = f"Given {' and '.join(causes)}, {finding}. {rule}You could {', or '.join(remedies)}."
    return NoSchedule(message, refusal.proved, refusal.conflict) if causes else refusal


def with_dues(result: Result, ledger: Ledger, rent: Fraction, units: Units) -> Result:
    """From a result with maximin payments."""
    payments = tuple(rent_payments(ledger, rent))
    exact, notes = rest_of_rent(rent, payments), []
    dues = dues_in_cents(ledger, exact)
    envy = ledger.shortfall(rest_of_rent(rent, dues))
    lowest, name = min(zip(rest_of_rent(rent, result.payments), result.machines, strict=True))
    if payments != result.payments:
        notes.append(
            f"No rent was let fall below 0, which changed the rents: {name} would otherwise have been paid "
            f"{units.money(-lowest)} to live here."
        )
    elif min(dues) < 0:
        enough = Fraction(sum(least_dues(ledger)), ledger.instance.denominator)
        notes.append(
            f"{name} is paid to live here. Without a rent below 0, someone would envy another's room, unless "
            f"the whole rent were at least {units.money(enough)}."
        )
    return replace(
        result,
        payments=payments,
        transfers=transfers_for(result.machines, payments),
        rent=rent,
        dues=tuple(dues),
        dues_envy=envy.amount if envy else Fraction(0),
        notes=(*notes, *result.notes),
    )
