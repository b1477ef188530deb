"""Questions to a treebank or to finished runs."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from enrich.api.runs import Run
from enrich.api.trees import read
from enrich.job.folders import output_folder
from enrich.job.gc_tuning import rare_collection
from treebank.errors import EnrichError
from treebank.files import PathLike

if TYPE_CHECKING:
    import pandas as pd

    from enrich.exploring.view import View
    from enrich.job.run_folder import RunFolder


@rare_collection()
def compare(
    a: Run | PathLike,
    b: Run | PathLike | None = None,
    out: PathLike | None = None,
    *,
    min_confidence: float | None = None,
    by: str | None = None,
    groups: Sequence[str] = (),
    fields: str | None = None,
    metadata: PathLike | None = None,
    unit: str | None = None,
) -> "pd.DataFrame":
    """The properties gained, lost or shifted from run `a`'s trees to run `b`'s, the largest effects first.

    With `by`, parts of `a` are compared by that field: two `groups` such as `("<1500", ">=1700")`, if they are given.
    `unit` is the field, such as a speaker, whose values are the units of evidence in place of files and documents.
    `min_confidence` replaces the runs' own, so that tendencies can be compared as well as rules.
    With `out`, the table and a page are written to that folder. The table's `attrs` name the sides and the test, and
    hold a `caveat` if the texts are too few to support a claim.
    With `by` and no `groups`, the folder also gets each value's word orders, as a table, a heat map and a dendrogram.
    """
    from enrich.exploring.compare import can_be_drawn, compare_parts, compare_runs
    from enrich.exploring.group_orders import GroupOrders

    first = (a if isinstance(a, Run) else Run(a))._folder
    orders = None
    if by is not None and b is None:
        view, table = _with_fields(first, fields, metadata, [by, unit] if unit else [by])
        drawn = out is not None and not groups and can_be_drawn(table[by])
        found = compare_parts(first, table, by, list(groups), min_confidence, drawn, unit)
        orders = GroupOrders(view, by, unit) if drawn else None
    elif b is not None and not (by or groups) and (unit or not (fields or metadata)):
        runs = first, (b if isinstance(b, Run) else Run(b))._folder
        tables = [_with_fields(run, fields, metadata, [unit])[1] for run in runs] if unit else []
        found = compare_runs(*runs, min_confidence, unit, tables)
    else:
        raise EnrichError("give two runs, or one run and --by FIELD.")
    about = {"a": found.names[0], "b": found.names[1], "test": found.test}
    if out is not None:
        with output_folder(out, "comparison") as (folder, summary):
            summary |= about | {"significant": int(found.table["significant"].sum())}
            found.write(folder, orders)
    found.table.attrs = dict([*about.items(), ("caveat", found.caveat)])
    return found.table


def _with_fields(
    run: "RunFolder", fields: str | None, metadata: PathLike | None, needed: list[str]
) -> tuple["View", "pd.DataFrame"]:
    """A run's trees, and the fields of each sentence."""
    needed_by = "this run" if run.settings.granularity.of_dependencies else ""
    view = read(run.path, fields=fields, metadata=metadata)._view(needed_by)
    for name in needed:
        view.fields.check(name)
    return view, view.fields.table([each for piece in view for each in piece.sentences]).to_pandas()
