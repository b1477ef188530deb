"""Where rewritten trees go: into new files, or into the user's own."""

import os
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path

from enrich.rewriting.job import Rewritten
from treebank.editing.replacing import identity, new_backup_folder, replace_files
from treebank.errors import EnrichError
from treebank.files import PathLike, atomic_path

_FILE_ENDINGS = (".mrg", ".psd", ".ptb", ".tree", ".trees", ".txt", ".out", ".cod", ".gld", ".gz")
_NOT_BRACKETS = (".xml", ".conllu", ".csv", ".parquet", ".html")


def check_out(out: PathLike) -> None:
    if Path(out).suffix.lower() in _NOT_BRACKETS:
        raise EnrichError(f"{out}: rewritten trees are written in brackets. Name a folder, or a .mrg or .psd file.")


def write_new(files: Sequence[Rewritten], out: PathLike, inputs: Sequence[Path], from_folder: bool) -> list[Path]:
    """Into a folder, under their own names; or all into one file, if `out` is named like one."""
    path = Path(out)
    is_folder = path.is_dir() or str(out).endswith(("/", os.sep))
    is_file = path.is_file() or path.suffix.lower() in _FILE_ENDINGS or (len(files) == 1 and not from_folder)
    if is_folder or not is_file:
        contents = {path / _name(each): each.file.new_bytes() for each in files}
    elif len(files) == 1 and (path.suffix == ".gz") == files[0].file.is_packed:
        contents = {path: files[0].file.new_bytes()}
    else:
        contents = {path: _as_one(files, is_packed=path.suffix == ".gz")}
    read = {identity(each) for each in inputs if each.is_file()}
    for target in contents:
        if target.is_file() and identity(target) in read:
            raise EnrichError(f"{target}: this is an input too. To change your own files, give --in-place.")
    with ExitStack() as stack:
        for target, content in contents.items():
            stack.enter_context(atomic_path(target)).write_bytes(content)
    return list(contents)


def _name(rewritten: Rewritten) -> Path:
    name = Path(*(part for part in Path(rewritten.name).parts if part not in ("..", "/")))
    return name if rewritten.source else name.with_name(f"{name.name}.mrg")


def _as_one(files: Sequence[Rewritten], is_packed: bool) -> bytes:
    """Files may differ in their encodings, so this is UTF-8."""
    import gzip

    texts = (each.file.new_text().lstrip("\ufeff") for each in files)
    content = "".join(text if text.endswith(("\n", "\r")) else f"{text}\n" for text in texts if text).encode()
    return gzip.compress(content, 6, mtime=0) if is_packed else content


def write_in_place(files: Sequence[Rewritten]) -> Path | None:
    """All files or none. Returns the folder of backups."""
    changed = [each for each in files if each.file.has_changes]
    for each in changed:
        if each.source is None or not each.source.is_lasting:
            raise EnrichError(f"{each.name}: only files of round brackets can be changed in place. Give -o instead.")
    if not changed:
        return None
    common = Path(os.path.commonpath([each.file.path.absolute().parent for each in changed]))
    backup = new_backup_folder(common, "rewrite")
    replace_files([each.file.replacement(each.name) for each in changed], backup)
    return backup
