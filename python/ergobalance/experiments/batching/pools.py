"""Where jobs run: in processes on this machine, or on a Dask cluster."""

import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Executor, ProcessPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache
from multiprocessing.connection import Connection
from typing import Any

from ergobalance.base.errors import InputError
from ergobalance.base.saving import writing

_CONNECT_SECONDS = 10
_MOST_WINDOWS_WORKERS = 61


@dataclass(frozen=True)
class Pool:
    """Workers that take jobs."""

    executor: Executor
    window: Callable[[], int]
    """How many jobs to hand over at a time, so that no worker waits for the log.

    It raises `BrokenExecutor` once the scheduler is lost.
    """


@contextmanager
def local_pool(workers: int) -> Iterator[Pool]:
    """Yields a pool of processes, and not threads, since a short run spends much time in Python."""
    if sys.platform == "win32":
        workers = min(workers, _MOST_WINDOWS_WORKERS)
    context = multiprocessing.get_context("spawn")
    lifeline, held = context.Pipe(duplex=False)
    with writing("The worker processes' shared memory"):
        executor = ProcessPoolExecutor(workers, context, _start_worker, (lifeline,))
    with lifeline, executor, held:
        with _ctrl_c_held_back():
            for _ in range(workers):
                executor.submit(int)  # A job starts a worker.
        yield Pool(executor, lambda: 3 * workers)


@contextmanager
def _ctrl_c_held_back() -> Iterator[None]:
    """Blocks Ctrl-C. Processes started meanwhile inherit that, and so load undisturbed."""
    if sys.platform == "win32":
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _start_worker(lifeline: Connection) -> None:
    """Makes a worker end as soon as the batch closes the lifeline, which even `kill -9` does."""

    def watch() -> None:
        try:
            lifeline.recv_bytes()
        finally:
            os._exit(0)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def cluster_pool(address: str) -> Iterator[Pool]:
    """Yields the workers of a Dask scheduler, which gives a lost worker's jobs to another."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError('--scheduler needs Dask: pip install "dask[distributed]"') from None
    connect: Any = Client
    try:
        client = connect(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"There is no Dask scheduler at {address}: {error}.") from None

    @lru_cache(maxsize=1)
    def threads(second: int) -> int:
        """Returns the cluster's threads, asked anew each second, since workers come and go."""
        try:
            return sum(client.nthreads().values())
        except OSError as error:
            raise BrokenExecutor from error

    def window() -> int:
        # Jobs that were handed over as the scheduler died would never come back.
        if client.status != "running":
            raise BrokenExecutor
        return 3 * max(1, threads(int(time.monotonic())))

    with client:
        try:
            yield Pool(client.get_executor(pure=False), window)
        except Exception as error:
            # Without its scheduler, a client raises errors of many kinds.
            if client.status != "running":
                raise BrokenExecutor from error
            raise
