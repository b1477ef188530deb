"""The `enrich` command. Commands only parse options, call the API and print."""

import gc
import os
import sys
from typing import Annotated, Any

import typer

from enrich.cli import (
    arabic,
    chunker,
    cleaning,
    constraints,
    enrichment,
    exploring,
    interrupts,
    ngram,
    parser,
    query,
    rewrite,
    suspects,
    tagger,
    variation,
    workbench,
)
from enrich.cli.console import fail, start_console
from enrich.cli.overview import ByTask
from enrich.job.gc_tuning import rare_collection
from treebank.errors import EnrichError
from treebank.formats.splitter import ADVICE

app = typer.Typer(
    help="Find a treebank's grammar, query it, follow its variation, and clean it.\n\n"
    "Start with: enrich run --sample -o out",
    cls=ByTask,
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.add_typer(enrichment.app)
app.add_typer(query.app)
app.add_typer(variation.app)
app.add_typer(exploring.app)
app.add_typer(suspects.app)
app.add_typer(cleaning.app)
app.add_typer(rewrite.app)
app.add_typer(workbench.app)
app.add_typer(constraints.app)
app.add_typer(parser.app, name="parser")
app.add_typer(chunker.app, name="chunker")
app.add_typer(tagger.app, name="tagger")
app.add_typer(arabic.app, name="arabic")
app.add_typer(ngram.app, name="ngram")


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"treebank-enrich {version('treebank-enrich')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[bool, typer.Option("--version", help="Show the version.", callback=_print_version)] = False,
) -> None:
    pass


def _can_skip(arguments: list[str]) -> bool:
    """Whether the command at hand has --skip-bad. Those that answer sentence by sentence do not."""
    command: Any = typer.main.get_command(app)
    for word in arguments[:2]:
        command = getattr(command, "commands", {}).get(word, command)
    return any(parameter.name == "skip_bad" for parameter in command.params)


def _restart_in_utf8() -> None:
    """In an ASCII locale, Python cannot decode other letters in patterns, words and file names."""
    if sys.getfilesystemencoding() == "ascii" and not all(map(str.isascii, sys.argv)):
        command = [sys.executable, "-X", "utf8", *sys.orig_argv[1:]]
        os.execve(sys.executable, command, os.environ | {"PYTHONUTF8": "1"})


def main() -> None:
    _restart_in_utf8()
    start_console()
    os.environ.setdefault("ARROW_DEFAULT_MEMORY_POOL", "system")  # Arrow's own pool hoards memory in each thread
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its idle threads spin, on cores that ours need
    interrupts.answer_in_command()
    with rare_collection():
        try:
            answer(sys.argv[1:])
        finally:
            gc.freeze()  # the process is about to end, so a last collection would only delay it


def answer(arguments: list[str]) -> None:
    """Run one command, and exit with its status."""
    try:
        app(arguments, prog_name="enrich")
    except EnrichError as error:
        fail(str(error) if _can_skip(arguments) else str(error).replace(ADVICE, "Mend it."))
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        fail(f"{error.filename or 'cannot write the output'}: {error.strerror or error}.")
    except MemoryError:
        fail("out of memory. Try --jobs 1, or a coarser --granularity.")
