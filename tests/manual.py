"""Read the examples of the manual, and run them.

An `sh` block has one command a line, which must succeed. In a `console` block a command starts with `$ `, and goes on
while a quote is open. The lines below it are all that it prints, where `…` stands for any lines that are left out
(so also for a note that only some installations give), or for a part of one.
"""

import os
import re
import shlex
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from commands import run_command

DIRECTION_MARKS = re.compile("[\u200e\u200f\u2066-\u2069]")


@dataclass(frozen=True)
class Example:
    command: str
    shown: str | None = None  # None if the page does not claim to show the output


def blocks(text: str, language: str) -> list[str]:
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.S | re.M)


def examples(text: str) -> list[Example]:
    found = []
    for language, block in re.findall(r"^```(sh|console)\n(.*?)^```", text, re.S | re.M):
        found += _commands(block) if language == "sh" else _transcript(block)
    return found


def _commands(block: str) -> list[Example]:
    # Installing is left to .ci/run, and the test command is the one that is running.
    lines = [re.sub(r"^pip install .*? && ", "", line) for line in block.splitlines()]
    return [Example(line) for line in lines if line != "pytest"]


def _transcript(block: str) -> list[Example]:
    before, *parts = re.split(r"^\$ ", block, flags=re.M)
    assert not before, f"a console block must start with a command: {before}"
    found = []
    for part in parts:
        command, *lines = part.splitlines()
        while re.search("[\"']", _unquoted(command)):
            command += "\n" + lines.pop(0)
        found.append(Example(command, "\n".join(lines)))
    return found


def _unquoted(command: str) -> str:
    return re.sub(r"\".*?\"|'.*?'", "", command, flags=re.S)


def run(folder: Path, command: str) -> str:
    """What a terminal would show: both streams, in the order in which they were written."""
    if command.startswith("enrich open "):
        return _greeting(folder, command)
    if re.fullmatch(r"enrich [^|<>$*]*", _unquoted(command)):
        done = run_command(folder, shlex.split(command)[1:], one_stream=True)
        status, printed = done.returncode, done.stdout
    else:
        with _start(folder, command) as shell:
            printed, _ = shell.communicate()
        status = shell.returncode
    assert status == 0, f"$ {command}\n{printed}"
    return printed


def _start(folder: Path, command: str) -> subprocess.Popen:
    settings = {
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
        "PYTHONUNBUFFERED": "1",
        "XDG_STATE_HOME": str(folder / ".state"),
    }
    return subprocess.Popen(
        ["bash", "-e", "-o", "pipefail", "-c", command],
        cwd=folder,
        env=os.environ | settings,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
    )


def _greeting(folder: Path, command: str) -> str:
    """What the workbench prints up to the line after its address. It is then stopped."""
    printed = ""
    with _start(folder, f"exec {command} --no-browser") as server:
        try:
            for line in server.stdout:
                printed += line
                if line.startswith("http://"):
                    return printed + server.stdout.readline()
        finally:
            server.kill()
    raise AssertionError(f"$ {command}\n{printed}")


def fits(shown: str, printed: str) -> bool:
    """Whether the page shows what was printed. What a reader cannot see, as at the end of a line, does not count."""
    pattern = ""
    for line in _visible_lines(shown):
        if line.strip() == "…":
            pattern += r"(?:.*\n)*?"
        else:
            pattern += ".+".join(map(re.escape, line.split("…"))) + r"\n"
    text = "".join(line + "\n" for line in _visible_lines(printed))
    return re.fullmatch(pattern, text) is not None


def _visible_lines(text: str) -> list[str]:
    return [line.rstrip() for line in DIRECTION_MARKS.sub("", text).rstrip().splitlines()]
