"""`enrich.rewrite`."""

import os
from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from enrich.api.grammars import Grammar
from enrich.api.trees import Trees, read
from enrich.job.gc_tuning import rare_collection
from induction.grammar import Property
from solvers.registry import show
from treebank.errors import EnrichError, log
from treebank.files import PathLike, atomic_text
from treebank.formats.corpus import Corpus

if TYPE_CHECKING:
    import pandas as pd

    from enrich.rewriting.job import Rewriting

MOST_REFUSALS = 20  # that are named for each rule
Row = tuple[str, int, int, int]


def rewrite(
    script: PathLike,
    source: Trees,
    out: PathLike | None = None,
    *,
    then: PathLike | Sequence[PathLike] = (),
    do: str | Sequence[str] = (),
    in_place: bool = False,
    page: PathLike | None = None,
    grammar: Grammar | PathLike | None = None,
) -> "pd.DataFrame":
    """Change trees by a Tsurgeon script, or by a CorpusSearch revision or coding query, and `then` by others.

    With `do`, `script` is a Tregex pattern and `do` its operations. No file changes unless `out` names a new file or
    folder, or `in_place` is set. `page` names an HTML file for the trees side by side.

    The result has a row for each rule. Its `attrs` hold the unified `diff`; the counts `trees`, `changed_trees`,
    `words_added`, `words_lost` and `words_moved`; the properties that are newly `violated` or `mended`, by `grammar`
    or else by the treebank's own; the files `written`; and the folder with the `backup`.
    """
    import pandas as pd

    rows, summary = run_rewrite(script, source, out, then, do, in_place, page, grammar, with_diff=True)
    table = pd.DataFrame(rows, columns=["rule", "changes", "trees", "refused"])
    table.attrs = dict(summary.items())
    return table


@rare_collection()
def run_rewrite(
    script: PathLike,
    source: Trees,
    out: PathLike | None,
    then: PathLike | Sequence[PathLike],
    do: str | Sequence[str],
    in_place: bool,
    page: PathLike | None,
    grammar: Grammar | PathLike | None,
    with_diff: bool,
) -> tuple[list[Row], dict[str, Any]]:
    """Without pandas, which the command does not need."""
    from enrich.rewriting.job import Rewriting
    from enrich.rewriting.outputs import check_out, write_in_place, write_new
    from enrich.rewriting.scripts import read_rules

    if out is not None and in_place:
        raise EnrichError("give -o or --in-place, not both.")
    if out is not None:
        check_out(out)
    sentences = read(source)._sentences
    corpus = sentences if isinstance(sentences, Corpus) else None
    later = [then] if isinstance(then, str | os.PathLike) else list(then)
    rules = read_rules(script, [do] if isinstance(do, str) else list(do), later, corpus.encoding if corpus else None)
    given = grammar if grammar is None or isinstance(grammar, Grammar) else Grammar.load(grammar)
    if given:
        given._need_phrases("rewrite")

    done = Rewriting(sentences, rules, to_new_file=out is not None, for_page=page is not None).run()
    rows = []
    for rule, tally in zip(rules, done.tallies, strict=True):
        rows.append((rule.name, tally.changes, tally.trees, len(tally.refusals)))
        _warn_of_refusals(rule.name, tally.refusals)
    summary = _summary(done, given, with_diff) | {"left_out": 0 if in_place else done.unwanted}
    if page is not None:
        from reports.pages.templates import render_page

        with atomic_text(page) as file:
            file.write(render_page("rewrite.html", rules=rows, summary=summary, shown=done.shown))
    if out is not None:
        sources = corpus.sources if corpus else []
        from_folder = any(each.in_folder for each in sources)
        summary["written"] = list(map(str, write_new(done.files, out, [each.path for each in sources], from_folder)))
    elif in_place and (backup := write_in_place(done.files)):
        summary |= {
            "backup": str(backup),
            "written": [str(each.file.path) for each in done.files if each.file.has_changes],
        }
    return rows, summary


def _warn_of_refusals(name: str, refusals: list[str]) -> None:
    for refusal in refusals[:MOST_REFUSALS]:
        log.warning("%s: %s", name, refusal)
    if len(refusals) > MOST_REFUSALS:
        log.warning("%s: %d more changes were refused.", name, len(refusals) - MOST_REFUSALS)


def _summary(done: "Rewriting", grammar: Grammar | None, with_diff: bool) -> dict[str, Any]:
    from enrich.rewriting.effects import Effects, effects_of

    effects = effects_of(done.pairs, grammar._data if grammar else done.grammar()) if done.pairs else Effects()
    lines: list[str] = []
    for each in done.files if with_diff else ():
        lines += each.file.diff(each.source.shown if each.source else each.name)
    return {
        "trees": done.trees,
        "changed_trees": len(done.pairs),
        "words_added": effects.added,
        "words_lost": effects.lost,
        "words_moved": effects.moved,
        "violated": _named(effects.violated),
        "mended": _named(effects.mended),
        "new_categories": dict(effects.unknown.most_common()),
        "diff": "".join(lines),
        "written": [],
        "backup": None,
    }


def _named(counts: Counter[Property]) -> dict[str, int]:
    """The commonest first."""
    return {
        f"{prop.category}: {prop.type if prop.type == 'constituency' else show(prop)}": n
        for prop, n in counts.most_common()
    }
