"""Ctrl-C and `kill` become exceptions, so that partial output is removed, and are never lost on the way.

Python discards an exception that is raised in a finaliser, and signals may come at any time.
"""

import _thread
import signal
import sys
import threading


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
