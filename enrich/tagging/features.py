"""What the discriminative tagger sees of a sentence. Stored models depend on it."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache


@lru_cache(maxsize=1 << 16)
def word_shape(word: str) -> str:
    """
    >>> word_shape("Ca2+"), word_shape("كتب")
    ('Aa9+', 'x')
    """
    kinds = (
        "9" if c.isdigit() else "A" if c.isupper() else "a" if c.islower() else "x" if c.isalpha() else c for c in word
    )
    return re.sub(r"(.)\1+", r"\1", "".join(kinds))[:6]


@lru_cache(maxsize=1 << 16)
def _own(word: str) -> list[str]:
    lower = word.lower()
    stem = lower.removeprefix("ال") or lower
    # In Arabic, the weak and servile letters give away the word's pattern.
    pattern = re.sub("[\u0621-\u064a]", lambda match: match[0] if match[0] in "اتمنويسة" else "_", stem)
    return [
        *(
            "bias",
            f"w={lower}",
            f"stem={stem}",
            f"shape={word_shape(word)}",
            f"size={min(len(stem), 8)}",
            f"pattern={pattern}",
        ),
        *(f"p={lower[:size]}" for size in range(1, min(5, len(lower)))),
        *(f"s={lower[-size:]}" for size in range(1, min(5, len(lower)))),
        *(f"ends={lower[:2]} {lower[-1:]}", f"ends={lower[:2]} {lower[-2:]}", f"first={stem[:1]} {len(stem)}"),
        f"last={stem[-1:]} {len(stem)}",
    ]


def tagger_features(words: Sequence[str], classes: Mapping[str, list[str]]) -> list[list[str]]:
    """Of folded words. `classes` gives what a lexicon says of each, with a summary first."""
    padded = ["<s>", "<s>", *(word.lower() for word in words), "</s>", "</s>"]
    rows = []
    for word, far_left, left, own, right, far_right in zip(words, *(padded[at:] for at in range(5)), strict=False):
        rows.append(
            [
                *_own(word),
                *(
                    f"w-2={far_left}",
                    f"w-1={left}",
                    f"w+1={right}",
                    f"w+2={far_right}",
                    f"w-1w={left} {own}",
                    f"ww+1={own} {right}",
                ),
                *(f"p-1={left[:2]}", f"s-1={left[-2:]}", f"p+1={right[:2]}", f"s+1={right[-2:]}"),
                *(f"pp-1={left[:2]} {own[:2]}", f"pp+1={own[:2]} {right[:2]}", f"ss-1={left[-1:]} {own[-1:]}"),
                *(f"ss+1={own[-1:]} {right[-1:]}", f"w-1p={left} {own[:1]}"),
            ]
        )
    known = [classes[word] for word in words]
    for at, row in enumerate(rows):
        if known[at]:
            row += [*known[at], *(f"{side}{known[at + side][0]}" for side in (-1, 1) if 0 <= at + side < len(words))]
            row.append(f"{known[at][0]} {words[at][:2]} {words[at][-1:]}")
    return rows
