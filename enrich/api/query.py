"""`enrich.query`."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from enrich.api.trees import Trees, read
from treebank.files import PathLike

if TYPE_CHECKING:
    import pandas as pd


def query(
    pattern: PathLike,
    source: Trees,
    *,
    every_binding: bool = False,
    whole_sentence: bool = False,
    by: str | Iterable[str] | None = None,
    rates: bool = False,
    association: bool = False,
    unit: str | None = None,
    out: PathLike | None = None,
) -> "pd.DataFrame":
    """As `Treebank.query`. For several queries, `read(source).query` is quicker."""
    return read(source).query(
        pattern,
        every_binding=every_binding,
        whole_sentence=whole_sentence,
        by=by,
        rates=rates,
        association=association,
        unit=unit,
        out=out,
    )
