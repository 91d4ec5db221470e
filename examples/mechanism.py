"""Mechanisms to try with `fairspec search --mechanism examples/mechanism.py:greedy`.

A mechanism takes the costs, a row for each machine, and returns a machine for each job.
It may return payments too.
"""


def greedy(costs):
    """Give each job in turn to the machine that would finish it first."""
    loads, assignment = [0] * len(costs), []
    for column in zip(*costs, strict=True):
        machine = min(range(len(costs)), key=lambda i: loads[i] + column[i])
        loads[machine] += column[machine]
        assignment.append(machine)
    return assignment


def cheapest_at_cost(costs):
    """Give each job to its cheapest machine, and pay that machine what the job costs it."""
    payments, assignment = [0] * len(costs), []
    for column in zip(*costs, strict=True):
        machine = column.index(min(column))
        payments[machine] += column[machine]
        assignment.append(machine)
    return assignment, payments


def within_twice(costs):
    """A restriction for `--where`: no job costs one machine more than twice what it costs another."""
    return all(a <= 2 * b for column in zip(*costs, strict=True) for a in column for b in column)
