"""What all routes share: the workspace, the request's values, and the library's warnings."""

import logging
from typing import Any, TypeVar

from flask import current_app, g, has_request_context, request

from enrich.workbench.workspace import Workspace
from treebank.errors import EnrichError

T = TypeVar("T")
Json = dict[str, Any]


def workspace() -> Workspace:
    found: Workspace = current_app.extensions["workspace"]
    return found


def given(name: str, kind: type[T], default: T | None = None) -> T:
    """A value of the request's JSON, or else of its address. Without a `default` it must be there."""
    body = request.get_json() if request.method == "POST" else request.args
    if not hasattr(body, "get") or (body.get(name) is None and default is None):
        raise EnrichError(f"this request needs `{name}`.")
    value = body.get(name)
    if value is None and default is not None:
        return default
    if kind is int and isinstance(value, str) and value.isascii() and value.isdecimal() and len(value) < 15:
        value = int(value)
    if not isinstance(value, kind) or (isinstance(value, bool) and kind is not bool):
        raise EnrichError(f"`{name}` is not of the right kind.")
    return value


class ToPage(logging.Handler):
    """A command prints what the library logs. Here it joins the answer as `messages`."""

    def emit(self, record: logging.LogRecord) -> None:
        if has_request_context():
            level = "warning" if record.levelno >= logging.WARNING else "note"
            message = {"level": level, "text": record.getMessage()}
            if message not in g.setdefault("messages", []):
                g.messages.append(message)
