"""The shell commands that give what a page shows."""

import math
import re
import shlex
from collections.abc import Sequence

from enrich.exploring.tables.by_texts import MOST_VALUES
from enrich.workbench.asking.charts import has_rates
from enrich.workbench.asking.results import Only, Result, has_value
from enrich.workbench.asking.typed import CORPUSSEARCH, Typed
from enrich.workbench.workspace import Workspace
from treebank.errors import log

_LIKE_OPTION_OR_FILE = re.compile(r"-.*|[\w-]*\.[\w.-]*", re.S)
_ASKS_GRAMMAR = re.compile(r"[{,]\s*(?:status|violates|satisfies)\s*!?=")


def query_command(workspace: Workspace, typed: Typed, options: Sequence[str]) -> str:
    """`enrich query` takes CorpusSearch from a file. In a new folder, no preferences lie beside it."""
    if needs_saved_grammar(workspace) and _ASKS_GRAMMAR.search(typed.text):
        log.warning("The command induces a grammar anew, which may judge otherwise than the one that is used here.")
    if typed.language != CORPUSSEARCH:
        space = " " if _LIKE_OPTION_OR_FILE.fullmatch(typed.text) else ""
        return workspace.command("query", space + typed.text, after=options)
    rest = shlex.join([*workspace.arguments, *options])
    return f"""q=$(mktemp -d)/query.q; printf '%s\\n' {shlex.quote(typed.text)} > "$q"; enrich query "$q" {rest}"""


def hits_command(workspace: Workspace, typed: Typed, result: Result, only: Only) -> str:
    """No option narrows hits by a column, so their table is narrowed."""
    if not only:
        return query_command(workspace, typed, ["--limit", "0"])
    steps = ["import pandas", 'hits = pandas.read_parquet("hits.parquet")']
    steps += [f"hits = hits[hits[{_literal(name)}]{_test(result, name, value)}]" for name, value in only.items()]
    program = "; ".join([*steps, "print(hits.to_csv(index=False))"])
    return f"{query_command(workspace, typed, ['-o', 'hits.parquet'])} && python -c {shlex.quote(program)}"


def counts_command(workspace: Workspace, typed: Typed, result: Result, by: str, only: Only) -> dict[str, str]:
    """For narrowed hits it counts by the narrowing columns too, and a remark says which of its rows are meant."""
    options = [part for name in (*only, by) for part in ("--by", name)]
    chosen = " and ".join(f"{name} is {value or 'missing'}" for name, value in only.items())
    remark = f"The chart has the rows in which {chosen}." if only else ""
    values = math.prod(len(result.column(name).values) for name in only if not result.is_of_sentences(name))
    if has_rates(result, by) and values <= MOST_VALUES:
        options.append("--rates")
    elif has_rates(result, by):
        remark += " With so many values, the command gives counts and no rates."
    return {"command": query_command(workspace, typed, options), "remark": remark}


def _test(result: Result, name: str, value: str) -> str:
    if not value:
        return ".isna()"
    column = result.column(name)
    spellings = column[has_value(column, value)].counts()
    return f".isin([{', '.join(spellings if result.is_numeric(name) else map(_literal, spellings))}])"


def _literal(text: str) -> str:
    """In double quotes if it can be, as these need no care within the shell's single ones."""
    return repr(text) if "'" in text or '"' in text else f'"{repr(text)[1:-1]}"'


def needs_saved_grammar(workspace: Workspace) -> bool:
    """Whether a run would induce another grammar than the one that judges here."""
    return not workspace.has_own_grammar or workspace.version > 0


def run_command(workspace: Workspace, search: Sequence[str] = ()) -> str:
    """The run whose tables hold the grammar's counts, and a search in it."""
    is_run = workspace.view.run is not None and not needs_saved_grammar(workspace)
    folder = str(workspace.view.run.path) if workspace.view.run and is_run else "run"
    options = ["--dependencies"] * workspace.has_dependencies
    options += ["--grammar", "grammar.xml"] * needs_saved_grammar(workspace)
    steps = [] if is_run else [workspace.command("run", after=[*options, "--no-report", "-o", folder])]
    if search:
        steps.append(shlex.join(["enrich", "search", folder, *search, "--limit", "0"]))
    return " && ".join(steps)
