"""The verdicts on one tree."""

import math
from typing import TYPE_CHECKING

from enrich.api.trees import Tree, read
from reports.pages.drawing import tree_html, with_style
from solvers.judge import Judge
from solvers.registry import explain, show
from treebank.errors import plural

if TYPE_CHECKING:
    import pandas as pd

    from enrich.job.phrase_rules import PhraseRules


class Characterization:
    """The verdicts on the phrases of one tree. Made by `Grammar.characterize`."""

    def __init__(self, tree: Tree, judge: Judge, reader: "PhraseRules") -> None:
        from treebank.formats.scanner import read_table
        from treebank.shapes import Shapes

        self.tree, self._judge = tree, judge
        self._table = read_table(list(read([tree])._sentences))
        self._shapes = Shapes(self._table, judge.grammar.settings.drop_empty)
        rules, codes = reader.of_table(self._table)
        self._found = {number: judge(rule) for number, code in enumerate(codes, 1) if (rule := rules[code])}

    @property
    def scores(self) -> dict[str, float | None]:
        """The sentence's aggregate, as in the sentences table."""
        import numpy as np

        from solvers.scores import score_sentences, score_terms

        rules = np.arange(len(self._found))
        columns = score_sentences(score_terms(list(self._found.values())), rules, np.zeros_like(rules), 1)
        return {name: None if math.isnan(value) else value.item() for name, (value,) in columns.items()}

    @property
    def phrases(self) -> "pd.DataFrame":
        """One row per phrase, with its status and scores."""
        import pandas as pd

        texts = self._table.text(self._table.phrases).to_pylist()
        rows = []
        for number, found in self._found.items():
            phrase = number, found.rule.lhs, " ".join(found.rule.rhs), texts[number - 1]
            verdicts = found.status, found.satisfied_count, len(found.violated)
            rows.append((*phrase, *verdicts, found.satisfaction, found.completeness, found.quality))
        columns = "phrase category children text status satisfied violated satisfaction completeness quality"
        return pd.DataFrame(rows, columns=columns.split())

    @property
    def verdicts(self) -> "pd.DataFrame":
        """One row per phrase and property judged on it, satisfied exclusions included."""
        import pandas as pd

        rows, of_words = [], self._judge.grammar.settings.granularity.of_dependencies
        for number, found in self._found.items():
            for prop, verdict in self._judge.verdicts(found):
                rows.append((number, *prop.key, verdict.value, prop.weight, show(prop), explain(prop, of_words)))
        columns = "phrase category type a b verdict weight property description"
        return pd.DataFrame(rows, columns=columns.split())

    def __repr__(self) -> str:
        violating = sum(bool(found.violated) for found in self._found.values())
        return f"<Characterization: {plural(len(self._found), 'phrase')}, {violating} with violations>"

    def _repr_html_(self) -> str:
        from reports.pages.templates import render_page

        drawn = self.tree._drawn()
        nodes = list(drawn.subtrees())
        flawed = {number: found for number, found in self._found.items() if found.status != "satisfied"}
        marks = [(nodes[self._table.phrases[number - 1]], "focus") for number in flawed]
        for number, found in flawed.items():
            children = self._shapes.children_of(number - 1)
            marks += [(nodes[children[child]], "offender") for child in found.offenders()]
        return render_page("notebook-verdicts.html", tree=with_style(tree_html(drawn, marks)), flawed=flawed)
