"""`enrich.variation`."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from enrich.api.trees import Trees, read
from enrich.job.folders import output_folder
from enrich.job.gc_tuning import rare_collection
from treebank.errors import EnrichError, choose, plural
from treebank.files import PathLike

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

    from enrich.exploring.variation.conditions import Conditions

TABLES = ("rates", "conditions", "effects", "trend", "tokens")


class Variation:
    """Made by `variation`. `rates`, `trend`, `conditions`, `effects` and `tokens` are DataFrames.

    `notes` are sentences: the trends, and what the design of the corpus cannot show. See docs/variation.md.
    """

    def __init__(self, conditions: "Conditions") -> None:
        from enrich.exploring.variation import wording
        from enrich.exploring.variation.effects import effects_table

        self._conditions, self._study = conditions, conditions.study
        self.tokens, self.rates = conditions.tokens(), self._study.rates()
        self.conditions, self.effects = conditions.table(), effects_table(conditions)
        self.notes = [
            wording.of_intervals(self._study),
            *wording.of_trends(self._study),
            *wording.of_roles(conditions),
            *wording.of_weight(conditions),
            *wording.of_own_predictors(conditions),
            *wording.of_design(self._study, self.effects),
        ]

    @cached_property
    def trend(self) -> "pd.DataFrame":
        """For a numeric field: each variant's slope, in log odds for one unit of it."""
        return self._study.trend_table()

    def figure(self, name: str | None = None) -> "Figure":
        """`shares`, `effects`, or the default for a numeric field, `trend`."""
        from reports.figures.variation import by_group, curves_by_group, effects_figure, over_values

        study = self._study
        name = name or self._figures[-1]
        choose("figure", name, tuple(self._figures))
        titles = {variant: study.variable.titles[variant] for variant in study.drawn}
        field = study.by or ""
        if name == "effects":
            return effects_figure(self._drawn_effects, titles)
        if name == "trend" and study.split:
            return curves_by_group(study.texts(), study.group_trends, field, titles)
        if name == "trend":
            return over_values(study.texts(), {each: study.trends[each] for each in titles}, field, titles)
        shares = study.shares.assign(group=study.shares["group"].map(study.row_names))
        return by_group(shares, ", ".join(study.by_fields), titles)

    @property
    def _drawn_effects(self) -> "pd.DataFrame":
        """Without the intercept, and terms of which the design supports no claim."""
        return self.effects[(self.effects["meaning"] != "") & self.effects["low"].notna()]

    @property
    def _figures(self) -> list[str]:
        return ["effects"] * bool(len(self._drawn_effects)) + ["shares"] + ["trend"] * self._study.is_numeric

    def _write(self, folder: Path) -> None:
        from enrich.exploring.variation.page import variation_html
        from reports.figures.style import rendered
        from reports.spreadsheet import write_dataframe

        for name in TABLES:
            write_dataframe(getattr(self, name), folder / f"{name}.csv")
        files = rendered({name: self.figure(name) for name in self._figures}, ("png", "svg", "pdf"))
        for name, content in files.items():
            (folder / name).write_bytes(content)
        page = variation_html(self._conditions, self.effects, files)
        (folder / "variation.html").write_bytes(page.encode())

    def __repr__(self) -> str:
        sizes = plural(len(self.tokens), "token"), plural(self._study.text.nunique(), "text")
        return f"<Variation: {' in '.join(sizes)}, {plural(len(self.conditions), 'condition')}>"


@rare_collection()
def variation(
    source: Trees,
    out: PathLike | None = None,
    *,
    variants: Mapping[str, PathLike] | None = None,
    category: str | None = None,
    property: str | None = None,
    by: str | Sequence[str] | None = None,
    bin: float | None = None,
    unit: str | None = None,
    predictors: Mapping[str, PathLike] | None = None,
    keep_empty: bool = False,
    dependencies: bool = False,
    fields: str | None = None,
    metadata: PathLike | None = None,
) -> Variation:
    """How often each variant is chosen, by a field, and what favours it, as `enrich variation` finds.

    Give either `variants`, a pattern for each name, or a `category` with a `property` such as `"VB < NP-OB1"`.
    With `dependencies`, that is about a word and its dependents: `"VERB"` with `"HEAD < obj"`.
    `by` is a field, or two. `unit` is the field of what counts as a text, such as a speaker. Each of `predictors` is a
    pattern that holds of some tokens, or a coding query.
    With `out`, tables, figures and a page are written to that folder.
    """
    from enrich.exploring.patterns import needs_dependencies, read_pattern
    from enrich.exploring.variation.conditions import Conditions
    from enrich.exploring.variation.study import Study
    from enrich.exploring.variation.tokens import of_patterns, of_property

    patterns = {name: read_pattern(pattern) for name, pattern in (variants or {}).items()}
    own = {name: read_pattern(pattern) for name, pattern in (predictors or {}).items()}
    needed_by = "--dependencies" if dependencies else max(map(needs_dependencies, patterns.values()), default="")
    if needed_by and keep_empty:
        raise EnrichError("--keep-empty is for traces, which dependency trees do not have.")
    view = read(source, fields=fields, metadata=metadata)._view(needed_by)
    if variants and not (category or property or keep_empty):
        variable = of_patterns(view, patterns)
    elif category and property and not variants:
        variable = of_property(view, category, property, keep_empty)
    else:
        raise EnrichError("give either --variant NAME=PATTERN for each variant, or --category and --property.")
    by_fields = [by] if isinstance(by, str) else list(by or ())
    result = Variation(Conditions(Study(view, variable, by_fields, bin, unit), own))
    if out is not None:
        with output_folder(out, "variation") as (folder, summary):
            summary |= {
                "tokens": len(result.tokens),
                "variants": list(variable.found),
                "by": by_fields if by_fields[1:] else result._study.by,
            }
            result._write(folder)
    return result
