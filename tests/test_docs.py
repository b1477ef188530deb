"""The examples of the README and the manual, run as a reader would run them."""

import doctest
import re
import shlex

import manual
import pytest
from places import ROOT
from typer.main import get_command

import solvers.types
from enrich.cli import app

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def read(page):
    return page.read_text(encoding="utf-8")


def for_pages_with(*languages):
    pages = [page for page in PAGES if any(manual.blocks(read(page), language) for language in languages)]
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


@for_pages_with("sh", "console")
def test_commands(page, tmp_path):
    everything = ""
    for example in manual.examples(read(page)):
        printed = manual.run(tmp_path, example.command)
        if example.shown is not None:
            assert manual.fits(example.shown, printed), f"$ {example.command}\n{printed}"
        everything += printed
    assert everything


@pytest.mark.parametrize(
    ("shown", "fits"),
    [
        ("3 hits.\na\nb", True),
        ("… hits.\n…", True),
        ("…\nb", True),
        ("4 hits.\n…", False),
        ("3 hits.\nb", False),
        ("3 hits.\na", False),
        ("…\nb\na", False),
        ("…\n3 hits.\na\nb", True),
        ("3 … b", False),
        ("", False),
    ],
)
def test_shown_output_may_lack_only_what_it_marks_as_left_out(shown, fits):
    assert manual.fits(shown, "3 hits.\na  \nb\n") == fits


@for_pages_with("python")
def test_python(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    exec("\n".join(manual.blocks(read(page), "python")), {})
    assert capsys.readouterr().out


@for_pages_with("pycon")
def test_python_with_its_output(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    lines = "\n".join(manual.blocks(read(page), "pycon"))
    test = doctest.DocTestParser().get_doctest(lines, {}, page.name, None, 0)
    assert not doctest.DocTestRunner(verbose=False).run(test).failed


def test_a_property_type_is_one_new_file(tmp_path):
    solver = manual.blocks(read(ROOT / "docs" / "architecture.md"), "py")[0]
    (tmp_path / "first.py").write_text(solver, encoding="utf-8")
    script = f"""
import solvers.types
solvers.types.__path__ = [*{list(solvers.types.__path__)!r}, "."]
import enrich
result = enrich.run(enrich.sample(), "out", types="default,first")
print(*result.search(property="first", verdict="violated")["sentence"], len(result.grammar.generate("PP")))
"""
    assert "146" in manual.run(tmp_path, shlex.join(["python", "-c", script])).split()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for name, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", read(page)):
        target = page.parent / name if name else page
        assert target.is_file()
        if anchor:
            headings = re.findall(r"^#+ (.*)", read(target), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


def test_the_help_lists_every_command_under_a_task(cli):
    shown = cli("--help").stdout
    assert "Clean a treebank:" in shown
    assert set(re.findall(r"^  ([a-z]+)  ", shown, re.M)) == set(get_command(app).commands)
