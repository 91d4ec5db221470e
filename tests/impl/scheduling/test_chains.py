"""The example of docs/performance.md, on the real `find_chain`."""

import numpy as np

from impl.scheduling.kernels.chains import Moment, find_chain, set_up
from impl.scheduling.local.walks import Walker, shared_inputs
from impl.scheduling.lp.linear import LpDuals
from impl.scheduling.lp.reduced import ReducedCosts
from impl.scheduling.lp.relaxation import Relaxation
from impl.scheduling.scaled import Scaled
from tests.impl.scheduling.test_against_brute_force import pose

A, B, C = range(3)
W, X, Y, Z = range(4)


def test_a_chain_of_two_links_helps_where_no_single_move_does():
    problem = pose([[12, 12, 24, 24], [12, 24, 12, 24], [24, 24, 15, 3]])
    reduced = ReducedCosts(Relaxation(Scaled(problem)), LpDuals(np.full(3, 1 / 3), mean=0, bound=13))
    assert reduced.table.tolist() == [[0, 0, 4, 7], [0, 4, 0, 7], [4, 4, 1, 0]]
    walker = Walker(reduced, shared_inputs(reduced, fair=False, seed=0), [A, A, B, C], seed=0, index=0)
    inputs, walk, cuts, chain = walker.inputs, walker.walk, walker.cuts, walker.chain
    walk.penalty[:] = 1
    now = Moment(target=21, temperature=0, max_reduced=11, relief=0, cut_energy=0)
    set_up(inputs, walk, cuts, now.max_reduced)
    found = set()
    for job in [W, X, Y, Z] * 50:
        links, _ = find_chain(inputs, walk, cuts, chain, now, job)
        found.add(tuple(zip(chain.best_job[:links], chain.best_to[:links], strict=True)))
        assert walk.load.tolist() == [24, 12, 3]
    assert found == {(), ((W, B), (Y, C))}
