"""The steps that the automation misses in the code of `impl`. The folders mirror those of `impl`.

A hint supplies facts, which the kernel checks. It cannot change what must be proved, so it needs no trust.
"""
