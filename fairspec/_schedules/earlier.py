"""An earlier plan, carried over by name to a table in which machines and jobs may have come or gone."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from fairspec._reading.shape.grid import tidied
from fairspec._schedules.names import Placement, copied_name, name_indices
from fairspec._shared.text import some_names
from impl.errors import InputError
from impl.model.instance import Instance
from impl.model.team import FREE


@dataclass(frozen=True)
class EarlierPlan:
    """Jobs are named as in the user's table, without the numbers of their copies."""

    # For each of today's jobs, who had it. That is `FREE` if it is new, or if they have gone.
    owners: list[int]
    # How often each job occurred, and how often each of today's machines had it.
    copies: dict[str, int]
    held: dict[tuple[str, int], int]
    new_machines: list[str]
    gone_machines: list[str]


def carried_over(instance: Instance, placements: Sequence[Placement]) -> EarlierPlan:
    """It is an error if the plan shares too few names with the table."""
    machines, jobs = name_indices(instance, "the start")
    originals, written = instance.copy_of or instance.jobs, {each.job for each in placements}
    people = {
        name: machines.find(name) for name in dict.fromkeys(each.machine for each in placements) if name
    }
    owners, listed, held = [FREE] * len(originals), dict[str, int](), dict[tuple[str, int], int]()
    waiting: dict[range, list[tuple[int, int]]] = defaultdict(list)
    for name, machine, times in placements:
        if not name:
            continue
        owner, places = people.get(machine), jobs.find_copies(name) or jobs.find_copies(copied_name(name))
        job = originals[places[0]] if places else _gone_job(name, written)
        listed[job] = listed.get(job, 0) + times
        if places and times and owner is not None:
            held[job, owner] = held.get((job, owner), 0) + times
            if len(places) == times == 1 and owners[places[0]] == FREE:
                owners[places[0]] = owner
            else:
                waiting[jobs.copies(job)].append((owner, times))
    known = set(originals)
    _require_overlap({job: job in known for job in listed}, jobs.originals.names, "jobs")
    _require_overlap({name: at is not None for name, at in people.items()}, machines.names, "people")
    for places, takers in waiting.items():
        free = [at for at in places if owners[at] == FREE]
        for at, owner in zip(
            free, (owner for owner, times in sorted(takers) for _ in range(times)), strict=False
        ):
            owners[at] = owner
    present = set(people.values())
    new = [name for at, name in enumerate(machines.names) if at not in present]
    gone = dict.fromkeys(tidied(name) for name, at in people.items() if at is None)
    copies = {job: times for job, times in listed.items() if times}
    return EarlierPlan(owners, copies, held, new, list(gone))


def _gone_job(name: str, written: set[str]) -> str:
    """Without the number of its copy, if it is one."""
    stem = copied_name(name)
    return stem if {f"{stem} (1)", f"{stem} (2)"} <= written else name


def _require_overlap(is_known: dict[str, bool], names: Sequence[str], kind: str) -> None:
    """Half of the names on the smaller side must be on the other too."""
    if 2 * sum(is_known.values()) < max(1, min(len(is_known), len(names))):
        strangers = [f"{name!r:.60}" for name, known in is_known.items() if not known]
        fault = (
            f"it has {some_names(strangers, 4)}, which this one has not"
            if strangers
            else f"it names no {kind}"
        )
        raise InputError(f"the start is a plan for another table: {fault}")
