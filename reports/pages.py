"""What all HTML pages share: the templates in `web/`, which escape everything that they are given."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any
from urllib.parse import quote

import jinja2
import pandas as pd
from markupsafe import Markup

from reports.drawing import asset
from reports.formatting import cell, heading
from solvers.registry import explain, show


def link(*steps: object) -> str:
    """The address of a view inside the report."""
    return "#/" + "/".join(quote(str(step), safe="") for step in steps)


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
        "link": link,
        "show": show,
        "explain": explain,
        "records": _records,
        "is_numeric": pd.api.types.is_numeric_dtype,
    }
    environment.globals.update(helpers)
    environment.filters["n"] = "{:,}".format
    return environment


def render_page(template: str, **values: object) -> str:
    return _environment().get_template(template).render(values)
