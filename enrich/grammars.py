"""Grammars as users meet them: induce, save, load, and judge a tree."""

from collections.abc import Iterable, Mapping
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self, TypedDict, Unpack

import induction.grammar
from enrich.counting import count_corpus
from enrich.garbage import rare_collection
from enrich.parallel import cores, on_processes
from enrich.trees import Tree, Trees, as_tree, import_nltk, read
from induction.counts import ShapeCounts
from induction.grammar import RuleMaker, Settings
from induction.grammar_xml import grammar_text, read_grammar
from induction.pcfg import pcfg_lines
from induction.properties import induce_grammar
from reports.drawing import tree_html, with_style
from solvers.judge import Judge, score_sentence, score_terms
from solvers.registry import DEFAULT_TYPES, SOLVERS, choose_types, explain, show
from treebank.atomic import atomic_text
from treebank.decoding import read_lines
from treebank.errors import EnrichError, plural
from treebank.granularity import Granularity, read_mapping
from treebank.heads import read_heads
from treebank.phrases import find_children, find_phrases
from treebank.sources import PathLike

if TYPE_CHECKING:
    import pandas as pd


class InductionOptions(TypedDict, total=False):
    """The options of `induce`, which `run` takes too."""

    granularity: str
    tagset: str
    keep: str | Iterable[str]
    mapping: PathLike | Mapping[str, str]
    heads: PathLike
    drop_empty: bool
    types: str | Iterable[str]
    min_support: int
    min_confidence: float
    min_rule_count: int
    strong_count: int


class Inducer:
    """Options, checked before any corpus is read."""

    def __init__(self, options: InductionOptions) -> None:
        if unknown := sorted(set(options) - set(InductionOptions.__annotations__)):
            raise TypeError(f"unexpected keyword argument {unknown[0]!r}")
        mapping = options.get("mapping") or {}
        pairs = tuple(mapping.items()) if isinstance(mapping, Mapping) else read_mapping(Path(mapping))
        if faulty := [category for _, category in pairs if not category or set(category) & set(" \t\n")]:
            raise EnrichError(f"a label cannot be mapped to {faulty[0]!r}: a category is one word.")
        keep = _names(options.get("keep", ()))
        self.settings = Settings(
            choose_types(_names(options.get("types", DEFAULT_TYPES))),
            Granularity(options.get("granularity", "coarse"), options.get("tagset", "auto"), keep, pairs),
            options.get("drop_empty", False),
            options.get("min_support", 1),
            options.get("min_confidence", 0.99),
            options.get("min_rule_count", 1),
            options.get("strong_count"),
        )
        heads = options.get("heads")
        self.heads = read_heads(read_lines(Path(heads)), str(heads)) if heads else None

    def __call__(self, counts: ShapeCounts) -> induction.grammar.Grammar:
        return induce_grammar(counts, self.settings, [SOLVERS[name] for name in self.settings.types], self.heads)


def _names(given: str | Iterable[str]) -> tuple[str, ...]:
    return tuple(given.replace(",", " ").split() if isinstance(given, str) else given)


def count_jobs(jobs: int | None) -> int:
    if jobs is not None and jobs < 1:
        raise EnrichError(f"--jobs is at least 1, not {jobs}.")
    return jobs or cores()


class Grammar:
    """A CFG and its properties. Made by `induce` or `Grammar.load`."""

    def __init__(self, data: induction.grammar.Grammar) -> None:
        self._data = data

    @classmethod
    def load(cls, path: PathLike) -> Self:
        """Read a grammar.xml, or that of a run's folder."""
        file = Path(path)
        return cls(read_grammar(file / "grammar.xml" if file.is_dir() else file, SOLVERS))

    def save(self, path: PathLike) -> None:
        """Write grammar XML; or, if `path` ends in .pcfg, the CFG alone as `nltk.PCFG.fromstring` reads it."""
        as_cfg = Path(path).suffix.lower() == ".pcfg"
        with atomic_text(path) as file:
            file.write("\n".join([*pcfg_lines(self._data), ""]) if as_cfg else grammar_text(self._data))

    def to_nltk(self) -> Any:
        """The CFG as an `nltk.PCFG` whose terminals are tags."""
        return import_nltk().PCFG.fromstring(list(pcfg_lines(self._data)))

    @property
    def properties(self) -> "pd.DataFrame":
        """One row per property, with its evidence."""
        from reports.tables import properties_table

        frame: pd.DataFrame = properties_table(dict.fromkeys(self._data.properties(), (0, 0))).to_pandas()
        return frame.drop(columns=["satisfied", "violated"])

    @property
    def rules(self) -> "pd.DataFrame":
        """The CFG: one row per rule, with its count and probability."""
        from reports.tables import cfg_table

        frame: pd.DataFrame = cfg_table(self._data).to_pandas()
        return frame

    @cached_property
    def _judge(self) -> Judge:
        return Judge(self._data)

    def characterize(self, tree: Tree | str | Any) -> "Characterization":
        """Judge every phrase of one tree: ours, NLTK's, or bracket text."""
        return Characterization(as_tree(tree), self)

    def repair(self, category: str, children: str | Iterable[str], *, max_edits: int = 3) -> "pd.DataFrame":
        """The ways to make a rule satisfy the grammar with the fewest edits, the likeliest first."""
        from enrich import constraints

        rhs = list(filter(None, children.split(" ") if isinstance(children, str) else children))
        return constraints.repair(self._data, category, rhs, max_edits)

    def generate(self, category: str, *, max_length: int = 3, limit: int = 50_000) -> "pd.DataFrame":
        """The child sequences that a category's properties allow, marked attested or not."""
        from enrich import constraints

        return constraints.generate(self._data, category, max_length, limit)

    def check(self) -> "pd.DataFrame":
        """Categories that cannot be satisfied and children that cannot occur, each with a minimal conflict."""
        from enrich import constraints

        return constraints.check(self._data)

    def __repr__(self) -> str:
        categories = self._data.categories.values()
        sizes = (
            plural(len(categories), "category", "categories"),
            plural(sum(len(category.rules) for category in categories), "rule"),
            plural(sum(len(category.properties) for category in categories), "property", "properties"),
        )
        return f"<Grammar: {', '.join(sizes)}>"

    def _repr_html_(self) -> str:
        from reports.pages import render_page

        return render_page("notebook-grammar.html", title=repr(self)[1:-1], categories=self._data.categories)


