"""`enrich.suspects`."""

from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any, Unpack

from enrich.api.trees import Trees, read
from enrich.job import progress
from enrich.job.garbage import rare_collection
from enrich.job.plan import Inducer, InductionOptions
from enrich.job.threads import count_jobs
from treebank.errors import EnrichError, choose, log, plural
from treebank.files import PathLike, atomic_text

if TYPE_CHECKING:
    import pandas as pd

COLUMNS = "file sentence phrase line score text violations repair rule repaired_rule accept id sentence_id"
DEFAULTS: InductionOptions = {"granularity": "function", "min_confidence": 0.9, "min_support": 10}
ON_PAGE = 1_000


@rare_collection()
def suspects(
    source: Trees,
    out: PathLike | None = None,
    *,
    limit: int | None = 1_000,
    accepted: PathLike | None = None,
    jobs: int | None = 1,
    **options: Unpack[InductionOptions],
) -> "pd.DataFrame":
    """The phrases most likely to be wrong, with reasons and a repair, as `enrich suspects` finds them.

    With `out`, the table is written there as CSV, and a review page beside it. Rows marked in the `accept`
    column of an earlier `out` are moved to NAME.accepted.csv and left out, as are those marked in `accepted`.
    The options are those of `induce`, with defaults that suit this job.
    """
    import pandas as pd

    from enrich.cleaning.accepted import COLUMNS as ACCEPTED_COLUMNS
    from enrich.cleaning.accepted import read_accepted
    from enrich.cleaning.ranking import Ranking
    from enrich.cleaning.survey import Survey
    from enrich.cleaning.suspect import Suspect
    from reports.spreadsheet import write_frame
    from solvers.repair import Repairer

    inducer, jobs = Inducer(DEFAULTS | options), count_jobs(jobs)
    marked = read_accepted(Path(accepted)) if accepted else {}
    remembered: dict[str, list[str]] = {}
    if out is not None:
        choose("ending", Path(out).suffix.lower(), (".csv", ".parquet"))
        memory = Path(out).with_suffix(".accepted.csv")
        for path in filter(Path.is_file, (memory, Path(out))):
            remembered |= read_accepted(path, required=path == memory)
    corpus = Survey(read(source)._sentences, inducer.settings.drop_empty)
    if not any(corpus.shapes.distinct):
        raise EnrichError("the input holds no phrases to check.")
    progress.report("Weighing the evidence")
    ranking = Ranking(corpus, inducer)
    everyone = (Suspect(ranking, index) for index in ranking.best_first())
    chosen = list(islice((s for s in everyone if s.id not in marked and s.id not in remembered), limit or None))
    repairer = Repairer(ranking.grammar)
    rows: list[dict[str, object]] = []
    for suspect in chosen:
        rows.append(suspect.row(repairer))
        progress.report("Finding repairs", len(rows), len(chosen))
    table = pd.DataFrame(rows, columns=COLUMNS.split())
    if out is not None:
        if remembered:
            write_frame(pd.DataFrame(list(remembered.values()), columns=ACCEPTED_COLUMNS), memory)
            log.info("%s accepted, as listed in %s.", plural(len(remembered), "phrase"), memory)
        _write_page(Path(out), list(zip(rows, chosen, strict=True)), len(corpus.table.phrases))
        write_frame(table, out)
    return table


def _write_page(out: Path, entries: list[Any], phrases: int) -> None:
    from reports.pages import render_page

    page = render_page("suspects.html", entries=entries[:ON_PAGE], listed=len(entries), phrases=phrases, name=out.name)
    with atomic_text(out.with_suffix(".html")) as file:
        file.write(page)
