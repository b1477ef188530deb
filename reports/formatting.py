"""How table cells and headings read, the same on a page and in LaTeX."""

import math
from numbers import Integral, Real

import pandas as pd


def heading(column: str) -> str:
    return column.replace("_share", " %").replace("_", " ")


def headings(table: pd.DataFrame) -> list[str]:
    """A table may bring its own for some columns."""
    own = table.attrs.get("headings", {})
    return [own.get(name) or heading(str(name)) for name in table.columns]


def cell(column: str, value: object) -> str:
    """An empty ratio is n/a, a share is never rounded to none or all, and neither is a test's p or q.

    >>> cell("phrases", 1200), cell("satisfied_share", 0.99999), cell("weight", float("nan")), cell("weight", 2e-9)
    ('1,200', '>99.99%', 'n/a', '2.0e-09')
    >>> cell("q", 0.0), cell("q", 2e-9), cell("q", 0.0123)
    ('< 0.001', '< 0.001', '0.012')
    """
    if value is None or value is pd.NA or (isinstance(value, float) and math.isnan(value)):
        return "n/a"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, Integral):
        return f"{int(value):,}"
    if not isinstance(value, Real):
        return str(value)
    number = float(value)
    if column.endswith("_share") or column.startswith("confidence"):
        return ">99.99%" if 0.9999 < number < 1 else "<0.01%" if 0 < number < 0.0001 else f"{number:.2%}"
    if column in ("p", "q") and number < 0.001:
        return "< 0.001"
    return f"{number:.1e}" if 0 < abs(number) < 0.001 else f"{number:.3f}"
