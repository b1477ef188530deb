"""Tables as LaTeX, for the booktabs package."""

import pandas as pd

from reports.formatting import cell, heading

_ESCAPES = str.maketrans(
    {sign: f"\\{sign}" for sign in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    | {sign: f"${sign}$" for sign in "<>|"}
    | {sign: f"{{{sign}}}" for sign in "[]*"}  # after a line break these would be read as its options
    | {"≺": r"$\prec$", "⇒": r"$\Rightarrow$", "⊗": r"$\otimes$", "±": r"$\pm$", "→": r"$\to$", "↝": r"$\leadsto$"}
)


def to_latex(table: pd.DataFrame) -> str:
    columns = [str(name) for name in table.columns]
    alignment = "".join("r" if pd.api.types.is_numeric_dtype(table[name]) else "l" for name in table.columns)

    def line(texts: list[str]) -> str:
        return " & ".join(text.translate(_ESCAPES) for text in texts) + r" \\"

    rows = [line(list(map(cell, columns, row))) for row in table.itertuples(index=False, name=None)]
    head = [r"% Needs \usepackage{booktabs,amssymb}.", rf"\begin{{tabular}}{{{alignment}}}", r"\toprule"]
    body = [line(list(map(heading, columns))), r"\midrule", *rows]
    return "\n".join([*head, *body, r"\bottomrule", r"\end{tabular}", ""])
