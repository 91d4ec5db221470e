"""The one way to run work in another process, which can be ended whatever it is doing.

A worker is a plain subprocess. Unlike one of `multiprocessing`, it does not import the user's script, and can
be started from standard input, a user's own pool or a Dask worker. It never outlives its parent.
"""