class Characterization:
    """The verdicts on the phrases of one tree. Made by `Grammar.characterize`."""

    def __init__(self, tree: Tree, grammar: Grammar) -> None:
        self.tree, self._judge = tree, grammar._judge
        maker = RuleMaker(grammar._data)
        self._phrases = find_phrases(tree._nodes(), grammar._data.settings.drop_empty)
        self._found = {
            n: self._judge(maker.from_shape(shape)) for n, shape in enumerate(self._phrases.shapes, 1) if shape
        }

    @property
    def scores(self) -> dict[str, float | None]:
        """The sentence's aggregate, as in the sentences table."""
        return score_sentence(map(score_terms, self._found.values()))._asdict()

    @property
    def phrases(self) -> "pd.DataFrame":
        """One row per phrase, with its status and scores."""
        import pandas as pd

        words, starts, ends = self._phrases.words, self._phrases.starts, self._phrases.ends
        rows = [
            (
                n,
                f.rule.lhs,
                " ".join(f.rule.rhs),
                " ".join(words[starts[n - 1] : ends[n - 1]]),
                f.status,
                f.satisfied_count,
                len(f.violated),
                f.satisfaction,
                f.completeness,
                f.quality,
            )
            for n, f in self._found.items()
        ]
        columns = "phrase category children text status satisfied violated satisfaction completeness quality"
        return pd.DataFrame(rows, columns=columns.split())

    @property
    def verdicts(self) -> "pd.DataFrame":
        """One row per phrase and property judged on it, satisfied exclusions included."""
        import pandas as pd

        rows = [
            (n, *prop.key, verdict.value, prop.weight, show(prop), explain(prop))
            for n, found in self._found.items()
            for prop, verdict in self._judge.verdicts(found)
        ]
        columns = "phrase category type a b verdict weight property description"
        return pd.DataFrame(rows, columns=columns.split())

    def __repr__(self) -> str:
        violating = sum(bool(found.violated) for found in self._found.values())
        return f"<Characterization: {plural(len(self._found), 'phrase')}, {violating} with violations>"

    def _repr_html_(self) -> str:
        from reports.pages import render_page

        nodes = self.tree._nodes()
        children = find_children(nodes, self._phrases, self._judge.grammar.settings.drop_empty)
        flawed = {n: found for n, found in self._found.items() if found.status != "satisfied"}
        marks = {self._phrases.places[n - 1]: "focus" for n in flawed}
        marks |= {children[n - 1][child]: "offender" for n, found in flawed.items() for child in found.offenders()}
        return render_page("notebook-verdicts.html", tree=with_style(tree_html(nodes, marks)), flawed=flawed)


@rare_collection()
def induce(source: Trees, *, jobs: int | None = 1, **options: Unpack[InductionOptions]) -> Grammar:
    """Induce the CFG and the properties of a treebank: anything that `read` takes or returns.

    The options are those of `enrich induce`: granularity, tagset, keep, mapping, heads, drop_empty, types,
    min_support, min_confidence, min_rule_count and strong_count. `jobs=None` uses every core.
    """
    inducer = Inducer(options)
    counts = count_corpus(
        read(source)._sentences, inducer.settings.drop_empty, on_processes(count_jobs(jobs)), "Counting rules"
    )
    return Grammar(inducer(counts))
