"""The search for instances that break a bound, and for proofs that there are none.

`price` asks about all fair schedules, and `faults` about one mechanism. The files here serve both.
Goods are negative costs throughout, so a shorter schedule is always a better one.
Z3 proposes and refutes; a witness counts only once `evaluation`, which has no Z3 in it, has confirmed it.
"""
