"""Work that says how far it is, and stops when nobody is waiting for it."""

import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, Future
from contextlib import suppress
from contextvars import ContextVar
from typing import NamedTuple, ParamSpec, TypeVar

_Item = TypeVar("_Item")
_Arguments = ParamSpec("_Arguments")
_PULSE = 0.2  # s; only a write shows that the browser has gone.


class Step(NamedTuple):
    text: str
    share: float | None = None
    """Of the work that is done, if that is known."""


class _Abandoned(BaseException):
    """Not an `Exception`, which the harness would report as a model's failure."""


_listener: ContextVar[Callable[[Step], None]] = ContextVar("listener", default=lambda step: None)


def report(text: str, share: float | None = None) -> None:
    _listener.get()(Step(text, share))


def each(doing: str, names: Sequence[str]) -> Iterator[str]:
    for done, name in enumerate(names):
        report(f"{doing} {name}", done / len(names))
        yield name


class Counting(Executor):
    """Runs each task at once. It gives progress to a search whose length is not known."""

    def __init__(self, doing: str) -> None:
        self._doing, self._count = doing, 0

    def submit(
        self,
        task: Callable[_Arguments, _Item],
        /,
        *args: _Arguments.args,
        **kwargs: _Arguments.kwargs,
    ) -> Future[_Item]:
        self._count += 1
        report(f"{self._doing}: step {self._count}")
        future: Future[_Item] = Future()
        future.set_result(task(*args, **kwargs))
        return future


def watched(work: Callable[[], _Item]) -> Iterator[Step | _Item]:
    """The latest step at intervals, then the result. Closing this stops the work at a step."""
    latest, results, abandoned = Step("Working"), [], threading.Event()

    def listen(step: Step) -> None:
        nonlocal latest
        latest = step
        if abandoned.is_set():
            raise _Abandoned

    def run() -> None:
        _listener.set(listen)
        with suppress(_Abandoned):
            results.append(work())

    worker = threading.Thread(target=run, daemon=True)
    worker.start()
    try:
        worker.join(_PULSE)
        while worker.is_alive():
            yield latest
            worker.join(_PULSE)
        yield from results
    finally:
        abandoned.set()
