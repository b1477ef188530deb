"""Ctrl-C and `kill` become exceptions, so that partial output is removed, and are never lost on the way.

Python discards an exception that is raised in a finaliser or in a hook around a fork, and signals may come at any time.
"""

import _thread
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager


class _Terminated(SystemExit):
    """What KeyboardInterrupt is to Ctrl-C, this is to `kill`."""


def answer_in_command() -> None:
    """Take over the signals of this process, which a command may do and a library call may not."""

    def terminate(number: int, _frame: object) -> None:
        raise _Terminated(128 + number)

    def raise_again(discarded: "sys.UnraisableHookArgs") -> None:
        number = {KeyboardInterrupt: signal.SIGINT, _Terminated: signal.SIGTERM}.get(discarded.exc_type)
        if number:
            threading.Timer(0.01, _thread.interrupt_main, [number]).start()  # at once, it would land in this hook
        else:
            sys.__unraisablehook__(discarded)

    signal.signal(signal.SIGTERM, terminate)
    sys.unraisablehook = raise_again


def answer_in_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers Ctrl-C
    signal.signal(signal.SIGTERM, signal.SIG_DFL)


@contextmanager
def deferred() -> Iterator[None]:
    """Answer signals only when the block ends. Processes that start in it are deaf to Ctrl-C from the first."""
    came: list[int] = []

    def answer() -> None:
        if came:
            signal.raise_signal(came[0])

    with ExitStack() as undo:
        undo.callback(answer)
        if threading.current_thread() is threading.main_thread():  # the only one that runs handlers
            for number in (signal.SIGINT, signal.SIGTERM):
                if callable(handler := signal.getsignal(number)):
                    undo.callback(signal.signal, number, handler)
                    signal.signal(number, lambda caught, _: came.append(caught))
        if hasattr(signal, "pthread_sigmask"):
            mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
            undo.callback(signal.pthread_sigmask, signal.SIG_SETMASK, mask)
        yield
