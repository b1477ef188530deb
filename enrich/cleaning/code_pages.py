"""Which legacy code page a spreadsheet saved a list in."""

import re
import unicodedata

PAGES = ("cp1252", "cp1256", "cp1251", "cp1253", "cp1255", "cp932", "latin-1")  # of equally likely ones, the first


def likeliest_code_page(content: bytes) -> str:
    """The one under which the fewest of the letters are in words that no language has.

    >>> [likeliest_code_page(word.encode(page)) for word, page in [("café", "cp1252"), ("راجع هذا", "cp1256")]]
    ['cp1252', 'cp1256']
    """

    def oddness(page: str) -> float:
        try:
            text = content.decode(page)
        except UnicodeDecodeError:
            return float("inf")
        words = re.findall(r"[A-Za-z]*(?:[^\x00-\x7f][A-Za-z]*)+", text)
        return sum(len(word) for word in words if not _is_plausible(word))

    return min(PAGES, key=oddness)


def _is_plausible(word: str) -> bool:
    word = word.strip("“”‘’«»…–—،؛؟\xa0")
    if not all(unicodedata.category(letter)[0] in "LM" for letter in word):
        return False
    names = (unicodedata.name(letter, "?").split()[0] for letter in word)
    scripts = {"CJK" if name.startswith(("HIRAGANA", "KATAKANA")) else name for name in names}
    if scripts == {"LATIN"} and len(word) > 2 and not re.search("[A-Za-z]", word):
        return len(word) == 3 and word.islower()
    return len(scripts) <= 1 and "HALFWIDTH" not in scripts
