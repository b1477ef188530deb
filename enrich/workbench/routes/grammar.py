"""The grammar: its categories, their properties, and the phrases that violate them."""

import re
from collections.abc import Sequence

import pyarrow as pa
from flask import Blueprint, Response

from enrich.exploring.hits import write_tables
from enrich.workbench.asking.commands import needs_saved_grammar, run_command
from enrich.workbench.asking.results import Result
from enrich.workbench.asking.verdicts import Verdicts
from enrich.workbench.routes.answers import remembered, saved, saved_hits
from enrich.workbench.routes.common import Json, given, workspace
from induction.grammar import Property
from induction.grammar_xml import grammar_text
from reports.spreadsheet import from_columns, schema

routes = Blueprint("grammar", __name__)
MOST_PROPERTIES = 200  # on a page
_CATEGORIES = schema("category phrases:int properties:int violating:int")
_PROPERTIES = schema("category type property description satisfied:int violated:int")


def _verdicts() -> Verdicts:
    return remembered("verdicts", lambda: Verdicts(workspace().view))


def _command(search: Sequence[str] = ()) -> Json:
    return {"command": run_command(workspace(), search), "needs_grammar": needs_saved_grammar(workspace())}


def _saved_rows(name: str, layout: pa.Schema, rows: list[Json]) -> Response:
    table = from_columns(layout, {column: [row[column] for row in rows] for column in layout.names})
    return saved(name, lambda path: write_tables([table], path))


def _sought() -> list[Json]:
    """The properties that have each word of `find` in their wording, notation or type. A label must be whole."""
    found = _verdicts().properties(given("category", str, ""))
    for word in given("find", str, "").split():
        sought = re.compile(rf"(?i:(?<![\w-]){re.escape(word)})" + (r"(?![\w$-])" if word.isupper() else ""))
        found = [row for row in found if sought.search(f"{row['description']} {row['property']} {row['type']}")]
    return found


def _violating() -> tuple[Property | None, Result]:
    category, text = given("category", str), given("property", str, "")
    prop = _verdicts().named(category, text) if text else None
    return prop, remembered(("violating", category, text), lambda: _verdicts().violating(category, prop))


@routes.get("/grammar/categories")
def categories() -> Json:
    return {"categories": _verdicts().categories()} | _command()


@routes.get("/grammar/properties")
def properties() -> Json:
    found = _sought()
    counts = {"total": len(found), "violated": sum(row["violated"] > 0 for row in found)}
    return {"properties": found[:MOST_PROPERTIES]} | counts | _command()


@routes.get("/grammar/hits")
def hits() -> Json:
    prop, result = _violating()
    about = _verdicts().described(prop) | _verdicts().forms(prop) if prop else None
    search = [f"--category={given('category', str)}", *([f"--property={about['property']}"] if about else [])]
    return result.page({}, given("page", int, 1)) | {"about": about} | _command([*search, "--verdict", "violated"])


@routes.get("/grammar/save-categories")
def save_categories() -> Response:
    return _saved_rows("categories.csv", _CATEGORIES, _verdicts().categories())


@routes.get("/grammar/save-properties")
def save_properties() -> Response:
    return _saved_rows("properties.csv", _PROPERTIES, _sought())


@routes.get("/grammar/save-hits")
def save_hits() -> Response:
    title = f"{given('category', str)} that violates {given('property', str, '') or 'a property'}"
    return saved_hits(_violating()[1], {}, title)


@routes.get("/grammar/save")
def save() -> Response:
    return saved("grammar.xml", lambda path: path.write_text(grammar_text(workspace().judge.grammar), "utf-8"))
