"""Executors for long jobs: this machine's processes, or a Dask cluster."""

import logging
import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, CancelledError, Executor, ProcessPoolExecutor
from contextlib import contextmanager

from ..errors import BandtoepError, InputError, missing_extra

_CONNECT_SECONDS = 4


def _follow_parent() -> None:
    """Leave Ctrl-C to the parent, and end with it even if it is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def wait() -> None:
        parent = multiprocessing.parent_process()
        assert parent is not None
        parent.join()
        os._exit(1)

    threading.Thread(target=wait, daemon=True).start()


@contextmanager
def process_executor(workers: int) -> Iterator[Executor]:
    """Worker processes. They are spawned, because a fork would copy other threads' locks."""
    pool = ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"), _follow_parent)
    try:
        yield pool
    except BrokenExecutor:
        raise BandtoepError("a worker process was killed, perhaps for lack of memory") from None
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


@contextmanager
def dask_executor(address: str, note: Callable[[str], None]) -> Iterator[Executor]:
    """The cluster of a running Dask scheduler, which redoes the pieces of a worker that dies."""
    try:
        import distributed
    except ImportError:
        raise missing_extra("a scheduler", "Dask", "cluster") from None
    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(
            f"no Dask scheduler answers at {address} ({error}); start one with `dask scheduler`, "
            "and give the address that it prints"
        ) from None
    try:
        if not client.nthreads():
            note(f"waiting for workers; start some with `dask worker {address}`")
        yield client.get_executor(pure=False)
    except (CancelledError, distributed.KilledWorker, distributed.comm.CommClosedError) as error:
        raise BandtoepError(f"the cluster at {address} stopped working: {error!r}") from None
    except ModuleNotFoundError as error:
        raise BandtoepError(f"a worker lacks {error.name}; install this package there") from None
    finally:
        client.close(timeout=1)
