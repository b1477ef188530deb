"""`enrich.variation`."""

from collections.abc import Mapping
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

    from enrich.exploring.variation import Study

TABLES = ("rates", "conditions", "trend", "tokens")


class Variation:
    """Made by `variation`. `rates`, `conditions`, `trend` and `tokens` are DataFrames; see docs/variation.md."""

    def __init__(self, study: "Study") -> None:
        self._study = study
        self.tokens, self.rates = study.tokens, study.rates()
        self._trends, self._conditions = study.trends(), study.conditions()
        self.conditions = self._conditions[0]

    @cached_property
    def trend(self) -> "pd.DataFrame":
        """For a numeric field: each variant's slope, in log odds for one unit of it."""
        import pandas as pd

        rows = [(name, fit.slope, *fit.interval, fit.p, fit.texts) for name, fit in self._trends.items() if fit]
        return pd.DataFrame(rows, columns=["variant", "slope", "low", "high", "p", "texts"])

    def figure(self, name: str | None = None) -> "Figure":
        """`shares`; or, the default for a numeric field, `trend`."""
        from reports.figures.variation import by_group, over_values

        study = self._study
        name = name or self._figures[-1]
        choose("figure", name, self._figures)
        titles = {variant: study.variable.titles[variant] for variant in study.drawn}
        if name == "trend":
            return over_values(study.texts(), {each: self._trends[each] for each in titles}, study.by or "", titles)
        return by_group(
            self.rates if study.by else self.rates.assign(all="all")[["all", *self.rates]], study.by or "", titles
        )

    @property
    def _figures(self) -> tuple[str, ...]:
        return ("shares", "trend") if self._study.is_numeric else ("shares",)

    def _write(self, folder: Path) -> None:
        from enrich.exploring.variation_page import variation_html
        from reports.figures.style import rendered
        from reports.spreadsheet import write_dataframe

        for name in TABLES:
            write_dataframe(getattr(self, name), folder / f"{name}.csv")
        files = rendered({name: self.figure(name) for name in self._figures}, ("png", "svg", "pdf"))
        for name, content in files.items():
            (folder / name).write_bytes(content)
        page = variation_html(self._study, self.rates, self._conditions, self._trends, files)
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
    by: str | None = None,
    bin: float | None = None,
    keep_empty: bool = False,
    dependencies: bool = False,
    fields: str | None = None,
    metadata: PathLike | None = None,
) -> Variation:
    """How often each variant is chosen, by a field, and what favours it, as `enrich variation` finds.

    Give either `variants`, a pattern for each name, or a `category` with a `property` such as `"VB < NP-OB1"`.
    With `dependencies`, that is about a word and its dependents: `"VERB"` with `"HEAD < obj"`.
    With `out`, tables, figures and a page are written to that folder.
    """
    from enrich.exploring.patterns import needs_dependencies, read_pattern
    from enrich.exploring.tokens import of_patterns, of_property
    from enrich.exploring.variation import Study

    patterns = {name: read_pattern(pattern) for name, pattern in (variants or {}).items()}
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
    result = Variation(Study(view, variable, by, bin))
    if out is not None:
        with output_folder(out, "variation") as (folder, summary):
            summary |= {"tokens": len(result.tokens), "variants": list(variable.found), "by": by}
            result._write(folder)
    return result
