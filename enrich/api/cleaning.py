"""`enrich.apply` and `enrich.diff`."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

from enrich.api.trees import Trees, read
from enrich.job.gc_tuning import rare_collection
from treebank.errors import choose, log
from treebank.files import PathLike

if TYPE_CHECKING:
    import pandas as pd


def apply(
    marked: PathLike, *, dry_run: bool = False, folder: PathLike | None = None, encoding: str | None = None
) -> "pd.DataFrame":
    """Make the repairs that have an x in the `apply` column of a list of suspects, in the treebank's own files.

    The result has a row for each, with its `status`: applied, or skipped for a `reason`, such as that it was already
    made. Its `attrs` hold the unified `diff`, and the folder with the `backup` of each file as it was.
    `folder` is where the files are now.
    If one of them cannot be written, none is changed. A `note` says what to look at, such as enhanced arcs.
    """
    import pandas as pd

    from enrich.cleaning.applying import take_marked
    from treebank.editing.replacing import new_backup_folder, obstacles, replace_files

    outcomes, changed = take_marked(Path(marked), Path(folder) if folder else None, encoding)
    listed = ["file", "sentence", "phrase", "repair"]
    rows = []
    for outcome in outcomes:
        status = "skipped" if outcome.reason else "would apply" if dry_run else "applied"
        rows.append((*map(outcome.row.get, listed), status, outcome.reason, outcome.edit, outcome.note))
    table = pd.DataFrame(rows, columns=[*listed, "status", "reason", "edit", "note"])
    table[["sentence", "phrase"]] = table[["sentence", "phrase"]].apply(pd.to_numeric, errors="coerce")
    replacements = [each.file.replacement(each.name) for each in changed]
    backup = new_backup_folder(Path(marked).parent, Path(marked).stem) if changed and not dry_run else None
    if backup:
        replace_files(replacements, backup)
    else:
        for obstacle in obstacles(replacements):
            log.warning("%s Without --dry-run, no file would be changed.", obstacle)
    lines = (line for each in changed for line in each.file.diff(os.path.relpath(each.file.path)))
    table.attrs = {"diff": "".join(lines), "backup": str(backup) if backup else None}
    return table


@rare_collection()
def diff(old: Trees, new: Trees, out: PathLike | None = None) -> "pd.DataFrame":
    """What changed between two versions of a treebank, or two annotators: a row for each change.

    The table's `attrs` hold the agreement scores; for dependency trees, `uas` and `las`. With `out`, it is written
    there, with a summary and a page beside it. Rules that many corrections follow go to NAME.rules.tsurgeon, and
    `attrs` then count the `rules` and the corrections `explained_by_rules`.
    """
    from enrich.cleaning.diff import SCRIPT, Diff, comparable
    from enrich.cleaning.learning.script import scripted_rules, write_script

    if out is not None:
        choose("ending", Path(out).suffix.lower(), (".csv", ".parquet"))
    found = Diff.of(*comparable(read(old)._sentences, read(new)._sentences))
    table = found.table()
    rules = scripted_rules(found) if out is not None and found.has_phrases else []
    if out is not None:
        found.write(table, Path(out), rules)
        write_script(rules, Path(out).with_suffix(SCRIPT))
    table.attrs = dict(found.scores.items())
    if rules:
        table.attrs |= {"rules": len(rules), "explained_by_rules": sum(rule.explained for rule in rules)}
    return table
