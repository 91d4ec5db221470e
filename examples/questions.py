"""Known results as questions for `fairspec search`. docs/recipes.md asks each of them."""

from fairspec import spec


def list_scheduling(costs, order=None):
    """Give each job in turn to the machine that is least loaded so far."""
    loads, assignment = [0] * len(costs), [0] * len(costs[0])
    for job in order or range(len(assignment)):
        assignment[job] = machine = loads.index(min(loads))
        loads[machine] += costs[machine][job]
    return assignment


def longest_first(costs):
    return list_scheduling(costs, sorted(range(len(costs[0])), key=lambda job: -costs[0][job]))


def second_prices(costs):
    """Give each job to its cheapest machine, and pay that machine the next lowest cost."""
    assignment, payments = [], [0] * len(costs)
    for column in zip(*costs, strict=True):
        assignment.append(machine := column.index(min(column)))
        payments[machine] += spec.smallest(column[:machine] + column[machine + 1 :])
    return assignment, payments


def meets_the_shares(costs, assignment):
    """No machine bears more than its maximin share."""
    loads = spec.loads(costs, assignment)
    return spec.every(load <= spec.maximin_share(costs, i) for i, load in enumerate(loads))


def the_shares_can_be_met(costs):
    return spec.some(meets_the_shares(costs, each) for each in spec.all_schedules(len(costs), len(costs[0])))


def take_turns(costs):
    """The machines take turns, and each takes the job that is cheapest for it."""
    left, assignment = list(range(len(costs[0]))), [0] * len(costs[0])
    for turn in range(len(left)):
        machine = turn % len(costs)
        left.remove(job := min(left, key=costs[machine].__getitem__))
        assignment[job] = machine
    return assignment


def load_over_share(costs, assignment):
    loads = spec.loads(costs, assignment)
    return spec.largest(load / spec.maximin_share(costs, i) for i, load in enumerate(loads))
