"""Worker processes that all apply one function.

Each has its own pipe. ProcessPoolExecutor shares one, and waits for ever if a worker is killed in mid-answer.
"""

import gc
import os
import threading
import traceback
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from multiprocessing import Pipe, Process, get_start_method, parent_process
from multiprocessing.connection import Connection
from queue import SimpleQueue
from typing import Any, TypeVar

from enrich import interrupts
from enrich.garbage import rare_collection
from treebank.errors import EnrichError

T = TypeVar("T")
R = TypeVar("R")


@contextmanager
def workers(work: Callable[[T], R], count: int) -> Iterator[Callable[[T], "Future[R]"]]:
    """A function that hands an item to the next idle worker. The workers end with the block, busy or not."""
    idle: SimpleQueue[tuple[Connection, bool]] = SimpleQueue()  # each pipe, and whether its worker has `work`
    forked = get_start_method() == "fork"  # a forked worker inherits `work`; any other is sent it with its first item

    def ask(item: T) -> R:
        pipe, has_work = idle.get()
        answer: R
        try:
            if not has_work:
                pipe.send(work)
            pipe.send(item)
            answer, error = pipe.recv()
        except (EOFError, OSError):
            raise EnrichError("a worker process was killed, perhaps for lack of memory. Try --jobs 1.") from None
        finally:
            idle.put((pipe, True))
        if error is not None:
            raise error
        return answer

    with ExitStack() as pipes, ThreadPoolExecutor(count) as threads, ExitStack() as processes:
        for _ in range(count):
            ours, theirs = Pipe()
            idle.put((pipes.enter_context(ours), forked))
            with theirs, interrupts.deferred():
                process = Process(target=_serve, args=(work if forked else None, theirs), daemon=True)
                process.start()
                processes.callback(process.join)
                processes.callback(process.kill)
        yield lambda item: threads.submit(ask, item)


def _serve(work: Callable[[Any], Any] | None, pipe: Connection) -> None:
    interrupts.answer_in_worker()
    gc.freeze()  # a collection that visited what was inherited would copy its pages
    threading.Thread(target=_leave_with_parent, daemon=True).start()
    with rare_collection(), suppress(EOFError, OSError):  # either error means that the parent is gone
        work = work or pipe.recv()
        while True:
            try:
                pipe.send((work(pipe.recv()), None))
            except Exception as error:
                if not isinstance(error, EnrichError):
                    error.add_note(f"In a worker process:\n{traceback.format_exc()}")
                pipe.send((None, error))


def _leave_with_parent() -> None:
    if parent := parent_process():
        parent.join()
        os._exit(1)
