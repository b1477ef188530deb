"""Tell a script's language from its content, and read its rules. All faults show here, before any tree is read."""

from collections.abc import Sequence
from pathlib import Path

from treebank.editing.drafts import Rule
from treebank.editing.revisions import read_revision
from treebank.editing.tsurgeon import read_tsurgeon, tsurgeon_rule
from treebank.errors import InputError
from treebank.files import PathLike
from treebank.query.corpussearch import is_corpussearch


def read_rules(script: PathLike, do: Sequence[str], then: Sequence[PathLike], encoding: str | None) -> list[Rule]:
    """With operations to `do`, `script` is their pattern."""
    rules: list[Rule] = [tsurgeon_rule(str(script), do)] if do else _read_script(script, encoding)
    for later in then:
        rules += _read_script(later, encoding)
    return rules


def _read_script(script: PathLike, encoding: str | None) -> list[Rule]:
    path = Path(script)
    if not path.is_file():
        raise InputError("no such script. If this is a pattern, say what to do with --do.", str(script))
    if is_corpussearch(path, encoding):
        return [read_revision(path, encoding)]
    return list(read_tsurgeon(path, encoding))
