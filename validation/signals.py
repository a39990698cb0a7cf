"""Puts off Ctrl-C, and the other signals to stop, during a step that must not be cut short."""

import signal
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

TERMINATING = [
    getattr(signal, name) for name in ("SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)
]
"""The signals, besides Ctrl-C, that ask a process to end."""


@contextmanager
def uninterrupted() -> Iterator[None]:
    """A signal that arrives inside the block takes effect when the block ends."""
    arrived: list[int] = []
    try:
        with ExitStack() as restore:
            if threading.current_thread() is threading.main_thread():  # No other is interrupted.
                for number in (signal.SIGINT, *TERMINATING):
                    # Python could not restore a handler that it did not set.
                    if (handler := signal.getsignal(number)) not in (None, signal.SIG_IGN):
                        restore.callback(signal.signal, number, handler)
                        signal.signal(number, lambda number, frame: arrived.append(number))
            yield
    finally:
        for number in arrived:
            signal.raise_signal(number)
