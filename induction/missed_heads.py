"""The tags that head a category in this corpus, though its head table does not name them.

A phrase has one head, so head tags shun each other: where one finite verb stands, no other does, while a negation or a
clitic goes with any of them. So we look for the team of tags that shun one common tag, and cover most phrases.
"""

from collections import Counter
from collections.abc import Mapping, Sequence

from treebank.tagsets.heads import HeadStep
from treebank.tagsets.labels import UNTAGGED, is_empty_tag, is_punctuation
from treebank.tagsets.schemes import Scheme

Rules = Mapping[tuple[str, ...], int]
LEADERS = 5  # the commonest tags, around each of which a team is tried
SHUNNING = 0.25  # at most this share of the meetings that chance would give
AT_HOME = 0.3  # the share of a tag's uses that must be in this category
# A tag that the scheme knows as something else needs stronger evidence.
KNOWN_AT_HOME, KNOWN_ALONE, KNOWN_MEETINGS = 0.9, 0.3, 10


def missed_heads(
    steps: Sequence[HeadStep], rules: Rules, uses: Mapping[str, int], words: set[str], scheme: Scheme
) -> list[str]:
    """The commonest first. `words` are the tags among the category's children, and `uses` counts them anywhere."""
    tags = {tag for tag in words if not is_punctuation(tag) and not is_empty_tag(tag) and tag != UNTAGGED}
    named = tags.intersection(name for step in steps for name in step.categories)
    if all(scheme.word_class(tag) for tag in tags - named):  # the corpus has the tags that the table was made for
        return []
    phrases: Counter[frozenset[str]] = Counter()
    for children, count in rules.items():
        phrases[frozenset(tags.intersection(children))] += count
    having = _having(phrases)
    unheaded = _having({present: count for present, count in phrases.items() if named.isdisjoint(present)})

    def may_head(tag: str) -> bool:
        if not scheme.word_class(tag):
            return unheaded[tag] > 0 and having[tag] >= AT_HOME * uses[tag]
        return unheaded[tag] >= KNOWN_ALONE * having[tag] and having[tag] >= KNOWN_AT_HOME * uses[tag]

    ranked = sorted(tags, key=lambda tag: (-having[tag], tag))
    candidates = [tag for tag in ranked if tag not in named and may_head(tag)]

    def team(leader: str) -> list[str]:
        meetings = _having({present: count for present, count in phrases.items() if leader in present})
        members = []
        for tag in candidates:
            by_chance = having[tag] * having[leader] / phrases.total()
            is_sure = by_chance >= KNOWN_MEETINGS or not scheme.word_class(tag)
            if tag == leader or (is_sure and meetings[tag] <= SHUNNING * by_chance):
                members.append(tag)
        return members

    def merit(members: list[str]) -> int:
        """A phrase with one head counts twice as much as one with several."""
        heads = named.union(members)
        found = ((len(heads & present), count) for present, count in phrases.items())
        return sum(count * (2 if size == 1 else 1) for size, count in found if size)

    leaders = [tag for tag in ranked if tag in named or (tag in candidates and not scheme.word_class(tag))]
    best = max(map(team, leaders[:LEADERS]), key=merit, default=[])
    if best:  # auxiliaries go with participles, but shun the commonest verb form
        commonest = next(tag for tag in ranked if tag in named or tag in best)
        best += [tag for tag in team(commonest) if tag not in best and not scheme.word_class(tag)]
    return _needed_first(best, {present: count for present, count in phrases.items() if named.isdisjoint(present)})


def _having(phrases: Mapping[frozenset[str], int]) -> Counter[str]:
    having: Counter[str] = Counter()
    for present, count in phrases.items():
        for tag in present:
            having[tag] += count
    return having


def _needed_first(team: list[str], unheaded: Mapping[frozenset[str], int]) -> list[str]:
    """A tag that only ever stands beside a commoner one comes last: it may be an auxiliary, or an infinitive marker."""
    needed = []
    for tag in team:
        if any(tag in present for present in unheaded):
            needed.append(tag)
            unheaded = {present: count for present, count in unheaded.items() if tag not in present}
    return needed + [tag for tag in team if tag not in needed]
