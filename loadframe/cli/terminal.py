"""Signals and typed lines, for the commands that run until they are told to stop."""

import math
import queue
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass

import click


def positive(_context: click.Context, _option: click.Parameter, seconds: float | None) -> float | None:
    """Check an option that is a length of time."""
    if seconds is not None and not 0 < seconds < math.inf:
        raise click.BadParameter("give a number of seconds above zero.")
    return seconds


@dataclass
class Stop:
    """Whether somebody has asked the command to end."""

    asked: bool = False


@contextmanager
def stop_requests() -> Iterator[Stop]:
    """Turn Ctrl-C, SIGTERM and a closed terminal into a request, so that none can interrupt a write."""
    stop = Stop()

    def ask(*_: object) -> None:
        stop.asked = True

    # Without SIGTTIN ignored, a background job that reads its terminal is suspended.
    handlers = {"SIGINT": ask, "SIGTERM": ask, "SIGBREAK": ask, "SIGHUP": ask, "SIGTTIN": signal.SIG_IGN}
    earlier = {}
    for name, handler in handlers.items():
        number = getattr(signal, name, None)
        under_nohup = name == "SIGHUP" and number and signal.getsignal(number) == signal.SIG_IGN
        if number and not under_nohup and threading.current_thread() is threading.main_thread():
            earlier[number] = signal.signal(number, handler)  # type: ignore[arg-type]
    try:
        yield stop
    finally:
        for number, previous in earlier.items():
            signal.signal(number, previous)


def typed_lines() -> "queue.SimpleQueue[str | None]":
    """The lines of standard input as they come, and None at its end or if there is none."""
    lines: queue.SimpleQueue[str | None] = queue.SimpleQueue()

    def read() -> None:
        # Unbuffered, since a thread that waits inside a buffer breaks the interpreter's exit.
        with suppress(AttributeError, OSError, ValueError):
            for line in iter(sys.stdin.buffer.raw.readline, b""):  # type: ignore[union-attr]
                lines.put(line.decode("utf-8-sig", "replace").strip())
        lines.put(None)

    threading.Thread(target=read, name="keyboard", daemon=True).start()
    return lines
