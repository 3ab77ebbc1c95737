"""Running the command as its own process."""

import os
import signal
import subprocess
import sys
import time
from contextlib import contextmanager

import pytest

posix_only = pytest.mark.skipif(os.name != "posix", reason="uses POSIX signals or resource limits")


def command(line):
    return [sys.executable, "-m", "bandtoep_ff", *line.split()]


@contextmanager
def running(arguments, **options):
    """A process that is killed on the way out, if it still runs."""
    with subprocess.Popen(arguments, **options) as process:
        try:
            yield process
        finally:
            process.kill()


def wait_until(condition, seconds=90):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "the condition never held"
        time.sleep(0.02)


def capped(**caps):
    """A `preexec_fn` that sets resource limits, such as AS=2**32."""
    import resource

    def apply():
        signal.signal(signal.SIGINT, signal.SIG_DFL)  # A shell ignores it for background jobs.
        for name, value in caps.items():
            resource.setrlimit(getattr(resource, f"RLIMIT_{name}"), (value, value))

    return apply
