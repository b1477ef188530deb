"""Words that carry their lemma after a hyphen, as in the Penn historical corpora: `löndum-land`."""

import re

_NO_LEMMA = "ID|CODE|CODING|FW|PUNC|LINEBREAK|FORMAT|MD5"
_WORD = re.compile(rf"\((?!(?:{_NO_LEMMA})\b)[^\s()]+\s+(?!\*)([^\s()]*[^\W\d_][^\s()]*)\)")
_INNER_HYPHEN = re.compile(r"(?<=.)-(?=.)")


def has_dashed_lemmas(brackets: str) -> bool:
    """Whether most words of some bracket text are so written.

    >>> has_dashed_lemmas("(NP (N-N menn-maður) (D-N $nir-hinn))"), has_dashed_lemmas("(NP (DT an) (NN e-mail))")
    (True, False)
    """
    first = _WORD.findall(brackets, 0, 1_500)
    if len(first) > 30 and sum("-" in word[1:-1] for word in first) < len(first) / 10:
        return False
    words = _WORD.findall(brackets)
    dashed = sum("-" in word[1:-1] for word in words)
    is_historical = "(IP-" in brackets or re.search(r"\([A-Z]+-[NADG] ", brackets)
    return dashed >= (2 if is_historical else 10) and dashed > 0.6 * len(words)


def split_lemma(word: str) -> tuple[str, str]:
    """The form and the lemma. Of several hyphens, it is the middle one, or one after which the word starts anew.

    >>> split_lemma("Norður-Noregi-norður-noregur"), split_lemma("---"), split_lemma("og"), split_lemma("í-gær-ígær")
    (('Norður-Noregi', 'norður-noregur'), ('-', '-'), ('og', ''), ('í-gær', 'ígær'))
    """
    hyphens = [found.start() for found in _INNER_HYPHEN.finditer(word)]
    if not hyphens:
        return word, ""
    anew = [at for at in hyphens if word[at + 1].lower() == word[0].lower()]
    cut = anew[0] if anew and len(hyphens) % 2 == 0 else hyphens[len(hyphens) // 2]
    return word[:cut], word[cut + 1 :]
