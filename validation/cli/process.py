"""The command as a process: closed or failing streams, and signals."""

import errno
import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import NoReturn

from ..signals import TERMINATING


def is_closed_pipe(error: BaseException | None) -> bool:
    if sys.platform == "win32" and isinstance(error, OSError) and not error.filename:
        return error.errno in (errno.EPIPE, errno.EINVAL)
    return isinstance(error, BrokenPipeError)


def _point_at_null(descriptor: int, flags: int = os.O_WRONLY) -> None:
    null = os.open(os.devnull, flags)
    if null != descriptor:
        os.dup2(null, descriptor)
        os.close(null)
    os.set_inheritable(descriptor, True)


@contextmanager
def standard_streams() -> Iterator[None]:
    """In UTF-8, and there even if the caller closed them: else the next file takes their place."""
    # Results that go nowhere are an error, which a read-only descriptor gives. Notes are not.
    for name, descriptor, flags in (("stdout", 1, os.O_RDONLY), ("stderr", 2, os.O_WRONLY)):
        if getattr(sys, name) is None:
            _point_at_null(descriptor, flags)
            setattr(sys, name, os.fdopen(descriptor, "w", closefd=False))
    streams = sys.stdout, sys.stderr
    for stream in streams:
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(encoding="utf-8", errors="replace")
    try:
        yield
    finally:
        for stream in streams:
            try:
                stream.flush()
            except OSError:  # Python would try again as it exits, and make the status 120.
                _point_at_null(stream.fileno())


class Terminated(BaseException):
    """Raised for a signal that asks the command to end. Its argument is the signal's number."""


def _terminate(number: int, frame: object) -> NoReturn:
    raise Terminated(number)


@contextmanager
def stopping_on_signals() -> Iterator[None]:
    """These unwind as Ctrl-C does, so that workers are ended and drafts removed."""
    with ExitStack() as restore:
        if threading.current_thread() is threading.main_thread():
            for number in TERMINATING:
                if signal.getsignal(number) == signal.SIG_DFL:  # Not under nohup.
                    restore.callback(signal.signal, number, signal.signal(number, _terminate))
        try:
            yield
        except Terminated as stop:
            sys.exit(128 + stop.args[0])
