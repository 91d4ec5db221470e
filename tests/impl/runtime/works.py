"""Work for other processes, in a module that is quick to import."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

from impl.errors import InputError


def chatter(count):
    for number in range(count):
        print("noise", flush=True)
        yield number, sys.stdin.read()


def fail(kind):
    raise {"input": InputError("bad"), "memory": MemoryError(), "fault": KeyError("oops")}[kind]
    yield


def die_at_first(task):
    """Count the attempts in a file, and be killed in the first few."""
    path, deaths = task
    with open(path, "a") as file:
        file.write("x")
    if len(Path(path).read_text()) <= deaths:
        os.kill(os.getpid(), signal.SIGKILL)
    return os.getpid()


def linger(fifo):
    """Hold the pipe open, here and in a descendant."""
    with open(fifo, "w") as held:
        subprocess.Popen(["sh", "-c", "echo begun; sleep 600"], stdout=held)
        yield "begun"
        time.sleep(600)
