"""A second interpreter for one call of pure Python, such as drawing the figures, which a thread could not speed up.

It only saves time: if it fails or is killed, the call is made here. ProcessPoolExecutor would wait for ever for a
worker that is killed in mid-answer, and would need a main guard in users' scripts.
"""

import os
import pickle
import subprocess
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from typing import Any, TypeVar

R = TypeVar("R")
_PROGRAM = """
import gc, importlib, os, pickle, sys
gc.disable()
importlib.import_module(sys.argv[1])
work, arguments = pickle.load(sys.stdin.buffer)
pickle.dump(work(*arguments), sys.stdout.buffer)
sys.stdout.flush()
os._exit(0)
"""


class SecondProcess:
    def __init__(self, process: "subprocess.Popen[bytes] | None", waiter: ThreadPoolExecutor) -> None:
        self._process, self._waiter = process, waiter

    def begin(self, work: Callable[..., R], *arguments: Any) -> Callable[[], R]:
        """Start `work(*arguments)`, and return the function that waits for its result."""
        process = self._process
        if process is None:
            return lambda: work(*arguments)
        answer: Future[tuple[bytes, bytes]] = self._waiter.submit(process.communicate, pickle.dumps((work, arguments)))

        def result() -> R:
            failed = answer.exception() or process.returncode
            return work(*arguments) if failed else pickle.loads(answer.result()[0])

        return result


@contextmanager
def second_process(module: str, wanted: bool) -> Iterator[SecondProcess]:
    """Starts at once, so that `module` is imported by the time that the call comes. It ends with the block."""
    with ExitStack() as stack:
        process = _start(module) if wanted else None
        if process:
            stack.enter_context(process)
        waiter = stack.enter_context(ThreadPoolExecutor(1))
        if process:
            stack.callback(process.kill)
        yield SecondProcess(process, waiter)


def _start(module: str) -> "subprocess.Popen[bytes] | None":
    settings = {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path)), "OPENBLAS_NUM_THREADS": "1"}
    command = [sys.executable or "", "-P", "-c", _PROGRAM, module]
    try:
        return subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, env=os.environ | settings
        )
    except OSError:
        return None
