"""`enrich.apply` and `enrich.diff`."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

from enrich.api.trees import Trees, read
from enrich.job.gc_tuning import rare_collection
from treebank.errors import EnrichError, choose, log
from treebank.files import PathLike

if TYPE_CHECKING:
    import pandas as pd


def apply(
    marked: PathLike, *, dry_run: bool = False, folder: PathLike | None = None, encoding: str | None = None
) -> "pd.DataFrame":
    """Make the repairs that have an x in the `apply` column of a list of suspects, in the treebank's own files.

    The result has a row for each, with its `status`: applied, or skipped for a `reason`. Its `attrs` hold the unified
    `diff`, and the folder with the `backup` of each file as it was. `folder` is where the files are now.
    If one of them cannot be written, none is changed.
    """
    import pandas as pd

    from enrich.cleaning.applying import NEEDED, Mending, backup_folder, find_file
    from enrich.cleaning.marks import read_list
    from treebank.editing.replacing import identity, obstacles, replace_files

    files: dict[tuple[int, int], Mending] = {}
    rows = []
    for row in (row for row in read_list(Path(marked), NEEDED, literal=("apply",)).rows if row.apply):
        reason, edit = "", ""
        try:
            path = find_file(row, Path(marked), Path(folder) if folder else None)
            if identity(path) not in files:
                files[identity(path)] = Mending(path, row.get("file"), encoding)
            edit = str(files[identity(path)].take(row))
        except EnrichError as error:
            reason = str(error).removesuffix(".")
            log.warning("%s: skipped (%s, sentence %s): %s.", row.place, row.get("file"), row.get("sentence"), reason)
        place = [row.get(name) for name in ("file", "sentence", "phrase", "repair")]
        rows.append((*place, "skipped" if reason else "would apply" if dry_run else "applied", reason, edit))
    table = pd.DataFrame(rows, columns=["file", "sentence", "phrase", "repair", "status", "reason", "edit"])
    table[["sentence", "phrase"]] = table[["sentence", "phrase"]].apply(pd.to_numeric, errors="coerce")
    changed = [each for each in files.values() if each.has_changes]
    replacements = [each.replacement() for each in changed]
    backup = backup_folder(Path(marked)) if changed and not dry_run else None
    if backup:
        replace_files(replacements, backup)
    else:
        for obstacle in obstacles(replacements):
            log.warning("%s Without --dry-run, no file would be changed.", obstacle)
    lines = (line for each in changed for line in each.diff(os.path.relpath(each.path)))
    table.attrs = {"diff": "".join(lines), "backup": str(backup) if backup else None}
    return table


@rare_collection()
def diff(old: Trees, new: Trees, out: PathLike | None = None) -> "pd.DataFrame":
    """What changed between two versions of a treebank, or two annotators: a row for each change.

    The table's `attrs` hold the agreement scores; for dependency trees, `uas` and `las`. With `out`, it is written
    there, with a summary and a page beside it.
    """
    from enrich.cleaning.diff import Diff, comparable

    if out is not None:
        choose("ending", Path(out).suffix.lower(), (".csv", ".parquet"))
    found = Diff.of(*comparable(read(old)._sentences, read(new)._sentences))
    table = found.table()
    if out is not None:
        found.write(table, Path(out))
    table.attrs = dict(found.scores)
    return table
