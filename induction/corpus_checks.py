"""Warnings about settings and hand-written files that do not fit the corpus, and so would do nothing or harm."""

from collections import Counter
from collections.abc import Collection, Iterable

from induction.counts import ShapeCounts
from induction.grammar import Grammar
from induction.heads import FittedHeads
from treebank.errors import log, nearest
from treebank.tagsets.granularity import Granularity
from treebank.tagsets.heads import HeadTable
from treebank.tagsets.schemes import unknown_separator

MOST_NAMED, MOST_HEADS = 20, 8


def warn_of_strangers(what: str, names: Iterable[str], known: Collection[str]) -> None:
    """Name each of `names` that is not `known`, with the nearest that is."""
    strangers = [name for name in dict.fromkeys(names) if name not in known]
    listed = []
    for name in strangers[:MOST_NAMED]:
        close = nearest(name, known)
        listed.append(f"{name!r} (nearest: {', '.join(close)})" if close else repr(name))
    if len(strangers) > MOST_NAMED:
        listed.append(f"and {len(strangers) - MOST_NAMED} more")
    if listed:
        log.warning("%s names what the corpus lacks: %s.", what, "; ".join(listed))


def check_labels_fit(labels: Counter[str], granularity: Granularity) -> None:
    """`labels` counts those of words and of phrases."""
    patterns = [pattern for pattern, _ in granularity.mapping]
    used = {pattern for pattern in patterns if any(granularity.maps(pattern, label) for label in labels)}
    warn_of_strangers("the mapping", patterns, {*used, *labels})
    coarse: Counter[str] = Counter()
    for label, count in labels.items():
        coarse[granularity.base(granularity.category(label))] += count
    if not granularity.of_dependencies and (found := unknown_separator(coarse)):
        log.warning(
            "many labels, such as %s, look as if %r joined a category to something more. Each is now a category of "
            "its own; to merge them, give --mapping FILE with lines like `%s* %s`.",
            found[1],
            found[0],
            found[1].partition(found[0])[0] + found[0].replace("[", "[[]"),
            found[1].partition(found[0])[0],
        )


def check_heads_fit(heads: HeadTable, file: str, labels: Iterable[str], granularity: Granularity) -> None:
    named = list(heads)
    for steps in heads.values():
        named += [name for step in steps for name in step.categories]
    warn_of_strangers(file, named, {granularity.base(granularity.category(label)) for label in labels})


def tell_of_heads(fitted: FittedHeads, granularity: Granularity) -> None:
    """Say where the head table did not know this corpus's words."""
    listed = []
    for category, heads in fitted.added.items():
        more = f" and {len(heads) - MOST_HEADS} more" if len(heads) > MOST_HEADS else ""
        listed.append(f"{category} ({' '.join(heads[:MOST_HEADS])}{more})")
    advice = "`enrich run` lists them in heads.txt, and takes an edited copy with --heads."
    if listed:
        what = f"the head table of the scheme {granularity.tagset} misses heads of this corpus"
        log.info("%s, so they were induced for: %s. %s", what, ", ".join(listed), advice)
    elif fitted.induced and len(fitted.induced) == len(fitted.table):
        log.info("no head table fits these labels, so all heads were induced. %s", advice)


def check_grammar_fit(grammar: Grammar, names: Iterable[str], counts: ShapeCounts) -> None:
    """What the grammar's own training trees had is no slip, though this corpus lacks it."""
    known = set(map(grammar.settings.granularity.category, counts.tags + counts.phrases))
    known |= {*grammar.tags, *(name for name, category in grammar.categories.items() if category.rules)}
    for category in grammar.categories.values():
        known.update(*category.rules)
    warn_of_strangers("the grammar", names, known)
