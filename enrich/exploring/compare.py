"""Compare two finished runs, or the parts of one by a field."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from scipy import sparse

from enrich.exploring.group_orders import GroupOrders
from enrich.job.run_folder import RunFolder
from induction.grammar import Property, Rule
from reports.comparison import Comparer, Side, caveat_of, name_of_test, unit_of
from reports.latex import to_latex
from reports.pages.templates import render_page
from reports.spreadsheet import versioned, write_table
from solvers.registry import LEXICAL_TYPES
from treebank.errors import EnrichError, did_you_mean, log, plural

MOST_GROUPS = 20  # whose properties are compared, each with the rest
MOST_DRAWN = 300  # groups, whose word orders are


@dataclass
class Comparison:
    table: pd.DataFrame
    names: tuple[str, str]
    sides: tuple[Side, Side]
    test: str  # empty if only word orders can be compared
    caveat: str = ""

    def write(self, folder: Path, orders: GroupOrders | None = None) -> None:
        write_table(folder, "comparison", versioned(pa.Table.from_pandas(self.table, preserve_index=False)))
        columns = [name for name in ("group", "category", "property", "change") if name in self.table]
        findings = self.table[self.table["significant"]][[*columns, "confidence_a", "confidence_b", "effect", "q"]]
        (folder / "comparison.tex").write_bytes(to_latex(findings).encode())
        about = {"names": self.names, "sides": self.sides, "test": self.test, "unit": unit_of(self.sides[0])}
        page = render_page(
            "comparison.html", frame=self.table, caveat=self.caveat, orders=orders and orders.write(folder), **about
        )
        (folder / "comparison.html").write_bytes(page.encode())


class _Phrases:
    """A run's phrases by text and rule. `rules` numbers the rules of all runs alike."""

    def __init__(self, run: RunFolder, rules: dict[Rule, int], min_confidence: float | None) -> None:
        self.run, self._rules = run, rules
        self.settings = run.settings if min_confidence is None else replace(run.settings, min_confidence=min_confidence)
        self.table = run.tables["phrases"][["file", "sentence", "rule"]]
        self.texts, self._text = self.table["file"], "text"
        if set(self.settings.types) & set(LEXICAL_TYPES):
            log.info("%s: lexical properties are not compared.", run.path.name)
        plain = (rule._replace(lemma="", seen=()) if rule.lemma or rule.seen else rule for rule in run.rules())
        numbers = np.array([rules.setdefault(rule, len(rules)) for rule in plain], np.int64)
        self._rule = numbers[self.table["rule"].to_numpy() - 1]

    def properties(self) -> Iterator[Property]:
        rows = self.run.tables["properties"][["category", "type", "a", "b", "values"]]
        for category, kind, a, b, values in zip(*(rows[name].tolist() for name in rows), strict=True):
            yield Property(category, kind, a, b, tuple(values.split()))

    def fields(self, of_sentences: pd.DataFrame) -> pd.DataFrame:
        """A row for each phrase."""
        keys = ["file", "sentence"]
        return self.table[keys].merge(of_sentences.drop_duplicates(keys), how="left")

    def set_unit(self, fields: pd.DataFrame, unit: str | None) -> None:
        """A text is a file, or a document in one; but where a phrase has a value for `unit`, that value."""
        self.texts = fields.groupby([name for name in ("file", "doc") if name in fields], dropna=False).ngroup()
        if unit:
            values, _ = pd.factorize(fields[unit])
            if (values < 0).any():
                log.warning(
                    "%s is missing in %s, where the text is the unit.",
                    unit,
                    plural(fields["file"][values < 0].nunique(), "file"),
                )
            self.texts, self._text = self.texts.where(values < 0, -1 - values), unit

    def side(self, chosen: Any = slice(None)) -> Side:
        texts, names = pd.factorize(self.texts[chosen])
        cells = np.ones(len(texts), np.int64), (texts, self._rule[chosen])
        return Side(self.settings, sparse.csr_array(cells, (max(1, len(names)), len(self._rules))), self._text)


def compare_runs(
    a: RunFolder, b: RunFolder, min_confidence: float | None, unit: str | None, fields: Sequence[pd.DataFrame]
) -> Comparison:
    """With a `unit`, `fields` has a table of sentences for each run."""
    settings = a.settings, b.settings
    if len({each.granularity.of_dependencies for each in settings}) > 1:
        raise EnrichError("only one of these runs was made with --dependencies. Repeat one as the other was made.")
    if len({(each.granularity.level, frozenset(each.granularity.keep), each.drop_empty) for each in settings}) > 1:
        raise EnrichError("these runs differ in --granularity, --keep or --drop-empty. Repeat one with the other's.")
    rules: dict[Rule, int] = {}
    one, other = (_Phrases(run, rules, min_confidence) for run in (a, b))
    for phrases, own in zip((one, other), fields, strict=False):
        phrases.set_unit(phrases.fields(own), unit)
    sides = one.side(), other.side()
    comparer = Comparer(list(rules), sides, [*one.properties(), *other.properties()])
    names = a.path.resolve().name, b.path.resolve().name
    return Comparison(comparer.ranked(comparer.compare(*sides)), names, sides, name_of_test(*sides), caveat_of(*sides))


