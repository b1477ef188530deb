"""What all HTML pages share: the templates in `web/`, which escape everything that they are given."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any
from urllib.parse import quote

import jinja2
import pandas as pd
from markupsafe import Markup

from reports.asides import is_mark
from reports.formatting import cell, heading, headings
from reports.pages.drawing import asset
from solvers.base import is_trivial
from solvers.registry import are_about_words, explain, show


def link(*steps: object) -> str:
    """The address of a view inside the report."""
    return "#/" + "/".join(quote(str(step), safe="") for step in steps)


def _is_about_marks(properties: pd.DataFrame) -> "pd.Series[bool]":
    """Whether each speaks of punctuation or an empty element."""
    marks = [name for name in {*properties["a"], *properties["b"]} if name and is_mark(name)]
    return properties["a"].isin(marks) | properties["b"].isin(marks)


def words_first(properties: pd.DataFrame) -> pd.DataFrame:
    return properties.iloc[_is_about_marks(properties).to_numpy().argsort(kind="stable")]


def _records(table: pd.DataFrame) -> Sequence[Any]:
    return table.to_dict("records")


@cache
def _environment() -> jinja2.Environment:
    loader = jinja2.FunctionLoader(asset)
    environment = jinja2.Environment(
        loader=loader, autoescape=True, trim_blocks=True, lstrip_blocks=True, undefined=jinja2.StrictUndefined
    )
    helpers: dict[str, Callable[..., object]] = {
        "asset": lambda name: Markup(asset(name)),
        "cell": cell,
        "heading": heading,
        "headings": headings,
        "is_trivial": is_trivial,
        "link": link,
        "show": show,
        "explain": explain,
        "are_about_words": are_about_words,
        "records": _records,
        "words_first": words_first,
        "is_numeric": pd.api.types.is_numeric_dtype,
    }
    environment.globals.update(helpers)
    environment.filters["n"] = "{:,}".format
    return environment


def render_page(template: str, **values: object) -> str:
    return _environment().get_template(template).render(values)
