"""Tables as LaTeX, for the booktabs package."""

import re

import pandas as pd

from reports.formatting import cell, headings

_ESCAPES = str.maketrans(
    {sign: f"\\{sign}" for sign in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    | {sign: f"${sign}$" for sign in "<>|"}
    | {sign: f"{{{sign}}}" for sign in "[]*"}  # after a line break these would be read as its options
    | {"≺": r"$\prec$", "⇒": r"$\Rightarrow$", "⊗": r"$\otimes$", "±": r"$\pm$", "→": r"$\to$", "↝": r"$\leadsto$"}
)
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\ufffe\uffff]")
_BEYOND_PDFLATEX = re.compile("[^\x00-\xff\u2013\u2014\u2018\u2019\u201c\u201d\u2026]")
_ARABIC = re.compile("[\u0600-\u06ff]")


def _preamble(body: str) -> list[str]:
    """Comments that say how the table compiles."""
    lines = [r"% Needs \usepackage[T1]{fontenc} and \usepackage{booktabs,amssymb}."]
    if _BEYOND_PDFLATEX.search(body):
        lines = [r"% Compile with LuaLaTeX, not pdfLaTeX. Needs \usepackage{booktabs,amssymb,fontspec},"]
        if _ARABIC.search(body):
            lines.append(r"% \usepackage[english,bidi=basic]{babel} \babelprovide[onchar=ids fonts]{arabic}")
            lines.append(r"% and a font with Arabic letters, such as \babelfont[arabic]{rm}{Amiri}.")
        else:
            lines.append(r"% and a font that has all its letters, chosen with \setmainfont.")
    return lines


def to_latex(table: pd.DataFrame) -> str:
    columns = [str(name) for name in table.columns]
    alignment = "".join("r" if pd.api.types.is_numeric_dtype(table[name]) else "l" for name in table.columns)

    def line(texts: list[str]) -> str:
        return (
            " & ".join(_CONTROL.sub(lambda found: f"U+{ord(found[0]):04X}", text).translate(_ESCAPES) for text in texts)
            + r" \\"
        )

    rows = [line(list(map(cell, columns, row))) for row in table.itertuples(index=False, name=None)]
    head = [*_preamble(" ".join([*rows, *columns])), rf"\begin{{tabular}}{{{alignment}}}", r"\toprule"]
    body = [line(headings(table)), r"\midrule", *rows]
    return "\n".join([*head, *body, r"\bottomrule", r"\end{tabular}", ""])
