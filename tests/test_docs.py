"""The examples of the README and the manual, run as a reader would run them."""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from commands import run_command
from places import ROOT
from typer.main import get_command

import solvers.types
from enrich.cli import app

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.S | re.M)


def run(folder, *command):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(command, cwd=folder, env=os.environ | {"PATH": path}, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "sh")], ids=lambda page: page.name)
def test_commands(page, tmp_path):
    # Installing is left to .ci/run, and the test command is the one that is running.
    lines = (re.sub(r"^pip install .*? && ", "", line) for block in blocks(page, "sh") for line in block.splitlines())
    shown = ""
    for line in lines:
        if re.fullmatch(r"enrich [^|<>$*]*", re.sub(r"\".*?\"|'.*?'", "", line)):
            done = run_command(tmp_path, shlex.split(line)[1:])
            assert done.returncode == 0, done.stderr
            shown += done.stdout
        elif line != "pytest":
            shown += run(tmp_path, "bash", "-e", "-o", "pipefail", "-c", line)
    assert shown


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "python")], ids=lambda page: page.name)
def test_python(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    exec("\n".join(blocks(page, "python")), {})
    assert capsys.readouterr().out


def test_a_property_type_is_one_new_file(tmp_path):
    (tmp_path / "first.py").write_text(blocks(ROOT / "docs" / "architecture.md", "py")[0], encoding="utf-8")
    script = f"""
import solvers.types
solvers.types.__path__ = [*{list(solvers.types.__path__)!r}, "."]
import enrich
result = enrich.run(enrich.sample(), "out", types="default,first")
print(*result.search(property="first", verdict="violated")["sentence"], len(result.grammar.generate("PP")))
"""
    assert "146" in run(tmp_path, sys.executable, "-c", script).split()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for name, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", page.read_text(encoding="utf-8")):
        target = page.parent / name if name else page
        assert target.is_file()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


def test_the_help_lists_every_command_under_a_task(cli):
    shown = cli("--help").stdout
    assert "Clean a treebank:" in shown
    assert set(re.findall(r"^  ([a-z]+)  ", shown, re.M)) == set(get_command(app).commands)
