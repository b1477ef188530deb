"""`enrich variation`."""

from typing import Annotated

from typer import Option, Typer

import enrich
from enrich.cli.options import Encoding, Fields, Metadata, OutFolder, Paths, SkipBad, open_input, save_skipped
from treebank.errors import EnrichError

app = Typer()


@app.command()
def variation(
    paths: Paths,
    output: OutFolder,
    variant: Annotated[
        list[str] | None,
        Option(metavar="NAME=PATTERN", help="A rival pattern: Tregex or Grew text, or a file. Give two or more."),
    ] = None,
    category: Annotated[str | None, Option(metavar="NAME", help="With --property: the phrases to judge.")] = None,
    prop: Annotated[
        str | None, Option("--property", metavar="TEXT", help="Such as 'VB < NP-OB1' or 'VB|VBN < NP-OB*'.")
    ] = None,
    by: Annotated[str | None, Option(metavar="FIELD", help="Give the shares by this field, or by `file`.")] = None,
    width: Annotated[float | None, Option("--bin", metavar="N", help="Group a numeric field in steps of N.")] = None,
    keep_empty: Annotated[bool, Option("--keep-empty", help="Count traces in a property of order.")] = False,
    dependencies: Annotated[
        bool, Option("--dependencies", help="Judge words with their dependents, as in VERB with 'HEAD < obj'.")
    ] = False,
    fields: Fields = None,
    metadata: Metadata = None,
    encoding: Encoding = None,
    skip_bad: SkipBad = False,
) -> None:
    """Show how a choice varies by time, genre and context."""
    variants = {}
    for name, _, pattern in (each.partition("=") for each in variant or ()):
        if not pattern.strip() or not name.strip() or set(name) & set("<>$/@{[") or name in variants:
            raise EnrichError("each --variant is NAME=PATTERN with a name of its own, as in --variant 'old=VP < NP'.")
        variants[name] = pattern
    source = open_input(paths, encoding, skip_bad=skip_bad, fields=fields, metadata=metadata)
    found = enrich.variation(
        source,
        output,
        variants=variants,
        category=category,
        property=prop,
        by=by,
        bin=width,
        keep_empty=keep_empty,
        dependencies=dependencies,
    )
    save_skipped(source, output)
    print(
        found.rates.to_string(
            index=False, max_rows=40, formatters=dict.fromkeys(("share", "low", "high"), "{:.1%}".format)
        )
    )
    for row in found.trend.to_dict("records"):
        print(
            f"{row['variant']}: {row['slope']:+.3g} log odds per {by} (95%: {row['low']:+.3g} to {row['high']:+.3g})."
        )
    for row in found.conditions.to_dict("records"):
        shares = f"{row['share']:.1%} of {row['total']:,}, against {row['other_share']:.1%} of {row['other_total']:,}"
        print(f"{row['variant']} is favoured where {row['condition']}: {shares}.")
    print(f"Wrote {output / 'variation.html'}, with tables and figures beside it.")
