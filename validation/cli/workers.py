"""The worker processes of `--jobs`, which end with the command however it is stopped."""

import atexit
import gc
import multiprocessing
import os
import signal
import sys
import threading
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from contextlib import contextmanager
from typing import ParamSpec, TypeVar

from eos_models import PluginWarning

from ..signals import uninterrupted
from .console import note

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")
_MOST_ON_WINDOWS = 61
FEW_CORES = min(
    4, len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
)


def collect_garbage_rarely() -> None:
    """Compiling and plotting make many long-lived objects, which collections only revisit."""
    gc.set_threshold(100_000, 20, 20)
    atexit.register(gc.freeze)  # Or the last collection would take seconds.


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _start_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent deals with Ctrl-C.
    warnings.simplefilter("ignore", PluginWarning)  # And has reported these.
    threading.Thread(target=_end_with_parent, daemon=True).start()  # But it may be killed.
    collect_garbage_rarely()


@contextmanager
def _deaf_to_ctrl_c() -> Iterator[None]:
    """A process that starts meanwhile stays so, from long before it reaches `_start_worker`."""
    if sys.platform == "win32":
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


class _Pool(ProcessPoolExecutor):
    """Its tasks end when its workers are stopped. They cannot be cancelled first, since Python 3.11
    then prints a traceback."""

    def submit(
        self,
        fn: Callable[_Arguments, _Result],
        /,
        *args: _Arguments.args,
        **kwargs: _Arguments.kwargs,
    ) -> Future[_Result]:
        # This may start a worker, and one that is only half started cannot be stopped.
        with uninterrupted(), _deaf_to_ctrl_c():
            future = super().submit(fn, *args, **kwargs)
        vars(future)["cancel"] = lambda: False
        return future


@contextmanager
def workers(jobs: int) -> Iterator[Executor | None]:
    if jobs == 1:
        yield None
        return
    if sys.platform == "win32" and jobs > _MOST_ON_WINDOWS:
        note(f"Windows allows {_MOST_ON_WINDOWS} worker processes, so that many are used.")
        jobs = _MOST_ON_WINDOWS
    others = set(multiprocessing.active_children())
    # Forking is unsafe beside the progress bar's thread.
    context = multiprocessing.get_context("spawn")
    with _Pool(jobs, context, _start_worker) as pool:
        try:
            yield pool
        except BaseException:
            for worker in set(multiprocessing.active_children()) - others:
                worker.terminate()
            raise
