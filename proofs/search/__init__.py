"""The search for instances that break a bound, and for proofs that there are none.

`price` finds the price of a built-in notion with payments, for which reductions are proved. `faults` answers
every other question, by running its functions on unknown costs. The files here serve both.
Goods are negative costs throughout, so a shorter schedule is always a better one.
Z3 proposes and refutes; a witness counts only once `evaluation`, which has no Z3 in it, has confirmed it.
"""
