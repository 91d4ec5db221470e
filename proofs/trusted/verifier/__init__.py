"""From a function's Python source and its contracts to conditions that the kernel can prove.

If every condition is a theorem, the function ends without an exception on all arguments that meet its
preconditions, and its result meets its postconditions. docs/proofs.md describes the subset of Python.
"""