def compare_parts(
    run: RunFolder,
    fields: pd.DataFrame,
    by: str,
    groups: list[str],
    min_confidence: float | None,
    drawn: bool,
    unit: str | None,
) -> Comparison:
    """`fields` has the column `by`. With no `groups` and more than two values, each is compared with the rest.

    If the groups' word orders are `drawn`, it is no error that their properties cannot be compared.
    """
    rules: dict[Rule, int] = {}
    phrases = _Phrases(run, rules, min_confidence)
    of_phrase = phrases.fields(fields)
    values = of_phrase[by]
    phrases.set_unit(of_phrase, unit)
    if values.isna().any():
        noun = "word" if run.settings.granularity.of_dependencies else "phrase"
        log.warning("%s without a value for %s left out.", plural(int(values.isna().sum()), noun), by)
    known = sorted(values.dropna().unique())
    if len(known) < 2:
        raise EnrichError(f"{by} has fewer than two values, so there is nothing to compare.")
    if not groups and len(known) > 2 and pd.api.types.is_numeric_dtype(values):
        middle = known[len(known) // 2]
        groups = [f"<{middle:g}", f">={middle:g}"]
    if len(groups) not in (0, 2) or (not groups and len(known) > (MOST_DRAWN if drawn else MOST_GROUPS)):
        raise EnrichError(
            f"name two groups, as in --group '<1500' --group '>=1700' or --group {known[0]} --group {known[1]}."
        )
    if not groups and len(known) > MOST_GROUPS:
        return _no_properties(phrases, f"{by} has more than {MOST_GROUPS} values")
    if groups or len(known) == 2:
        groups = groups or [str(each) for each in known]
        first, second = (_members(values, group, by) for group in groups)
        if (first & second).any():
            raise EnrichError("the two groups overlap.")
        pairs = {"": (phrases.side(first), phrases.side(second))}
        names = f"{by} {groups[0]}", f"{by} {groups[1]}"
    else:
        pairs = {
            each: (phrases.side(values.notna() & (values != each)), phrases.side(values == each)) for each in known
        }
        names = f"any other {by}", f"the {by} in the column “group”"
    sides = next(iter(pairs.values()))
    comparer = Comparer(list(rules), [sides[0], *(pair[1] for pair in pairs.values())], phrases.properties())
    if "" in pairs:
        return Comparison(
            comparer.ranked(comparer.compare(*sides)), names, sides, name_of_test(*sides), caveat_of(*sides)
        )
    single = [str(group) for group, (_, own) in pairs.items() if own.counts.shape[0] < 2 <= sides[0].counts.shape[0]]
    if drawn and len(single) == len(pairs):
        return _no_properties(phrases, f"each value of {by} has one text only")
    if single:
        log.warning("not compared, as one text cannot stand for a group: %s.", ", ".join(single))
    parts = [comparer.compare(*pair).assign(group=group) for group, pair in pairs.items() if str(group) not in single]
    if not parts:
        raise EnrichError(f"each value of {by} has one text only. Name two groups of them with --group.")
    table = comparer.ranked(pd.concat(parts))
    table = table[[*table.columns.drop("group"), "group"]]
    caveat = f"Not compared, as one {unit or 'text'} cannot stand for a group: {', '.join(single)}." if single else ""
    return Comparison(table, names, sides, re.sub(r" \(.*", "", name_of_test(*sides)), caveat)


def _no_properties(phrases: _Phrases, cause: str) -> Comparison:
    log.warning("only word orders are compared, as %s. For properties, name two groups with --group.", cause)
    nothing = Side(phrases.settings, sparse.csr_array((1, 0), dtype=np.int64))
    comparer = Comparer([], [nothing], [])
    return Comparison(comparer.ranked(comparer.compare(nothing, nothing)), ("", ""), (nothing, nothing), "")


def can_be_drawn(values: "pd.Series[Any]") -> bool:
    """Whether a field's values are groups. Many numbers are a scale."""
    return 1 < values.nunique() <= (MOST_GROUPS if pd.api.types.is_numeric_dtype(values) else MOST_DRAWN)


def _members(values: "pd.Series[Any]", group: str, by: str) -> Any:
    """A group is values with commas between them; or, of numbers, `<1500`, `>=1700` or `1500..1699`."""
    number = r"\s*(-?\d+(?:\.\d+)?)\s*"
    if not pd.api.types.is_numeric_dtype(values):
        wanted = [group] if (values == group).any() else [each.strip() for each in group.split(",")]
        if unknown := [each for each in wanted if not (values == each).any()]:
            raise EnrichError(f"{by} is never {unknown[0]!r}.{did_you_mean(unknown[0], values.dropna().unique())}")
        return values.isin(wanted).to_numpy()
    if found := re.fullmatch(rf"([<>]=?){number}", group):
        members = getattr(values, {"<": "lt", "<=": "le", ">": "gt", ">=": "ge"}[found[1]])(float(found[2]))
    elif found := re.fullmatch(rf"{number}\.\.{number}", group):
        members = values.between(float(found[1]), float(found[2]))
    else:
        members = values.isin(pd.to_numeric(pd.Series(group.split(",")), errors="coerce").dropna())
    if not members.any():
        raise EnrichError(f"no sentence has a {by} in {group!r}. Write, for instance, '<1500' or 1500..1699.")
    return members.to_numpy()
