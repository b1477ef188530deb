"""Options that several commands share, so that they look alike everywhere."""

import functools
import inspect
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from enrich.api.trees import Treebank
from treebank.errors import EnrichError, InputError, log, plural
from treebank.files import atomic_text
from treebank.formats.corpus import Corpus, skipped_text
from treebank.formats.decoding import read_chunks
from treebank.formats.fields import FieldReader
from treebank.tagsets.schemes import scheme_names

Paths = Annotated[list[Path], Argument(metavar="PATH", help="Treebank files or folders; - for standard input.")]
OutFile = Annotated[Path, Option("--output", "-o", metavar="FILE", help="The file to write.")]
OutOrShown = Annotated[
    Path | None, Option("--output", "-o", metavar="FILE", help="The file to write.  [default: standard output]")
]
OutFolder = Annotated[
    Path,
    Option("--output", "-o", metavar="DIR", help="A new folder, or one written earlier by this command."),
]
Encoding = Annotated[
    str | None, Option(metavar="NAME", help="Code page of input that is not UTF-8 or UTF-16, such as cp1256.")
]
SkipBad = Annotated[bool, Option("--skip-bad", help="Skip broken trees and save their text, instead of stopping.")]
Fields = Annotated[
    str | None, Option(metavar="TEMPLATE", help="Take fields from file names, as in '{year}.{text}.{genre}.psd'.")
]
Metadata = Annotated[
    Path | None,
    Option(metavar="FILE", help="Take fields from a CSV or .xlsx table with a column of files or sentence IDs."),
]
Jobs = Annotated[int | None, Option("--jobs", "-j", metavar="N", help="Cores to use.  [default: all cores]")]

_INDUCTION = {
    "granularity": (
        str,
        "LEVEL",
        "coarse (NP), function (NP-SBJ) or full (also whole ATB tags).",
    ),
    "tagset": (
        str,
        "NAME",
        f"The labelling scheme: {', '.join(scheme_names())}.  [default: detected]",
    ),
    "keep": (str, "FEATURES", "Tag features to add to categories, such as case,gender."),
    "mapping": (Path, "FILE", "Your own categories: a label and its category on each line."),
    "heads": (Path, "FILE", "Your own head table, for the head and dependency types."),
    "drop_empty": (bool, None, "Do not count empty elements as children."),
    "types": (
        str,
        "TYPES",
        "Property types, split by commas. 'default' is the usual seven; "
        "'all' adds head, dependency, valency, government, agreement and coindex.",
    ),
    "min_support": (int, "N", "Least support of a property."),
    "min_confidence": (
        float,
        "C",
        "Least confidence of a property; 1 gives a strict grammar.",
    ),
    "min_rule_count": (int, "N", "Leave rules seen fewer times out of the grammar."),
    "strong_count": (int, "N", "Training phrases that make a property strong.  [default: by corpus size]"),
}


_DEFAULTS = {"granularity": "coarse", "min_support": 1, "min_confidence": 0.99, "min_rule_count": 1}
Command = Callable[..., None]


def induction_options(defaults: Mapping[str, object] | None = None) -> Callable[[Command], Command]:
    """Put the options of `enrich.induce` in place of a command's `**options`, which gets those given."""
    shown = _DEFAULTS | dict(defaults or {})

    def decorate(command: Command) -> Command:
        signature = inspect.signature(command)
        parameters = [p for p in signature.parameters.values() if p.kind is not p.VAR_KEYWORD]
        for name, (kind, metavar, text) in _INDUCTION.items():
            text += f"  [default: {shown[name]}]" if name in shown else ""
            annotation: Any = Annotated[kind | None, Option(f"--{name.replace('_', '-')}", metavar=metavar, help=text)]
            parameters.append(
                inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation)
            )

        @functools.wraps(command)
        def wrapper(**given: Any) -> None:
            command(**{name: value for name, value in given.items() if name not in _INDUCTION or value is not None})

        wrapper.__signature__ = signature.replace(parameters=parameters)  # type: ignore[attr-defined]
        wrapper.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
        return wrapper

    return decorate


def guard_input(output: Path | None, *inputs: Path | None) -> None:
    """Refuse to write over a file that the command reads."""
    if output and output.is_file() and any(path and path.is_file() and output.samefile(path) for path in inputs):
        raise EnrichError(f"{output}: this is an input too. Name another file to write.")


def open_input(
    paths: Path | list[Path],
    encoding: str | None,
    outputs: Iterable[Path | None] = (),
    models: Iterable[Path | None] = (),
    skip_bad: bool = False,
    fields: str | None = None,
    metadata: Path | None = None,
) -> Treebank:
    """A command's input, which must not be empty. Neither it nor `models` may be among the `outputs`."""
    corpus = Corpus(
        paths if isinstance(paths, list) else [paths], encoding, skip_bad, FieldReader(fields, metadata, encoding)
    )
    for output in outputs:
        guard_input(output, *(source.path for source in corpus.sources), *models, metadata)
    if not any(text.strip() for source in corpus.sources for text in read_chunks(source.path, "latin-1", source.shown)):
        raise InputError("this file is empty.", corpus.sources[0].shown)
    return Treebank(corpus)


def save_skipped(treebank: Treebank, output: Path) -> None:
    """Save what --skip-bad left out beside a command's output file."""
    if treebank.skipped:
        path = output.with_name(f"{output.name}.skipped.txt") if output.is_file() else Path("skipped.txt")
        with atomic_text(path) as file:
            file.write(skipped_text(treebank.skipped))
        log.warning("skipped %s of text, saved in %s.", plural(len(treebank.skipped), "stretch", "stretches"), path)
