"""What the learned chunker sees of a sentence. Stored models depend on it."""

from collections.abc import Sequence

from enrich.chunking.chunks import Chunk
from enrich.tagging.features import word_shape


def _window(words: Sequence[str], tags: Sequence[str]) -> list[list[str]]:
    w, t = (["<s>"] * 3 + list(each) + ["</s>"] * 3 for each in (words, tags))
    rows = []
    for i in range(3, len(words) + 3):
        a, b, c, d, e = w[i - 2 : i + 3]
        p, q, r, s, u = t[i - 2 : i + 3]
        rows.append(
            f"bias\n1{a}\n2{b}\n3{c}\n4{d}\n5{e}\n6{b} {c}\n7{c} {d}\n8{b} {d}\n"
            f"a{p}\nb{q}\nc{r}\nd{s}\ne{u}\nf{p} {q}\ng{q} {r}\nh{r} {s}\ni{s} {u}\nj{q} {s}\n"
            f"k{p} {q} {r}\nl{q} {r} {s}\nm{r} {s} {u}\nn{t[i - 3]} {p} {q} {r}\no{r} {s} {u} {t[i + 3]}\n"
            f"A{c} {r}\nB{b} {r}\nC{d} {r}\nD{c} {q}\nE{c} {s}\nF{q} {c} {s}\nG{c} {s} {u}\nH{b} {r} {s}\n"
            f"I{c[-3:]} {r}\nJ{c[:2]} {b[:2]} {q} {r}\nK{c[:2]} {d[:2]} {r} {s}\nL{c[-2:]} {d[-2:]}".split("\n")
        )
    return rows


def token_features(words: Sequence[str], tags: Sequence[str]) -> list[list[str]]:
    rows = _window([word.lower() for word in words], tags)
    for row, word, tag in zip(rows, words, tags, strict=True):
        row.append(f"M{word_shape(word)} {tag}")
    return rows


def unit_labels(categories: Sequence[str], parts: Sequence[Chunk]) -> list[str]:
    return [label or categories[start] for label, start, _ in parts]


def unit_features(words: Sequence[str], categories: Sequence[str], parts: Sequence[Chunk]) -> list[list[str]]:
    """For the second level, whose units are chunks and the tokens between them."""
    rows = _window([words[end - 1].lower() for _, _, end in parts], unit_labels(categories, parts))
    for at, (row, (_, start, end)) in enumerate(zip(rows, parts, strict=True)):
        before = words[parts[at - 1].start].lower() if at else ""
        first = words[start].lower()
        row += f"M{first}", f"N{categories[start]} {categories[end - 1]}", f"O{before} {first}"
    return rows
