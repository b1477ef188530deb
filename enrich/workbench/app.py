"""The Flask app: the page, its files, and the routes, all behind the guards."""

import importlib
import json
import pkgutil
from html import escape
from importlib.resources import files

from flask import Blueprint, Flask, Response, abort, g, jsonify
from werkzeug.exceptions import HTTPException

from enrich.workbench import routes
from enrich.workbench.asking.years import year_template
from enrich.workbench.guards import LARGEST_REQUEST, guard
from enrich.workbench.routes.common import Json, ToPage
from enrich.workbench.workspace import ConflictError, ReadOnlyError, Workspace
from reports.pages.drawing import asset
from treebank.errors import EnrichError, log
from treebank.query.limits import PatternError

_WEB = files("enrich.workbench") / "web"
_SHARED = ("page.css", "tree.css")  # with the report
_TYPES = {"js": "text/javascript", "css": "text/css"}


def create_app(workspace: Workspace, token: str) -> Flask:
    app = Flask("workbench", static_folder=None)
    app.json.sort_keys = False  # type: ignore[attr-defined]
    app.extensions["workspace"] = workspace
    guard(app, token)
    if not any(isinstance(handler, ToPage) for handler in log.handlers):
        log.addHandler(ToPage())
    for module in pkgutil.iter_modules(routes.__path__):
        blueprint = getattr(importlib.import_module(f"{routes.__name__}.{module.name}"), "routes", None)
        if isinstance(blueprint, Blueprint):
            app.register_blueprint(blueprint, url_prefix=f"/{token}/api")
    _add_pages(app, workspace, token)
    _add_answers(app)
    return app


def _add_pages(app: Flask, workspace: Workspace, token: str) -> None:
    """Only files that ship with the package are served, and only by their names."""
    own = {file.name: file for file in _WEB.iterdir() if file.name.rpartition(".")[2] in _TYPES}
    styles = [*_SHARED, *sorted(name for name in own if name.endswith(".css"))]
    links = "\n".join(f'<link rel="stylesheet" href="/{token}/web/{name}">' for name in styles)

    @app.get("/")
    def page() -> str:
        text = (_WEB / "index.html").read_text(encoding="utf-8")
        return text.replace("{styles}", links).replace("{token}", escape(token))

    @app.get(f"/{token}/web/<name>")
    def file(name: str) -> Response:
        if name not in own and name not in _SHARED:
            abort(404)
        text = own[name].read_text(encoding="utf-8") if name in own else asset(name)
        return Response(text, mimetype=_TYPES[name.rpartition(".")[2]])

    @app.get(f"/{token}/api/about")
    def about() -> Json:
        sizes = {name: len(sentences) for name, sentences in workspace.files.items()}
        fields = list(workspace.view.fields.types)
        kind = {"dependencies": workspace.has_dependencies, "read_only": workspace.read_only}
        has_fields = "year" in fields or any(each in ("--fields", "--metadata") for each in workspace.arguments)
        template = "" if has_fields else year_template([own[0] for own in workspace.files.values() if own])
        files = {"files": list(sizes.items()), "fields": fields, "year_template": template}
        return {"name": workspace.arguments[0], **files, **kind}


def _add_answers(app: Flask) -> None:
    """Every fault is JSON with an `error` for the user to read."""

    @app.errorhandler(EnrichError)
    def refused(error: EnrichError) -> tuple[Response, int]:
        if isinstance(error, ConflictError):
            return jsonify(error=str(error), conflict=error.kind), 409
        if isinstance(error, PatternError):
            return jsonify(error=str(error), cause=error.cause, at=error.at), 400
        return jsonify(error=str(error)), 403 if isinstance(error, ReadOnlyError) else 400

    @app.errorhandler(OSError)
    def failed(error: OSError) -> tuple[Response, int]:
        return jsonify(error=f"{error.filename or 'cannot write'}: {error.strerror or error}."), 500

    @app.errorhandler(HTTPException)
    def unanswered(error: HTTPException) -> tuple[Response, int]:
        too_large = f"this request is too large. The limit is {LARGEST_REQUEST:,} bytes."
        return jsonify(error=too_large if error.code == 413 else error.description), error.code or 500

    @app.after_request
    def add_messages(response: Response) -> Response:
        if "messages" in g and response.is_json and isinstance(answer := response.get_json(), dict):
            response.set_data(json.dumps(answer | {"messages": g.messages}))
        return response
