"""Slow work in slices, so that a kernel can draw, and hear the next move, while it goes on."""

from collections.abc import Callable, Iterable, Iterator
from threading import Semaphore, Thread
from time import monotonic
from typing import Any, TypeVar

Item = TypeVar("Item")
SLICE = 0.06  # seconds


class Cancelled(BaseException):
    """Ends a job from inside its `pause`."""


class Job:
    """Runs `work`, which calls `pause` often, and hands its result to `then`.

    The work has a thread only so that it can be suspended. That thread runs while `advance`
    waits for it and at no other time, so nothing here needs a lock.
    """

    def __init__(self, work: Callable[[], Any], then: Callable[[Any], None]) -> None:
        self.then, self.done, self.worked = then, False, 0.0
        self.fraction, self.words = 0.0, ""  # how far it is
        self.so_far: Callable[[], Any] | None = (
            None  # makes a partial result, if there is a new one
        )
        self.show_at = 0.0  # the seconds of work after which a partial result is due
        self._go, self._stopped, self._cancelled = Semaphore(0), Semaphore(0), False
        self._result: Any = None
        self._error: Exception | None = None
        Thread(target=self._run, args=[work], daemon=True).start()

    def advance(self) -> None:
        """Work for one slice, or a little longer if pauses are rare."""
        began = monotonic()
        self._deadline = began + SLICE
        self._go.release()
        try:
            self._stopped.acquire()
        except KeyboardInterrupt:
            self._stopped.acquire()  # let it reach a pause, where it can be cancelled
            raise
        self.worked += monotonic() - began

    def result(self) -> Any:
        if self._error:
            raise self._error
        return self._result

    def worth_showing(self) -> bool:
        """Whether a partial result is due, and the whole one is not about to come anyway."""
        left = self.worked * (1 - self.fraction) / max(self.fraction, 1e-9)
        return self.so_far is not None and self.worked >= self.show_at and left > SLICE

    def cancel(self) -> None:
        self._cancelled = True
        self._go.release()

    def pause(self) -> None:
        if monotonic() > self._deadline:
            self._stopped.release()
            self._wait()

    def _wait(self) -> None:
        self._go.acquire()
        if self._cancelled:
            raise Cancelled

    def _run(self, work: Callable[[], Any]) -> None:
        try:
            self._wait()
            self._result = work()
        except Cancelled:
            pass
        except Exception as error:
            self._error = error
        finally:
            self.done = True
            self._stopped.release()


def so_far(items: Iterable[Item]) -> Iterator[list[Item]]:
    """The first item, the first two, the first three, …"""
    seen = []
    for item in items:
        seen.append(item)
        yield seen[:]
