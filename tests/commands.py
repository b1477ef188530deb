"""Run a command inside the test process, which saves a second of imports each time."""

import contextlib
import io
import subprocess
from unittest import mock

from enrich import cli
from treebank.errors import log


def run_command(folder, arguments, stdin="", one_stream=False):
    """As `subprocess.run` would. An exception that would have been a traceback is raised.

    With `one_stream`, standard error goes to standard output, as on a terminal.
    """
    out, err = (io.TextIOWrapper(io.BytesIO(), "utf-8", write_through=True) for _ in range(2))
    if one_stream:
        err = out
    streams = {"stdin": io.TextIOWrapper(io.BytesIO(stdin.encode()), "utf-8"), "stdout": out, "stderr": err}
    status, level = 0, log.level
    with contextlib.chdir(folder), mock.patch.multiple("sys", **streams), mock.patch.object(log, "handlers"):
        try:
            cli.start_console()
            cli.answer(list(map(str, arguments)))
        except SystemExit as end:
            status = end.code or 0
        finally:
            log.setLevel(level)
    return subprocess.CompletedProcess(
        arguments, status, out.buffer.getvalue().decode(), err.buffer.getvalue().decode()
    )
